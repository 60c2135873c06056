import { TooLarge } from '../../errors/refusals.ts';
import { indexFrom } from '../series/points.ts';
import { stepsIn, type Grid } from '../time/grid.ts';
import { overlap, type Window } from '../time/window.ts';

const MOST_STEPS = 20_000_000;

/** Where a balance's rows lie in time. Columns are computed for every edge. */
export interface Timeline {
  /** The ends of the intervals. Nothing is known of the interval that ends at the first. */
  readonly edges: Float64Array;
  /** The readings, from the last at or before the first edge to the first at or after the last. */
  readonly readings: Float64Array;
  /**
   * What the first edge is: only the start of the first row, the record's first reading, or the end
   * of a step that began before the record. In the last two cases it is a row itself.
   */
  readonly opening: 'lead-in' | 'first-row' | 'partial-step';
  /** The length of the interval that ends at the first edge, in milliseconds, if it has one. */
  readonly firstInterval: number;
}

/** Undefined if there are no rows. */
export function timelineOf(
  readings: Float64Array,
  window: Window,
  grid: Grid | undefined,
): Timeline | undefined {
  const record = { from: readings[0], to: readings[readings.length - 1] };
  const shared = readings.length > 0 ? overlap(record, window) : undefined;
  if (!shared) return undefined;
  return grid ? atSteps(readings, shared, grid) : atReadings(readings, shared);
}

function atReadings(readings: Float64Array, { from, to }: Window): Timeline | undefined {
  const first = indexFrom(readings, from);
  const end = indexFrom(readings, to + 1);
  if (first === end) return undefined;
  const edges = readings.subarray(Math.max(first - 1, 0), end);
  const opening = first === 0 ? 'first-row' : 'lead-in';
  return { edges, readings: edges, opening, firstInterval: NaN };
}

function atSteps(readings: Float64Array, window: Window, grid: Grid): Timeline | undefined {
  if ((window.to - window.from) / grid.spacing > MOST_STEPS) {
    throw new TooLarge('The balance has too many steps. Use a longer step or a shorter period.');
  }
  const boundaries = stepsIn(grid, window);
  if (boundaries.length < 2) return undefined;
  const covered = boundaries[0] >= readings[0];
  const edges = covered ? boundaries : boundaries.subarray(1);
  const around = readings.subarray(
    indexFrom(readings, edges[0] + 1) - 1,
    indexFrom(readings, edges[edges.length - 1]) + 1,
  );
  const frame = { edges, readings: around, firstInterval: NaN };
  if (covered) return { ...frame, opening: 'lead-in' };
  if (edges[0] === readings[0]) return { ...frame, opening: 'first-row' };
  return { ...frame, opening: 'partial-step', firstInterval: boundaries[1] - boundaries[0] };
}

/** The length of the interval that ends at each edge, in seconds. */
export function intervalsOf({ edges, firstInterval }: Timeline): Float64Array {
  const seconds = new Float64Array(edges.length);
  seconds[0] = firstInterval / 1000;
  for (let i = 1; i < edges.length; i++) seconds[i] = (edges[i] - edges[i - 1]) / 1000;
  return seconds;
}
