import { FaultList, invalid, quote } from '../../errors/faults.ts';
import { gathering } from '../../formats/drafts.ts';
import type { SeriesDraft } from '../../formats/reading.ts';
import { describeSeries, type SeriesKey } from '../../hydro/series/identity.ts';
import { converter } from '../../hydro/units/convert.ts';
import type { Location, Parameter } from '../definitions/kinds.ts';
import { rescale } from './rescale.ts';

/** Turns absolute heights into heights above the gauge datum, for parameters that use one. */
export function aboveDatum(
  drafts: readonly SeriesDraft[],
  locations: ReadonlyMap<string, Location>,
  parameters: ReadonlyMap<string, Parameter>,
): SeriesDraft[] {
  const faults = new FaultList();
  const shifted = drafts.map((draft) => {
    if (!parameters.get(draft.parameter)?.usesDatum) return draft;
    const datum = gathering(faults, () => datumOf(draft, locations.get(draft.location)?.elevation));
    const values = rescale(draft.points.values, 1, -(datum ?? 0));
    return { ...draft, points: { ...draft.points, values } };
  });
  faults.throwIfAny();
  return shifted;
}

/** A location's elevation in the unit of a series. */
function datumOf(series: SeriesKey & { unit?: string }, elevation?: number): number {
  const { location, parameter, unit } = series;
  const refusal = (cause: string): Error =>
    invalid({
      path: 'convertDatum',
      message: `The datum of ${describeSeries(series)} cannot be converted: ${cause}`,
    });
  if (elevation === undefined) {
    throw refusal(`the location ${quote(location)} has no elevation. Give it one first.`);
  }
  const fromMetres = unit === undefined ? undefined : converter('m', unit);
  if (fromMetres) return fromMetres(Float64Array.of(elevation))[0];
  const has = unit === undefined ? 'has no unit' : `is in ${quote(unit)}, which is no length`;
  throw refusal(`the parameter ${quote(parameter)} ${has}. Correct its unit or its usesDatum.`);
}
