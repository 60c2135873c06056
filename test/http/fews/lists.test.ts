import { beforeAll, describe, expect, test } from 'vitest';
import { newServer, sharedServer } from '../../support/server.ts';
import { doorOf, loadRiver } from './door.ts';

const server = sharedServer();
const door = doorOf(server);
beforeAll(async () => {
  await loadRiver(server);
  await server.put('/v1/locations/bare', {});
  await server.put('/v1/filters/gates', { name: 'Gates', series: [{ parameters: ['opening'] }] });
  await server.put('/v1/filters/works', { description: 'A & B', children: ['gates'] });
  await server.put('/v1/time-steps/dekad', { name: 'Ten days', daysOfMonth: [1, 11, 21] });
});

test('a location has its place and attributes, and nothing that is not known', async () => {
  const { geoDatum, locations } = await door.json('locations', { showAttributes: 'True' });
  const attribute = (id, type, value) => ({ name: id, id, type, value });

  expect(geoDatum).toBe('WGS 1984');
  expect(locations.slice(1)).toStrictEqual([
    { locationId: 'bare', shortName: 'bare', attributes: [] },
    {
      locationId: 'weir',
      shortName: 'The Weir',
      ...{ lat: '40.5', lon: '-8.25', x: '-8.25', y: '40.5', z: '100' },
      parentLocationId: 'alder',
      attributes: [
        attribute('river', 'text', 'Alva'),
        attribute('km', 'number', '12.5'),
        attribute('tidal', 'boolean', 'false'),
        attribute('uses', 'text', 'supply'),
        attribute('uses', 'text', 'power'),
      ],
    },
  ]);
  const xml = await door.xml('locations', { showAttributes: true, attributeIds: 'km' });
  expect(xml.match(/<attribute.*/g)).toEqual([
    '<attribute id="km" name="km"><number>12.5</number></attribute>',
  ]);
});

test('GeoJSON has numbers for coordinates, and no geometry without them', async () => {
  const { features } = await door.json('locations', { documentFormat: 'GEO_JSON' });

  expect(features.map(({ geometry }) => geometry?.coordinates)).toEqual([
    undefined,
    undefined,
    [-8.25, 40.5],
  ]);
  expect(features[1]).toEqual({
    type: 'Feature',
    geometry: null,
    properties: { locationId: 'bare', shortName: 'bare' },
  });
});

test.each([
  [{ filterId: 'All' }, ['alder', 'bare', 'weir']],
  [{ filterId: 'works' }, ['weir']],
  [{ parameterIds: 'balance.inflow' }, ['alder']],
  [{ parameterGroupId: 'stage' }, ['weir']],
  [{ locationIds: 'bare' }, ['bare']],
])('the locations for %j are %j', async (query, ids) => {
  const { locations } = await door.json('locations', query);

  expect(locations.map(({ locationId }) => locationId)).toEqual(ids);
});

test('a parameter has its PI type, its units and its datum', async () => {
  const all = (await door.json('parameters', { showAttributes: true })).timeSeriesParameters;
  const filtered = (await door.json('parameters', { filterId: 'gates' })).timeSeriesParameters;

  expect(all.find(({ id }) => id === 'stage')).toEqual({
    ...{ id: 'stage', name: 'Stage', shortName: 'stage', parameterType: 'instantaneous' },
    ...{ unit: 'm', displayUnit: 'cm', usesDatum: 'true' },
    ...{ parameterGroup: 'stage', parameterGroupName: 'Stage' },
    attributes: [{ id: 'code', name: 'code', type: 'number', value: '7' }],
  });
  expect(all.find(({ id }) => id === 'precipitation').parameterType).toBe('accumulative');
  expect(filtered).toMatchObject([{ id: 'opening', displayUnit: 'm' }]);
});

test('filters nest under a root, and filterId picks a branch', async () => {
  const gates = { id: 'gates', name: 'Gates' };
  const works = { id: 'works', name: 'works', description: 'A & B', child: [gates] };

  expect((await door.json('filters')).filters).toEqual([
    { id: 'All', name: 'All series', child: [works] },
  ]);
  expect((await door.json('filters', { filterId: 'works' })).filters).toEqual([works]);
  expect(await door.xml('filters')).toMatch(
    /<filter id="All">[^]*<child id="works">[^]*A &amp; B[^]*<child id="gates">/,
  );
});

