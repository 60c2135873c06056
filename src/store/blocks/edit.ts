import { indexFrom, NO_POINTS, sameNote, type Points } from '../../hydro/series/points.ts';
import type { Window } from '../../hydro/time/window.ts';
import { blockOf, joinBlocks, pickBlock, sliceBlock, type Block } from './block.ts';
import { decodeBlock } from './codec.ts';

const BLOCK_SIZE = 1024;

export interface StoredBlock {
  readonly firstTime: number;
  readonly data: Buffer;
}

/** What becomes of one stored block, or of a trace that has none. */
export interface BlockEdit {
  readonly before: StoredBlock | undefined;
  /** The blocks that take its place. */
  readonly after: readonly Block[];
  /** The points that are new or changed, and the ones that they or a deletion displace. */
  readonly entering: Block;
  readonly leaving: Block;
}

const EMPTY = blockOf(NO_POINTS, 0);

/**
 * Merges points into a run of blocks, which must include the one before them and the one after.
 * A point that is already there as it is changes nothing, and keeps its revision.
 */
export function insertPoints(
  stored: readonly StoredBlock[],
  points: Points,
  revision: number,
): BlockEdit[] {
  const incoming = blockOf(points, revision);
  const edits: BlockEdit[] = [];
  for (let i = 0, start = 0; start < incoming.times.length; i++) {
    const end = indexFrom(incoming.times, stored.at(i + 1)?.firstTime ?? Infinity);
    if (end === start) continue;
    const edit = merge(stored.at(i), sliceBlock(incoming, start, end), i + 1 >= stored.length);
    if (edit.entering.times.length > 0) edits.push(edit);
    start = end;
  }
  return edits;
}

function merge(before: StoredBlock | undefined, incoming: Block, isLast: boolean): BlockEdit {
  if (!before) return { before, after: fill(incoming), entering: incoming, leaving: EMPTY };
  const old = decodeBlock(before.data);
  const both = joinBlocks(old, incoming);
  const oldCount = old.times.length;
  if (incoming.times[0] > old.times[oldCount - 1]) {
    return {
      before,
      after: isLast ? fill(both) : spread(both),
      entering: incoming,
      leaving: EMPTY,
    };
  }

  const kept: number[] = [];
  const entering: number[] = [];
  const leaving: number[] = [];
  let o = 0;
  for (let n = oldCount; n < both.times.length; n++) {
    while (o < oldCount && both.times[o] < both.times[n]) kept.push(o++);
    if (o < oldCount && both.times[o] === both.times[n]) {
      if (isIdentical(both, o, n)) continue;
      leaving.push(o++);
    }
    kept.push(n);
    entering.push(n);
  }
  while (o < oldCount) kept.push(o++);
  return {
    before,
    after: spread(pickBlock(both, kept)),
    entering: pickBlock(both, entering),
    leaving: pickBlock(both, leaving),
  };
}

/** Stricter than a file's repeats: 0 replaces −0, since values read back bit for bit. */
function isIdentical({ values, flags, notes }: Points, a: number, b: number): boolean {
  return (
    Object.is(values[a], values[b]) && flags[a] === flags[b] && sameNote(notes?.[a], notes?.[b])
  );
}

export function removePoints(stored: readonly StoredBlock[], { from, to }: Window): BlockEdit[] {
  return stored.flatMap((before) => {
    const old = decodeBlock(before.data);
    const start = indexFrom(old.times, from);
    const end = indexFrom(old.times, to + 1);
    if (start === end) return [];
    const after = spread(joinBlocks(sliceBlock(old, 0, start), sliceBlock(old, end)));
    return { before, after, entering: EMPTY, leaving: sliceBlock(old, start, end) };
  });
}

/** Full blocks and a short last one, which later appends will fill. */
function fill(block: Block, size = BLOCK_SIZE): Block[] {
  const length = Math.ceil(block.times.length / size);
  return Array.from({ length }, (_, i) => sliceBlock(block, i * size, (i + 1) * size));
}

/** Blocks of equal size, so that writes into the middle of a record leave no crumbs. */
function spread(block: Block): Block[] {
  const count = block.times.length;
  return count === 0 ? [] : fill(block, Math.ceil(count / Math.ceil(count / BLOCK_SIZE)));
}
