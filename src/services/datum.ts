import { invalid, quote } from '../errors/faults.ts';
import { describeSeries, type SeriesKey } from '../hydro/series/identity.ts';
import { converter } from '../hydro/units/convert.ts';

/** A location's elevation in the unit of a series. */
export function datumOf(series: SeriesKey & { unit?: string }, elevation?: number): number {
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
