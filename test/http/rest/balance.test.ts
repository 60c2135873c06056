import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  alder,
  alderRecord,
  at,
  loadAlder,
  momentOf,
  series,
  valuesOf,
} from '../../support/alder.ts';
import { newServer } from '../../support/server.ts';

const BALANCE = '/v1/reservoirs/alder/balance';
const inflows = ({ rows }) => rows.map(({ inflow }) => inflow);

test('the balance has the rows and totals worked out by hand', async () => {
  const server = await newServer();
  await loadAlder(server);

  const balance = await server.get(BALANCE);

  expect(balance).toMatchObject({
    reservoir: 'alder',
    method: 'integral',
    totals: { inflow: 3600, outflow: 21_600, loss: 0, gain: 0, storageChange: -18_000 },
    warnings: [],
  });
  expect(inflows(balance)).toEqual([null, 7, 2, -8]);
  expect(balance.rows[3]).toEqual({
    time: at('09:00'),
    interval: 3600,
    level: 104.5,
    storage: 162_000,
    storageChange: -36_000,
    inflow: -8,
    outflow: 2,
    loss: 0,
    gain: 0,
    components: { supply: 2 },
    flag: 0,
    reasons: ['negative'],
  });
});

test('CSV gives the same table, and PI-XML the computed series', async () => {
  const server = await newServer();
  await loadAlder(server);

  const csv = await server.get(BALANCE, { format: 'csv', from: at('09:00') });
  const pi = await server.get(BALANCE, { format: 'pi-xml', from: at('09:00'), negatives: 'zero' });

  expect(csv.split('\n')).toEqual([
    expect.stringMatching(
      /^time,interval \[s\],level \[m\],.*,discharge@supply \[m3\/s\],flag,reasons$/,
    ),
    `${at('09:00')},3600,104.5,162000,-36000,-8,2,0,0,2,0,negative`,
    '',
  ]);
  expect(pi).toMatch(/balance\.inflow<[^]*?<event date="2024-03-01" time="09:00:00" value="0"/);
});

test('asOf gives the balance of the data and the reservoir of that moment', async () => {
  const server = await newServer();
  await loadAlder(server);
  const [asOf, before] = [await momentOf(server), await server.get(BALANCE)];

  await server.upload({ series: [series('level', { '07:00': { value: 105.5, flag: 6 } })] });
  await server.put('/v1/reservoirs/alder', { ...alder, bankStorage: 1 });

  expect(inflows(await server.get(BALANCE))).toEqual([null, 7, -18]);
  expect(await server.get(BALANCE, { asOf })).toEqual(before);
});

test("the reservoir's settings shape its computed series, and a request's step replaces its own", async () => {
  const server = await newServer();
  await loadAlder(server, { balance: { step: 'PT30M', negatives: 'zero' } });
  const read = async (more) => (await server.read({ parameter: 'balance.inflow', ...more }))[0];

  expect(await read()).toMatchObject({ interpolation: 'mean', step: 'PT30M', unit: 'm3/s' });
  expect(valuesOf(await read())).toEqual([null, 7, 7, 2, 2, 0, 0]);
  expect(valuesOf(await read({ step: 'PT2H' }))).toEqual([null, 4.5]);
  expect(valuesOf(await read({ step: 'PT2H', statistic: 'max', last: 1, unit: 'L/s' }))).toEqual([
    7000,
  ]);
});

test("one reservoir can read another's computed outflow", async () => {
  const server = await newServer();
  await loadAlder(server);
  const input = { location: 'alder', parameter: 'balance.outflow' };
  await server.put('/v1/reservoirs/below', {
    components: [{ id: 'upstream', type: 'measured', role: 'gain', input }],
  });
  await server.upload({
    series: [series('storage', { '06:30': 0, '08:30': 36_000 }, { location: 'below' })],
  });

  expect(inflows(await server.get('/v1/reservoirs/below/balance'))).toEqual([null, 3]);
});

