import { beforeAll, describe, expect, test } from 'vitest';
import { alder, alderRecord, at, loadAlder, momentOf } from '../../support/alder.ts';
import { series, timesOf, valuesOf } from '../../support/alder.ts';
import { newServer, sharedServer } from '../../support/server.ts';

const HOUR = 3_600_000;
const day = (date) => `${date}T00:00:00Z`;

/** 1 mm in each hour of 2024, so a total is the hours in its period. */
const drizzle = series(
  'precipitation',
  Object.fromEntries(
    Array.from({ length: 366 }, (_, i) => [
      new Date(Date.UTC(2024, 0, 2) + i * 24 * HOUR).toISOString(),
      24,
    ]),
  ),
  { location: 'hill', step: 'P1D' },
);

const SEASONS = {
  yearly: [
    { at: '01-01', start: '01-01', end: '03-01' },
    { at: '07-01', start: '06-01', end: '09-01' },
    { at: '08-01', start: '07-31' },
    { at: '12-01', start: '12-01', end: '02-01' },
  ],
};

describe('resampling to a stored step', () => {
  const server = sharedServer();
  beforeAll(async () => {
    await server.upload({ series: [drizzle, series('opening', { '06:00': 2 })] });
    await server.put('/v1/time-steps/dekads', { daysOfMonth: [1, 11, 21] });
    await server.put('/v1/time-steps/berlin', { times: ['09:00'], timeZone: 'Europe/Berlin' });
    await server.put('/v1/time-steps/seasons', SEASONS);
  });
  const rain = async (query) => (await server.read({ location: 'hill', ...query }))[0];

  test('dekads hold 8 to 11 days of rain, and declare no step', async () => {
    const dekads = await rain({ step: 'dekads', from: '2024-01-21', to: '2024-03-01' });

    expect(valuesOf(dekads)).toEqual([10, 11, 10, 10, 9].map((days) => days * 24));
    expect([dekads.interpolation, dekads.step]).toEqual(['total', undefined]);
  });

  test("a step's own zone goes before the request's, and its days have 23 or 25 hours", async () => {
    const query = { step: 'berlin', timeZone: 'UTC' };
    const spring = await rain({ ...query, from: '2024-03-30', to: '2024-04-01' });
    const autumn = await rain({ ...query, from: '2024-10-27', to: '2024-10-28' });

    expect(timesOf(spring)).toEqual(['2024-03-30T08:00:00Z', '2024-03-31T07:00:00Z']);
    expect([...valuesOf(spring), ...valuesOf(autumn)]).toEqual(
      [24, 23, 25].map((mm) => expect.closeTo(mm, 9)),
    );
  });

  test('a step without a zone follows the request', async () => {
    const dekads = await rain({
      step: 'dekads',
      timeZone: 'Europe/Berlin',
      from: '2024-04-01',
      to: '2024-04-01',
    });
    expect(dekads.points).toMatchObject([
      { time: '2024-04-01T00:00:00+02:00', value: 11 * 24 - 1 },
    ]);
  });

  test('own periods are totalled exactly, and labelled so that nothing claims more', async () => {
    const seasons = await rain({ step: 'seasons' });

    expect(seasons).toMatchObject({ interpolation: 'instant', qualifiers: ['total over seasons'] });
    expect(seasons.warnings).toHaveLength(1);
    expect(seasons.points).toMatchObject([
      {
        time: day('2023-12-01'),
        value: null,
        comment: `${day('2023-12-01')}/${day('2024-02-01')}`,
      },
      {
        time: day('2024-01-01'),
        value: 60 * 24,
        comment: `${day('2024-01-01')}/${day('2024-03-01')}`,
      },
      { time: day('2024-07-01'), value: 92 * 24 },
      { time: day('2024-08-01'), value: 24 },
    ]);
    const july = await rain({ step: 'seasons', from: '2024-07-01', to: '2024-07-01' });
    expect(july.points).toEqual([seasons.points[2]]);
    expect((await rain({ step: 'seasons', last: 1 })).points).toEqual([seasons.points[3]]);
  });

  test.for(['json', 'csv', 'waterml2', 'pi-xml', 'pi-json'])(
    'as %s, values over own periods do not come back as part of the record',
    async (format) => {
      const query = { location: 'hill', step: 'seasons', format };
      const { text } = await server.send('GET', '/v1/observations', { query });
      expect((await server.upload(text, { dryRun: true })).series).toMatchObject([
        { qualifiers: ['total over seasons'], interpolation: 'instant', replaced: 0 },
      ]);
    },
  );

  test('a held value fills a period that ends after the window', async () => {
    const query = { parameter: 'opening', step: 'seasons', from: '2024-07-01', to: '2024-07-02' };
    expect(await server.read({ ...query, statistic: 'mean' })).toMatchObject([
      { qualifiers: ['mean over seasons'], points: [{ value: 2 }] },
    ]);
    expect(await server.read(query)).toMatchObject([{ qualifiers: [], points: [{ value: 2 }] }]);
  });

  test.for([
    [{ step: 'dekad' }, 'Did you mean "dekads"?'],
    [{ step: 'P0D' }, 'is not a time step'],
    [{ step: 'dekads', offset: 'PT9H' }, 'offset: It shifts only a duration'],
  ])('%j is refused', async ([query, words]) => {
    const answer = await server.send('GET', '/v1/observations', { query });
    expect([answer.status, answer.body.detail]).toEqual([400, expect.stringContaining(words)]);
  });

  test('an id that is a duration is refused', async () => {
    const answer = await server.send('PUT', '/v1/time-steps/P1D', { body: { duration: 'P1D' } });
    expect([answer.status, answer.body.detail]).toEqual([
      400,
      expect.stringContaining('is a duration'),
    ]);
  });
});

