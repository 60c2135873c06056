import type { Grid } from '../time/grid.ts';
import type { Window } from '../time/window.ts';
import type { Direction, PointSource } from './source.ts';

// The first piece is small, since many readers want only an end.
const FIRST_SIZE = 1024;
const GROWTH = 4;
const LARGEST_SIZE = 32_768;

/**
 * Divides `window` into adjacent pieces that each hold a bounded number of the source's points and
 * of the grid's steps, so that what is derived from a long record never needs all of it at once.
 */
export async function* piecesOf(
  source: PointSource,
  window: Window,
  direction: Direction,
  grid?: Grid,
): AsyncGenerator<Window> {
  // Times are multiplied by `sign`, so that going backward is going forward in a mirror.
  const sign = direction === 'forward' ? 1 : -1;
  const [first, last] = sign > 0 ? [window.from, window.to] : [-window.to, -window.from];
  let start = first;
  let size = FIRST_SIZE;

  function* upTo(end: number): Generator<Window> {
    while (start <= end) {
      const stop = Math.min(end, start + Math.ceil(size * (grid?.spacing ?? Infinity)));
      yield sign > 0 ? { from: start, to: stop } : { from: 0 - stop, to: 0 - start };
      start = stop + 1;
      size = Math.min(size * GROWTH, LARGEST_SIZE);
    }
  }

  let wanted = size;
  for await (const { times } of source(window, direction)) {
    for (; wanted <= times.length; wanted += size) {
      yield* upTo(sign > 0 ? times[wanted - 1] : -times[times.length - wanted]);
    }
    wanted -= times.length;
  }
  yield* upTo(last);
}
