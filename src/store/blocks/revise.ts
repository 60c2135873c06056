import { countUsable, extentOf, type Points } from '../../hydro/series/points.ts';
import { span, type Window } from '../../hydro/time/window.ts';
import type { StoredTrace } from '../traces.ts';
import { decodeBlock } from './codec.ts';
import type { BlockEdit, StoredBlock } from './edit.ts';

/** How many points a write added, gave another value or flag, and took away. */
export interface ChangeCounts {
  readonly added: number;
  readonly replaced: number;
  readonly removed: number;
}

export interface Revision extends ChangeCounts {
  /** The trace as the edits leave it. */
  readonly trace: StoredTrace;
  readonly changed: Window;
  readonly edits: readonly BlockEdit[];
}

/** Sums up edits to `stored`, a run of blocks with one to spare at each end where there is one. */
export function revise(
  trace: StoredTrace,
  stored: readonly StoredBlock[],
  edits: readonly BlockEdit[],
): Revision | undefined {
  let changed: Window | undefined;
  let { usable } = trace;
  let [entered, left] = [0, 0];
  for (const { entering, leaving } of edits) {
    changed = span(changed, span(extentOf(entering), extentOf(leaving)));
    usable += countUsable(entering) - countUsable(leaving);
    entered += entering.times.length;
    left += leaving.times.length;
  }
  if (!changed) return undefined;

  // A write either inserts, and then displaces only what it replaces, or removes.
  const replaced = Math.min(entered, left);
  const count = trace.count + entered - left;
  const ends = count > 0 ? endsAfter(trace, changed, blocksAfter(stored, edits)) : NO_ENDS;
  return {
    trace: { ...trace, revision: trace.revision + 1, count, usable, ...ends },
    changed,
    edits,
    added: entered - replaced,
    replaced,
    removed: left - replaced,
  };
}

type Ends = Pick<StoredTrace, 'extent' | 'latest'>;
const NO_ENDS: Ends = { extent: undefined, latest: undefined };

function blocksAfter(
  stored: readonly StoredBlock[],
  edits: readonly BlockEdit[],
): (Points | StoredBlock)[] {
  const edited = new Map(edits.map(({ before, after }) => [before, after]));
  const run = stored.length > 0 ? stored : [undefined];
  return run.flatMap<Points | StoredBlock>((block) => edited.get(block) ?? block ?? []);
}

function endsAfter(before: Ends, changed: Window, blocks: readonly (Points | StoredBlock)[]): Ends {
  const [first, last] = [blocks[0], blocks[blocks.length - 1]];
  const { extent } = before;
  const firstOfRun = 'data' in first ? first.firstTime : first.times[0];
  const from = extent && extent.from < changed.from ? extent.from : firstOfRun;
  if (extent && extent.to > changed.to)
    return { extent: { from, to: extent.to }, latest: before.latest };
  const { times, values, flags } = 'data' in last ? decodeBlock(last.data) : last;
  const end = times.length - 1;
  return { extent: { from, to: times[end] }, latest: { value: values[end], flag: flags[end] } };
}
