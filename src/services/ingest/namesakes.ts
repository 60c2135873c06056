import {
  describeSeries,
  qualifierSet,
  seriesKey,
  type SeriesKey,
} from '../../hydro/series/identity.ts';
import { findSeries } from '../../store/series.ts';
import type { View } from '../../store/view.ts';
import { groupBy } from '../group-by.ts';

/**
 * Warnings about new records that differ from a stored series only in their source, or in the case
 * of a qualifier. They were most likely meant for that series, and a balance would miss them.
 */
export async function namesakeWarnings(view: View, added: readonly SeriesKey[]): Promise<string[]> {
  if (added.length === 0) return [];
  const isNew = new Set(added.map(seriesKey));
  const near = await findSeries(view, { locations: added.map(({ location }) => location) });
  const older = groupBy(
    near.filter((series) => !isNew.has(seriesKey(series))),
    likeness,
  );
  return added.flatMap((series) => {
    const namesake = older.get(likeness(series))?.at(0);
    if (!namesake) return [];
    const both = `${describeSeries(series)} is a new series, apart from ${describeSeries(namesake)}.`;
    return namesake.source === series.source
      ? `${both} Qualifiers are case-sensitive.`
      : `${both} A reservoir that reads one of them must now name its source, or null for none.`;
  });
}

function likeness({ location, parameter, qualifiers }: SeriesKey): string {
  const folded = qualifierSet(qualifiers.map((qualifier) => qualifier.toLowerCase()));
  return seriesKey({ location, parameter, qualifiers: folded });
}