// The inflow is 7, 2 and −8 m3/s in the hours to 07:00, 08:00 and 09:00.
const SHIFTS = { times: ['06:00', '08:00', '09:00'] };
const near = (values) => values.map((value) => (value === null ? null : expect.closeTo(value, 9)));

test('both balance routes and the computed series take a stored step', async () => {
  const server = await newServer();
  await loadAlder(server);
  await server.put('/v1/time-steps/shifts', SHIFTS);
  const query = { step: 'shifts' };

  const stored = await server.get('/v1/reservoirs/alder/balance', query);
  const inline = await server.post('/v1/balance', { reservoir: alder, ...alderRecord }, query);
  const [inflow] = await server.read({ parameter: 'balance.inflow', ...query });

  expect(stored.rows.map(({ inflow }) => inflow)).toEqual(near([null, 4.5, -8]));
  expect(stored.totals.inflow).toBeCloseTo(3600, 6);
  expect(inline.rows).toEqual(stored.rows);
  expect(valuesOf(inflow)).toEqual(near([null, 4.5, -8]));
});

test("a reservoir's step is read at asOf, and kept while the reservoir uses it", async () => {
  const server = await newServer();
  await server.put('/v1/time-steps/shifts', SHIFTS);
  await loadAlder(server, { balance: { step: 'shifts' } });
  const asOf = await momentOf(server);
  await server.put('/v1/time-steps/shifts', { duration: 'PT3H' });
  const parameter = 'balance.inflow';

  expect(valuesOf((await server.read({ parameter, asOf }))[0])).toEqual(near([null, 4.5, -8]));
  expect(timesOf((await server.read({ parameter }))[0])).toEqual([at('06:00'), at('09:00')]);
  expect((await server.get('/v1/series', { parameter, asOf })).items).toMatchObject([{ count: 3 }]);
  expect((await server.get('/v1/writes')).items[0].action).toBe('put-time-step');
  for (const [method, body] of [['DELETE'], ['PUT', SEASONS]]) {
    const answer = await server.send(method, '/v1/time-steps/shifts', { body });
    expect([answer.status, answer.body.detail]).toEqual([409, expect.stringContaining('"alder"')]);
  }
});

test('the balance refuses own periods by name, though its series can be resampled to them', async () => {
  const server = await newServer();
  await loadAlder(server);
  await server.put('/v1/time-steps/peak', {
    weekly: [{ at: 'friday 08:00', start: 'friday 06:00' }],
  });
  const query = { step: 'peak' };

  const answers = [
    await server.send('GET', '/v1/reservoirs/alder/balance', { query }),
    await server.send('POST', '/v1/balance', { query, body: { reservoir: alder, series: [] } }),
    await server.send('PUT', '/v1/reservoirs/alder', { body: { ...alder, balance: query } }),
  ];
  const unknown = { ...alder, balance: { step: 'none' } };

  for (const { status, body } of answers) {
    expect([status, body.detail]).toEqual([400, expect.stringContaining('"peak" has periods')]);
  }
  expect((await server.send('PUT', '/v1/reservoirs/alder', { body: unknown })).status).toBe(400);
  expect(await server.read({ parameter: 'balance.inflow', ...query })).toMatchObject([
    { points: [{ time: at('08:00'), value: expect.closeTo(4.5, 9) }] },
  ]);
});

