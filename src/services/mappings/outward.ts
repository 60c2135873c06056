import { Conflict } from '../../errors/refusals.ts';
import type { SeriesDocument, SeriesStream } from '../../formats/writing.ts';
import { describeSeries, seriesKey, type SeriesKey } from '../../hydro/series/identity.ts';
import type { Store } from '../../store/store.ts';
import type { Entry } from '../catalogue/entries.ts';
import { select } from '../catalogue/selection.ts';
import { requireDefinition } from '../definitions/collection.ts';
import { groupBy } from '../group-by.ts';
import type { ObservationQuery } from '../observations/query.ts';
import { readObservations } from '../observations/read.ts';
import { flagCodes } from './flags.ts';
import { idMap, type IdMap, type Renamed } from './ids.ts';
import { MAPPINGS } from './rules.ts';
import type { Mapping } from './schema.ts';
import { translate, type Translation } from './selectors.ts';
import { externalUnit } from './units.ts';

/** How one series goes out. */
interface Outgoing {
  readonly key: SeriesKey;
  /** The units that the request or the mapping names for it. */
  readonly units: readonly string[];
}

/** `readObservations` in the ids, units and flags of a mapping. It too refuses before it answers. */
export async function readMapped(
  store: Store,
  mappingId: string,
  asked: ObservationQuery,
): Promise<SeriesDocument> {
  const view = await store.snapshot(asked.asOf);
  const { body: mapping } = await requireDefinition(view, MAPPINGS, mappingId);
  const translation = await translate(view, mapping, asked);
  const ids = idMap(mapping);
  const entries = (await select(view, translation.query)).filter((entry) =>
    isWanted(entry, ids, mapping, translation),
  );

  const keys = new Set(entries.map(seriesKey));
  const where = (entry: Entry): boolean => keys.has(seriesKey(entry));
  const convertDatum = asked.convertDatum ?? mapping.options?.convertDatum;
  const document = await readObservations(store, { ...translation.query, where, convertDatum });
  // A series is named as it is read, since a time step may give it one more qualifier.
  const outgoing = (series: SeriesKey): Outgoing => {
    const names = ids.outward(series);
    if (names.length === 0) throw notListed(series, false);
    return { key: names[0].key, units: unitsFor(series, names, asked) };
  };
  // What would fail in mid-stream fails here.
  for (const entry of entries) externalUnit(entry, outgoing(entry).units, mapping.units);
  return mappedDocument(document, entries, outgoing, mapping);
}

/** Whether a series is asked for and may go out. */
function isWanted(
  entry: Entry,
  ids: IdMap,
  mapping: Mapping,
  { selects, checkSettings }: Translation,
): boolean {
  const keys = ids.outward(entry).map(({ key }) => key);
  if (!selects(entry, keys) || !mayGoOut(entry, keys.at(0), ids, mapping)) return false;
  checkSettings(entry, keys);
  return true;
}

function mayGoOut(
  entry: Entry,
  name: SeriesKey | undefined,
  ids: IdMap,
  { unmapped }: Mapping,
): boolean {
  if (name && (unmapped === 'keep' || !ids.unlisted(name))) return true;
  if (unmapped === 'skip') return false;
  throw notListed(entry, name !== undefined);
}

function notListed(series: SeriesKey, hasName: boolean): Conflict {
  const cause = hasName ? '' : ', and under its own ids it would be read as another series';
  return new Conflict(
    `The mapping does not list ${describeSeries(series)}${cause}. Add it, select less, or set unmapped to skip.`,
  );
}

function unitsFor(
  series: SeriesKey,
  names: readonly Renamed[],
  { units = [] }: ObservationQuery,
): string[] {
  const ids = [series.parameter, ...names.map(({ key }) => key.parameter)];
  const own = units.filter(({ parameter }) => parameter !== undefined && ids.includes(parameter));
  const asked = own.length > 0 ? own : units.filter(({ parameter }) => parameter === undefined);
  return asked.length > 0 ? asked.map(({ value }) => value) : [names[0].unit ?? []].flat();
}

function mappedDocument(
  document: SeriesDocument,
  entries: readonly Entry[],
  outgoing: (series: SeriesKey) => Outgoing,
  mapping: Mapping,
): SeriesDocument {
  async function* series(): AsyncGenerator<SeriesStream> {
    for await (const stream of document.series) {
      const how = outgoing(stream);
      const { unit, convert } = externalUnit(stream, how.units, mapping.units);
      yield {
        ...stream,
        ...how.key,
        place: { ...stream.place, id: how.key.location },
        unit,
        thresholds: stream.thresholds?.map((threshold) => ({
          ...threshold,
          value: convert(Float64Array.of(threshold.value))[0],
        })),
        async *blocks() {
          for await (const block of stream.blocks())
            yield { ...block, values: convert(block.values) };
        },
      };
    }
  }
  const at = groupBy(entries, ({ location }) => location);
  const places = document.places.flatMap((place) =>
    (at.get(place.id) ?? []).map((entry) => ({ ...place, id: outgoing(entry).key.location })),
  );
  return {
    ...document,
    places: [...new Map(places.map((place) => [place.id, place])).values()],
    series: series(),
    flagCodes: mapping.flags?.length ? flagCodes(mapping.flags) : undefined,
  };
}
