import { concatPoints, pickPoints, slicePoints, type Points } from '../../hydro/series/points.ts';

/** Points, each with the revision of its trace that wrote it. */
export interface Block extends Points {
  readonly revisions: Uint32Array;
}

export function blockOf(points: Points, revision: number): Block {
  return { ...points, revisions: new Uint32Array(points.times.length).fill(revision) };
}

export function sliceBlock(block: Block, start: number, end?: number): Block {
  return { ...slicePoints(block, start, end), revisions: block.revisions.subarray(start, end) };
}

export function pickBlock(block: Block, indexes: readonly number[]): Block {
  const revisions = new Uint32Array(indexes.length);
  for (let i = 0; i < indexes.length; i++) revisions[i] = block.revisions[indexes[i]];
  return { ...pickPoints(block, indexes), revisions };
}

export function joinBlocks(first: Block, second: Block): Block {
  const revisions = new Uint32Array(first.times.length + second.times.length);
  revisions.set(first.revisions);
  revisions.set(second.revisions, first.times.length);
  return { ...concatPoints([first, second]), revisions };
}
