import type { KnownSeries, ReadContext, ReadOptions } from '../../formats/reading.ts';
import { seriesKey, type SeriesKey } from '../../hydro/series/identity.ts';
import { zoneOf } from '../../hydro/time/zone.ts';
import { definitionsById } from '../../store/definitions.ts';
import { findSeries } from '../../store/series.ts';
import type { View } from '../../store/view.ts';
import { LOCATIONS, PARAMETERS } from '../definitions/kinds.ts';

/** What a reader may ask of the database while it reads a file. */
export async function readContext(
  view: View,
  options: ReadOptions,
  warn: (message: string) => void,
): Promise<ReadContext> {
  const parameters = await definitionsById(view, PARAMETERS);

  async function lookUp(keys: readonly SeriesKey[]): Promise<KnownSeries[]> {
    const ids = keys.map(({ location }) => location);
    const [locations, series] = await Promise.all([
      definitionsById(view, LOCATIONS, ids),
      findSeries(view, { keys }),
    ]);
    const stored = new Map(series.map((settings) => [seriesKey(settings), settings]));
    return keys.map((key) => ({
      interpolation: (stored.get(seriesKey(key)) ?? parameters.get(key.parameter))?.interpolation,
      zone: zoneOf(locations.get(key.location)?.timeZone),
    }));
  }
  return { options, parameters: [...parameters.keys()], lookUp, warn };
}
