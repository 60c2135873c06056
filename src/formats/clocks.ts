import { FaultList, invalid } from '../errors/faults.ts';
import { coversInterval, describeSeries } from '../hydro/series/identity.ts';
import type { Points } from '../hydro/series/points.ts';
import { DAY, isTime } from '../hydro/time/calendar.ts';
import { earliestTime, latestTime, nearestTime, type Zone } from '../hydro/time/zone.ts';
import type { KnownSeries, Origin, ReadContext, SeriesHead } from './reading.ts';
import { pacer } from './text/pace.ts';

/** How a time was written: with its offset, as a clock reading without one, or as a bare date. */
export type Stamp = 'instant' | 'clock' | 'date';

/** A trace in the order of its file. Its times are clocks wherever `stampAt` says so. */
export interface ReadTrace {
  readonly head: SeriesHead;
  readonly points: Points;
  /** Left out when every time had an offset. */
  readonly stampAt?: (index: number) => Stamp;
  readonly originOf: (index: number) => Origin;
}

const POINTS_PER_RUN = 1 << 14;

/** Turns the traces' clocks into UTC, in place. `known` runs parallel to `traces`. */
export async function settleTimes(
  traces: readonly ReadTrace[],
  known: readonly KnownSeries[],
  context: ReadContext,
): Promise<void> {
  const { timeZone, dateOnly } = context.options;
  const faults = new FaultList();
  const pause = pacer();
  const guesses: string[] = [];
  for (const [i, trace] of traces.entries()) {
    if (!trace.stampAt) continue;
    const zone = timeZone ?? known[i].zone;
    if (!zone) throw withoutZone(trace);
    if (!dateOnly) refuseDatedIntervals(trace, known[i]);
    const { times } = trace.points;
    const newestFirst = times[0] > times[times.length - 1];
    const repeated: number[] = [];
    const pass = { zone, dayEnd: dateOnly === 'end' ? DAY : 0, faults, repeated };
    for (let from = 0; from < times.length; from += POINTS_PER_RUN) {
      settleRun(trace, from, Math.min(from + POINTS_PER_RUN, times.length), pass);
      await pause();
    }
    const guess = settleRepeatedHours(times, newestFirst ? repeated.reverse() : repeated, zone);
    if (guess !== undefined) guesses.push(`${formatClock(guess)} comes twice in ${zone.id}`);
  }
  faults.throwIfAny();
  if (guesses.length > 0) {
    context.warn(
      `${guesses[0]}, and the order of the file does not show which is meant. A lone time in a repeated hour was read as the earlier one.`,
    );
  }
}

function withoutZone({ head, points, stampAt, originOf }: ReadTrace): Error {
  const first = points.times.findIndex((_, i) => stampAt?.(i) !== 'instant');
  return invalid({
    ...originOf(first),
    message: `The time ${formatClock(points.times[first])} has no offset, and no time zone is known for ${describeSeries(head)}. Give the option timeZone, such as Europe/Lisbon or -08:00, or set the location's.`,
  });
}

/** Agencies date a day's mean by its start, and Forebay by its end: a guess could be a day out. */
function refuseDatedIntervals({ head, points, stampAt }: ReadTrace, known: KnownSeries): void {
  const interpolation = head.interpolation ?? known.interpolation;
  if (!interpolation || !coversInterval(interpolation)) return;
  if (!points.times.every((_, i) => stampAt?.(i) === 'date')) return;
  throw invalid({
    ...head.origin,
    message: `${describeSeries(head)} has a ${interpolation} for each date, with no time of day. Give dateOnly=end if a value covers the day that it is dated, or dateOnly=start if its interval ends as that day begins.`,
  });
}

interface Pass {
  readonly zone: Zone;
  readonly dayEnd: number;
  readonly faults: FaultList;
  /** Gathers the indexes of clocks that the zone shows twice; they are left as they are. */
  readonly repeated: number[];
}

function settleRun(trace: ReadTrace, from: number, to: number, pass: Pass): void {
  const { zone, faults } = pass;
  const { times } = trace.points;
  for (let i = from; i < to; i++) {
    const stamp = trace.stampAt?.(i);
    if (stamp === 'instant') continue;
    const clock = times[i];
    const span = zone.spanAt(clock);
    const isSteady = clock - DAY >= span.from && clock + DAY < span.until;
    let time: number;
    // A day starts even where the clocks skip its midnight.
    if (stamp === 'date') time = nearestTime(clock + pass.dayEnd, zone);
    else time = isSteady ? clock - span.offset : earliestTime(clock, zone);

    if (!isTime(time)) faults.add({ ...trace.originOf(i), message: whyNot(clock, time, zone) });
    else if (stamp === 'date' || isSteady || time === latestTime(clock, zone)) times[i] = time;
    else pass.repeated.push(i);
  }
}

function whyNot(clock: number, time: number, zone: Zone): string {
  return Number.isNaN(time)
    ? `${formatClock(clock)} does not exist in ${zone.id}, where the clocks skip it. If the record keeps standard time all year, give timeZone as a fixed offset.`
    : `${formatClock(clock)} in ${zone.id} is outside the years 1 to 9999.`;
}

/** Tells the two passes of each repeated hour apart. Returns a clock that it had to guess at. */
function settleRepeatedHours(
  times: Float64Array,
  indexes: readonly number[],
  zone: Zone,
): number | undefined {
  const byChange = new Map<number, number[]>();
  for (const index of indexes) {
    const change = zone.spanAt(latestTime(times[index], zone)).from;
    const hour = byChange.get(change) ?? [];
    byChange.set(change, hour);
    hour.push(index);
  }
  let guess: number | undefined;
  for (const hour of byChange.values()) {
    const clocks = hour.map((index) => times[index]);
    const { isLater, lone } = passesOf(clocks);
    guess ??= lone;
    hour.forEach((index, i) => {
      times[index] = (isLater[i] ? latestTime : earliestTime)(clocks[i], zone);
    });
  }
  return guess;
}

/** Rows either run through the hour and step back once, or give each clock twice in any order. */
function passesOf(clocks: readonly number[]): { isLater: boolean[]; lone?: number } {
  const stepsBack = clocks.flatMap((clock, i) => (i > 0 && clock < clocks[i - 1] ? [i] : []));
  if (stepsBack.length === 1) return { isLater: clocks.map((_, i) => i >= stepsBack[0]) };
  const counts = new Map<number, number>();
  const isLater = clocks.map((clock) => {
    const earlier = counts.get(clock) ?? 0;
    counts.set(clock, earlier + 1);
    return earlier > 0;
  });
  return { isLater, lone: clocks.find((clock) => counts.get(clock) === 1) };
}

/** `2024-03-01 06:00`, with seconds only if it has them. */
export function formatClock(clock: number): string {
  return new Date(clock)
    .toISOString()
    .replace('T', ' ')
    .replace(/(:00)?\.000Z$|Z$/, '');
}
