import type { Interpolation } from '../../../src/hydro/series/identity.ts';
import { indexFrom, pointsOf, slicePoints } from '../../../src/hydro/series/points.ts';
import type { TimeSeries } from '../../../src/hydro/series/time-series.ts';
import { HOUR } from '../../../src/hydro/time/calendar.ts';

export const START = Date.parse('2024-03-01T00:00:00Z');

/** Hours count from the start of March 2024. */
export type Entry = readonly [hour: number, value: number, flag?: number];

export const at = (hour: number): number => START + Math.round(hour * HOUR);
export const iso = (hour: number): string => new Date(at(hour)).toISOString();

export function series(
  interpolation: Interpolation,
  entries: readonly Entry[],
  settings: Partial<TimeSeries> = {},
): TimeSeries {
  const points = pointsOf(
    entries.map(([hour]) => at(hour)),
    entries.map(([, value]) => value),
    entries.map(([, value, flag]) => flag ?? (Number.isNaN(value) ? 9 : 0)),
  );
  return { interpolation, points, ...settings };
}

/** The points from `from` to `to`, with two before them and one after. */
export function withMargin(whole: TimeSeries, from: number, to: number): TimeSeries {
  const { times } = whole.points;
  const start = Math.max(indexFrom(times, from) - 2, 0);
  return { ...whole, points: slicePoints(whole.points, start, indexFrom(times, to + 1) + 1) };
}
