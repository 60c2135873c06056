import { quote } from '../../errors/faults.ts';
import { HOUR, MINUTE, timeOfDay } from '../../hydro/time/calendar.ts';
import { parseTimestamp } from '../../hydro/time/iso.ts';
import { fixedZone, LARGEST_OFFSET, parseZone, UTC, type Zone } from '../../hydro/time/zone.ts';
import { child, fault, field, filled, type Element } from '../xml/elements.ts';
import { parseDecimal } from '../xml/values.ts';

const TIME = /^(\d\d):(\d\d):(\d\d)(\.\d+)?$/;
const MOST_REMEMBERED = 10_000;

/** Makes a function that reads an element's `date` and `time` as a clock. */
export function clockReader(): (element: Element) => number {
  const midnightOf = remembering((date) => {
    const stamp = parseTimestamp(date.trim());
    return stamp?.dateOnly ? stamp.clock : NaN;
  });
  const elapsedAt = remembering((time) => {
    const parts = TIME.exec(time.trim());
    if (!parts) return NaN;
    const milliseconds = Math.round(Number(parts.at(4) ?? 0) * 1000);
    return timeOfDay(Number(parts[1]), Number(parts[2]), Number(parts[3]), milliseconds);
  });
  return (element) => {
    const { date = '', time = '' } = element.attributes;
    const clock = midnightOf(date) + elapsedAt(time);
    if (!Number.isNaN(clock)) return clock;
    const stated = `The date ${quote(date)} with the time ${quote(time)}`;
    throw fault(element, `${stated} is no moment. Write them as 2024-03-01 and 06:00:00.`);
  };
}

/** Events repeat a few dates and times over and over. */
function remembering(parse: (text: string) => number): (text: string) => number {
  const known = new Map<string, number>();
  return (text) => {
    let value = known.get(text);
    if (value === undefined) {
      if (known.size >= MOST_REMEMBERED) known.clear();
      known.set(text, (value = parse(text)));
    }
    return value;
  };
}

/** The abbreviations that Delft-FEWS takes for zones with summer time. */
const ABBREVIATIONS = new Map([
  ['CET', 'Europe/Brussels'],
  ['AET', 'Australia/Sydney'],
  ['CST', 'America/Chicago'],
  ['PST', 'America/Los_Angeles'],
]);

/** The zone that a document states, if any. An empty `timeZone` is GMT. */
export function statedZone(root: Element): Zone | undefined {
  const hours = field(root, 'timeZone')?.trim();
  if (hours === '') return UTC;
  const named = filled(field(root, 'daylightSavingObservingTimeZone'));
  const text = hours ?? named;
  if (text === undefined) return undefined;
  const element = child(root, 'timeZone');
  // Only PI-JSON, where it is no element, may have a name in `timeZone`.
  const mayBeName = !element && parseDecimal(text) === undefined;
  const zone = mayBeName ? parseZone(ABBREVIATIONS.get(text) ?? text) : zoneOfHours(text);
  if (zone) return zone;
  throw fault(
    element ?? root,
    `${quote(text)} is not a time zone. timeZone takes hours east of GMT, such as 5.75, and daylightSavingObservingTimeZone a name, such as Europe/Lisbon.`,
  );
}

function zoneOfHours(text: string): Zone | undefined {
  const offset = Math.round(((parseDecimal(text) ?? NaN) * HOUR) / MINUTE) * MINUTE;
  return Math.abs(offset) <= LARGEST_OFFSET ? fixedZone(offset) : undefined;
}
