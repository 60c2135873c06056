import { filterPoints, pointsIn, type Points } from '../../hydro/series/points.ts';
import { thin } from '../../hydro/series/thin.ts';
import { span, type Window } from '../../hydro/time/window.ts';
import type { SeriesStream } from '../writing.ts';
import { filled, stepCount, widened } from './fill.ts';
import { statableLength } from './header.ts';
import type { Blocks, Survey } from './survey.ts';

const MOST_FILLED = 200_000;
const MOST_THINNED = 1_000_000;
const MANUAL = 'MAN';

/** Which events a client of the PI REST service wants. */
export interface EventWishes {
  /** Undefined for whole series. */
  readonly window?: Window;
  readonly omitMissing?: boolean;
  readonly onlyManualEdits?: boolean;
  /** Milliseconds per pixel. */
  readonly thinning?: number;
}

export interface Events {
  /** Undefined if there is neither a window nor a point. */
  readonly period: Window | undefined;
  /** The step in milliseconds, if the header may declare it. */
  readonly length?: number;
  /** No fewer than there are. */
  readonly count: number;
  readonly warning?: string;
  readonly blocks: () => Blocks;
}

/** The events of a series that was read with the nearest point on each side of the window. */
export function eventsOf(series: SeriesStream, survey: Survey, wishes: EventWishes): Events {
  const { window = series.extent, omitMissing, onlyManualEdits } = wishes;
  const isWanted = ({ values, notes }: Points, i: number): boolean =>
    !(omitMissing && Number.isNaN(values[i])) &&
    (!onlyManualEdits || notes?.[i]?.flagSource === MANUAL);
  const wanted = (points: Points): Points =>
    omitMissing || onlyManualEdits ? filterPoints(points, (i) => isWanted(points, i)) : points;
  const { count } = survey;
  const uneven = {
    period: span(window, series.extent),
    count,
    blocks: () => changed(survey.blocks(), wanted),
  };

  const length = statableLength(series.step);
  if (!window || !length || !survey.onGridOf(length)) return uneven;
  // Each step is a time of the series, so a stored point further out is not the nearest.
  const period = widened(window, series.extent?.from ?? 0, length);
  const blocks = (): Blocks =>
    changed(survey.blocks(), (points) => wanted(pointsIn(points, period)));
  if (omitMissing) return { period, length, count, blocks };

  // Some readers place values by position, so skipped steps make a series nonequidistant.
  if (onlyManualEdits) return { period, count, blocks };
  const steps = stepCount(period, length);
  if (steps - count <= MOST_FILLED) {
    return { period, length, count: steps, blocks: () => filled(survey.blocks(), period, length) };
  }
  const warning = `Over ${MOST_FILLED} steps of this period have no point. They are left out, and the series is written as nonequidistant.`;
  return { period, count, blocks, warning };
}

/** About two events per pixel: the peaks, and the gaps. */
export async function thinned(events: Events, { window, thinning }: EventWishes): Promise<Events> {
  const { period, count } = events;
  if (!thinning || !period) return events;
  const { from, to } = window ?? period;
  const most = Math.min(Math.max(2, Math.ceil((2 * (to - from)) / thinning)), MOST_THINNED);
  if (count <= most) return events;
  const points = await thin(
    changed(events.blocks(), (block) => block),
    period,
    most,
  );
  return { ...events, length: undefined, count: points.times.length, blocks: () => [points] };
}

/** Without the blocks that the change leaves empty. */
export async function* changed(
  blocks: Blocks,
  change: (points: Points) => Points,
): AsyncGenerator<Points> {
  for await (const block of blocks) {
    const points = change(block);
    if (points.times.length > 0) yield points;
  }
}
