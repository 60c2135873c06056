import { DOUBTFUL, isDoubtful, MISSING } from './flags.ts';

// Why a computed value is doubtful, as bits.
export const DOUBTFUL_POINT = 1;
export const GAP = 2;

/** Computed values, NaN where unknown, with the doubts about each. */
export interface Samples {
  readonly values: Float64Array;
  readonly doubts: Uint8Array;
}

export function pointDoubt(flag: number): number {
  return isDoubtful(flag) ? DOUBTFUL_POINT : 0;
}

/** Visits the indexes of the flags or doubts that are not 0. Few are, so it skips eight at a time. */
export function forEachSet(bytes: Uint8Array, visit: (index: number) => void): void {
  const { length } = bytes;
  const view = new DataView(bytes.buffer, bytes.byteOffset, length);
  for (let start = 0; start < length; start += 8) {
    const end = start + 8;
    if (end <= length && (view.getInt32(start) | view.getInt32(start + 4)) === 0) continue;
    for (let i = start; i < end && i < length; i++) if (bytes[i] !== 0) visit(i);
  }
}

/** The doubts about a result that rests on all of `parts`. */
export function allDoubts(parts: readonly Pick<Samples, 'doubts'>[], length: number): Uint8Array {
  const all = new Uint8Array(length);
  for (const { doubts } of parts) forEachSet(doubts, (i) => (all[i] |= doubts[i]));
  return all;
}

/**
 * The flags of computed values. One that overflowed is made missing, in place. Given the flags of
 * a result that rests on these values, only the places where that has one are looked at.
 */
export function flagsOf({ values, doubts }: Samples, ofResult?: Uint8Array): Uint8Array {
  const flags = new Uint8Array(values.length);
  const judge = (i: number): void => {
    if (!Number.isFinite(values[i])) {
      values[i] = NaN;
      flags[i] = MISSING;
    } else if (doubts[i] !== 0) flags[i] = DOUBTFUL;
  };
  if (ofResult) forEachSet(ofResult, judge);
  else for (let i = 0; i < flags.length; i++) judge(i);
  return flags;
}
