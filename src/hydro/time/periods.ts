import { DAY } from './calendar.ts';
import { positionOf, type Cycle, type Mark } from './cycles.ts';
import type { Window } from './window.ts';
import type { Zone } from './zone.ts';

/** A value that stands `at` one mark, and covers the time after `start` up to and with `end`. */
export interface Season {
  readonly at: Mark;
  readonly start: Mark;
  readonly end: Mark;
}

/** One occurrence of a season. */
export interface Period {
  readonly at: number;
  readonly start: number;
  readonly end: number;
}

function positionsOf(cycle: Cycle, { at, start, end }: Season): number[] {
  return [at, start, end].map((mark) => positionOf(cycle, mark));
}

/** The clocks of the occurrence that stands in this cycle. It may start before it, or end after. */
function clocksOf(cycle: Cycle, season: Season): (index: number) => Period {
  const [at, start, end] = positionsOf(cycle, season);
  const before = start > at || (start === at && end === at) ? 1 : 0;
  const after = end < at ? 1 : 0;
  return (index) => ({
    at: cycle.clockOf(index, season.at),
    start: cycle.clockOf(index - before, season.start),
    end: cycle.clockOf(index + after, season.end),
  });
}

/** Whether the value stands within its period, or at one of its ends. */
export function holdsItsValue(cycle: Cycle, season: Season): boolean {
  const [at, start, end] = positionsOf(cycle, season);
  const period = clocksOf(cycle, season)(0);
  return (
    period.start < period.end && (start < end ? start <= at && at <= end : start <= at || at <= end)
  );
}

/** Whether each value covers just the time since the one before. `seasons` are in order. */
export function tiles(cycle: Cycle, seasons: readonly Season[]): boolean {
  const same = (a: Mark, b: Mark): boolean => positionOf(cycle, a) === positionOf(cycle, b);
  return seasons.every(({ at, start, end }, i) => {
    const previous = seasons[(i + seasons.length - 1) % seasons.length];
    return same(end, at) && same(start, previous.at);
  });
}

/** The periods whose values stand in `window`, in order. One that a short month lacks is left out. */
export function periodsIn(
  cycle: Cycle,
  seasons: readonly Season[],
  zone: Zone,
  { from, to }: Window,
): Period[] {
  const periods: Period[] = [];
  const occurrences = seasons.map((season) => clocksOf(cycle, season));
  const last = cycle.indexAt(to + DAY);
  for (let index = cycle.indexAt(from - DAY); index <= last; index++) {
    for (const occurrence of occurrences) {
      const clocks = occurrence(index);
      const [at, start, end] = [clocks.at, clocks.start, clocks.end].map((c) => reached(c, zone));
      if (at >= from && at <= to && start < end) periods.push({ at, start, end });
    }
  }
  return periods.sort((a, b) => a.at - b.at);
}

/** When the zone's clocks first show `clock`, or jump past it. */
function reached(clock: number, zone: Zone): number {
  let span = zone.spanAt(clock - DAY);
  while (clock - span.offset >= span.until) span = zone.spanAt(span.until);
  return Math.max(clock - span.offset, span.from);
}
