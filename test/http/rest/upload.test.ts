import { expect, test } from 'vitest';
import { at, loadAlder, series, valuesOf } from '../../support/alder.ts';
import { newServer, sharedServer } from '../../support/server.ts';

const upload = (server, body, query, headers) =>
  server.send('POST', '/v1/observations', { body, query, headers });

test('a table is converted, reported and logged', async () => {
  const server = await newServer();
  const table =
    'time,Level [ft],conductance [uS/cm]\n2024-03-01 07:00,754,410\n2024-03-01 08:00,755,\n';

  const report = await server.upload(table, {
    location: 'alder',
    timeZone: '+01:00',
    fileName: 'a.csv',
  });

  expect(report.created).toEqual({ locations: ['alder'], parameters: ['conductance'], series: 2 });
  expect(report.series).toMatchObject([
    { parameter: 'level', unit: 'm', points: 2, added: 2, from: at('06:00'), to: at('07:00') },
    { parameter: 'conductance', unit: 'uS/cm', points: 1 },
  ]);
  expect(valuesOf((await server.read({ parameter: 'level' }))[0])).toEqual([229.8192, 230.124]);
  expect((await server.get('/v1/writes')).items).toMatchObject([
    { id: report.write, actor: 'admin', action: 'post-observations', file: 'a.csv', added: 3 },
  ]);
});

test('the same file twice changes nothing, and a later point replaces an earlier one', async () => {
  const server = await newServer();
  const first = { series: [series('level', { '06:00': 1, '07:00': 2 })] };
  await server.upload(first);

  const repeated = await server.upload(first);
  const corrected = await server.upload({ series: [series('level', { '07:00': 3, '08:00': 4 })] });

  expect(repeated).toMatchObject({ write: null, series: [{ points: 2, added: 0, replaced: 0 }] });
  expect(corrected.series).toMatchObject([{ added: 1, replaced: 1 }]);
  expect(valuesOf((await server.read())[0])).toEqual([1, 3, 4]);
  expect((await server.get('/v1/writes')).items).toHaveLength(2);
});

test('dryRun reports what would happen, and leaves no trace', async () => {
  const server = await newServer();

  const report = await server.upload(
    { series: [series('level', { '06:00': 1 })] },
    { dryRun: true },
  );

  expect(report).toMatchObject({
    write: null,
    series: [{ added: 1 }],
    created: { locations: ['alder'] },
  });
  expect((await server.get('/v1/locations')).items).toEqual([]);
});

test("a time without an offset takes the location's zone", async () => {
  const server = await newServer();
  await server.put('/v1/reservoirs/alder', { timeZone: 'Asia/Kathmandu' });

  const report = await server.upload('time,level\n2024-03-01 11:45,1\n', { location: 'alder' });

  expect(report.series[0].from).toBe(at('06:00'));
});

test.for(['text/plain', 'application/xml', 'application/x-www-form-urlencoded', 'not a type'])(
  'JSON labelled %j is still JSON',
  async (type) => {
    const server = await newServer();

    const { status } = await upload(
      server,
      { series: [series('level', { '06:00': 1 })] },
      {},
      { 'content-type': type },
    );

    expect(status).toBe(200);
  },
);

test('a multipart upload takes several large files, and options as fields', async () => {
  const server = await newServer();
  const rows = Array.from(
    { length: 60_000 },
    (_, i) => `${new Date(i * 60_000).toISOString()},${i}`,
  );
  const form = new FormData();
  form.append('file', new Blob([`time,level\n${rows.join('\n')}\n`]), 'levels.csv');
  form.append('file', new Blob([`time,power\n${rows[0]}\n`]), 'power.csv');
  form.append('location', 'alder');

  const report = await server.upload(form);

  expect(report.series.map(({ location, points }) => [location, points])).toEqual([
    ['alder', 60_000],
    ['alder', 1],
  ]);
  expect((await server.get('/v1/writes')).items).toMatchObject([{ file: 'levels.csv, power.csv' }]);
});

test('a body past the limit is refused with the limit, raw or multipart', async () => {
  const server = await newServer({ uploadLimit: 1000 });
  const table = `time,level\n${`${at('06:00')},1\n`.repeat(100)}`;
  const form = new FormData();
  form.append('file', new Blob([table]), 'a.csv');

  for (const body of [table, form]) {
    const answer = await upload(server, body, { location: 'alder' });
    expect(answer).toMatchObject({
      status: 413,
      body: { detail: expect.stringMatching('1000 bytes') },
    });
  }
});

test('variants of one series in a file each get a qualifier', async () => {
  const server = await newServer();
  const variants = [
    series('temperature', { '06:00': 9 }, { interpolation: 'max' }),
    series('temperature', { '06:00': 1 }, { interpolation: 'min' }),
    series('precipitation', { '06:00': 1 }, { step: 'PT1H' }),
    series('precipitation', { '06:00': 24 }, { step: 'P1D' }),
    series('precipitation', { '07:00': 2 }, { step: 'PT60M' }),
  ];

  const report = await server.upload({ series: variants });

  expect(report.series.map(({ qualifiers, points }) => `${qualifiers} ${points}`)).toEqual([
    'max 1',
    'min 1',
    'PT1H 2',
    'P1D 1',
  ]);
  expect(report.warnings).toHaveLength(2);
});

