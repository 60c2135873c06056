import { sortPoints } from '../../hydro/series/points-builder.ts';
import { concatPoints, filterPoints, pointsIn, type Points } from '../../hydro/series/points.ts';
import type { Direction, PointSource } from '../../hydro/series/source.ts';
import { overlap, type Window } from '../../hydro/time/window.ts';
import type { StoredTrace } from '../traces.ts';
import type { Snapshot } from '../view.ts';
import { decodeBlock } from './codec.ts';
import type { PageRow } from './pages.ts';

// Most reads want a few points, and long ones want few round trips.
const FIRST_PAGE = 2;
const GROWTH = 8;
const LARGEST_PAGE = 128;

/** The points of a trace at its revision, whatever has been written since. */
export function traceSource({ readPage }: Snapshot, trace: StoredTrace): PointSource {
  const { seriesId, traceId, revision, extent } = trace;
  return async function* (wanted, direction) {
    let window = extent && overlap(wanted, extent);
    for (let size = FIRST_PAGE; window; size = Math.min(size * GROWTH, LARGEST_PAGE)) {
      const page = await readPage({ seriesId, traceId, revision, window, direction, size });
      const end = page.filter(({ displaced }) => !displaced).at(size - 1);
      const [covered, rest] = end ? divide(window, end, direction) : [window];
      for (const points of decodePage(page, revision, covered)) {
        if (points.times.length > 0) yield points;
      }
      window = rest;
    }
  };
}

/** The part of `window` that a full page covers, up to its block `end`, and the part left. */
function divide({ from, to }: Window, end: Window, direction: Direction): [Window, Window?] {
  if (direction === 'forward' && end.to < to) {
    return [
      { from, to: end.to },
      { from: end.to + 1, to },
    ];
  }
  if (direction === 'backward' && end.from > from) {
    return [
      { from: end.from, to },
      { from, to: end.from - 1 },
    ];
  }
  return [{ from, to }];
}

function* decodePage(
  page: readonly PageRow[],
  revision: number,
  window: Window,
): Generator<Points> {
  // Of all versions of a point, one at most was written by this revision and is displaced after it.
  const decode = ({ data }: PageRow): Points => {
    const block = decodeBlock(data);
    const { revisions } = block;
    const isUnchanged = newestOf(revisions) <= revision;
    const seen = isUnchanged ? block : filterPoints(block, (i) => revisions[i] <= revision);
    return pointsIn(seen, window);
  };
  if (page.some(({ displaced }) => displaced)) yield sortPoints(concatPoints(page.map(decode)));
  else for (const row of page) yield decode(row);
}

function newestOf(revisions: Uint32Array): number {
  let newest = 0;
  for (let i = 0; i < revisions.length; i++) if (revisions[i] > newest) newest = revisions[i];
  return newest;
}