test('an ambiguous input is refused with its matches, and does not break the catalogue', async () => {
  const server = await newServer();
  await loadAlder(server);
  await server.upload({
    series: [series('level', { '06:00': 9 }, { source: 'model', issuedAt: at('00:00') })],
  });
  expect((await server.send('GET', BALANCE)).status).toBe(200);

  const report = await server.upload({
    series: [series('level', { '06:00': 9 }, { source: 'radar' })],
  });
  expect(report.warnings).toEqual([expect.stringMatching('must now name its source')]);

  const listing = /"level" at "alder", "level" at "alder" from "radar"/;
  expect(await server.send('GET', BALANCE)).toMatchObject({
    status: 409,
    body: { detail: expect.stringMatching(listing) },
  });
  expect((await server.send('GET', '/v1/observations?parameter=balance.inflow')).status).toBe(409);
  expect((await server.get('/v1/series')).items[0].problem).toMatch(listing);
  const everything = await server.read({ location: 'alder', issuedAt: 'none' });
  expect(everything[0]).toMatchObject({ points: [], warnings: [expect.stringMatching(listing)] });
  expect(everything.flatMap(valuesOf)).toEqual([2, 105, 105.5, 105.5, 104.5, 9]);

  await server.put('/v1/reservoirs/alder', { ...alder, inputs: { level: { source: null } } });
  expect(inflows(await server.get(BALANCE))).toEqual([null, 7, 2, -8]);
});

test('an input without data and a legacy law are warned of wherever the numbers go', async () => {
  const server = await newServer();
  const pipe = {
    id: 'pipe',
    type: 'circular-culvert',
    elevation: 100,
    diameter: 1,
    law: 'hydreservoir-v1',
  };
  await loadAlder(server, { components: [pipe] });

  const balance = await server.get(BALANCE);

  expect(inflows(balance)).toEqual([null, null, null, null]);
  expect(balance.warnings).toEqual([
    expect.stringMatching(/"pipe".*hydreservoir-v1/),
    'components[0].input reads "opening@pipe" at "alder", which has no data.',
    'The totals leave out 3 rows that have no inflow.',
  ]);
  expect((await server.read({ parameter: 'balance.inflow' }))[0].warnings).toEqual(
    balance.warnings.slice(0, 2),
  );
  expect(await server.get(BALANCE, { format: 'csv' })).toMatch('hydreservoir-v1');
});

test('POST /v1/balance needs neither a token nor a location, and stores nothing', async () => {
  const server = await newServer();
  const unlocated = alderRecord.series.map((one) => ({ ...one, location: undefined }));
  const stray = { ...series('opening', { '06:00': 1 }), location: undefined };

  for (const sent of [alderRecord.series, [...unlocated, stray]]) {
    const body = { reservoir: alder, series: sent };
    const answer = await server.send('POST', '/v1/balance', { body, anonymous: true });
    expect(inflows(answer.body)).toEqual([null, 7, 2, -8]);
    expect(answer.body.warnings).toHaveLength(sent.length - 2);
  }
  expect((await server.get('/v1/writes')).items).toEqual([]);
});

test('over a record of many pieces, any window and step conserves volume', async () => {
  const server = await newServer();
  const MINUTE = 60_000;
  const table = (header, count, rowAt) =>
    `time,${header}\n${Array.from({ length: count }, (_, i) => rowAt(i))
      .map(([t, v]) => `${new Date(t).toISOString()},${v}`)
      .join('\n')}\n`;
  const levelAt = (i) => Number((106.5 + Math.sin(i / 300)).toFixed(3));
  const gate = { id: 'gate', type: 'gated-spillway', elevation: 105, width: 4 };
  await server.put('/v1/reservoirs/alder', {
    ...alder,
    timeZone: 'Europe/Berlin',
    components: [gate],
  });
  await server.upload(
    table('level', 9000, (i) => [i * 10 * MINUTE, levelAt(i)]),
    { location: 'alder' },
  );
  await server.upload(
    table('opening@gate', 700, (i) => [i * 127 * MINUTE, (i % 9) / 10]),
    { location: 'alder' },
  );
  const fine = (await server.get(BALANCE)).rows;
  const volume = (rows, name) => rows.reduce((sum, row) => sum + row[name] * row.interval, 0);
  const iso = (reading) => new Date(reading * 10 * MINUTE).toISOString();

  const steps = fc.constantFrom('PT2M', 'PT10M', 'PT1H', 'PT7H', 'P1D', 'P1W');
  const [starts, ends] = [
    fc.integer({ min: 1100, max: 3000 }),
    fc.integer({ min: 4100, max: 8999 }),
  ];
  await fc.assert(
    fc.asyncProperty(steps, starts, ends, async (step, first, last) => {
      const offset = step === 'PT2M' ? undefined : 'PT20M';
      const from =
        step === 'PT2M' ? new Date(Date.parse(iso(first)) + 1).toISOString() : iso(first);
      const { rows, totals } = await server.get(BALANCE, { step, offset, from, to: iso(last) });

      const start = (Date.parse(rows[0].time) - rows[0].interval * 1000) / (10 * MINUTE);
      const end = Date.parse(rows.at(-1).time) / (10 * MINUTE);
      const covered = fine.slice(start + 1, end + 1);
      expect(totals.inflow / volume(covered, 'inflow')).toBeCloseTo(1, 10);
      expect(totals.outflow / volume(covered, 'outflow')).toBeCloseTo(1, 10);
      expect(totals.inflow - totals.outflow).toBeCloseTo(
        36_000 * (levelAt(end) - levelAt(start)),
        4,
      );
    }),
    { numRuns: 20 },
  );
  const { rows } = await server.get(BALANCE, { from: iso(1000), to: iso(7000) });
  expect(rows).toEqual(fine.slice(1000, 7001));
});

