import { expect, test } from 'vitest';
import { alder, at, loadAlder, momentOf, series, valuesOf } from '../../support/alder.ts';
import { newServer } from '../../support/server.ts';

const member = (name, issued = '09:00') => ({
  issuedAt: at(issued),
  ensemble: 'eps',
  member: name,
});
const supply = (readings, fields) =>
  series('discharge', readings, { qualifiers: ['supply'], ...fields });

// With the observed supply of 2 m3/s, their inflows are 2 and 2, 7 and 12, and 12 and 2.
const levels = [
  series('level', { '10:00': 104, '11:00': 104, '12:00': 104 }, member('dry')),
  series('level', { '10:00': 104, '11:00': 104.5, '12:00': 105.5 }, member('slow')),
  series('level', { '10:00': 104, '11:00': 105, '12:00': 105 }, member('wet')),
];

async function forecastServer() {
  const server = await newServer();
  await loadAlder(server);
  await server.upload({ series: levels });
  const inflows = async (query) =>
    (await server.read({ location: 'alder', parameter: 'balance.inflow', ...query })).map((one) => [
      [one.issuedAt?.slice(11, 16), one.member].join(' ').trim(),
      ...valuesOf(one),
    ]);
  return { server, inflows };
}

test('a level ensemble gives a balance per member, beside the record', async () => {
  const { server, inflows } = await forecastServer();

  expect(await inflows()).toEqual([
    ['', null, 7, 2, -8],
    ['09:00 dry', null, 2, 2],
    ['09:00 slow', null, 7, 12],
    ['09:00 wet', null, 12, 2],
  ]);
  expect(await inflows({ member: 'wet', step: 'PT2H', last: 1 })).toEqual([['09:00 wet', 7]]);
  const [entry] = (await server.get('/v1/series', { parameter: 'balance.inflow' })).items;
  expect(entry.forecast).toEqual({ issuedAt: at('09:00'), members: 3 });
});

test('a later release plan is a new issue, and takes over from the record where it starts', async () => {
  const { server, inflows } = await forecastServer();
  await server.upload({ series: [supply({ '11:30': 10 }, { issuedAt: at('09:30') })] });

  expect(await inflows({ issuedAt: 'all', member: 'dry' })).toEqual([
    ['09:00 dry', null, 2, 2],
    ['09:30 dry', null, 2, 6],
  ]);
  expect(await inflows({ issuedAt: at('09:29'), member: 'dry' })).toEqual([
    ['09:00 dry', null, 2, 2],
  ]);
});

test('an old plan gives way to later observations, and an old level forecast gets no new issues', async () => {
  const { server, inflows } = await forecastServer();
  const plans = [
    supply({ '01:00': 50 }, { issuedAt: at('00:00') }),
    supply({ '14:00': 9 }, { issuedAt: at('13:00') }),
  ];
  await server.upload({ series: plans });

  expect(await inflows({ issuedAt: 'latest', member: 'dry' })).toEqual([['09:00 dry', null, 2, 2]]);
});

test('a plan that ended before a later observation is spent, and one that nothing has followed holds', async () => {
  const { server, inflows } = await forecastServer();
  const latest = () => inflows({ issuedAt: 'latest', member: 'dry' });

  await server.upload({
    series: [supply({ '05:00': 50, '05:30': 60 }, { issuedAt: at('04:00') })],
  });
  expect(await latest()).toEqual([['09:00 dry', null, 2, 2]]);

  await server.upload({ series: [supply({ '08:00': 7 }, member('dry', '07:00'))] });
  expect(await latest()).toEqual([['09:00 dry', null, 7, 7]]);
});

test('observations outrank the part of a plan that they are newer than, up to the issue time', async () => {
  const { server, inflows } = await forecastServer();
  const plan = supply({ '05:00': 50, '11:00': 60 }, { issuedAt: at('04:00') });

  await server.upload({ series: [plan, supply({ '10:30': 99 })] });

  expect(await inflows({ issuedAt: 'latest', member: 'dry' })).toEqual([
    ['09:00 dry', null, 2, 60],
  ]);
});

test("a plan's step is not lent to the observed record", async () => {
  const server = await newServer();
  await server.put('/v1/reservoirs/alder', alder);
  const issuedAt = at('09:00');
  await server.upload({
    series: [
      series('level', { '06:00': 104, '09:00': 104, '12:00': 104 }, { issuedAt }),
      supply({ '09:00': 5 }, { interpolation: 'mean', step: 'PT1H' }),
      supply({ '12:00': 7 }, { interpolation: 'mean', step: 'PT3H', source: 'plan', issuedAt }),
    ],
  });

  const [inflow] = await server.read({ parameter: 'balance.inflow', issuedAt: 'latest' });

  expect(valuesOf(inflow)).toEqual([null, null, 7]);
});

