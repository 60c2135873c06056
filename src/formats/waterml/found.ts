import { invalid, quote } from '../../errors/faults.ts';
import { describeSeries, isId, qualifierSet } from '../../hydro/series/identity.ts';
import type { Zone } from '../../hydro/time/zone.ts';
import type { ReadContext, SeriesDraft, SeriesHead } from '../reading.ts';
import { draftsOf, type FoundSeries } from '../xml/traces.ts';
import { settleStamps, type StampedPoints } from './stamps.ts';

/** A series of either version of WaterML. */
export interface WatermlSeries extends FoundSeries {
  /** How it was measured. It becomes a qualifier if nothing else tells it from another series. */
  readonly method?: string;
  readonly isEmpty: boolean;
  stamped(head: SeriesHead, zone: Zone | undefined): StampedPoints;
}

export function watermlDrafts(
  all: readonly WatermlSeries[],
  context: ReadContext,
): Promise<SeriesDraft[]> {
  // Empty series count here, so that a sensor keeps its qualifier while its twin is out of order.
  const methods = new Map<string, Set<string | undefined>>();
  for (const series of all) {
    const key = likeness(series);
    methods.set(key, (methods.get(key) ?? new Set<string | undefined>()).add(series.method));
  }
  const filled = all.filter(({ isEmpty }) => !isEmpty);
  return draftsOf(filled, context, async (series, stated, zone) => {
    const hasTwin = (methods.get(likeness(series))?.size ?? 0) > 1;
    const head = hasTwin && series.method ? withMethod(stated, series.method, context) : stated;
    const stamped = series.stamped(head, zone);
    await settleStamps(stamped, head, zone, context);
    return { head, points: stamped.points };
  });
}

function likeness({ stated, issued }: FoundSeries): string {
  const { location, parameter, qualifiers, source, ensemble, member, interpolation } = stated;
  return JSON.stringify([
    location,
    parameter,
    qualifiers,
    source,
    issued,
    ensemble,
    member,
    interpolation,
  ]);
}

function withMethod(head: SeriesHead, method: string, context: ReadContext): SeriesHead {
  if (!isId(method)) {
    const message = `${describeSeries(head)} is measured in several ways, and ${quote(method)} cannot be a qualifier. Send each in a file of its own.`;
    throw invalid({ ...head.origin, message });
  }
  context.warn(
    `${describeSeries(head)} is measured in several ways. One was given the qualifier ${quote(method)}.`,
  );
  return { ...head, qualifiers: qualifierSet([...head.qualifiers, method]) };
}
