import { invalid } from '../../errors/faults.ts';
import { coversInterval, describeSeries } from '../../hydro/series/identity.ts';
import type { Interpolation, SeriesKey } from '../../hydro/series/identity.ts';
import { piecesOf } from '../../hydro/series/pieces.ts';
import { canResample, resample } from '../../hydro/series/resample.ts';
import { pointsAround } from '../../hydro/series/source.ts';
import { addDuration } from '../../hydro/time/duration.ts';
import { MAX_TIME, MIN_TIME } from '../../hydro/time/calendar.ts';
import { stepsIn } from '../../hydro/time/grid.ts';
import type { Period } from '../../hydro/time/periods.ts';
import type { Stepping } from '../../hydro/time/stepping.ts';
import { overlap, type Window } from '../../hydro/time/window.ts';
import { UTC, type Zone } from '../../hydro/time/zone.ts';
import type { Feed } from '../feed.ts';
import { overOwnPeriods } from './own-periods.ts';

export interface Resampling {
  readonly step: Stepping;
  readonly zone?: Zone;
  readonly statistic?: Interpolation;
  /** The end of the period asked for. */
  readonly until: number;
}

/** A point at each boundary within the record. */
export function resampled(series: SeriesKey, feed: Feed, resampling: Resampling): Feed {
  const { step, zone = UTC, statistic = feed.interpolation, until } = resampling;
  if (!canResample(feed.interpolation, statistic)) {
    const message = `${describeSeries(series)} has the interpolation ${feed.interpolation}, which gives no ${statistic}. To set the statistic of one parameter alone, write it as level:max.`;
    throw invalid({ path: 'statistic', message });
  }
  const grid = step.grid(zone);
  // The last value of a step series holds for ever, which is as far as an end is given.
  const holds = feed.interpolation === 'step' && until < MAX_TIME;
  const reach = feed.reach && {
    from: startOf(feed, feed.reach),
    to: holds ? until : feed.reach.to,
  };
  const { name, periods } = step;
  if (periods && coversInterval(statistic)) {
    const periodsIn = (window: Window): Period[] => periods(zone, window);
    return overOwnPeriods(feed, { name, grid, periodsIn, zone, statistic, reach, holds });
  }
  return {
    ...feed,
    async *source(window, direction) {
      const recorded = reach && overlap(reach, window);
      if (!recorded) return;
      for await (const piece of piecesOf(feed.clock ?? feed.source, recorded, direction, grid)) {
        const boundaries = stepsIn(grid, piece);
        if (boundaries.length < 2) continue;
        const covered = { from: boundaries[0], to: boundaries[boundaries.length - 1] };
        const points = await pointsAround(feed, covered);
        yield resample({ ...feed, points }, boundaries, statistic);
      }
    },
    reach,
    clock: undefined,
    usable: undefined,
    interpolation: statistic,
    step: step.duration,
    zone,
  };
}

/** The first value of a series with a step also covers the time before its point. */
function startOf({ interpolation, step, zone }: Feed, reach: Window): number {
  if (!step || !coversInterval(interpolation)) return reach.from;
  return Math.max(addDuration(reach.from, step, -1, zone) + 1, MIN_TIME);
}
