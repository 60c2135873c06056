import { findSeries } from '../../store/series.ts';
import { findMembers } from '../../store/traces.ts';
import type { View } from '../../store/view.ts';
import { groupBy } from '../group-by.ts';
import { byForecast } from './traces.ts';

/** The members by their ensemble, both in natural order. A member may have no ensemble. */
export type Ensembles = Map<string | undefined, string[]>;

/** Computed forecasts add none, since they take their members from stored ones. */
export async function ensembles(view: View): Promise<Ensembles> {
  const seriesIds = (await findSeries(view, {})).map(({ id }) => id);
  const members = (await findMembers(view, seriesIds)).sort(byForecast);
  const groups = [...groupBy(members, ({ ensemble }) => ensemble)];
  return new Map(groups.map(([id, own]) => [id, own.map(({ member }) => member)]));
}
