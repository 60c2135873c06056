import type { Points } from '../../hydro/series/points.ts';
import { commonTick, SECOND } from '../../hydro/time/calendar.ts';
import type { SeriesStream } from '../writing.ts';
import { wholeSecond } from './precision.ts';

// Each is exact as a float32, which is how Delft-FEWS compares them.
const MISSING_VALUES = [-999, -9999, -99_999, -999_999, -9_999_999];
const MOST_POINTS_KEPT = 100_000;

export type Blocks = AsyncIterable<Points> | Iterable<Points>;

/** What a header must say about points that come after it. */
export interface Survey {
  /** A number that no value equals. */
  readonly missVal: number;
  readonly count: number;
  /** The first time that lies in the same second as the one before it. */
  readonly crowded: number | undefined;
  /** Whether every point follows the one before by exactly this many milliseconds. */
  evenlySpacedBy(length: number): boolean;
  /** The same, but steps may be skipped. */
  onGridOf(length: number): boolean;
  /** The points again. Those of a short series were kept, which saves fetching them twice. */
  readonly blocks: () => Blocks;
}

interface Gaps {
  most: number;
  /** Their greatest common divisor; 0 without any. */
  common: number;
  lastTime: number;
  lastGap: number;
  crowded?: number;
}

export async function survey(series: Pick<SeriesStream, 'blocks'>): Promise<Survey> {
  const taken = new Set<number>();
  const gaps: Gaps = { most: 0, common: 0, lastTime: NaN, lastGap: NaN };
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
    count,
    crowded: gaps.crowded,
    evenlySpacedBy: (length) => count === 1 || (gaps.common === length && gaps.most === length),
    onGridOf: (length) => gaps.common % length === 0,
    blocks: () => (count <= MOST_POINTS_KEPT ? kept : series.blocks()),
  };
}

function noteTaken(values: Float64Array, taken: Set<number>): void {
  for (let i = 0; i < values.length; i++) {
    const value = Math.fround(values[i]);
    if (value <= MISSING_VALUES[0] && MISSING_VALUES.includes(value)) taken.add(value);
  }
}

function noteGaps(times: Float64Array, gaps: Gaps): void {
  for (let i = 0; i < times.length; i++) {
    const gap = times[i] - gaps.lastTime;
    if (gap < SECOND && wholeSecond(times[i]) <= gaps.lastTime) gaps.crowded ??= times[i];
    gaps.lastTime = times[i];
    if (gap === gaps.lastGap || Number.isNaN(gap)) continue;
    gaps.lastGap = gap;
    gaps.most = Math.max(gaps.most, gap);
    gaps.common = commonTick(gap, gaps.common);
  }
}
