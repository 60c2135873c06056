import { beforeAll, expect, test } from 'vitest';
import { at, loadAlder, series } from '../../support/alder.ts';
import { newServer, sharedServer } from '../../support/server.ts';
import { EARLY, idsOf, LATE, loadNetwork, OBSERVATIONS, rangesOf } from './network.ts';

const server = sharedServer();
beforeAll(() => loadNetwork(server));

const get = (path, query) => server.get(`${OBSERVATIONS}/${path}`, query);
const inflowAt = async (path, query) =>
  rangesOf((await get(path, { 'parameter-name': 'inflow', ...query })).coverages[0]);

const MEMBERS = {
  'inflow|ensemble=ecmwf|member=1': [40, null, null],
  'inflow|ensemble=gefs|member=1': [20, 21, null],
  'inflow|ensemble=gefs|member=2': [30, null, 32],
};

test('there is an instance per issue time, each with its own extent and parameters', async () => {
  const { instances } = await get('instances');

  expect(instances.map(({ id }) => id)).toEqual([LATE, EARLY]);
  expect(instances[1].extent.temporal.interval).toEqual([[at('07:00'), at('08:00')]]);
  expect(instances[1].extent.spatial.bbox).toEqual([[-8, 40, -8, 40]]);
  expect(Object.keys(instances[0].parameter_names)).toEqual(['inflow', 'level']);
  expect(await get(`instances/${EARLY}`)).toEqual(instances[1]);
  expect(await get('instances/2024-03-01T01:00:00+01:00')).toEqual(instances[1]);
  expect(await get('instances/latest')).toEqual(instances[0]);
});

test.each([
  ['locations/alder', {}],
  ['position', { coords: 'POINT(-8 41)' }],
  ['radius', { coords: 'POINT(-8 41)', within: 200, 'within-units': 'km' }],
  ['area', { coords: 'POLYGON((-9 39,-6 39,-8 43,-9 39))' }],
])('%s of an instance gives that forecast alone, a range per member', async (path, query) => {
  expect(await inflowAt(`instances/${EARLY}/${path}`, query)).toEqual({ inflow: [10, 11] });
  expect(await inflowAt(`instances/${LATE}/${path}`, query)).toEqual(MEMBERS);
});

test('an instance lists the locations that it has a forecast for', async () => {
  expect(idsOf(await get(`instances/${EARLY}/locations`))).toEqual(['alder']);
  expect(idsOf(await get(`instances/${LATE}/items`))).toEqual(['alder', 'birch']);
  const other = await server.send('GET', `${OBSERVATIONS}/instances/${EARLY}/items/birch`);
  expect(other.status).toBe(404);
});

test('the list of locations is narrowed by member and ensemble too', async () => {
  expect(idsOf(await get('instances/latest/locations', { ensemble: 'gefs' }))).toEqual(['alder']);
  const unknown = await server.send('GET', `${OBSERVATIONS}/instances/latest/locations?member=99`);
  expect(unknown.status).toBe(400);
});

test('members are chosen by member and ensemble', async () => {
  const chosen = async (query) =>
    Object.values(await inflowAt('instances/latest/locations/alder', query)).map(
      ([first]) => first,
    );

  expect(await chosen({ member: '1' })).toEqual([40, 20]);
  expect(await chosen({ ensemble: 'gefs' })).toEqual([20, 30]);
  expect(await chosen({ ensemble: 'gefs', member: '2' })).toEqual([30]);
  expect(await chosen({ member: ['2', '1'] })).toEqual([40, 20, 30]);
  await expect(chosen({ member: '1,9' })).rejects.toThrow(/400.*no member/);
});

test('GeoJSON and CSV name the issue and the member of each point', async () => {
  const query = { 'parameter-name': 'inflow', member: '2' };
  const path = `instances/${LATE}/locations/alder`;
  const { features } = await get(path, { ...query, f: 'GeoJSON' });

  expect(features[0].properties).toMatchObject({ issuedAt: LATE, ensemble: 'gefs', member: '2' });
  expect(await get(path, { ...query, f: 'CSV' })).toContain(`inflow,30,,,${LATE},gefs,2,`);
});

test('the collection gives a forecast only for a named series that has nothing else', async () => {
  const unnamed = await get('locations/alder');
  const named = await get('locations/alder,birch', { 'parameter-name': 'inflow,level' });

  expect(Object.keys(unnamed.parameters).filter((name) => name.startsWith('inflow'))).toEqual([]);
  expect(await inflowAt('locations/alder')).toEqual(MEMBERS);
  expect(named.parameters['inflow|ensemble=gefs|member=1']).toMatchObject({
    description: { en: `Forecast issued at ${LATE}` },
    'forebay:issuedAt': LATE,
    'forebay:member': '1',
  });
  expect(named.coverages[1].ranges.level.values).toEqual([1, 2, null, null]);
});

test('the QGIS plugin, which queries only instances, finds the record among them', async () => {
  const headers = { 'user-agent': 'Mozilla/5.0 QGIS/34000/Linux' };
  const { body } = await server.send('GET', `${OBSERVATIONS}/instances`, { headers });

  expect(body.instances.map(({ id }) => id)).toEqual(['record', LATE, EARLY]);
  const { coverages } = await get('instances/record/locations/birch');
  expect(rangesOf(coverages[0])).toEqual({ level: [1, 2, null, null] });
});

test('a reservoir with forecast inputs has a forecast balance per member', async () => {
  const own = await newServer();
  await own.put('/v1/locations/alder', { longitude: -8, latitude: 40 });
  await loadAlder(own);
  const issuedAt = at('09:00');
  const member = (id, level) => [
    series('level', { '10:00': 105, '11:00': level }, { issuedAt, member: id }),
    series(
      'discharge',
      { '10:00': 2, '11:00': 2 },
      { issuedAt, member: id, qualifiers: ['supply'] },
    ),
  ];
  await own.upload({ series: [...member('wet', 106), ...member('dry', 105)] });

  const { coverages } = await own.get(`${OBSERVATIONS}/instances/${issuedAt}/locations/alder`, {
    'parameter-name': 'balance.inflow',
    datetime: at('11:00'),
  });
  // A metre in an hour is 10 m3/s, and 2 m3/s are released.
  expect(rangesOf(coverages[0])).toEqual({
    'balance.inflow|member=dry': [2],
    'balance.inflow|member=wet': [12],
  });
});
