import { addMonths, DAY, HOUR, monthIndex, startOfMonth } from './calendar.ts';
import { usualLength, type Duration } from './duration.ts';
import type { Window } from './window.ts';
import { earliestTime, type Zone } from './zone.ts';

/** The boundaries of a time step. */
export interface Grid {
  /** The usual distance between two boundaries, in milliseconds. */
  readonly spacing: number;
  /** The first boundary after `time`. */
  next(time: number): number;
}

const NO_OFFSET: Duration = { months: 0, days: 0, milliseconds: 0 };
const FIRST_MONDAY = 4 * DAY;

/**
 * Steps on the zone's clocks: days start at midnight, weeks on Monday, months and years on their
 * first day, each shifted by `offset`. A boundary in a skipped hour falls at the change itself.
 */
export function calendarGrid(step: Duration, zone: Zone, offset = NO_OFFSET): Grid {
  const spacing = usualLength(step);
  const nextClock = step.months > 0 ? monthly(step.months, offset) : evenly(spacing, offset);
  // Hours and less go through a repeated hour twice. A longer step would be left with a stub.
  return clockGrid(nextClock, spacing, zone, spacing <= HOUR);
}

/** A boundary wherever the zone's clocks reach a `nextClock`; in a repeated hour twice, if it `repeats`. */
export function clockGrid(
  nextClock: NextClock,
  spacing: number,
  zone: Zone,
  repeats: boolean,
): Grid {
  const counts = (time: number, clock: number): boolean =>
    repeats || earliestTime(clock, zone) === time;

  function next(time: number): number {
    for (let after = time; ;) {
      const { from, until, offset: zoneOffset } = zone.spanAt(after + 1);
      if (from === after + 1) {
        const skipped = nextClock(after + zone.spanAt(after).offset) < from + zoneOffset;
        if (skipped) return from;
      }
      const clock = nextClock(after + zoneOffset);
      const boundary = clock - zoneOffset;
      if (boundary < until && counts(boundary, clock)) return boundary;
      after = Math.min(boundary, until - 1);
    }
  }
  return { spacing, next };
}

type NextClock = (clock: number) => number;

function evenly(length: number, offset: Duration): NextClock {
  const start = length % (7 * DAY) === 0 ? FIRST_MONDAY : 0;
  const origin = addMonths(start, offset.months) + offset.days * DAY + offset.milliseconds;
  return (clock) => origin + (Math.floor((clock - origin) / length) + 1) * length;
}

function monthly(months: number, offset: Duration): NextClock {
  const shift = offset.days * DAY + offset.milliseconds;
  return (clock) => {
    const steps = Math.floor((monthIndex(clock - shift) - offset.months) / months) + 1;
    return startOfMonth(steps * months + offset.months) + shift;
  };
}

/** The last boundary before `time`. */
export function previousBoundary(grid: Grid, time: number): number {
  let reach = Math.ceil(grid.spacing) + 1;
  while (grid.next(time - reach) >= time) reach *= 2;
  let boundary = grid.next(time - reach);
  while (grid.next(boundary) < time) boundary = grid.next(boundary);
  return boundary;
}

/** The boundaries within `window`, after the one before it: step i is (result[i], result[i + 1]]. */
export function stepsIn(grid: Grid, { from, to }: Window): Float64Array {
  const boundaries = [previousBoundary(grid, from)];
  for (let time = grid.next(from - 1); time <= to; time = grid.next(time)) boundaries.push(time);
  return Float64Array.from(boundaries);
}
