import { invalid, quote } from '../../errors/faults.ts';
import { choices, suggestion } from '../../errors/suggest.ts';
import { parameterNameOf } from '../../formats/covjson/names.ts';
import type { TraceHead } from '../../formats/covjson/parameters.ts';
import { seriesKey, type SeriesKey } from '../../hydro/series/identity.ts';
import type { Selection } from '../../services/catalogue/selection.ts';
import { listSplitter } from '../query-string.ts';
import { isLocated, type Located } from './geometry.ts';
import type { DataQuery } from './query.ts';
import { tracesOf, type Scope } from './scope.ts';

/** The locations that a query is about. */
export interface Where {
  /** Default: all. */
  readonly ids?: readonly string[];
  /** Picks among those that have one of the parameters asked for. */
  readonly pick?: (places: Located[]) => Located[];
}

/** The traces that answer a data query. */
export async function chooseTraces(
  scope: Scope,
  { ids, pick = (places) => places }: Where,
  query: DataQuery,
): Promise<TraceHead[]> {
  const names = query['parameter-name'];
  const named = await withNames(scope, await scope.traces(ids), names, (trace) => trace);
  const places = [...new Map(named.map(({ place }) => [place.id, place])).values()];
  const picked = new Set(pick(places.filter(isLocated)).map(({ id }) => id));
  const there = named.filter(({ location }) => picked.has(location));
  if (there.length === 0) return [];
  const isRecord = scope.issuedAt === undefined;
  return withMembers(
    isRecord ? await recordOrLatest(scope, there, names !== undefined) : there,
    query,
  );
}

/** The items whose series `parameter-name` lists. A name that the scope lacks is refused. */
export async function withNames<Item>(
  scope: Scope,
  items: Item[],
  list: string | undefined,
  seriesOf: (item: Item) => SeriesKey,
): Promise<Item[]> {
  if (list === undefined) return items;
  const nameOf = (item: Item): string => parameterNameOf(seriesOf(item));
  let known = new Set(items.map(nameOf));
  // Most requests name only what their own locations have, and need no look at all the others.
  if (listSplitter(known)(list).some((name) => !known.has(name))) {
    known = new Set((await scope.traces()).map(parameterNameOf));
  }
  const names = new Set(listSplitter(known)(list));
  const unknown = [...names].find((name) => !known.has(name));
  if (unknown === undefined) return items.filter((item) => names.has(nameOf(item)));
  const hint = suggestion(unknown, known) || ` ${scope.url} lists them in parameter_names.`;
  const message = `There is no parameter ${quote(unknown)} here.${hint}`;
  throw invalid({ path: 'parameter-name', message });
}

/** Selects exactly these series. */
export function selectionOf(
  series: readonly SeriesKey[],
): Selection & Required<Pick<Selection, 'where'>> {
  const keys = new Set(series.map(seriesKey));
  return {
    locations: [...new Set(series.map(({ location }) => location))],
    parameters: [...new Set(series.map(({ parameter }) => parameter))],
    where: (entry) => keys.has(seriesKey(entry)),
  };
}

/** A series that has nothing but forecasts gives its latest, if it was asked for by name. */
async function recordOrLatest(
  { services }: Scope,
  series: readonly TraceHead[],
  wereNamed: boolean,
): Promise<TraceHead[]> {
  const selection = selectionOf(series);
  const stored = await services.catalogue.summaries({
    ...selection,
    where: (entry) => entry.kind === 'stored' && selection.where(entry),
  });
  const latest = new Map(
    stored.map(({ entry, count, forecast }) => [
      seriesKey(entry),
      count > 0 ? undefined : forecast,
    ]),
  );
  return series.flatMap((one) => {
    const forecast = latest.get(seriesKey(one));
    if (!forecast) return one;
    return wereNamed ? tracesOf(forecast) : [];
  });
}

function withMembers(traces: TraceHead[], { ensemble, member }: DataQuery): TraceHead[] {
  const inEnsemble = ensemble === undefined ? traces : having(traces, 'ensemble', () => [ensemble]);
  if (member === undefined) return inEnsemble;
  return having(inEnsemble, 'member', (known) => listSplitter(known)(member));
}

function having(
  traces: readonly TraceHead[],
  path: 'ensemble' | 'member',
  wantedOf: (known: ReadonlySet<string>) => string[],
): TraceHead[] {
  const known = new Set(traces.flatMap((trace) => trace[path] ?? []));
  const wanted = wantedOf(known);
  const unknown = wanted.find((id) => !known.has(id));
  if (unknown === undefined)
    return traces.filter((trace) => wanted.some((id) => id === trace[path]));
  const hint = choices(unknown, [...known]) || ' Forecasts are listed under instances.';
  throw invalid({ path, message: `The selected series have no ${path} ${quote(unknown)}.${hint}` });
}
