import {
  concatPoints,
  indexFrom,
  NO_POINTS,
  slicePoints,
  type Points,
} from '../../hydro/series/points.ts';
import { cutAt } from '../../hydro/series/profile.ts';
import type { SeriesStream } from '../writing.ts';

type Blocks = Pick<SeriesStream, 'blocks'>;
type Times = AsyncIterable<Float64Array> | Iterable<Float64Array>;

/** 16 MB, or forty years of ten-minute readings. */
const MOST_KEPT = 2 ** 21;

/**
 * The sorted union of the times of some series, in blocks, as often as it is asked for. It is kept
 * after the first pass unless it is very long, and then merged anew for each.
 */
export function timeAxis(series: readonly Blocks[], mostKept = MOST_KEPT): () => Times {
  let kept: Float64Array[] | undefined;
  async function* mergeAndKeep(): AsyncGenerator<Float64Array> {
    let blocks: Float64Array[] | undefined = [];
    let count = 0;
    for await (const times of merged(series)) {
      count += times.length;
      if (count > mostKept) blocks = undefined;
      blocks?.push(times);
      yield times;
    }
    kept = blocks;
  }
  return () => kept ?? mergeAndKeep();
}

async function* merged(series: readonly Blocks[]): AsyncGenerator<Float64Array> {
  const cursors = series.map((one) => new Cursor(one));
  try {
    for (;;) {
      const blocks = await Promise.all(cursors.map((cursor) => cursor.peek()));
      const lists = blocks.map(({ times }) => times).filter((times) => times.length > 0);
      if (lists.length === 0) return;
      // Beyond the end of the block that ends first, a time may still be missing.
      const first = lists.reduce((least, times) => Math.min(least, times[0]), Infinity);
      const last = lists.reduce((least, times) => Math.min(least, lastOf(times)), Infinity);
      yield cutAt(Float64Array.from(new Set([first, last])), lists);
      for (const cursor of cursors) cursor.takeUntil(last);
    }
  } finally {
    await Promise.all(cursors.map((cursor) => cursor.close()));
  }
}

/** A series' values and flags at each time of the axis. Both are NaN where it has no point. */
export async function* alongAxis(
  series: Blocks,
  axis: Times,
): AsyncGenerator<{ values: Float64Array; flags: Float64Array }> {
  const cursor = new Cursor(series);
  try {
    for await (const times of axis) {
      const points = await cursor.readUntil(lastOf(times));
      const values = new Float64Array(times.length).fill(NaN);
      const flags = new Float64Array(times.length).fill(NaN);
      for (let at = 0, i = 0; at < times.length && i < points.times.length; at++) {
        if (times[at] !== points.times[i]) continue;
        values[at] = points.values[i];
        flags[at] = points.flags[i++];
      }
      yield { values, flags };
    }
  } finally {
    await cursor.close();
  }
}

const lastOf = (times: Float64Array): number => times[times.length - 1];

/** Goes through a series by time instead of by block. */
class Cursor {
  readonly #blocks: AsyncIterator<Points>;
  #rest = NO_POINTS;

  constructor(series: Blocks) {
    this.#blocks = series.blocks()[Symbol.asyncIterator]();
  }

  /** What is left of the current block, or else the next one. It is empty only at the end. */
  async peek(): Promise<Points> {
    if (this.#rest.times.length === 0) {
      const next = await this.#blocks.next();
      if (!next.done) this.#rest = next.value;
    }
    return this.#rest;
  }

  /** The points of the current block up to and including `time`. */
  takeUntil(time: number): Points {
    const end = indexFrom(this.#rest.times, time + 1);
    const taken = slicePoints(this.#rest, 0, end);
    this.#rest = slicePoints(this.#rest, end);
    return taken;
  }

  async readUntil(time: number): Promise<Points> {
    const parts: Points[] = [];
    while (((await this.peek()).times.at(0) ?? Infinity) <= time) parts.push(this.takeUntil(time));
    return concatPoints(parts);
  }

  async close(): Promise<void> {
    await this.#blocks.return?.();
  }
}
