import { invalid, quote } from '../../errors/faults.ts';
import { coversInterval, describeSeries } from '../../hydro/series/identity.ts';
import type { Points } from '../../hydro/series/points.ts';
import { isTime } from '../../hydro/time/calendar.ts';
import { addDuration, type Duration } from '../../hydro/time/duration.ts';
import { parseTimestamp, type Timestamp } from '../../hydro/time/iso.ts';
import type { Zone } from '../../hydro/time/zone.ts';
import type { Stamp } from '../clocks.ts';
import type { Origin, ReadContext, SeriesHead } from '../reading.ts';
import { settleClocks } from '../xml/traces.ts';

/** ISO 8601, and what XML Schema adds: a year and month, and a date with an offset. */
export function readStamp(text: string, origin: Origin): Timestamp {
  const trimmed = text.trim();
  const stamp =
    parseTimestamp(trimmed) ??
    parseTimestamp(
      trimmed
        .replace(/^\d{4}-\d\d$/, '$&-01T00:00')
        .replace(/^(\d{4}-\d\d-\d\d)(?=Z|[-+])/, '$1T00:00'),
    );
  if (stamp) return stamp;
  throw invalid({
    ...origin,
    message: `${quote(text)} is not a time such as 2024-03-01T06:00:00Z.`,
  });
}

/** A time's offset, or what kind of time it is if it has none. */
export type Offset = number | 'clock' | 'date';

export function offsetOf({ offset, dateOnly }: Timestamp): Offset {
  return offset ?? (dateOnly ? 'date' : 'clock');
}

/** Points in the order of their file, whose times are still clocks. */
export interface StampedPoints {
  readonly points: Points;
  readonly offsets: readonly Offset[];
  /** How far each point is dated before where it belongs; undefined for "up to the next point". */
  readonly leadOf?: (index: number) => Duration | undefined;
}

/** Turns the clocks into UTC, in place, and moves each point by its lead. */
export async function settleStamps(
  stamped: StampedPoints,
  head: SeriesHead,
  zone: Zone | undefined,
  context: ReadContext,
): Promise<void> {
  const { points, leadOf } = stamped;
  const { times } = points;
  const offsets = leadOf ? moveOnCalendar(times, stamped.offsets, leadOf) : stamped.offsets;
  checkRange(times, head);
  offsets.forEach((offset, i) => {
    if (typeof offset === 'number') times[i] -= offset;
  });
  if (offsets.some((offset) => typeof offset !== 'number')) {
    const stampAt = (i: number): Stamp => (typeof offsets[i] === 'number' ? 'instant' : offsets[i]);
    const dateOnly = leadOf ? 'start' : dateOnlyFor(head, offsets, context);
    await settleClocks({ head, points, stampAt }, { timeZone: zone, dateOnly }, context);
  }
  if (leadOf) moveInTime(times, leadOf, head);
  checkRange(times, head);
}

function dateOnlyFor(
  head: SeriesHead,
  offsets: readonly Offset[],
  context: ReadContext,
): 'start' | 'end' {
  const { dateOnly } = context.options;
  if (!dateOnly && coversInterval(head.interpolation ?? 'instant') && offsets.includes('date')) {
    context.warn(
      `${describeSeries(head)} has bare dates, so each interval was taken to end as its day begins. Give dateOnly=end if a value covers the day that it is dated.`,
    );
  }
  return dateOnly ?? 'start';
}

/** Adds months and days to the clocks, and gives the offsets that then apply. */
function moveOnCalendar(
  clocks: Float64Array,
  offsets: readonly Offset[],
  leadOf: (index: number) => Duration | undefined,
): Offset[] {
  return offsets.map((offset, i) => {
    const lead = leadOf(i);
    if (!lead || lead.months + lead.days === 0) return offset;
    clocks[i] = addDuration(clocks[i], { ...lead, milliseconds: 0 });
    // Where summer time began or ended that day, only the next point has the new offset.
    return clocks[i] === clocks[i + 1] ? offsets[i + 1] : offset;
  });
}

function moveInTime(
  times: Float64Array,
  leadOf: (index: number) => Duration | undefined,
  head: SeriesHead,
): void {
  let ends: Map<number, number> | undefined;
  const starts = times.slice();
  for (let i = 0; i < times.length; i++) {
    const lead = leadOf(i);
    if (lead) times[i] += lead.milliseconds;
    else times[i] = (ends ??= endsOf(starts, head)).get(times[i]) ?? NaN;
  }
}

/** Each interval ends where the next starts, and the last is as long as the one before it. */
function endsOf(times: Float64Array, head: SeriesHead): Map<number, number> {
  const starts = Float64Array.from(new Set(times)).sort();
  if (starts.length < 2) {
    throw invalid({
      ...head.origin,
      message: `${describeSeries(head)} has one value, for an interval whose end is not stated. Give its length as the option step.`,
    });
  }
  return new Map(
    Array.from(starts, (start, i) => [start, starts.at(i + 1) ?? 2 * start - starts[i - 1]]),
  );
}

function checkRange(times: Float64Array, head: SeriesHead): void {
  if (times.every(isTime)) return;
  const message = `${describeSeries(head)} has a time outside the years 1 to 9999.`;
  throw invalid({ ...head.origin, message });
}
