import { MAX_TIME, MIN_TIME } from './calendar.ts';

/** A period with both ends included. Times are whole milliseconds, so ± 1 leaves an end out. */
export interface Window {
  readonly from: number;
  readonly to: number;
}

export const ALL_TIME: Window = { from: MIN_TIME, to: MAX_TIME };

/** What two windows share, if anything. */
export function overlap(a: Window, b: Window): Window | undefined {
  const from = Math.max(a.from, b.from);
  const to = Math.min(a.to, b.to);
  return from <= to ? { from, to } : undefined;
}

/** The shortest window that holds both. */
export function span(a: Window | undefined, b: Window | undefined): Window | undefined {
  return a && b ? { from: Math.min(a.from, b.from), to: Math.max(a.to, b.to) } : (a ?? b);
}

/** The same times as sorted windows that do not overlap. */
export function union(windows: readonly Window[]): Window[] {
  const joined: Window[] = [];
  const sorted = windows.filter(({ from, to }) => from <= to).sort((a, b) => a.from - b.from);
  for (const window of sorted) {
    const last = joined.at(-1);
    if (!last || window.from > last.to) joined.push(window);
    else joined[joined.length - 1] = { from: last.from, to: Math.max(last.to, window.to) };
  }
  return joined;
}
