import type { Window } from '../time/window.ts';
import { defaultFlag, isUsable } from './flags.ts';

/** What few points have. Equal notes may be one shared object. */
export interface Note {
  readonly flagSource?: string;
  readonly comment?: string;
}

/** Points as columns, in strictly rising time. A missing value is NaN. Never changed once made. */
export interface Points {
  readonly times: Float64Array;
  readonly values: Float64Array;
  readonly flags: Uint8Array;
  /** Absent when no point has a note. */
  readonly notes?: readonly (Note | undefined)[];
}

export const NO_POINTS: Points = pointsOf([], []);

export function pointsOf(
  times: ArrayLike<number>,
  values: ArrayLike<number>,
  flags?: ArrayLike<number>,
): Points {
  return {
    times: Float64Array.from(times),
    values: Float64Array.from(values),
    flags: flags ? Uint8Array.from(flags) : Uint8Array.from(values, defaultFlag),
  };
}

export function sameNote(a: Note | undefined, b: Note | undefined): boolean {
  return a?.flagSource === b?.flagSource && a?.comment === b?.comment;
}

/** The index of the first time at or after `time`, or the length if there is none. */
export function indexFrom(times: ArrayLike<number>, time: number): number {
  let low = 0;
  for (let high = times.length; low < high;) {
    const middle = (low + high) >>> 1;
    if (times[middle] < time) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function extentOf({ times }: Points): Window | undefined {
  return times.length > 0 ? { from: times[0], to: times[times.length - 1] } : undefined;
}

/** A view, not a copy. Negative indexes count from the end. */
export function slicePoints(points: Points, start: number, end?: number): Points {
  return {
    times: points.times.subarray(start, end),
    values: points.values.subarray(start, end),
    flags: points.flags.subarray(start, end),
    notes: points.notes?.slice(start, end),
  };
}

export function pointsIn(points: Points, { from, to }: Window): Points {
  return slicePoints(points, indexFrom(points.times, from), indexFrom(points.times, to + 1));
}

/** Joins parts that follow each other in time. */
export function concatPoints(parts: readonly Points[]): Points {
  if (parts.length === 1) return parts[0];
  const length = parts.reduce((sum, part) => sum + part.times.length, 0);
  const times = new Float64Array(length);
  const values = new Float64Array(length);
  const flags = new Uint8Array(length);
  let notes: (Note | undefined)[] | undefined;
  let at = 0;
  for (const part of parts) {
    times.set(part.times, at);
    values.set(part.values, at);
    flags.set(part.flags, at);
    if (part.notes) {
      notes ??= new Array<Note | undefined>(length).fill(undefined);
      for (let i = 0; i < part.notes.length; i++) notes[at + i] = part.notes[i];
    }
    at += part.times.length;
  }
  return { times, values, flags, notes };
}

/** The points at `indexes`, in that order. */
export function pickPoints(points: Points, indexes: ArrayLike<number>): Points {
  const { notes } = points;
  const times = new Float64Array(indexes.length);
  const values = new Float64Array(indexes.length);
  const flags = new Uint8Array(indexes.length);
  for (let i = 0; i < indexes.length; i++) {
    times[i] = points.times[indexes[i]];
    values[i] = points.values[indexes[i]];
    flags[i] = points.flags[indexes[i]];
  }
  return { times, values, flags, notes: notes && Array.from(indexes, (index) => notes[index]) };
}

export function filterPoints(points: Points, keep: (index: number) => boolean): Points {
  const kept = new Uint32Array(points.times.length);
  let count = 0;
  for (let i = 0; i < kept.length; i++) if (keep(i)) kept[count++] = i;
  return count === kept.length ? points : pickPoints(points, kept.subarray(0, count));
}

/** Without the missing and the unreliable. */
export function usablePoints(points: Points): Points {
  const { values, flags } = points;
  if (countUsable(points) === values.length) return points;
  return filterPoints(points, (i) => isUsable(values[i], flags[i]));
}

export function countUsable({ values, flags }: Points): number {
  let count = 0;
  for (let i = 0; i < values.length; i++) if (isUsable(values[i], flags[i])) count++;
  return count;
}
