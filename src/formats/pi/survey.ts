import type { Points } from '../../hydro/series/points.ts';
import type { SeriesStream } from '../writing.ts';

// Each is exact as a float32, which is how Delft-FEWS compares them.
const MISSING_VALUES = [-999, -9999, -99_999, -999_999, -9_999_999];
const MOST_POINTS_KEPT = 100_000;

/** What a header must say about points that come after it. */
export interface Survey {
  /** A number that no value equals. */
  readonly missVal: number;
  /** Whether every point follows the one before by exactly this many milliseconds. */
  evenlySpacedBy(length: number): boolean;
  /** The points again. Those of a short series were kept, which saves fetching them twice. */
  readonly blocks: AsyncIterable<Points> | Iterable<Points>;
}

export async function survey(series: SeriesStream): Promise<Survey> {
  const taken = new Set<number>();
  const gaps = { least: Infinity, most: -Infinity, lastTime: NaN };
  const kept: Points[] = [];
  let count = 0;
  for await (const points of series.blocks()) {
    noteTaken(points.values, taken);
    noteGaps(points.times, gaps);
    count += points.times.length;
    if (count <= MOST_POINTS_KEPT) kept.push(points);
  }
  return {
    missVal: MISSING_VALUES.find((value) => !taken.has(value)) ?? NaN,
    evenlySpacedBy: (length) => count === 1 || (gaps.least === length && gaps.most === length),
    blocks: count <= MOST_POINTS_KEPT ? kept : series.blocks(),
  };
}

function noteTaken(values: Float64Array, taken: Set<number>): void {
  for (let i = 0; i < values.length; i++) {
    const value = Math.fround(values[i]);
    if (value <= MISSING_VALUES[0] && MISSING_VALUES.includes(value)) taken.add(value);
  }
}

function noteGaps(times: Float64Array, gaps: Record<'least' | 'most' | 'lastTime', number>): void {
  for (let i = 0; i < times.length; i++) {
    const gap = times[i] - gaps.lastTime;
    if (gap < gaps.least) gaps.least = gap;
    if (gap > gaps.most) gaps.most = gap;
    gaps.lastTime = times[i];
  }
}
