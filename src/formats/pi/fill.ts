import { pointsIn, type Note, type Points } from '../../hydro/series/points.ts';
import { isTime } from '../../hydro/time/calendar.ts';
import type { Window } from '../../hydro/time/window.ts';
import type { Blocks } from './survey.ts';

/** The flag of a gap that Delft-FEWS fills itself: completed, unreliable. */
const FILLED = 8;
const BLOCK_SIZE = 4096;

/** The window, widened to the nearest times that are a whole number of steps from `anchor`. */
export function widened({ from, to }: Window, anchor: number, length: number): Window {
  const start = anchor + Math.floor((from - anchor) / length) * length;
  const end = anchor + Math.ceil((to - anchor) / length) * length;
  return { from: isTime(start) ? start : start + length, to: isTime(end) ? end : end - length };
}

export function stepCount({ from, to }: Window, length: number): number {
  return (to - from) / length + 1;
}

/** A point at every step of `period`, absent ones as missing. Points must lie on those steps. */
export async function* filled(
  blocks: Blocks,
  period: Window,
  length: number,
): AsyncGenerator<Points> {
  let next = period.from;
  function* until(last: number, points?: Points): Generator<Points> {
    while (next <= last) {
      const piece = { from: next, to: Math.min(last, next + (BLOCK_SIZE - 1) * length) };
      yield spread(points && pointsIn(points, piece), piece, length);
      next = piece.to + length;
    }
  }
  for await (const points of blocks) {
    yield* until(Math.min(points.times[points.times.length - 1], period.to), points);
  }
  yield* until(period.to);
}

function spread(points: Points | undefined, piece: Window, length: number): Points {
  const count = stepCount(piece, length);
  if (points?.times.length === count) return points;
  const times = new Float64Array(count).map((_, i) => piece.from + i * length);
  const values = new Float64Array(count).fill(NaN);
  const flags = new Uint8Array(count).fill(FILLED);
  const notes = points?.notes && Array.from<Note | undefined>({ length: count });
  points?.times.forEach((time, i) => {
    const at = (time - piece.from) / length;
    values[at] = points.values[i];
    flags[at] = points.flags[i];
    if (notes) notes[at] = points.notes[i];
  });
  return { times, values, flags, notes };
}
