import type { Place, SeriesDocument, SeriesStream } from '../../formats/writing.ts';
import type { TraceKey } from '../../hydro/series/identity.ts';
import { concatPoints, extentOf, type Points } from '../../hydro/series/points.ts';
import {
  clipSource,
  firstPoints,
  lastPoints,
  sourceOf,
  type PointSource,
} from '../../hydro/series/source.ts';
import { thin } from '../../hydro/series/thin.ts';
import { ALL_TIME, type Window } from '../../hydro/time/window.ts';
import type { Feed } from '../feed.ts';
import { hull, windowsOf, type ObservationQuery } from './query.ts';

/** A trace that has been chosen and checked, but not yet read. */
export interface Chosen extends TraceKey {
  readonly place: Place;
  readonly parameterName?: string;
  readonly thresholds?: SeriesStream['thresholds'];
  readonly feed: Feed;
}

type Cut = Pick<ObservationQuery, 'period' | 'timeZone' | 'enclosing' | 'last' | 'maxPoints'>;

// Traces that are opened together share their queries.
const OPENED_TOGETHER = 200;
const KEPT_IN_MEMORY = 2000;

export function documentOf(traces: readonly Chosen[], cut: Cut): SeriesDocument {
  async function* series(): AsyncGenerator<SeriesStream> {
    for (let i = 0; i < traces.length; i += OPENED_TOGETHER) {
      yield* await Promise.all(traces.slice(i, i + OPENED_TOGETHER).map((t) => open(t, cut)));
    }
  }
  return {
    places: [...new Map(traces.map(({ place }) => [place.id, place])).values()],
    series: series(),
    window: hull(windowsOf(cut, traces.at(0)?.feed.zone)),
    zone: cut.timeZone,
  };
}

async function open({ feed, ...trace }: Chosen, cut: Cut): Promise<SeriesStream> {
  const { last, maxPoints } = cut;
  const asked = windowsOf(cut, feed.zone);
  let source = clipSource(
    feed.source,
    cut.enclosing ? [await enclosed(feed.source, hull(asked))] : asked,
  );
  if (last !== undefined) source = await onlyLast(source, last);
  let opened = await measure(source);
  if (maxPoints !== undefined && opened.extent) {
    const { extent } = opened;
    opened = inMemory(await thin(opened.source(extent, 'forward'), extent, maxPoints));
  }
  const { unit, interpolation, step, warnings } = feed;
  const blocks = (): AsyncIterable<Points> => opened.source(ALL_TIME, 'forward');
  return { ...trace, unit, interpolation, step, warnings, extent: opened.extent, blocks };
}

async function enclosed(source: PointSource, { from, to }: Window): Promise<Window> {
  const [before, after] = await Promise.all([
    lastPoints(source, { ...ALL_TIME, to: from }, 1),
    firstPoints(source, { ...ALL_TIME, from: to }, 1),
  ]);
  return { from: before.times.at(0) ?? from, to: after.times.at(0) ?? to };
}

async function onlyLast(source: PointSource, count: number): Promise<PointSource> {
  if (count <= KEPT_IN_MEMORY) return sourceOf(await lastPoints(source, ALL_TIME, count));
  let wanted = count;
  for await (const { times } of source(ALL_TIME, 'backward')) {
    const from = times.at(-wanted);
    if (from !== undefined) return clipSource(source, [{ ...ALL_TIME, from }]);
    wanted -= times.length;
  }
  return source;
}

interface Measured {
  readonly source: PointSource;
  readonly extent: Window | undefined;
}

/** Formats state the extent before the points. A short series is kept, to be read only once. */
async function measure(source: PointSource): Promise<Measured> {
  const start: Points[] = [];
  let count = 0;
  for await (const block of source(ALL_TIME, 'forward')) {
    start.push(block);
    count += block.times.length;
    if (count > KEPT_IN_MEMORY) break;
  }
  if (count <= KEPT_IN_MEMORY) return inMemory(concatPoints(start));
  const end = await lastPoints(source, ALL_TIME, 1);
  return { source, extent: { from: start[0].times[0], to: end.times[0] } };
}

function inMemory(points: Points): Measured {
  return { source: sourceOf(points), extent: extentOf(points) };
}