test('totals that are closer together than their declared step are warned of', async () => {
  const server = await newServer();
  await server.upload({ series: [series('precipitation', { '00:00': 24 }, { step: 'P1D' })] });

  const { warnings } = await server.upload({
    series: [series('precipitation', { '01:00': 1, '02:00': 1 })],
  });

  expect(warnings).toEqual([expect.stringMatching(/step P1D.*closer together/)]);
});

test('a qualifier that differs only in case is a new series, with a warning', async () => {
  const server = await newServer();
  const upload = (header) =>
    server.upload(`time,${header}\n${at('06:00')},1\n`, { location: 'alder' });
  await upload('opening@gate');

  expect((await upload('opening@Gate')).warnings).toEqual([
    expect.stringMatching('case-sensitive'),
  ]);
  expect((await upload('opening@sluice')).warnings).toEqual([]);
});

test('parallel uploads that each make the same new series lose nothing', async () => {
  const server = await newServer();
  const uploads = Array.from({ length: 24 }, (_, hour) => {
    const point = { [`${String(hour).padStart(2, '0')}:00`]: hour };
    const both = [
      series('new', point, { location: 'a' }),
      series('other', point, { location: 'b' }),
    ];
    return server.upload({ series: hour % 2 ? both : both.toReversed() });
  });
  await Promise.all(uploads);

  expect((await server.read()).map(valuesOf)).toEqual([[...uploads.keys()], [...uploads.keys()]]);
});

const refusing = sharedServer();
const good = series('fresh', { '06:00': 1 }, { location: 'fresh' });
const withGood = (bad) => ({ series: [good, bad] });
const inTable = { location: 'fresh' };
const PI = '<TimeSeries xmlns="http://www.wldelft.nl/fews/PI"><timeZone>0</timeZone>';

test.for([
  ['no zone', 'time,level\n2024-03-01 06:00,1\n', inTable, 400, /timeZone/],
  [
    'a bad cell',
    `time,level\n${at('06:00')},1\n${at('07:00')},1o7\n${at('08:00')},1\n`,
    inTable,
    400,
    /Line 3.*1o7/,
  ],
  [
    'two values at a time',
    `time,level\n${at('06:00')},1\n${at('06:00')},2\n`,
    inTable,
    400,
    /Line 3.*line 2|lines 2 and 3/i,
  ],
  ['no location', `time,level\n${at('06:00')},1\n`, {}, 400, /option location/],
  [
    'a wrong unit',
    withGood(series('level', { '06:00': 1 }, { unit: 'cfs' })),
    {},
    400,
    /series\[1\].*"cfs".*"m"/,
  ],
  [
    'an overflow',
    withGood(series('level', { '06:00': 1e308 }, { unit: 'km' })),
    {},
    400,
    /too large/,
  ],
  ['an unknown field', withGood({ ...good, units: 'm' }), {}, 400, /series\[1\].units.*"unit"/],
  ['an unknown option', { series: [good] }, { timezone: 'UTC' }, 400, /Did you mean "timeZone"/],
  ['an unknown location', { series: [good] }, { create: false }, 400, /no location "fresh"/],
  ['cut-off JSON', '{"series": [', {}, 400, /Line 1/],
  ['cut-off XML', `${PI}\n<series><header>`, {}, 400, /Line 2/],
  ['a DOCTYPE', `<!DOCTYPE a [<!ENTITY b "c">]>${PI}</TimeSeries>`, {}, 400, /DOCTYPE/],
  ['no body', undefined, {}, 400, /no file/],
  [
    'another interpolation',
    withGood(series('level', { '10:00': 1 }, { interpolation: 'mean' })),
    {},
    409,
    /instant.*mean/,
  ],
  [
    'another step',
    withGood(series('precipitation', { '10:00': 1 }, { step: 'P1D' })),
    {},
    409,
    /PT1H.*P1D/,
  ],
  ['a computed series', withGood(series('balance.inflow', { '10:00': 1 })), {}, 409, /read-only/],
])('%s is refused, and nothing is stored', async ([, body, query, status, cause]) => {
  await loadAlder(refusing);
  await refusing.upload({ series: [series('precipitation', { '06:00': 1 }, { step: 'PT1H' })] });
  const log = await refusing.get('/v1/writes');

  const answer = await upload(refusing, body, query);

  expect(answer).toMatchObject({ status, body: { status, detail: expect.stringMatching(cause) } });
  expect(await refusing.get('/v1/writes')).toEqual(log);
  expect((await refusing.send('GET', '/v1/locations/fresh')).status).toBe(404);
});
