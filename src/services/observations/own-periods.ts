import { LONGEST_ID, type Interpolation } from '../../hydro/series/identity.ts';
import { piecesOf } from '../../hydro/series/pieces.ts';
import { PointsBuilder } from '../../hydro/series/points-builder.ts';
import { indexFrom, slicePoints, type Points } from '../../hydro/series/points.ts';
import { resample } from '../../hydro/series/resample.ts';
import { pointsAround } from '../../hydro/series/source.ts';
import { DAY, MAX_TIME, MIN_TIME } from '../../hydro/time/calendar.ts';
import type { Grid } from '../../hydro/time/grid.ts';
import { formatTime } from '../../hydro/time/iso.ts';
import type { Period } from '../../hydro/time/periods.ts';
import { overlap, type Window } from '../../hydro/time/window.ts';
import type { Zone } from '../../hydro/time/zone.ts';
import type { Feed } from '../feed.ts';

interface OwnPeriods {
  readonly name: string;
  readonly grid: Grid;
  readonly periodsIn: (window: Window) => Period[];
  readonly zone: Zone;
  readonly statistic: Interpolation;
  /** The record. A period has a value if it ends within it. */
  readonly reach: Window | undefined;
  /** Whether the last value holds after the record. */
  readonly holds: boolean;
}

const LONGEST_PERIOD = 367 * DAY;

/**
 * A value for each period. Every format would have a total or a mean cover the time since the point
 * before, which these do not. So they are instants, under a qualifier that says what they are.
 */
export function overOwnPeriods(feed: Feed, request: OwnPeriods): Feed {
  const { name, grid, zone, statistic, reach: record, holds } = request;
  const ends = record && { from: record.from, to: holds ? MAX_TIME : record.to };
  // A value may stand at the start of its period, long before the first point.
  const reach = record && { ...record, from: Math.max(record.from - LONGEST_PERIOD, MIN_TIME) };
  return {
    ...feed,
    clock: undefined,
    async *source(window, direction) {
      const recorded = reach && overlap(reach, window);
      if (!recorded || !ends) return;
      for await (const piece of piecesOf(feed.source, recorded, direction, grid)) {
        const periods = request
          .periodsIn(piece)
          .filter(({ start, end }) => start >= MIN_TIME && end >= ends.from && end <= ends.to);
        if (periods.length > 0) yield await summarised(feed, periods, request);
      }
    },
    reach,
    usable: undefined,
    interpolation: 'instant',
    step: undefined,
    zone,
    qualifier: Array.from(`${statistic} over ${name}`).slice(0, LONGEST_ID).join(''),
    warnings: [
      ...feed.warnings,
      `Each value is the ${statistic} over the period that its comment states. It says nothing of the time between two points.`,
    ],
  };
}

async function summarised(
  feed: Feed,
  periods: readonly Period[],
  { statistic, zone }: OwnPeriods,
): Promise<Points> {
  const all = await pointsAround(feed, {
    from: periods.reduce((first, { start }) => Math.min(first, start), MAX_TIME),
    to: periods.reduce((last, { end }) => Math.max(last, end), MIN_TIME),
  });
  const summary = new PointsBuilder();
  for (const { at, start, end } of periods) {
    const first = Math.max(indexFrom(all.times, start) - 2, 0);
    const points = slicePoints(all, first, indexFrom(all.times, end + 1) + 1);
    const { values, flags } = resample({ ...feed, points }, Float64Array.of(start, end), statistic);
    const comment = `${formatTime(start, zone)}/${formatTime(end, zone)}`;
    summary.add(at, values[0], flags[0], { comment });
  }
  return summary.asAdded();
}
