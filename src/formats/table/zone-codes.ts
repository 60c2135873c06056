import { HOUR } from '../../hydro/time/calendar.ts';
import { parseOffset } from '../../hydro/time/zone.ts';

const CODES = new Map(
  Object.entries({
    ...{
      UTC: 0,
      UT: 0,
      GMT: 0,
      WET: 0,
      WEST: 1,
      CET: 1,
      MEZ: 1,
      CEST: 2,
      MESZ: 2,
      EET: 2,
      EEST: 3,
    },
    ...{ EST: -5, EDT: -4, MST: -7, MDT: -6, PST: -8, PDT: -7 },
    ...{ AKST: -9, AKDT: -8, HST: -10, HDT: -9 },
  }),
);

/** These also stand for zones in China, Cuba and Arabia. */
const AMERICAN_CODES = new Map(Object.entries({ AST: -4, ADT: -3, CST: -6, CDT: -5 }));

/** The offset that `+01:00`, `GMT-4` or a code such as `PDT` states beyond doubt. */
export function offsetOfZone(text: string, isAmerican = false): number | undefined {
  const code = text.toUpperCase();
  const hours = CODES.get(code) ?? (isAmerican ? AMERICAN_CODES.get(code) : undefined);
  return hours === undefined ? parseOffset(code.replace(/^(UTC|GMT)/, '')) : hours * HOUR;
}

/** The offset in a header such as `Date Time, GMT-04:00` or `time_utc`. */
export function offsetInHeader(header: string): number | undefined {
  const match = /(?<![a-z])(?:UTC|GMT)(?![a-z])(?:\s?[-+−]\s?[\d:.,]*\d)?/i.exec(header);
  return match ? offsetOfZone(match[0].replace(/\s/g, '')) : undefined;
}