test('a deletion leaves forecasts alone unless it names them', async () => {
  const { server } = await forecastServer();
  const removed = async (more) => {
    const query = { parameter: 'level', from: at('09:00'), to: at('12:00'), ...more };
    const { body } = await server.send('DELETE', '/v1/observations', { query });
    return body.series.map(({ member, removed }) => [member, removed]);
  };

  expect(await removed()).toEqual([[undefined, 1]]);
  expect(await removed()).toEqual([]);
  expect(await removed({ member: 'wet' })).toEqual([['wet', 3]]);
});

test('members are paired by name, and one without its pair has no inflow', async () => {
  const { server, inflows } = await forecastServer();
  await server.upload({
    series: [supply({ '10:00': 1 }, member('dry')), supply({ '10:00': 5 }, member('wet'))],
  });

  expect(await inflows({ issuedAt: 'latest' })).toEqual([
    ['09:00 dry', null, 1, 1],
    ['09:00 slow', null, null, null],
    ['09:00 wet', null, 15, 5],
  ]);
  const [slow] = await server.read({ parameter: 'balance.inflow', member: 'slow' });
  expect(slow.warnings).toEqual([
    expect.stringMatching(/components\[0\].input has no member .*"slow"/),
  ]);
});

test("a reservoir downstream reads the same member of the upstream's outflow", async () => {
  const { server } = await forecastServer();
  const input = { location: 'alder', parameter: 'balance.outflow' };
  await server.put('/v1/reservoirs/below', {
    components: [{ id: 'in', type: 'measured', role: 'gain', input }],
  });
  const storage = series(
    'storage',
    { '10:00': 0, '12:00': 72_000 },
    { location: 'below', issuedAt: at('09:00') },
  );
  await server.upload({
    series: [
      storage,
      ...['dry', 'slow', 'wet'].map((name, i) => supply({ '10:00': i }, member(name))),
    ],
  });

  const found = await server.read({
    location: 'below',
    parameter: 'balance.inflow',
    issuedAt: 'latest',
  });

  expect(found.map((one) => [one.member, valuesOf(one)[1]])).toEqual([
    ['dry', 10],
    ['slow', 9],
    ['wet', 8],
  ]);
});

test('the balance route gives one member, and lists them if none is named', async () => {
  const { server } = await forecastServer();
  const ask = (query) => server.send('GET', '/v1/reservoirs/alder/balance', { query });

  expect((await ask({ member: 'wet' })).body).toMatchObject({
    issuedAt: at('09:00'),
    member: 'wet',
    totals: { inflow: 50_400 },
  });
  expect((await ask({ issuedAt: 'latest' })).body.detail).toMatch(/"dry".*"slow".*"wet"/);
  expect((await ask({ issuedAt: at('08:00') })).status).toBe(404);
});

test('two models of the level make the forecast ambiguous, and leave the record readable', async () => {
  const { server } = await forecastServer();
  await server.upload({ series: [{ ...levels[0], source: 'other' }] });

  const [record, ...rest] = await server.read({ parameter: 'balance.inflow' });

  expect([record.warnings, rest]).toEqual([
    [expect.stringMatching(/forecast is left out.*ambiguous/)],
    [],
  ]);
  expect(
    (await server.send('GET', '/v1/observations?parameter=balance.inflow&issuedAt=latest')).status,
  ).toBe(409);
});

test('ensemble statistics take the place of the members', async () => {
  const { inflows } = await forecastServer();

  expect(
    await inflows({ ensembleStatistic: ['mean', 'median', 'p75', 'min'], from: at('09:00') }),
  ).toEqual([
    ['', -8],
    ['09:00 mean', null, 7, 16 / 3],
    ['09:00 median', null, 7, 2],
    ['09:00 p75', null, 9.5, 7],
    ['09:00 min', null, 2, 2],
  ]);
});

test('a statistic is missing where a member is, and doubtful where one is', async () => {
  const server = await newServer();
  const doubtful = { value: 3, flag: 4 };
  const members = [
    series('inflow', { '10:00': 1, '11:00': 1 }, member('a')),
    series('inflow', { '10:00': doubtful, '12:00': 3 }, member('b')),
  ];
  await server.upload({ series: members });

  const [{ points }] = await server.read({ ensembleStatistic: 'mean' });

  expect(points.map(({ value, flag }) => [value, flag])).toEqual([
    [2, 3],
    [null, 9],
    [null, 9],
  ]);
  expect((await server.send('GET', '/v1/observations?ensembleStatistic=p101')).status).toBe(400);
});

test('stored and computed series take thresholds, which have a history', async () => {
  const server = await newServer();
  await loadAlder(server);
  const asOf = await momentOf(server);
  const thresholds = [{ name: 'Flood', value: 107, severity: 2 }];

  for (const parameter of ['level', 'balance.inflow']) {
    const [{ id }] = (await server.get('/v1/series', { parameter })).items;
    await server.send('PATCH', `/v1/series/${id}`, { body: { thresholds } });

    expect((await server.get('/v1/series', { parameter })).items).toMatchObject([{ thresholds }]);
    expect((await server.get(`/v1/series/${id}`, { asOf })).thresholds).toEqual([]);
  }
});
