import { beforeAll, describe, expect, test } from 'vitest';
import { at, series, timesOf, valuesOf } from '../../support/alder.ts';
import { newServer, sharedServer } from '../../support/server.ts';
import { idsOf, loadNetwork, locationsOf, OBSERVATIONS, ODD_IDS, rangesOf } from './network.ts';

const server = sharedServer();
beforeAll(() => loadNetwork(server));

const get = (path, query) => server.get(`${OBSERVATIONS}/${path}`, query);
const ask = (path, query, headers) =>
  server.send('GET', `${OBSERVATIONS}/${path}`, { query, headers });

describe('a location', () => {
  test('gives its stored and computed series on one axis', async () => {
    const names = 'level,discharge@supply,balance.inflow';
    const { coverages } = await get('locations/alder', { 'parameter-name': names });

    expect(coverages[0].domain.axes).toEqual({
      x: { values: [-8] },
      y: { values: [40] },
      t: { values: ['06:00', '07:00', '08:00', '09:00'].map((clock) => at(clock)) },
    });
    expect(rangesOf(coverages[0])).toEqual({
      level: [105, 105.5, 105.5, 104.5],
      'discharge@supply': [2, null, null, null],
      'balance.inflow': [null, 7, 2, -8],
    });
  });

  test.each([
    [at('07:00'), [105.5]],
    [`${at('06:00')}/${at('07:00')}`, [105, 105.5]],
    [`../${at('06:00')}`, [105]],
    [`${at('08:00')}/..`, [105.5, 104.5]],
    ['2024-03-01T10:00:00+01:00/', [104.5]],
    ['2024-03-01T09:00:00', [104.5]],
    ['2024-03-01', [105, 105.5, 105.5, 104.5]],
  ])('is cut to datetime=%s, both ends included', async (datetime, level) => {
    const { coverages } = await get('locations/alder', { parameter_names: 'level', datetime });
    expect(rangesOf(coverages[0])).toEqual({ level });
  });

  test.each(ODD_IDS.map((id, i) => [id, i]))(
    'may be called %s, as may a parameter',
    async (id, i) => {
      const path = `locations/${encodeURIComponent(id)}`;
      const answer = await get(path, { 'parameter-name': `level,${id}` });

      expect(locationsOf(answer)).toEqual([id]);
      expect(rangesOf(answer.coverages[0])).toEqual({ [id]: [i, null] });
    },
  );

  test('is found with bare slashes in its id, and in a list', async () => {
    const bare = await get('locations/http://example.org/a%3Fb=1&c%23d');
    expect(locationsOf(bare)).toEqual([ODD_IDS[3]]);
    expect(locationsOf(await get('locations/cedar,a,b'))).toEqual(['a,b', 'cedar']);
  });

  test.each([
    ['locations/dry', {}],
    ['locations/alder', { datetime: '2020-01-01T00:00:00Z' }],
    ['locations/alder', { datetime: '2020-01-01T00:00:00Z', f: 'CSV' }],
    ['locations/alder', { 'parameter-name': 'precipitation' }],
    ['area', { coords: 'POLYGON((0 0,1 0,1 1,0 0))' }],
  ])('%s with no data for %j is 204', async (path, query) => {
    expect(await ask(path, query)).toMatchObject({ status: 204, text: '' });
  });

  test('longer than a block has the values of the REST API', async () => {
    const own = await newServer();
    const every = (minutes, count) =>
      Object.fromEntries(
        Array.from({ length: count }, (_, i) => [new Date(i * minutes * 60_000).toISOString(), i]),
      );
    await own.put('/v1/locations/alder', { longitude: 0, latitude: 0 });
    await own.upload({
      series: [series('level', every(10, 5000)), series('power', every(7, 6000))],
    });

    const [coverage] = (await own.get(`${OBSERVATIONS}/locations/alder`)).coverages;
    for (const stored of await own.read({ location: 'alder' })) {
      const { values, shape } = coverage.ranges[stored.parameter];
      const times = coverage.domain.axes.t.values;
      expect([values.length, ...shape]).toEqual([times.length, times.length]);
      expect(values.filter((value) => value !== null)).toEqual(valuesOf(stored));
      expect(times.filter((_, i) => values[i] !== null)).toEqual(timesOf(stored));
    }
  });
});

