import { beforeAll, describe, expect, test } from 'vitest';
import { at, series } from '../../support/alder.ts';
import { newServer, sharedServer } from '../../support/server.ts';
import { idsOf, loadNetwork, OBSERVATIONS, ODD_IDS } from './network.ts';

const server = sharedServer();
beforeAll(() => loadNetwork(server));

const linkOf = ({ links }, rel) => links.find((link) => link.rel === rel);
const follow = ({ href }, query) => server.send('GET', href.slice(server.url.length), { query });

test('the links of the landing page lead to documents of the types they state', async () => {
  const landing = await server.get('/edr/', { f: 'json' });

  for (const rel of ['self', 'service-desc', 'conformance', 'data']) {
    const { status, headers } = await follow(linkOf(landing, rel), { f: 'json' });
    expect([status, headers.get('content-type')]).toEqual([200, linkOf(landing, rel).type]);
  }
  expect(linkOf(landing, 'service-desc').type).toBe('application/vnd.oai.openapi+json;version=3.0');
  expect((await server.get('/edr/conformance')).conformsTo).toContain(
    'http://www.opengis.net/spec/ogcapi-edr-1/1.0/conf/core',
  );
});

test('the API definition declares the parameters as the standard has them, and no z', async () => {
  const { paths, servers, components } = await server.get('/edr/api');

  expect(servers).toEqual([{ url: `${server.url}/edr` }]);
  expect(paths).toHaveProperty(['/collections/observations']);
  for (const query of ['position', 'radius', 'area']) {
    const { parameters } = paths[`/collections/observations/${query}`].get;
    const named = Object.fromEntries(parameters.map((one) => [one.name, one]));
    expect(named.coords).toMatchObject({ required: true, schema: { type: 'string' } });
    for (const name of ['datetime', 'parameter-name', 'crs', 'f']) {
      expect(named[name]).toMatchObject({ required: false, style: 'form', explode: false });
    }
    expect(named).not.toHaveProperty('z');
  }
  expect(components.parameters.limit.schema).toMatchObject({ default: 1000, maximum: 10_000 });
});

describe('the collection', () => {
  test('has the extent, links, queries and parameters that clients look for', async () => {
    const list = await server.get('/edr/collections', { f: 'json' });
    const collection = await server.get(OBSERVATIONS, { f: 'json' });

    expect(linkOf(list, 'self').href).toBe(`${server.url}/edr/collections`);
    expect(list.collections).toEqual([collection]);
    expect(collection.extent).toMatchObject({
      spatial: { bbox: [[-8, -17, 179, 41]], crs: expect.stringContaining('CRS84') },
      temporal: { interval: [[at('06:00'), at('07:00', 2)]] },
    });
    for (const link of ['self', 'data', 'items'].map((rel) => linkOf(collection, rel))) {
      expect((await follow(link)).headers.get('content-type')).toBe(link.type);
    }
    const queries = ['locations', 'position', 'radius', 'area', 'items', 'instances'];
    expect(Object.keys(collection.data_queries)).toEqual(queries);
    expect(collection.data_queries.radius.link.variables).toMatchObject({
      within_units: ['km', 'm'],
      crs_details: [{ crs: 'CRS84', wkt: expect.stringMatching(/^GEOGCS/) }],
    });
    expect(collection.parameter_names['discharge@supply']).toEqual({
      type: 'Parameter',
      label: 'discharge@supply',
      description: expect.any(String),
      unit: { label: 'm3/s', symbol: 'm3/s' },
      observedProperty: { label: 'discharge' },
    });
  });

  test('answers for every parameter that it lists, at the middle of its box', async () => {
    const { extent, parameter_names: names } = await server.get(OBSERVATIONS);
    const [west, south, east, north] = extent.spatial.bbox[0];
    const coords = `POINT(${(west + east) / 2}+${(south + north) / 2})`;
    const datetime = extent.temporal.interval[0].join('/');

    expect(Object.keys(names)).toContain('inflow');
    for (const name of Object.keys(names)) {
      const query = `coords=${coords}&datetime=${datetime}&parameter-name=${encodeURIComponent(name)}`;
      const { coverages } = await server.get(`${OBSERVATIONS}/position?${query}`);
      expect(coverages, name).toHaveLength(1);
    }
  });

  test('is there when empty, and shows a new series in the next answer', async () => {
    const own = await newServer({ publicUrl: 'https://water.example/forebay' });
    expect(await own.get(OBSERVATIONS)).toMatchObject({
      extent: { spatial: { bbox: [[-180, -90, 180, 90]] } },
      parameter_names: {},
    });
    expect((await own.get(`${OBSERVATIONS}/instances`)).instances).toEqual([]);

    await own.put('/v1/locations/alder', { longitude: 1, latitude: 2 });
    await own.upload({ series: [series('level', { '06:00': 1 })] });
    const collection = await own.get(OBSERVATIONS);
    expect(Object.keys(collection.parameter_names)).toEqual(['level']);
    expect(linkOf(collection, 'self').href).toBe(`https://water.example/forebay${OBSERVATIONS}`);
  });
});

describe.each(['locations', 'items'])('%s', (path) => {
  const found = async (query) => idsOf(await server.get(`${OBSERVATIONS}/${path}`, query));

  test('are the locations that have coordinates', async () => {
    const all = ['alder', 'birch', 'cedar', 'dry', ...ODD_IDS];
    expect((await found({ f: 'GeoJSON' })).sort()).toEqual(all.sort());
  });

  test.each([
    [{ bbox: '-8,40,-7,40' }, ['alder', 'cedar']],
    [{ bbox: '-8,40,0,-7,40,100' }, ['alder', 'cedar']],
    [{ bbox: '170,-20,-170,0' }, ['dry']],
    [{ bbox: '0,0,1,1' }, []],
    [{ datetime: '2024-03-02T00:00:00Z/..' }, ['cedar']],
    [{ 'parameter-name': 'level' }, ['alder', 'birch']],
    [{ 'parameter-name': 'level', bbox: '-7.5,39,0,41' }, []],
    [{ 'parameter-name': 'level', datetime: '2024-03-02' }, []],
  ])('are filtered by %j', async (query, ids) => expect(await found(query)).toEqual(ids));
});

test('items come page by page, and the next link keeps the filter', async () => {
  const first = await server.get(`${OBSERVATIONS}/items`, { bbox: '-9,39,-6,42', limit: 2 });
  const { body: second } = await follow(linkOf(first, 'next'));

  expect([idsOf(first), idsOf(second)]).toEqual([['alder', 'birch'], ['cedar']]);
  expect(second).toMatchObject({ numberMatched: 3, numberReturned: 1 });
  expect(linkOf(second, 'next')).toBeUndefined();
});

test.each(ODD_IDS)('the item %s links to itself and to its data', async (id) => {
  const item = await server.get(`${OBSERVATIONS}/items/${encodeURIComponent(id)}`);

  expect(item).toMatchObject({ type: 'Feature', id, properties: { 'parameter-name': [id] } });
  expect((await follow(linkOf(item, 'self'))).body).toEqual(item);
  expect((await follow({ href: item.properties.edrqueryendpoint })).status).toBe(200);
});
