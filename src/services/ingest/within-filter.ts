import { invalid, quote } from '../../errors/faults.ts';
import { describeSeries, seriesKey, type SeriesKey } from '../../hydro/series/identity.ts';
import type { View } from '../../store/view.ts';
import { select } from '../catalogue/selection.ts';

/** Refuses a series that is not in the filter. New ones must be in the view, so that they can join. */
export async function checkWithinFilter(
  view: View,
  filter: string,
  series: readonly SeriesKey[],
): Promise<void> {
  const locations = [...new Set(series.map(({ location }) => location))];
  const members = new Set((await select(view, { filter, locations })).map(seriesKey));
  const outsider = series.find((key) => !members.has(seriesKey(key)));
  if (!outsider) return;
  throw invalid({
    message: `${describeSeries(outsider)} is not in the filter ${quote(filter)}, so nothing was stored. Add it to the filter, or leave the filter out.`,
  });
}
