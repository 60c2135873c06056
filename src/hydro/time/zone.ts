import { Temporal } from 'temporal-polyfill';
import { DAY, HOUR, MINUTE } from './calendar.ts';

/** A stretch of time, from `from` up to but without `until`, in which a zone keeps one offset. */
export interface OffsetSpan {
  readonly from: number;
  readonly until: number;
  readonly offset: number;
}

export interface Zone {
  readonly id: string;
  spanAt(time: number): OffsetSpan;
}

export const LARGEST_OFFSET = 14 * HOUR;

export function fixedZone(offset: number): Zone {
  const always = { from: -Infinity, until: Infinity, offset };
  return { id: offset === 0 ? 'UTC' : formatOffset(offset), spanAt: () => always };
}

export const UTC = fixedZone(0);

export function formatOffset(offset: number): string {
  const clock = new Date(Math.abs(offset)).toISOString().slice(11, 16);
  return (offset < 0 ? '-' : '+') + clock;
}

/** Reads `Z`, `+01`, `+0100` and `+01:00`. A `+` that a URL turned into a space still counts. */
export function parseOffset(text: string): number | undefined {
  if (text === 'Z' || text === 'z') return 0;
  const match = /^([-+ −])(\d\d?)(?::?([0-5]\d))?$/.exec(text);
  if (!match) return undefined;
  const size = Number(match[2]) * HOUR + Number(match.at(3) ?? 0) * MINUTE;
  if (size > LARGEST_OFFSET) return undefined;
  return match[1] === '+' || match[1] === ' ' ? size : 0 - size;
}

const namedZones = new Map<string, Zone>();

/** An IANA name, or a fixed offset such as `-08:00` or `UTC+1`. */
export function parseZone(text: string): Zone | undefined {
  const offset = parseOffset(text.replace(/^(UTC|GMT)(?=.)/i, ''));
  if (offset !== undefined) return fixedZone(offset);
  const key = text.toLowerCase();
  if (key === 'utc' || key === 'gmt') return UTC;
  const zone = namedZones.get(key) ?? namedZone(text);
  if (zone) namedZones.set(key, zone);
  return zone;
}

/** The zone of a definition, which was checked when it was stored. */
export function zoneOf(id: string | undefined): Zone | undefined {
  const zone = id === undefined ? undefined : parseZone(id);
  // Taking it for UTC would shift every day without a word.
  if (id !== undefined && !zone)
    throw new Error(`This version of Node does not know the zone ${id}.`);
  return zone;
}

const ERA = 1024 * DAY;

// Temporal is far too slow to ask per point, so its answers are kept, an era at a time.
function namedZone(name: string): Zone | undefined {
  const id = knownZoneId(name);
  if (id === undefined) return undefined;
  const eras = new Map<number, OffsetSpan[]>();
  let recent: OffsetSpan = { from: 0, until: 0, offset: 0 };
  return {
    id,
    spanAt(time) {
      if (time >= recent.from && time < recent.until) return recent;
      const era = Math.floor(time / ERA);
      const spans = eras.get(era) ?? spansBetween(id, era * ERA, (era + 1) * ERA);
      eras.set(era, spans);
      recent = spans[spans.findIndex(({ until }) => time < until)];
      return recent;
    },
  };
}

function knownZoneId(name: string): string | undefined {
  // Temporal would also take a whole timestamp for a zone.
  if (!/^[a-z][\w+/-]*$/i.test(name)) return undefined;
  try {
    return new Temporal.ZonedDateTime(0n, name).timeZoneId;
  } catch {
    return undefined;
  }
}

function spansBetween(id: string, start: number, end: number): OffsetSpan[] {
  const spans: OffsetSpan[] = [];
  for (let from = start; from < end;) {
    const at = Temporal.Instant.fromEpochMilliseconds(from).toZonedDateTimeISO(id);
    const until = Math.min(at.getTimeZoneTransition('next')?.epochMilliseconds ?? end, end);
    spans.push({ from, until, offset: at.offsetNanoseconds / 1e6 });
    from = until;
  }
  return spans;
}

export function clockAt(time: number, zone: Zone): number {
  return time + zone.spanAt(time).offset;
}

/** The first time at which the zone's clocks show `clock`; NaN if they skip it. */
export function earliestTime(clock: number, zone: Zone): number {
  return timeShowing(clock, zone, -DAY);
}

/** The last time at which they show it, which differs from the first only in a repeated hour. */
export function latestTime(clock: number, zone: Zone): number {
  return timeShowing(clock, zone, DAY);
}

function timeShowing(clock: number, zone: Zone, side: number): number {
  const preferred = clock - zone.spanAt(clock + side).offset;
  if (clockAt(preferred, zone) === clock) return preferred;
  const other = clock - zone.spanAt(clock - side).offset;
  return clockAt(other, zone) === clock ? other : NaN;
}

/** Like `earliestTime`, but a skipped clock is read as if the clocks had not yet changed. */
export function nearestTime(clock: number, zone: Zone): number {
  const time = earliestTime(clock, zone);
  return Number.isNaN(time) ? clock - zone.spanAt(clock - DAY).offset : time;
}
