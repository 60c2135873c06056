import { invalid, quote } from '../../errors/faults.ts';
import { describeSeries, type SeriesKey } from '../../hydro/series/identity.ts';
import { mapSource } from '../../hydro/series/source.ts';
import { outputConverter } from '../../hydro/units/convert.ts';
import type { Feed } from '../feed.ts';
import type { PerParameter } from './query.ts';

/** In the unit named for its parameter, or else in the first of the general ones that fits. */
export function inUnit(
  series: SeriesKey,
  feed: Feed,
  units: readonly PerParameter<string>[],
): Feed {
  const own = units.filter(({ parameter }) => parameter === series.parameter);
  const offered = own.length > 0 ? own : units.filter(({ parameter }) => parameter === undefined);
  if (offered.length === 0) return feed;
  for (const { value: unit } of offered) {
    const convert = feed.unit === undefined ? undefined : outputConverter(feed.unit, unit);
    if (!convert) continue;
    const source = mapSource(feed.source, (block) => ({ ...block, values: convert(block.values) }));
    return { ...feed, source, unit };
  }
  const stored = feed.unit === undefined ? 'has no unit' : `is in ${quote(feed.unit)}`;
  const wanted = offered.map(({ value }) => quote(value)).join(' or ');
  throw invalid({
    path: 'unit',
    message: `${describeSeries(series)} ${stored}, and cannot be converted to ${wanted}. To convert one parameter alone, write the unit as level:ft.`,
  });
}
