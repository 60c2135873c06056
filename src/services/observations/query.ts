import type { Interpolation } from '../../hydro/series/identity.ts';
import { ALL_TIME, type Window } from '../../hydro/time/window.ts';
import type { Zone } from '../../hydro/time/zone.ts';
import type { ForecastChoice, TraceChoice } from '../../store/traces.ts';
import type { Selection } from '../catalogue/selection.ts';
import type { StepChoice } from '../time-steps/resolve.ts';
import type { NamedStatistic } from './ensembles.ts';

/** The times asked for, as sorted windows. A bare date depends on the zone of each series. */
export type Period = (zone: Zone | undefined) => readonly Window[];

/** A setting for the series of one parameter, or for all. */
export interface PerParameter<Value> {
  readonly parameter?: string;
  readonly value: Value;
}

export interface TraceSelection extends Selection {
  /**
   * A time means the newest forecast issued by then, and `all` every forecast and the observed
   * record. The default is the observed record and the latest forecast.
   */
  readonly issuedAt?:
    number | 'latest' | 'all' | 'none' | Pick<ForecastChoice, 'issued' | 'newest'>;
  readonly ensembles?: readonly string[];
  readonly members?: readonly string[];
  /** All time if undefined. */
  readonly period?: Period;
  /** The zone of calendars and of the times written; each location's and UTC if undefined. */
  readonly timeZone?: Zone;
}

export interface ObservationQuery extends TraceSelection, StepChoice {
  /** A series that has no forecasts at all gives its record, whatever `issuedAt` says. */
  readonly orObserved?: boolean;
  readonly asOf?: number;
  readonly statistics?: readonly PerParameter<Interpolation>[];
  readonly last?: number;
  readonly maxPoints?: number;
  readonly ensembleStatistics?: readonly NamedStatistic[];
  readonly units?: readonly PerParameter<string>[];
  /** Converts to each parameter's `displayUnit`, where `units` names none. */
  readonly displayUnits?: boolean;
  /** Adds the location's elevation to the values of parameters that use a datum. */
  readonly convertDatum?: boolean;
  /** Where an end of the period is no time of a series, adds its nearest point outside. */
  readonly enclosing?: boolean;
  /** Only traces that were written to in this period. */
  readonly written?: Window;
}

export function windowsOf(
  { period, timeZone }: Pick<TraceSelection, 'period' | 'timeZone'>,
  zone?: Zone,
): readonly Window[] {
  return period?.(timeZone ?? zone) ?? [ALL_TIME];
}

/** From the start of the first window to the end of the last. */
export function hull(windows: readonly Window[]): Window {
  return { from: windows.at(0)?.from ?? 0, to: windows.at(-1)?.to ?? 0 };
}

export function traceChoice({ issuedAt, ensembles, members }: TraceSelection): TraceChoice {
  const wantsMembers = Boolean(ensembles ?? members);
  if (issuedAt === 'none') return { observed: !wantsMembers };
  if (typeof issuedAt === 'object')
    return { observed: false, forecasts: { ...issuedAt, ensembles, members } };
  return {
    observed: !wantsMembers && (issuedAt === undefined || issuedAt === 'all'),
    forecasts: {
      issued: [typeof issuedAt === 'number' ? { ...ALL_TIME, to: issuedAt } : ALL_TIME],
      newest: issuedAt === 'all' ? undefined : 1,
      ensembles,
      members,
    },
  };
}