test('there is a root without stored filters, and it gives way to one with its id', async () => {
  const own = await newServer();
  const door = doorOf(own);
  expect((await door.json('filters')).filters).toEqual([{ id: 'All', name: 'All series' }]);

  await loadRiver(own);
  await own.put('/v1/filters/All', { series: [{ parameters: ['stage'] }] });

  expect((await door.json('filters')).filters).toMatchObject([
    { id: 'All*', child: [{ id: 'All' }] },
  ]);
  expect((await door.json('locations', { filterId: 'All' })).locations).toHaveLength(1);
  expect((await door.json('locations', { filterId: 'All*' })).locations).toHaveLength(2);
});

test('qualifiers, members and time steps are those in use', async () => {
  const qualifiers = (await door.xml('qualifiers')).match(/(?<=<qualifier id=")\w+/g);

  expect(qualifiers).toEqual(['left', 'raw', 'right', 'supply']);
  expect(await door.json('ensembles/members', { ensembleIds: 'EPS' })).toEqual({
    ensembles: [{ ensembleId: 'EPS', ensembleMemberIds: ['1', 'control', 'wet'] }],
  });
  expect((await door.json('timesteps')).timeSteps).toEqual([
    { id: 'dekad', label: 'Ten days' },
    { id: 'PT1H', label: 'PT1H' },
  ]);
});

describe('rating curves', () => {
  const server = sharedServer();
  const door = doorOf(server);
  const spillway = { type: 'free-spillway', width: 10, weirCoefficient: 0.36 };
  beforeAll(async () => {
    await loadRiver(server);
    await server.put('/v1/reservoirs/birch', {
      storageCurves: [{ level: [90, 104], storage: [0, 1e6] }],
      components: [
        { ...spillway, id: 'main', elevation: 100, bays: ['a', 'b'] },
        { ...spillway, id: 'fuse', elevation: 103, validFrom: '2020-01-01T00:00:00Z' },
        { id: 'gate', type: 'gated-spillway', elevation: 95, width: 4 },
      ],
    });
  });
  // 0.36 × 10 m × 4.42945 × H^1.5
  const weir = (head) => 15.946 * Math.max(head, 0) ** 1.5;

  test('sum the ungated outlets in force, and say what they leave out', async () => {
    const { ratingCurves } = await door.json('ratingcurves');
    const [before, since] = ratingCurves;

    expect(ratingCurves).toHaveLength(2);
    expect(before.header).toMatchObject({ locationId: 'birch', endDate: { date: '2020-01-01' } });
    expect(since.header).not.toHaveProperty('endDate');
    expect(since.header.comment).toMatch(
      /^Computed for main.a, main.b, fuse. Gated .* not included/,
    );
    expect(before.table).toMatchObject({ minStage: '90', maxStage: '104' });
    expect(Number(before.table.rows.at(-1).discharge)).toBeCloseTo(255.14, 2);
    expect(Number(since.table.rows.at(-1).discharge)).toBeCloseTo(271.08, 2);
  });

  test('are within 0.02% of their top flow between any two rows', async () => {
    const { rows } = (await door.json('ratingcurves')).ratingCurves[1].table;

    for (const [i, row] of rows.slice(1).entries()) {
      const middle = (name) => (Number(row[name]) + Number(rows[i][name])) / 2;
      const flow = 2 * weir(middle('stage') - 100) + weir(middle('stage') - 103);
      expect(Math.abs(middle('discharge') - flow)).toBeLessThan(0.0002 * 271);
    }
  });

  test('are absent without such outlets, and onlyHeaders leaves out the tables', async () => {
    const locationIds = ['alder', 'weir'];

    expect(await door.json('ratingcurves', { locationIds })).toEqual({
      timeZone: '0.0',
      ratingCurves: [],
    });
    expect(await door.xml('ratingcurves')).toContain('<row stage="100" discharge="0"/>');
    expect(await door.xml('ratingcurves', { onlyHeaders: true })).toMatch(/<\/header>\n<\/ratingC/);
  });
});
