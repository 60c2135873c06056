import { expect, test } from 'vitest';
import { at, loadAlder, momentOf, series, valuesOf } from '../../support/alder.ts';
import { query } from '../../support/database.ts';
import { newServer } from '../../support/server.ts';

const entryOf = async (server, parameter, more) =>
  (await server.get('/v1/series', { parameter, ...more })).items[0];

test('the catalogue sums up stored, forecast and computed series', async () => {
  const server = await newServer();
  await loadAlder(server);
  await server.upload({
    series: [
      series('level', { '10:00': null }),
      series('level', { '12:00': 1 }, { issuedAt: at('09:00'), member: 'a' }),
      series('level', { '12:00': 2 }, { issuedAt: at('09:00'), member: 'b' }),
    ],
  });

  expect(await entryOf(server, 'level')).toMatchObject({
    computed: false,
    count: 5,
    first: at('06:00'),
    last: at('10:00'),
    latest: { value: null, flag: 9 },
    forecast: { issuedAt: at('09:00'), members: 2 },
  });
  const inflow = await entryOf(server, 'balance.inflow');
  expect(inflow).toMatchObject({
    computed: true,
    count: 4,
    last: at('09:00'),
    latest: { value: -8 },
  });
  expect(await server.get(`/v1/series/${inflow.id}`)).toEqual(inflow);
});

test('pages hold every series once', async () => {
  const server = await newServer();
  await loadAlder(server);

  const first = await server.get('/v1/series', { limit: 4 });
  const second = await server.get(first.next.slice(server.url.length));

  expect([...first.items, ...second.items]).toEqual((await server.get('/v1/series')).items);
  expect([second.items.length, second.next]).toEqual([2, null]);
});

test('a correction changes the series from now on, and not the past', async () => {
  const server = await newServer();
  await server.upload({
    series: [series('discharge', { '06:00': 2 }), series('inflow', { '06:00': 3 })],
  });
  const asOf = await momentOf(server);
  const { id } = await entryOf(server, 'discharge');
  const patch = (body) => server.send('PATCH', `/v1/series/${id}`, { body });

  expect((await patch({ parameter: 'inflow' })).status).toBe(409);
  expect((await patch({ parameter: 'level' })).body.detail).toMatch('"m3/s"');
  const corrected = await patch({ parameter: 'outflow', interpolation: 'mean', step: 'PT60M' });

  expect(corrected.body).toMatchObject({
    id,
    parameter: 'outflow',
    interpolation: 'mean',
    step: 'PT1H',
    count: 1,
  });
  expect(await server.read({ parameter: 'discharge' })).toEqual([]);
  expect(await server.read({ parameter: 'discharge', asOf })).toMatchObject([
    { interpolation: 'instant' },
  ]);
});

test('a retired series leaves its identity free, and its points in the history', async () => {
  const server = await newServer();
  await server.upload({ series: [series('power', { '06:00': 1 })] });
  const asOf = await momentOf(server);

  await server.send('DELETE', `/v1/series/${(await entryOf(server, 'power')).id}`);
  await server.upload({ series: [series('power', { '07:00': 2 })] });

  expect((await server.read()).map(valuesOf)).toEqual([[2]]);
  expect((await server.read({ asOf })).map(valuesOf)).toEqual([[1]]);
});

test("neither a reservoir's input nor its result can be retired", async () => {
  const server = await newServer();
  await loadAlder(server);
  const forecast = { source: 'model', issuedAt: at('09:00') };
  await server.upload({ series: [series('level', { '12:00': 105 }, forecast)] });

  for (const [parameter, cause] of [
    ['level', 'inputs.level'],
    ['balance.inflow', 'read-only'],
  ]) {
    const answer = await server.send(
      'DELETE',
      `/v1/series/${(await entryOf(server, parameter)).id}`,
    );
    expect(answer).toMatchObject({ status: 409, body: { detail: expect.stringContaining(cause) } });
  }
});

test('SQL alone can find a series and read a window of it', async () => {
  const server = await newServer();
  await loadAlder(server);

  const rows = await query(
    server.connection,
    `select time, value, unit from forebay.catalogue, forebay.points(id, $1, $2) where parameter = 'level'`,
    [at('08:00'), at('09:00')],
  );

  expect(rows).toEqual([
    { time: new Date(at('08:00')), value: 105.5, unit: 'm' },
    { time: new Date(at('09:00')), value: 104.5, unit: 'm' },
  ]);
});
