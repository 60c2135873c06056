import { setImmediate as nextTurn } from 'node:timers/promises';
import { computeBalance } from '../../hydro/reservoir/balance.ts';
import type { Balance } from '../../hydro/reservoir/rows.ts';
import { piecesOf } from '../../hydro/series/pieces.ts';
import { NO_POINTS, pointsOf, usablePoints } from '../../hydro/series/points.ts';
import {
  firstPoints,
  lastPoints,
  mapSource,
  pointsAround,
  sourceOf,
  type Direction,
  type PointSource,
} from '../../hydro/series/source.ts';
import type { TimeSeries } from '../../hydro/series/time-series.ts';
import { MAX_TIME, MIN_TIME } from '../../hydro/time/calendar.ts';
import { previousBoundary, stepsIn, type Grid } from '../../hydro/time/grid.ts';
import { overlap, type Window } from '../../hydro/time/window.ts';
import { UTC, type Zone } from '../../hydro/time/zone.ts';
import type { Feed } from '../feed.ts';
import type { Output, Shape } from './outputs.ts';
import type { Plan } from './plan.ts';

export function calendarOf(plan: Plan, { step, zone }: Shape): Zone | undefined {
  return step?.zone ?? zone ?? plan.zone;
}

export function gridOf(plan: Plan, shape: Shape): Grid | undefined {
  return shape.step?.grid(calendarOf(plan, shape) ?? UTC);
}

/** The rows in `window`, a piece at a time. A row does not depend on the window, so they fit. */
export async function* runBalance(
  plan: Plan,
  shape: Shape,
  window: Window,
  direction: Direction,
): AsyncGenerator<Balance> {
  const { readings } = plan;
  const recorded = readings?.reach && overlap(readings.reach, window);
  if (!readings || !recorded) return;
  const { method, negatives } = shape;
  const grid = gridOf(plan, shape);
  const usable = mapSource(readings.source, usablePoints);
  for await (const piece of piecesOf(readings.source, recorded, direction, grid)) {
    if (grid && grid.next(piece.from - 1) > piece.to) continue;
    const inputs = await inputsFor(plan, await readingsAround(usable, piece, grid));
    const rows = computeBalance(plan.reservoir, inputs, { window: piece, grid, method, negatives });
    if (rows.times.length > 0) yield rows;
    await nextTurn();
  }
}

/** From the reading that the first row reaches back to, up to the one that closes the last row. */
async function readingsAround(readings: PointSource, piece: Window, grid?: Grid): Promise<Window> {
  const start = grid ? previousBoundary(grid, piece.from) : piece.from - 1;
  const [before, after] = await Promise.all([
    lastPoints(readings, { from: MIN_TIME, to: start }, 1),
    firstPoints(readings, { from: piece.to, to: MAX_TIME }, 1),
  ]);
  return { from: before.times.at(0) ?? start, to: after.times.at(0) ?? piece.to };
}

async function inputsFor({ inputs }: Plan, span: Window): Promise<Map<string, TimeSeries>> {
  const loading = [...inputs].map(async ([key, feed]): Promise<[string, TimeSeries]> => {
    return [key, { ...feed, points: await pointsAround(feed, span) }];
  });
  return new Map(await Promise.all(loading));
}

/** The times of the rows, from the readings alone. Its values mean nothing. */
function rowTimes(plan: Plan, shape: Shape): PointSource {
  const { source = sourceOf(NO_POINTS), reach } = plan.readings ?? {};
  const grid = gridOf(plan, shape);
  if (!grid) return mapSource(source, usablePoints);
  return async function* (window, direction) {
    const recorded = reach && overlap(reach, window);
    if (!recorded) return;
    for await (const piece of piecesOf(sourceOf(NO_POINTS), recorded, direction, grid)) {
      const times = stepsIn(grid, piece).subarray(1);
      if (times.length > 0) yield pointsOf(times, times);
    }
  };
}

export function computedFeed(plan: Plan, shape: Shape, output: Output): Feed {
  return {
    async *source(window, direction) {
      for await (const rows of runBalance(plan, shape, window, direction))
        yield output.points(rows);
    },
    clock: rowTimes(plan, shape),
    reach: plan.readings?.reach,
    unit: output.unit,
    interpolation: output.interpolation(shape),
    step: shape.step?.duration,
    zone: calendarOf(plan, shape),
    traces: [...plan.inputs.values()].flatMap(({ traces }) => traces),
    warnings: plan.warnings,
  };
}
