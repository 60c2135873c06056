import { MAX_TIME, MIN_TIME } from '../time/calendar.ts';
import type { Window } from '../time/window.ts';
import { concatPoints, NO_POINTS, pointsIn, slicePoints, type Points } from './points.ts';

export type Direction = 'forward' | 'backward';

/**
 * Points that can be read piece by piece, whether they are stored, computed or in memory. Going
 * backward the latest block comes first, but time rises within each. No block is empty, and the
 * same request always gives the same points.
 */
export type PointSource = (window: Window, direction: Direction) => AsyncIterable<Points>;

export function sourceOf(points: Points): PointSource {
  // eslint-disable-next-line @typescript-eslint/require-await -- a source is always asynchronous
  return async function* (window) {
    const part = pointsIn(points, window);
    if (part.times.length > 0) yield part;
  };
}

/** Changes or filters the points, a block at a time. */
export function mapSource(source: PointSource, change: (block: Points) => Points): PointSource {
  return async function* (window, direction) {
    for await (const block of source(window, direction)) {
      const changed = change(block);
      if (changed.times.length > 0) yield changed;
    }
  };
}

/** Only the points within `windows`, which are sorted and do not overlap. */
export function clipSource(source: PointSource, windows: readonly Window[]): PointSource {
  return async function* (window, direction) {
    for (const clip of direction === 'forward' ? windows : windows.toReversed()) {
      const [from, to] = [Math.max(clip.from, window.from), Math.min(clip.to, window.to)];
      if (from <= to) yield* source({ from, to }, direction);
    }
  };
}

/** One source after another. Each must end before the next begins. */
export function chainSources(...sources: readonly PointSource[]): PointSource {
  return async function* (window, direction) {
    for (const source of direction === 'forward' ? sources : sources.toReversed()) {
      yield* source(window, direction);
    }
  };
}

async function take(blocks: AsyncIterable<Points>, wanted: number): Promise<Points[]> {
  const taken: Points[] = [];
  let count = 0;
  for await (const block of blocks) {
    taken.push(block);
    count += block.times.length;
    if (count >= wanted) break;
  }
  return taken;
}

export async function allPoints(source: PointSource, window: Window): Promise<Points> {
  return concatPoints(await take(source(window, 'forward'), Infinity));
}

export async function firstPoints(
  source: PointSource,
  window: Window,
  count: number,
): Promise<Points> {
  return slicePoints(concatPoints(await take(source(window, 'forward'), count)), 0, count);
}

export async function lastPoints(
  source: PointSource,
  window: Window,
  count: number,
): Promise<Points> {
  const blocks = await take(source(window, 'backward'), count);
  return slicePoints(concatPoints(blocks.reverse()), -count);
}

/**
 * The points in `window` with the two before and the one after: enough to read any time in it. A
 * `clock` with the same times lets a costly source be read once instead of three times.
 */
export async function pointsAround(
  { source, clock }: { readonly source: PointSource; readonly clock?: PointSource },
  window: Window,
): Promise<Points> {
  const [before, inside, after] = await Promise.all([
    lastPoints(clock ?? source, { from: MIN_TIME, to: window.from - 1 }, 2),
    clock ? NO_POINTS : allPoints(source, window),
    firstPoints(clock ?? source, { from: window.to + 1, to: MAX_TIME }, 1),
  ]);
  if (!clock) return concatPoints([before, inside, after]);
  return allPoints(source, {
    from: before.times.at(0) ?? window.from,
    to: after.times.at(0) ?? window.to,
  });
}
