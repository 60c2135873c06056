import { beforeAll, describe, expect, test } from 'vitest';
import { at, loadAlder, momentOf, series } from '../../support/alder.ts';
import { newServer, sharedServer } from '../../support/server.ts';

const one = (location, parameter, fields = {}) =>
  series(parameter, { '06:00': 1 }, { location, ...fields });

async function loadNetwork(server) {
  const sites = {
    ash: { basin: 'North', uses: ['power', 'supply'], height: 40, gated: true },
    birch: { basin: 'North', uses: ['supply'], height: '12.5', gated: false },
    cedar: { basin: 'South/East', uses: [], note: ' ' },
  };
  for (const [id, attributes] of Object.entries(sites)) {
    await server.put(`/v1/locations/${id}`, { attributes });
  }
  await server.put('/v1/parameters/rain', { unit: 'mm', attributes: { kind: 'weather' } });
  await server.upload({
    series: [
      one('ash', 'level'),
      one('ash', 'opening', { qualifiers: ['gate', 'left'] }),
      one('birch', 'level', { source: 'import.scada' }),
      one('cedar', 'rain', { qualifiers: ['gate'], source: 'radar' }),
    ],
  });
}

const namesIn = async (server, filter, query = {}) =>
  (await server.get('/v1/series', { filter, ...query })).items
    .map(({ location, parameter }) => `${location}.${parameter}`)
    .join(' ');

const outline = ({ id, seriesCount, children }) => [id, seriesCount, ...children.map(outline)];
const treeOf = async (server, query = {}) =>
  (await server.get('/v1/filter-tree', query)).items.map(outline);

const site = (attribute, tests) => ({ of: 'location', attribute, ...tests });
const ASH = 'ash.level ash.opening';
const ALL = `${ASH} birch.level cedar.rain`;

