import type { Window } from '../time/window.ts';
import { isUsable } from './flags.ts';
import { PointsBuilder, sortPoints } from './points-builder.ts';
import { concatPoints, NO_POINTS, type Points } from './points.ts';

/** One point copied out, so that its block can be freed. */
type Kept = Parameters<PointsBuilder['add']>;

/** What is kept of a stretch of time. */
interface Bucket {
  lowest?: Kept;
  highest?: Kept;
  missing?: Kept;
}

/**
 * At most `maxPoints` (2 or more) of the points, which lie in `extent`. Each stretch of time keeps
 * its lowest and highest usable value, so that no peak is lost. Memory is bounded by `maxPoints`.
 */
export async function thin(
  blocks: AsyncIterable<Points>,
  extent: Window,
  maxPoints: number,
): Promise<Points> {
  const sieve = new Sieve(extent, maxPoints);
  const waiting: Points[] = [];
  let count = 0;
  for await (const block of blocks) {
    if (block.times.length === 0) continue;
    count += block.times.length;
    waiting.push(block);
    if (count > maxPoints) for (const points of waiting.splice(0)) sieve.add(points);
  }
  if (count === 0) return NO_POINTS;
  return count <= maxPoints ? concatPoints(waiting) : sieve.result();
}

class Sieve {
  readonly #from: number;
  readonly #maxPoints: number;
  readonly #bucketCount: number;
  readonly #bucketLength: number;
  readonly #buckets = new Map<number, Bucket>();
  #first: Kept | undefined;
  #last: Kept | undefined;

  constructor({ from, to }: Window, maxPoints: number) {
    this.#from = from;
    this.#maxPoints = maxPoints;
    // Two points a bucket, after room for both ends and a tenth for marking gaps.
    this.#bucketCount = Math.max(1, Math.floor((0.9 * maxPoints - 2) / 2));
    this.#bucketLength = Math.ceil((to - from + 1) / this.#bucketCount);
  }

  add(block: Points): void {
    const { times } = block;
    this.#first ??= keep(block, 0);
    this.#last = keep(block, times.length - 1);
    for (let start = 0, end = 1; start < times.length; start = end++) {
      const index = this.#bucketAt(times[start]);
      while (end < times.length && this.#bucketAt(times[end]) === index) end++;
      const bucket = this.#buckets.get(index) ?? {};
      this.#buckets.set(index, bucket);
      sift(bucket, block, start, end);
    }
  }

  result(): Points {
    const buckets = [...this.#buckets.values()];
    const kept = new Map<number, Kept>();
    const offer = (point: Kept | undefined): void => {
      if (point && kept.size < this.#maxPoints) kept.set(point[0], point);
    };
    for (const { lowest, highest } of buckets) [lowest, highest].forEach(offer);
    [this.#last, this.#first].forEach(offer);
    const gaps = buckets.flatMap(({ missing }) => (missing ? [missing] : []));
    const stride = Math.max(1, gaps.length / (this.#maxPoints - kept.size));
    for (let at = 0; at < gaps.length; at += stride) offer(gaps[Math.floor(at)]);
    const builder = new PointsBuilder();
    for (const point of kept.values()) builder.add(...point);
    return sortPoints(builder.asAdded());
  }

  #bucketAt(time: number): number {
    const index = Math.floor((time - this.#from) / this.#bucketLength);
    return Math.min(Math.max(index, 0), this.#bucketCount - 1);
  }
}

function sift(bucket: Bucket, block: Points, start: number, end: number): void {
  const { values, flags } = block;
  let [lowest, highest] = [-1, -1];
  for (let i = start; i < end; i++) {
    if (isUsable(values[i], flags[i])) {
      if (lowest < 0 || values[i] < values[lowest]) lowest = i;
      if (highest < 0 || values[i] > values[highest]) highest = i;
    } else if (Number.isNaN(values[i])) bucket.missing ??= keep(block, i);
  }
  if (lowest < 0) return;
  if (!bucket.lowest || values[lowest] < bucket.lowest[1]) bucket.lowest = keep(block, lowest);
  if (!bucket.highest || values[highest] > bucket.highest[1]) {
    bucket.highest = keep(block, highest);
  }
}

function keep({ times, values, flags, notes }: Points, index: number): Kept {
  return [times[index], values[index], flags[index], notes?.[index]];
}
