import { isTime, midnightOf, MINUTE, timeOfDay } from './calendar.ts';
import { formatOffset, LARGEST_OFFSET, parseOffset, type Zone } from './zone.ts';

/** A date and time as written. Without an `offset`, it needs a zone to become a time. */
export interface Timestamp {
  readonly clock: number;
  readonly offset: number | undefined;
  readonly dateOnly: boolean;
}

const ISO =
  /^(\d{4})-(\d\d)-(\d\d)(?:[Tt ](\d\d):(\d\d)(?::(\d\d)(?:[.,](\d{1,9}))?)?([Zz]|[-+ ][\d:]+)?)?$/;

/** Reads ISO 8601 strictly: `Date` would take 30 February for 1 March. */
export function parseTimestamp(text: string): Timestamp | undefined {
  const parts: readonly (string | undefined)[] | null = ISO.exec(text);
  if (!parts) return undefined;
  const [, year, month, day, hour, minute = 0, second = 0, fraction = '0', offsetText] = parts;
  const clock =
    midnightOf(Number(year), Number(month), Number(day)) +
    timeOfDay(Number(hour ?? 0), Number(minute), Number(second)) +
    Math.round(Number(`0.${fraction}`) * 1000);
  const offset = offsetText === undefined ? undefined : parseOffset(offsetText);
  const offsetIsBad = offsetText !== undefined && offset === undefined;
  if (offsetIsBad || !isTime(clock - (offset ?? 0))) return undefined;
  return { clock, offset, dateOnly: hour === undefined };
}

/** Reads a time that states its offset. */
export function parseTime(text: string): number | undefined {
  const stamp = parseTimestamp(text);
  return stamp?.offset === undefined ? undefined : stamp.clock - stamp.offset;
}

/** `2024-03-01T06:00:00Z`, or local with an offset. Too slow to call per point. */
export function formatTime(time: number, zone?: Zone): string {
  const offset = zone ? writableOffset(time, zone) : 0;
  const clock = new Date(time + offset).toISOString().replace(/(\.000)?Z$/, '');
  return clock + (offset === 0 ? 'Z' : formatOffset(offset));
}

/** The zone's offset as far as ISO 8601 and XML can state it: whole minutes, and years 1 to 9999. */
export function writableOffset(time: number, zone: Zone): number {
  const offset = Math.round(zone.spanAt(time).offset / MINUTE) * MINUTE;
  return Math.abs(offset) <= LARGEST_OFFSET && isTime(time + offset) ? offset : 0;
}