describe('what a filter selects', () => {
  const server = sharedServer();
  beforeAll(() => loadNetwork(server));

  test.for([
    [{}, ''],
    [{ series: [{}] }, ALL],
    [{ series: [{ locations: ['ash', 'not-yet'], parameters: ['level'] }] }, 'ash.level'],
    [{ series: [{ sources: ['radar'] }, { locations: ['birch'] }] }, 'birch.level cedar.rain'],
    [{ series: [{ qualifiers: ['gate'] }] }, 'ash.opening cedar.rain'],
    [{ series: [{ exactQualifiers: ['left', 'gate'] }] }, 'ash.opening'],
    [{ series: [{ exactQualifiers: [] }] }, 'ash.level birch.level'],
    [
      { series: [{ parameters: ['level'] }], where: site('uses', { equals: 'power' }) },
      'ash.level',
    ],
    [{ series: [], where: site('basin', { exists: true }) }, ''],
  ])('%j gives %j', async ([body, expected]) => {
    await server.put('/v1/filters/f', body);
    expect(await namesIn(server, 'f')).toBe(expected);
  });

  test.for([
    [site('uses', { equals: 'supply' }), `${ASH} birch.level`],
    [{ not: site('uses', { equals: 'power' }) }, 'birch.level cedar.rain'],
    [site('uses', { startsWith: 'pow', endsWith: 'ply' }), ''],
    [site('basin', { contains: 'th/' }), 'cedar.rain'],
    [site('basin', { equals: 'north' }), ''],
    [site('height', { min: 12.5, max: 39 }), 'birch.level'],
    [site('height', { equals: '40' }), ASH],
    [site('basin', { max: 1 }), ''],
    [site('gated', { equals: false }), 'birch.level'],
    [site('uses', { exists: false }), 'cedar.rain'],
    [site('note', { exists: true }), ''],
    [site('constructor', { exists: true }), ''],
    [{ of: 'parameter', attribute: 'kind', equals: 'weather' }, 'cedar.rain'],
    [{ of: 'location', endsWith: 'h' }, `${ASH} birch.level`],
    [{ of: 'qualifier', equals: 'left' }, 'ash.opening'],
    [{ of: 'source', exists: false }, ASH],
    [{ of: 'source', matches: 'i*t?s*a' }, 'birch.level'],
    [{ of: 'source', matches: 'r?d' }, ''],
    [
      { any: [{ of: 'source', equals: 'radar' }, site('height', { min: 40 })] },
      `${ASH} cedar.rain`,
    ],
    [{ all: [{ of: 'parameter', equals: 'level' }, site('gated', { equals: true })] }, 'ash.level'],
    [{ any: [] }, ''],
    [{ all: [] }, ALL],
  ])('where %j gives %j', async ([where, expected]) => {
    await server.put('/v1/filters/f', { where });
    expect(await namesIn(server, 'f')).toBe(expected);
  });

  test.for([
    [{ where: {} }, 'Give `of`'],
    [{ where: { of: 'location' } }, 'Give a test'],
    [{ where: { of: 'location', equal: 'a' } }, 'Did you mean "equals"?'],
    [{ where: { of: 'source', attribute: 'a', exists: true } }, 'has no attributes'],
    [{ where: { any: [], of: 'location' } }, 'must stand alone'],
    [{ where: { not: site('a', { min: 2, max: 1 }) } }, 'where.not: `min` is 2'],
    [{ where: { all: [] }, children: ['f'] }, 'does not narrow `children`'],
    [{ series: [{ locations: [] }] }, 'at least one id'],
    [{ viewPeriod: { from: 'a week ago' } }, 'viewPeriod.from'],
    [{ children: ['nowhere'] }, 'no such filter'],
    [{ children: ['bad'] }, '"bad" holds "bad"'],
  ])('%j is refused', async ([body, words]) => {
    const answer = await server.send('PUT', '/v1/filters/bad', { body });
    expect([answer.status, answer.body.detail]).toEqual([400, expect.stringContaining(words)]);
  });

  test('constraints nested without end are refused', async () => {
    const body = `{"where":${'{"not":'.repeat(50_000)}{}${'}'.repeat(50_001)}`;
    const answer = await server.send('PUT', '/v1/filters/bad', { body });
    expect([answer.status, answer.body.detail]).toEqual([400, expect.stringContaining('nested')]);
  });

  test.for(['/v1/series', '/v1/observations', '/v1/filter-tree'])(
    'an unknown filter is 404 on %s',
    async (path) => {
      const answer = await server.send('GET', path, { query: { filter: 'nowhere' } });
      expect([answer.status, answer.body.detail]).toEqual([404, 'There is no filter "nowhere".']);
    },
  );
});

test('a parent counts each series once, and empty filters are hidden until they have one', async () => {
  const server = await newServer();
  await loadNetwork(server);
  await server.put('/v1/filters/levels', { series: [{ parameters: ['level'] }] });
  await server.put('/v1/filters/ash', { series: [{ locations: ['ash'] }] });
  await server.put('/v1/filters/inflow', { series: [{ parameters: ['balance.inflow'] }] });
  await server.put('/v1/filters/top', { children: ['levels', 'inflow', 'ash'] });
  const before = await momentOf(server);

  await loadAlder(server);

  expect(await treeOf(server)).toEqual([['top', 5, ['levels', 3], ['inflow', 1], ['ash', 2]]]);
  expect(await treeOf(server, { asOf: before })).toEqual([['top', 3, ['levels', 2], ['ash', 2]]]);
  expect(await treeOf(server, { filter: 'ash' })).toEqual([['ash', 2]]);
  expect(await namesIn(server, 'top', { location: 'birch' })).toBe('birch.level');
  expect((await server.get('/v1/filters')).items).toHaveLength(4);
});