describe('a TimeSteps.xml', () => {
  const server = sharedServer();
  const file = (content) => `<timeSteps xmlns="http://www.wldelft.nl/fews">${content}</timeSteps>`;

  test.for([
    [
      '<timeStep id="s" unit="hour" divider="4" label="Quarter"/>',
      { name: 'Quarter', duration: 'PT15M' },
    ],
    [
      '<timeStep id="s" unit="month" multiplier="3" timeZone="BST"/>',
      { duration: 'P3M', timeZone: '+06:00' },
    ],
    [
      '<timeStep id="s" times="13:00 20:00" timeZone="GMT-3:30"/>',
      { times: ['13:00', '20:00'], timeZone: '-03:30' },
    ],
    ['<timeStep id="s" minutes="05 45"/>', { minutes: [5, 45] }],
    ['<timeStep id="s" daysOfMonth="01 11 21"/>', { daysOfMonth: [1, 11, 21] }],
    [
      '<timeStep id="s" monthDays="--10-01" timeZone="PST"/>',
      { monthDays: ['--10-01'], timeZone: 'America/Los_Angeles' },
    ],
    [
      '<weeklyTimeStep id="s"><sunday times="00:00 12:00"/></weeklyTimeStep>',
      { weekly: [{ at: 'sunday 00:00' }, { at: 'sunday 12:00' }] },
    ],
    [
      '<monthlyTimeStep id="s"><day start="01" end="03" value="02"/></monthlyTimeStep>',
      { monthly: [{ at: '02', start: '01', end: '03' }] },
    ],
    [
      '<yearlyTimeStep id="s"><monthDay start="--04-01" end="--07-01" value="--04-01"/></yearlyTimeStep>',
      { yearly: [{ at: '--04-01', start: '--04-01', end: '--07-01' }] },
    ],
  ])('%s is stored', async ([content, expected]) => {
    expect((await server.post('/v1/time-steps', file(content))).ignored).toEqual([]);
    expect(await server.get('/v1/time-steps/s')).toEqual({ id: 's', timeZone: 'UTC', ...expected });
  });

  test('its weeks end on Thursday', async () => {
    await server.post('/v1/time-steps', file('<timeStep id="weeks" unit="week"/>'));
    await server.upload({ series: [drizzle] });
    const [weeks] = await server.read({ step: 'weeks', to: '2024-01-12' });
    expect(timesOf(weeks)).toEqual([day('2024-01-04'), day('2024-01-11')]);
  });

  test.for([
    ['<timeStep id="left" unit="day" timeZone="$ZONE$"/>', '$ZONE$'],
    ['<timeStep id="left" unit="nonequidistant"/>', 'nonequidistant'],
    ['<timeStep id="left" unit="day" shift="9"/>', 'shift'],
    ['<dailyTimeStep id="left"/>', 'dailyTimeStep'],
    ['<weeklyTimeStep id="left"><sunday times="00:00" start="x"/></weeklyTimeStep>', 'start'],
  ])('%s is left out, and listed', async ([content, item]) => {
    const report = await server.post('/v1/time-steps', file(content));
    expect(report).toMatchObject({ write: null, ignored: [{ item, in: ['left'] }] });
  });

  test.for([
    ['<timeStep id="x" times="25:00"/>', 'x.times[0]: "25:00" is not a time of day'],
    ['<timeStep id="x" unit="day" timeZone="Mars"/>', '"Mars" is not a time zone'],
    ['<timeStep id="x" unit="month" divider="2"/>', 'timeStep["x"]: Its unit'],
    ['<timeStep id="x" unit="days"/>', 'Did you mean "day"?'],
    ['<timeStep id="PT1H" unit="hour"/>', 'is a duration'],
  ])('%s is refused, with all the rest of the file', async ([content, words]) => {
    const body = file(`<timeStep id="good" unit="day"/>${content}`);
    const answer = await server.send('POST', '/v1/time-steps', { body });

    expect([answer.status, answer.body.detail]).toEqual([400, expect.stringContaining(words)]);
    expect((await server.send('GET', '/v1/time-steps/good')).status).toBe(404);
  });
});
