import { quote } from '../../errors/faults.ts';
import { NotFound } from '../../errors/refusals.ts';
import { notFound } from '../../errors/suggest.ts';
import { parameterNameOf } from '../../formats/covjson/names.ts';
import { GEOJSON, geometryOf } from '../../formats/geojson/writer.ts';
import { isId } from '../../hydro/series/identity.ts';
import { formatTime } from '../../hydro/time/iso.ts';
import { overlap, span, type Window } from '../../hydro/time/window.ts';
import { groupBy } from '../../services/group-by.ts';
import { listSplitter } from '../query-string.ts';
import { chooseTraces, withNames } from './choice.ts';
import { inBox, isLocated, type Located } from './geometry.ts';
import { PAGE_SIZE, type DataQuery, type ItemsQuery } from './query.ts';
import { locationUrl, type Holding, type Scope } from './scope.ts';

type Filter = Pick<ItemsQuery, 'bbox' | 'datetime' | 'parameter-name'> &
  Pick<DataQuery, 'ensemble' | 'member'>;

/** The locations that pass the filter, as GeoJSON features. */
export async function featuresOf(scope: Scope, filter: Filter): Promise<object[]> {
  const { bbox, datetime, 'parameter-name': names } = filter;
  const sites = (await scope.services.catalogue.sites()).filter(isLocated);
  const places = bbox ? sites.filter((site) => inBox(site, bbox)) : sites;
  const holdings = await scope.holdings(bbox && places.map(({ id }) => id));
  const matching = (await withNames(scope, holdings, names, ({ entry }) => entry)).filter(
    ({ extent }) => !datetime || (extent && overlap(extent, datetime)),
  );
  const locationOf = ({ entry }: Holding): string => entry.location;
  const [heldAt, matched] = [groupBy(holdings, locationOf), new Set(matching.map(locationOf))];
  const needsSeries = (datetime ?? names ?? scope.issuedAt) !== undefined;
  const withMembers = await locationsWithMembers(scope, filter);
  return places
    .filter(({ id }) => (!needsSeries || matched.has(id)) && (withMembers?.has(id) ?? true))
    .map((place) => featureOf(scope, place, heldAt.get(place.id) ?? []));
}

/** Undefined if the filter asks for no members. */
async function locationsWithMembers(
  scope: Scope,
  filter: Filter,
): Promise<Set<string> | undefined> {
  const { ensemble, member, 'parameter-name': names } = filter;
  if ((ensemble ?? member) === undefined) return undefined;
  const traces = await chooseTraces(scope, {}, { ensemble, member, 'parameter-name': names });
  return new Set(traces.map(({ location }) => location));
}

/** One page of the features, as OGC API - Features has it. */
export async function itemsOf(
  scope: Scope,
  query: ItemsQuery,
  search: URLSearchParams,
): Promise<object> {
  const all = await featuresOf(scope, query);
  const { offset = 0, limit = PAGE_SIZE.default } = query;
  const end = offset + Math.min(limit, PAGE_SIZE.maximum);
  const link = (rel: string, start: number): object => {
    const parameters = new URLSearchParams(search);
    parameters.set('offset', String(start));
    return { href: `${scope.url}/items?${parameters.toString()}`, rel, type: GEOJSON };
  };
  const features = all.slice(offset, end);
  return {
    type: 'FeatureCollection',
    numberMatched: all.length,
    numberReturned: features.length,
    links: [link('self', offset), ...(end < all.length ? [link('next', end)] : [])],
    features,
  };
}

export async function itemOf(scope: Scope, id: string): Promise<object> {
  const place = await placeOf(scope, id);
  const holdings = await scope.holdings([id]);
  if (holdings.length === 0 && scope.issuedAt !== undefined) {
    throw new NotFound('location', `${quote(id)} has no forecast issued at ${scope.id}.`);
  }
  return {
    ...featureOf(scope, place, holdings),
    links: [
      { href: `${scope.url}/items/${encodeURIComponent(id)}`, rel: 'self', type: GEOJSON },
      { href: scope.url, rel: 'collection', type: 'application/json' },
    ],
  };
}

/** The ids in a path: one id, which may hold commas, or else a list. */
export async function locationsIn(scope: Scope, text: string): Promise<string[]> {
  const { catalogue } = scope.services;
  const sites = await catalogue.sites(text.includes(',') ? undefined : [text].filter(isId));
  const known = new Map(sites.map((site) => [site.id, site]));
  const ids = listSplitter(new Set(known.keys()))(text);
  const lacking = ids.find((id) => known.get(id)?.latitude === undefined);
  if (lacking !== undefined) throw await absence(scope, lacking);
  return ids;
}

async function placeOf(scope: Scope, id: string): Promise<Located> {
  const place = (await scope.services.catalogue.sites([id].filter(isId))).find(isLocated);
  if (!place) throw await absence(scope, id);
  return place;
}

async function absence({ services }: Scope, id: string): Promise<NotFound> {
  const ids = (await services.catalogue.sites()).map((site) => site.id);
  if (!ids.includes(id)) return notFound('location', id, ids);
  const detail = `The location ${quote(id)} has no coordinates. Give it a latitude and a longitude.`;
  return new NotFound('location', detail);
}

export function extentOf(holdings: readonly Holding[]): Window | undefined {
  return holdings.map(({ extent }) => extent).reduce(span, undefined);
}

function featureOf(scope: Scope, place: Located, holdings: readonly Holding[]): object {
  const extent = extentOf(holdings);
  return {
    type: 'Feature',
    id: place.id,
    geometry: geometryOf(place),
    properties: {
      label: place.name ?? place.id,
      datetime: extent ? `${formatTime(extent.from)}/${formatTime(extent.to)}` : '',
      'parameter-name': holdings.map(({ entry }) => parameterNameOf(entry)),
      edrqueryendpoint: locationUrl(scope, place.id),
    },
  };
}