test('groupBy makes a child for each value, whose id works like that of any filter', async () => {
  const server = await newServer();
  await loadNetwork(server);
  const groupBy = ['basin', 'uses'].map((attribute) => ({ of: 'location', attribute }));
  await server.put('/v1/filters/by', { series: [{}], groupBy, viewPeriod: { from: '-P1D' } });

  expect(await treeOf(server)).toEqual([
    [
      'by',
      4,
      ['by/North', 3, ['by/North/power', 2], ['by/North/supply', 3]],
      ['by/South%2FEast', 1],
    ],
  ]);
  expect((await server.get('/v1/filter-tree', { filter: 'by/South%2FEast' })).items).toMatchObject([
    { name: 'South/East', viewPeriod: { from: '-P1D' } },
  ]);
  expect(await namesIn(server, 'by/North/power')).toBe(ASH);
  expect(await namesIn(server, 'by/North/power', { location: 'cedar' })).toBe('');
  const slip = await server.send('GET', '/v1/series', { query: { filter: 'by/Nort' } });
  expect(slip.body.detail).toBe('There is no filter "by/Nort". Did you mean "by/North"?');

  await server.put('/v1/filters/mine', { children: ['by/North/power', 'by/West'] });
  expect(await namesIn(server, 'mine')).toBe(ASH);
  const refusals = [
    await server.send('DELETE', '/v1/filters/by'),
    await server.send('PUT', '/v1/filters/by', { body: { series: [{}] } }),
    await server.send('PUT', '/v1/filters/by%2FNorth', { body: {} }),
    await server.send('PUT', '/v1/filters/by', { body: { groupBy, children: ['mine'] } }),
  ];
  expect(refusals.map(({ status }) => status)).toEqual([409, 409, 409, 400]);
});

test('values too long for an id still get groups of their own', async () => {
  const server = await newServer();
  const tags = ['a', 'b'].map((end) => `${'é\n'.repeat(200)}${end}`);
  await server.put('/v1/locations/ash', { attributes: { tags, basin: 'North' } });
  await server.upload({ series: [one('ash', 'level')] });
  const groupBy = ['tags', 'basin'].map((attribute) => ({ of: 'location', attribute }));
  await server.put('/v1/filters/by', { series: [{}], groupBy });

  const groups = (await server.get('/v1/filter-tree')).items[0].children;
  const ids = groups.flatMap(({ id, children }) => [id, children[0].id]);

  expect(new Set(ids).size).toBe(4);
  for (const id of ids) expect(await namesIn(server, id)).toBe('ash.level');
});

test('a cycle is refused, and a child cannot be deleted before its parent', async () => {
  const server = await newServer();
  await server.put('/v1/filters/a', {});
  await server.put('/v1/filters/b', { children: ['a'] });

  const cycle = await server.send('PUT', '/v1/filters/a', { body: { children: ['b'] } });
  const early = await server.send('DELETE', '/v1/filters/a');

  expect(cycle.body.detail).toContain('"a" holds "b" holds "a"');
  expect([early.status, early.body.detail]).toEqual([409, expect.stringContaining('filter "b"')]);
  for (const id of 'ba')
    expect((await server.send('DELETE', `/v1/filters/${id}`)).status).toBe(204);
});

test('a filter is read as it stood at asOf, and its view period limits nothing', async () => {
  const server = await newServer();
  await loadNetwork(server);
  const viewPeriod = { from: '-PT1H', to: 'PT0S' };
  await server.put('/v1/filters/f', { series: [{ locations: ['birch'] }], viewPeriod });
  const asOf = await momentOf(server);
  await server.put('/v1/filters/f', { series: [{ locations: ['cedar'] }] });

  expect(await server.read({ filter: 'f', asOf })).toMatchObject([
    { location: 'birch', points: [{ time: at('06:00') }] },
  ]);
  expect(await server.read({ filter: 'f' })).toMatchObject([{ location: 'cedar' }]);
});

test('DELETE removes the points of a filter and no others', async () => {
  const server = await newServer();
  await loadNetwork(server);
  await server.put('/v1/filters/f', { where: site('gated', { equals: false }) });

  const query = { filter: 'f', from: at('00:00'), to: at('23:00') };
  const answer = await server.send('DELETE', '/v1/observations', { query });

  expect(answer.body.series).toMatchObject([{ location: 'birch', removed: 1 }]);
  expect((await server.read()).map(({ points }) => points.length)).toEqual([1, 1, 0, 1]);
});
