import { TooLarge } from '../errors/refusals.ts';
import type { PointSource } from '../hydro/series/source.ts';
import type { TimeSeries } from '../hydro/series/time-series.ts';
import type { Stepping } from '../hydro/time/stepping.ts';
import { overlap, type Window } from '../hydro/time/window.ts';
import type { TraceId } from '../store/traces.ts';

/** A trace that is ready to be read, whether it is stored, computed or in memory. */
export interface Feed extends Omit<TimeSeries, 'points'> {
  readonly source: PointSource;
  /** For a computed source: one with its times alone, which costs far less to read. */
  readonly clock?: PointSource;
  /** No point lies outside it. Undefined if there are none. */
  readonly reach: Window | undefined;
  /** How many points are usable, where that is known without reading them. */
  readonly usable?: number;
  /** The stored traces that it is made from. */
  readonly traces: readonly TraceId[];
  readonly warnings: readonly string[];
  /** Sets it apart from the series that it is made from, if it could be mistaken for that. */
  readonly qualifier?: string;
}

const MOST_STEPS = 10_000_000;

/** Refuses a step that would make an unreasonable number of points out of this record. */
export function checkStepCount(
  step: Stepping | undefined,
  reach: Window | undefined,
  window: Window,
): void {
  const covered = reach && overlap(reach, window);
  if (!step || !covered) return;
  const count = Math.floor((covered.to - covered.from) / step.spacing);
  if (count <= MOST_STEPS) return;
  throw new TooLarge(
    `A step of ${step.name} gives ${count} rows here, and the limit is ${MOST_STEPS}. Use a longer step or a shorter period.`,
  );
}
