import { Conflict } from '../../errors/refusals.ts';
import { describeSeries, type SeriesKey } from '../../hydro/series/identity.ts';
import { definitionsById } from '../../store/definitions.ts';
import type { View } from '../../store/view.ts';
import { isComputed } from '../balances/outputs.ts';
import { RESERVOIRS } from '../definitions/kinds.ts';

export function readOnly(series: SeriesKey): Conflict {
  return new Conflict(
    `${describeSeries(series)} is computed by the reservoir, and is read-only. Change the reservoir or its inputs instead.`,
  );
}

/** Where there is no reservoir, the results of another server can be stored like any series. */
export async function refuseComputed(view: View, series: readonly SeriesKey[]): Promise<void> {
  const suspects = series.filter(({ parameter }) => isComputed(parameter));
  const locations = suspects.map(({ location }) => location);
  const reservoirs = await definitionsById(view, RESERVOIRS, locations);
  const computed = suspects.find(({ location }) => reservoirs.has(location));
  if (computed) throw readOnly(computed);
}
