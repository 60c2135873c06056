import { HOUR, MAX_TIME, MIN_TIME } from '../../hydro/time/calendar.ts';
import { overlap, type Window } from '../../hydro/time/window.ts';
import type { ObservationQuery } from '../../services/observations/query.ts';
import type { SeriesQuery } from './series-query.ts';

const DEFAULT_REACH = 25 * HOUR;

function between(start?: number, end?: number): Window {
  return { from: Math.max(start ?? MIN_TIME, MIN_TIME), to: Math.min(end ?? MAX_TIME, MAX_TIME) };
}

/** The times asked for. A search by creation or forecast times gives whole series by default. */
export function windowOf(query: SeriesQuery, now: number): Window | undefined {
  const { startTime: start, endTime: end } = query;
  if (start !== undefined) return between(start, end ?? start + DEFAULT_REACH);
  if (end !== undefined) return between(end - DEFAULT_REACH, end);
  if (writtenIn(query) ?? forecastSearch(query)) return undefined;
  return between(now - DEFAULT_REACH, now + DEFAULT_REACH);
}

export function writtenIn({ startCreationTime, endCreationTime }: SeriesQuery): Window | undefined {
  const isAsked = (startCreationTime ?? endCreationTime) !== undefined;
  return isAsked ? between(startCreationTime, endCreationTime) : undefined;
}

/** The forecasts that are asked for by their times or their number, if any are. */
export function forecastSearch(
  query: SeriesQuery,
): Extract<ObservationQuery['issuedAt'], object> | undefined {
  const { startForecastTime, endForecastTime, forecastCount, externalForecastTimes } = query;
  const period = between(startForecastTime, endForecastTime);
  if (externalForecastTimes) {
    const issued = externalForecastTimes.flatMap((at) => overlap(between(at, at), period) ?? []);
    return { issued, newest: forecastCount };
  }
  const isAsked = (startForecastTime ?? endForecastTime ?? forecastCount) !== undefined;
  return isAsked ? { issued: [period], newest: forecastCount ?? 1 } : undefined;
}