describe('quality and statistics', () => {
  test('an unreliable value is withheld from a coverage, and counted', async () => {
    const { coverages } = await get('locations/birch');
    expect(coverages[0].ranges.level).toMatchObject({
      values: [1, 2, null, null],
      'forebay:withheld': 1,
    });
  });

  test('flags=true gives every value, with its flag in a range beside it', async () => {
    const { coverages, parameters } = await get('locations/birch', { flags: true });

    expect(rangesOf(coverages[0])).toEqual({ level: [1, 2, 99, null], 'level|flag': [0, 3, 6, 9] });
    expect(Object.keys(parameters)).toEqual(['level', 'level|flag']);
  });

  test('GeoJSON has a feature per point, with its flag and comment', async () => {
    const { features } = await get('locations/birch', { f: 'GeoJSON' });

    expect(features.map(({ properties }) => properties.value)).toEqual([1, 2, 99, null]);
    expect(features[2]).toMatchObject({
      type: 'Feature',
      geometry: { type: 'Point', coordinates: [-8, 41] },
      properties: {
        location: 'birch',
        'parameter-name': ['level'],
        datetime: at('08:00'),
        unit: 'm',
        flag: 6,
        comment: 'Float "stuck"',
      },
    });
  });

  test('CSV is that of the REST API', async () => {
    const query = { location: 'birch', issuedAt: 'none', format: 'csv' };
    const table = await get('locations/birch', { f: 'csv' });

    expect(table).toContain(`${at('08:00')},birch,level,99,`);
    expect(table).toBe(await server.get('/v1/observations', query));
  });

  test('totals and means say so, in the coverage and in the collection', async () => {
    const { parameters } = await get('locations/alder,cedar');
    const { parameter_names: names } = await server.get(OBSERVATIONS);

    expect(parameters.precipitation.description.en).toMatch(/^Total over the PT1H/);
    expect(parameters['balance.inflow']['forebay:interpolation']).toBe('mean');
    expect(names['balance.inflow'].description).toContain('Mean over the interval');
  });
});

describe('a spatial query', () => {
  const found = async (path, query) => locationsOf(await get(path, query));

  test('by position takes the nearest location that has the parameter', async () => {
    const coords = 'POINT(-7.1 40)';
    expect(await found('position', { coords })).toEqual(['cedar']);
    expect(await found('position', { coords, 'parameter-name': 'level' })).toEqual(['alder']);
    expect(await found('position', { coords: 'MULTIPOINT((-7 40),(-8 42),(-7 39))' })).toEqual([
      'birch',
      'cedar',
    ]);
  });

  // A degree is 111.2 km northwards, and at 40° N 85.2 km eastwards.
  test.each([
    [0, 'm', ['alder']],
    [85, 'km', ['alder']],
    [85_300, 'm', ['alder', 'cedar']],
    [111.1, 'KM', ['alder', 'cedar']],
    [111.3, 'km', ['alder', 'birch', 'cedar']],
  ])('by a radius of %d %s finds %j', async (within, unit, ids) => {
    const query = { coords: 'POINT(-8 40)', within, 'within-units': unit };
    expect(await found('radius', query)).toEqual(ids);
  });

  const around = (x, y, r) =>
    `(${x - r} ${y - r},${x + r} ${y - r},${x + r} ${y + r},${x - r} ${y + r},${x - r} ${y - r})`;
  test.each([
    ['its edge', `POLYGON(${around(-8, 40, 1)})`, ['alder', 'birch', 'cedar']],
    ['a hole', `POLYGON(${around(-8, 40, 2)},${around(-8, 40, 0.5)})`, ['birch', 'cedar']],
    ['parts', `MULTIPOLYGON((${around(-8, 41, 0.5)}),(${around(102, 0, 0.5)}))`, ['a,b', 'birch']],
  ])('by area knows a polygon with %s', async (_, coords, ids) => {
    expect(await found('area', { coords })).toEqual(ids);
  });

  test('gives every coverage the same ranges in the same order, as QGIS needs', async () => {
    const answer = await get('area', { coords: `POLYGON(${around(-8, 40, 2)})` });

    for (const { ranges } of answer.coverages) {
      expect(Object.keys(ranges)).toEqual(Object.keys(answer.parameters));
    }
    expect(rangesOf(answer.coverages[2])).toMatchObject({ level: [null], precipitation: [1.5] });
    expect(answer.domainType).toBe('PointSeries');
    expect(answer.referencing[0].system.id).toMatch(/^http:.*CRS84/);
  });

  test('by box gives the list of locations, or their data in a format that only data has', async () => {
    const bbox = '-9,40.5,-6,42';
    expect(idsOf(await get('locations', { bbox }))).toEqual(['birch']);
    expect(await found('locations', { bbox, f: 'CoverageJSON' })).toEqual(['birch']);
  });
});

test.each([
  [{}, {}, 'application/vnd.cov+json'],
  [{ f: 'json', crs: 'CRS84' }, { accept: 'text/csv' }, 'application/vnd.cov+json'],
  [
    { f: 'coveragejson', crs: 'http://www.opengis.net/def/crs/OGC/1.3/CRS84' },
    {},
    'application/vnd.cov+json',
  ],
  [{ f: 'GEOJSON', unheardOf: ['1', '2'] }, {}, 'application/geo+json'],
  [{}, { accept: 'text/csv' }, 'text/csv; charset=utf-8'],
])('%j with the headers %j is answered as %s', async (query, headers, type) => {
  expect((await ask('locations/birch', query, headers)).headers.get('content-type')).toBe(type);
});