test('a tailwater that is named or has run out leaves the flow unknown, and the row says so', async () => {
  const server = await newServer();
  const components = [{ id: 'gate', type: 'gated-spillway', elevation: 100, width: 4 }];
  await loadAlder(server, { components, inputs: { tailwater: { location: 'river' } } });
  await server.upload({ series: [series('opening', { '06:00': 1 }, { qualifiers: ['gate'] })] });
  const reasons = async () =>
    (await server.get(BALANCE, { to: at('08:00') })).rows.map((row) => row.reasons);
  const unknown = ['missing-input:gate', 'no-tailwater'];

  expect(await reasons()).toEqual([['first-row'], unknown, unknown]);
  await server.upload({
    series: [series('tailwater', { '06:00': 99, '07:00': 99 }, { location: 'river' })],
  });
  expect(await reasons()).toEqual([['first-row'], undefined, unknown]);
});

test('readings that are means are warned of in the computed series too', async () => {
  const server = await newServer();
  await server.put('/v1/reservoirs/alder', alder);
  await server.upload(alderRecord, { interpolation: 'mean' });

  const [{ warnings }] = await server.read({ parameter: 'balance.inflow' });

  expect(warnings).toEqual([expect.stringMatching('holds means')]);
});

test.for([undefined, 'PT30M'])(
  'a long cascade at the step %s reads each dam a few times only',
  async (step) => {
    const server = await newServer();
    const dams = Array.from({ length: 8 }, (_, i) => `dam-${i}`);
    for (const [i, location] of dams.entries()) {
      const input = { location: dams[i - 1], parameter: 'balance.outflow' };
      const upstream = i > 0 ? [{ id: 'through', type: 'measured', input }] : [];
      const components = [...alder.components, ...upstream];
      await server.put(`/v1/reservoirs/${location}`, { ...alder, components, balance: { step } });
      await server.upload({ series: alderRecord.series.map((one) => ({ ...one, location })) });
    }
    const { snapshot } = server.store;
    let reads = 0;
    server.store.snapshot = async () => {
      const view = await snapshot();
      return { ...view, readPage: (request) => (reads++, view.readPage(request)) };
    };

    const { rows } = await server.get('/v1/reservoirs/dam-7/balance', {
      from: at('08:00'),
      to: at('08:00'),
    });

    expect(rows).toMatchObject([{ outflow: 16, inflow: 16 }]);
    expect(reads).toBeLessThan(12 * dams.length);
  },
);

test('a crest in feet and a lack of readings are warned of, even in a table without rows', async () => {
  const server = await newServer();
  await server.put('/v1/reservoirs/alder', {
    storageCurves: [{ levelUnit: 'ft', level: [1000, 1020], storage: [0, 1e6] }],
    components: [{ id: 'spillway', type: 'free-spillway', elevation: 1010, width: 15 }],
  });

  const [header, line] = (await server.get(BALANCE, { format: 'csv' })).split('\n');

  expect(line).toMatch(/far above .* 310.896 m.*inputs.level .* has no data/);
  expect(line.indexOf('"')).toBe(header.split(',').indexOf('warnings'));
});
