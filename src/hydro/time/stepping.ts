import { quote } from '../../errors/faults.ts';
import { DAY, MAX_TIME, MIN_TIME } from './calendar.ts';
import { HOURS, nextMark, positionOf, START, type Cycle, type Mark } from './cycles.ts';
import { formatDuration, parseDuration, usualLength, type Duration } from './duration.ts';
import { calendarGrid, clockGrid, type Grid } from './grid.ts';
import { marksOf, seasonalOf } from './patterns.ts';
import { periodsIn, tiles, type Period } from './periods.ts';
import type { TimeStep } from './time-step.ts';
import type { Window } from './window.ts';
import { zoneOf, type Zone } from './zone.ts';

/** A time step that is ready for use, whether it was given as a duration or is stored. */
export interface Stepping {
  /** Its id, or its duration. */
  readonly name: string;
  /** The mean distance between two values, in milliseconds. */
  readonly spacing: number;
  /** What a series may declare as its step. Undefined if the steps are not all of one duration. */
  readonly duration?: Duration;
  /** Its own zone, which goes before any other. */
  readonly zone?: Zone;
  /** Where the values stand. */
  grid(zone: Zone): Grid;
  /** Only if a value covers something else than the time since the one before. */
  readonly periods?: (zone: Zone, window: Window) => Period[];
}

export function everyDuration(duration: Duration, offset?: Duration): Stepping {
  return {
    name: formatDuration(duration),
    spacing: usualLength(duration),
    duration,
    grid: (zone) => calendarGrid(duration, zone, offset),
  };
}

export function steppingOf(name: string, step: TimeStep): Stepping {
  const zone = zoneOf(step.timeZone);
  const [duration, offset] = [step.duration, step.offset].map((text) => parseDuration(text ?? ''));
  if (duration) return { ...everyDuration(duration, offset), name, zone };
  const { cycle, marks } = marksOf(step);
  const spacing = Math.round(usualLength(cycle.length) / marks.length);
  const grid = (at: Zone): Grid => clockGrid(nextMark(cycle, marks), spacing, at, cycle === HOURS);
  const seasons = seasonalOf(step)?.seasons;
  if (!seasons || tiles(cycle, seasons)) {
    return { name, spacing, zone, grid, duration: evenDuration(cycle, marks, zone) };
  }
  const periods = (at: Zone, window: Window): Period[] =>
    // Two times that a change of the clocks skips would make two values at that change.
    periodsIn(cycle, seasons, at, window).filter((p, i, all) => i === 0 || p.at > all[i - 1].at);
  return { name, spacing, zone, grid, periods };
}

function evenDuration(cycle: Cycle, marks: readonly Mark[], zone?: Zone): Duration | undefined {
  const { length } = cycle;
  // A month back from 30 April is not the 31st of March.
  if (marks.length === 1)
    return usualLength({ ...marks[0], months: 0 }) < 28 * DAY ? length : undefined;
  if (length.months > 0) return undefined;
  const keepsOffset = zone && zone.spanAt(MIN_TIME).until > MAX_TIME;
  if (cycle !== HOURS && !keepsOffset) return undefined;
  const milliseconds = usualLength(length) / marks.length;
  const places = Float64Array.from(marks, (mark) => positionOf(cycle, mark)).sort();
  const isEven = places.every((place, i) => place === places[0] + i * milliseconds);
  return isEven ? { ...START, milliseconds } : undefined;
}

/** Why a balance cannot take this step, if it cannot. */
export function unfitForBalance({ name, periods }: Stepping): string | undefined {
  return (
    periods &&
    `The time step ${quote(name)} has periods of its own, but each row of a balance must cover the time since the row before. Use a step without \`start\` and \`end\`.`
  );
}
