import { forEachSet, type Samples } from './doubts.ts';
import { indexFrom } from './points.ts';

/**
 * A quantity that is linear between cuts and may jump at them. Piece i runs from `after[i − 1]` at
 * `cuts[i − 1]` to `before[i]` at `cuts[i]`. Where nothing jumps, the two are the same array.
 */
export interface Profile {
  readonly cuts: Float64Array;
  readonly before: Float64Array;
  readonly after: Float64Array;
  /** The doubts about each piece. */
  readonly doubts: Uint8Array;
}

/** The times of `frame` and those of `others` between its ends. */
export function cutAt(frame: Float64Array, others: readonly Float64Array[]): Float64Array {
  const [from, to] = [frame[0], frame[frame.length - 1]];
  const inFrame = (times: Float64Array): Float64Array =>
    times.subarray(indexFrom(times, from), indexFrom(times, to + 1));
  // Short lists first, so that the long ones are copied only once.
  return [frame, ...others.map(inFrame)].sort((a, b) => a.length - b.length).reduce(merge);
}

function merge(few: Float64Array, many: Float64Array): Float64Array {
  if (few.length === 0) return many;
  if (sameTimes(few, many)) return few;
  let extra = few.length;
  for (let i = 0, j = 0; i < few.length; i++) {
    while (j < many.length && many[j] < few[i]) j++;
    if (j < many.length && many[j] === few[i]) extra--;
  }
  if (extra === 0) return many;
  const merged = new Float64Array(many.length + extra);
  for (let i = 0, j = 0, k = 0; k < merged.length; k++) {
    const a = i < few.length ? few[i] : Infinity;
    const b = j < many.length ? many[j] : Infinity;
    merged[k] = a < b ? a : b;
    if (a <= b) i++;
    if (b <= a) j++;
  }
  return merged;
}

export function sameTimes(a: Float64Array, b: Float64Array): boolean {
  if (a.length !== b.length) return false;
  if (a.buffer === b.buffer && a.byteOffset === b.byteOffset) return true;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

/**
 * The mean over the interval that ends at each of `edges`; at the first, NaN. The edges lie within
 * the cuts' span. One that falls inside a piece divides its trapezoid, so volumes always add up.
 */
export function meansOver(profile: Profile, edges: Float64Array): Samples {
  const values = sameTimes(edges, profile.cuts)
    ? pieceMeans(profile)
    : intervalMeans(profile, edges);
  values[0] = NaN;
  return { values, doubts: doubtsOver(profile, edges) };
}

function pieceMeans({ before, after }: Profile): Float64Array {
  const means = new Float64Array(before.length);
  for (let i = 1; i < means.length; i++) means[i] = between(after[i - 1], before[i], 0.5);
  return means;
}

function intervalMeans({ cuts, before, after }: Profile, edges: Float64Array): Float64Array {
  const means = new Float64Array(edges.length);
  let piece = indexFrom(cuts, edges[0] + 1);
  for (let row = 1; row < edges.length; row++) {
    const from = edges[row - 1];
    const to = edges[row];
    // Summed as departures from the first part, a steady value comes out to the last digit.
    let first = 0;
    let departure = 0;
    for (let start = from; start < to;) {
      const end = Math.min(cuts[piece], to);
      const middle = ((start + end) / 2 - cuts[piece - 1]) / (cuts[piece] - cuts[piece - 1]);
      const mean = between(after[piece - 1], before[piece], middle);
      if (start === from) first = mean;
      departure += (mean - first) * (end - start);
      if (end === cuts[piece]) piece++;
      start = end;
    }
    means[row] = first + departure / (to - from);
  }
  return means;
}

export function between(start: number, end: number, share: number): number {
  return start + (end - start) * share;
}

/** The doubts about all the pieces that overlap the interval ending at each of `edges`. */
export function doubtsOver(
  { cuts, doubts }: Pick<Profile, 'cuts' | 'doubts'>,
  edges: Float64Array,
): Uint8Array {
  const rows = new Uint8Array(edges.length);
  let row = 1;
  forEachSet(doubts, (piece) => {
    if (piece === 0) return;
    while (row < edges.length && edges[row] <= cuts[piece - 1]) row++;
    for (let i = row; i < edges.length && edges[i - 1] < cuts[piece]; i++) rows[i] |= doubts[piece];
  });
  return rows;
}
