import { parameterNameOf } from '../../formats/covjson/names.ts';
import { meaningOf } from '../../formats/covjson/parameters.ts';
import { COVERAGE_JSON, CRS84 } from '../../formats/covjson/writer.ts';
import { GEOJSON } from '../../formats/geojson/writer.ts';
import { OutputBuffer } from '../../formats/output/buffer.ts';
import { openObject } from '../../formats/output/members.ts';
import type { Output } from '../../formats/writing.ts';
import { formatTime } from '../../hydro/time/iso.ts';
import type { Entry } from '../../services/catalogue/entries.ts';
import { groupBy } from '../../services/group-by.ts';
import { extentOf } from './features.ts';
import { FORMATS } from './formats.ts';
import { boxAround, isLocated } from './geometry.ts';
import { COLLECTION, type Scope } from './scope.ts';

export const JSON_TYPE = 'application/json';

const GREGORIAN = 'http://www.opengis.net/def/uom/ISO-8601/0/Gregorian';
const CRS84_WKT =
  'GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433],AXIS["Longitude",EAST],AXIS["Latitude",NORTH]]';

const ALL_FORMATS = FORMATS.map(({ name }) => name);
const SERIES_FORMATS = ['CoverageJSON', 'CSV'];

const QUERIES = {
  locations: { type: GEOJSON, output_formats: ALL_FORMATS },
  position: { type: COVERAGE_JSON, output_formats: SERIES_FORMATS },
  radius: { type: COVERAGE_JSON, output_formats: SERIES_FORMATS, within_units: ['km', 'm'] },
  area: { type: COVERAGE_JSON, output_formats: SERIES_FORMATS },
  items: { type: GEOJSON, output_formats: ['GeoJSON'] },
  instances: { type: JSON_TYPE, output_formats: ['json'] },
};

/** The collection, or one of its instances. */
export async function describeScope(scope: Scope): Promise<object> {
  const { id, url, issuedAt, services } = scope;
  const holdings = await scope.holdings();
  const entries = holdings.map(({ entry }) => entry);
  const places =
    issuedAt === undefined ? await services.catalogue.sites() : entries.map(({ place }) => place);
  const extent = extentOf(holdings);
  const interval = extent && [[formatTime(extent.from), formatTime(extent.to)]];
  const named = [...groupBy(entries, parameterNameOf)].sort(([a], [b]) => (a < b ? -1 : 1));
  return {
    id,
    ...(issuedAt === undefined
      ? {
          title: 'Observations',
          description: 'Every series of every location that has coordinates',
        }
      : { title: `Forecast of ${id}`, description: `Every forecast that was issued at ${id}` }),
    links: [
      { href: url, rel: 'self', type: JSON_TYPE },
      { href: `${url}/locations`, rel: 'data', type: GEOJSON },
      { href: `${url}/items`, rel: 'items', type: GEOJSON },
    ],
    extent: {
      spatial: { bbox: [boxAround(places.filter(isLocated))], crs: CRS84 },
      temporal: interval && { interval, trs: GREGORIAN },
    },
    data_queries: dataQueries(scope),
    crs: ['CRS84'],
    output_formats: ALL_FORMATS,
    parameter_names: Object.fromEntries(
      named.map(([name, series]) => [name, describeParameter(name, series)]),
    ),
  };
}

function dataQueries({ id, url }: Scope): object {
  const queries = Object.entries(QUERIES)
    .filter(([name]) => name !== 'instances' || id === COLLECTION)
    .map(([name, { type, ...offered }]): [string, object] => {
      const variables = {
        title: `${name} query`,
        description: `${name} query`,
        query_type: name,
        ...offered,
        default_output_format: offered.output_formats[0],
        crs_details: [{ crs: 'CRS84', wkt: CRS84_WKT }],
      };
      return [name, { link: { href: `${url}/${name}`, rel: 'data', type, variables } }];
    });
  return Object.fromEntries(queries);
}

function describeParameter(name: string, series: readonly Entry[]): object {
  const [{ parameter, quantity, unit }] = series;
  return {
    type: 'Parameter',
    label: name,
    description: [quantity.name ?? name, meaningOf(series)].filter(Boolean).join('. '),
    unit: unit && { label: unit, symbol: unit },
    observedProperty: { label: parameter },
  };
}

/** Years of forecasts make a long list, so it is streamed. */
export async function* writeInstances(url: string, scopes: readonly Scope[]): Output {
  const out = new OutputBuffer();
  const links = [{ href: `${url}/instances`, rel: 'self', type: JSON_TYPE }];
  out.text(`${openObject({ links })},"instances":[`);
  for (const [index, scope] of scopes.entries()) {
    out.text((index > 0 ? ',' : '') + JSON.stringify(await describeScope(scope)));
    if (out.isFull) yield out.take();
  }
  out.text(']}');
  yield out.take();
}
