import fc from 'fast-check';
import { beforeAll, expect, test } from 'vitest';
import { flagCodes, flagsByCode } from '../../../src/services/mappings/flags.ts';
import { newServer, sharedServer } from '../../support/server.ts';

const to = (external, internal, rest = {}) => ({ external, internal, ...rest });
const time = (i) => `2024-03-01T0${i}:00:00Z`;
const series = (location, parameter, qualifiers, value, rest = {}) => ({
  location,
  parameter,
  qualifiers,
  points: Array.from({ length: 10 }, (_, flag) => ({ time: time(flag), value, flag })),
  ...rest,
});
const nameOf = ({ location, parameter, qualifiers }) =>
  `${location} ${[parameter, ...qualifiers].join('@')}`;

const MAPPING = {
  options: { column: ['Pool=HP'], decimalMark: 'comma', dateOnly: 'end', timeZone: '+05:00' },
  locations: [to('01', 'alder'), to('old', 'alder'), to('09', 'unbuilt')],
  parameters: [
    to('HP', 'level', { unit: 'FEET' }),
    to('NG', 'opening'),
    to('NG1', 'opening', { qualifiers: ['gate.1'] }),
    to('Q', 'inflow'),
  ],
  series: [
    to({ location: '02', parameter: 'HP' }, { location: 'alder', parameter: 'tailwater' }),
    to({ location: '02', parameter: 'Q' }, { location: 'unbuilt', parameter: 'outflow' }),
  ],
  qualifiers: [to('G2', 'gate.2')],
  units: [
    to('FEET', 'ft'),
    to('METRES', 'm'),
    to('CFS', 'cfs'),
    to('F', 'degC', { factor: 5 / 9, offset: -160 / 9 }),
  ],
  flags: [to('G', 0), to('OK', 0), to(1, 3), to('=<bad>', 6), to('poor', 4), to(-1, 8)],
};

const server = sharedServer();
const mapped = (query) => server.read({ mapping: 'm', ...query });
const refusal = async (query) => {
  const { status, body } = await server.send('GET', '/v1/observations', { query });
  return `${status} ${body.detail}`;
};

beforeAll(async () => {
  await server.put('/v1/mappings/m', MAPPING);
  await server.upload({
    series: [
      series('alder', 'air', [], 10, { unit: 'degC' }),
      series('alder', 'inflow', [], 12.5),
      series('alder', 'level', [], 30.48),
      series('alder', 'opening', ['gate.1'], 0.125),
      series('alder', 'opening', ['gate.2'], 0.6, { interpolation: 'instant' }),
      series('alder', 'tailwater', [], 21),
      series('birch', 'inflow', [], 0, {
        interpolation: 'mean',
        step: 'P1D',
        points: [{ time: time(0), value: 0 }],
      }),
      series('birch', 'level', [], 3.048, { issuedAt: time(0), ensemble: 'e', member: '1' }),
    ],
  });
});

test('the answer has the first listed ids, and values in the external units', async () => {
  const all = await mapped();

  expect(all.map((each) => [nameOf(each), each.points[0].value, each.unit])).toEqual([
    ['01 air', 50, 'F'],
    ['01 Q', expect.closeTo(441.4333, 4), 'CFS'],
    ['01 HP', 100, 'FEET'],
    ['01 NG1', 0.125, 'METRES'],
    ['01 NG@G2', 0.6, 'METRES'],
    ['02 HP', 21, 'METRES'],
    ['birch Q', 0, 'CFS'],
    ['birch HP', 10, 'FEET'],
  ]);
});

test('a flag has its first code, else a number that is no code; PI takes only integers', async () => {
  const query = { mapping: 'm', location: '02' };

  const [{ points }] = await server.read(query);
  const pi = await server.get('/v1/observations', { ...query, format: 'pi-json' });
  const waterml = await server.get('/v1/observations', { ...query, format: 'waterml2' });

  expect(points.map(({ flag }) => flag)).toEqual(['G', 101, 2, 1, 'poor', 5, '=<bad>', 7, -1, 9]);
  expect(pi.timeSeries[0].events.map(({ flag }) => flag).join()).toBe('0,101,2,1,4,5,6,7,-1,9');
  expect(waterml).toContain('xlink:href="urn:forebay:flagCode" xlink:title="G"');
  expect(waterml).not.toMatch(/>alder<|href="alder"/);
});

test.each(['json', 'csv', 'waterml2', 'pi-xml', 'pi-json'])(
  'what goes out as %s reads back the same with the mapping',
  async (format) => {
    const query = { mapping: 'm', format };
    const { text } = await server.send('GET', '/v1/observations', { query });
    const other = await newServer();
    await other.put('/v1/mappings/m', MAPPING);

    await other.upload(text, { mapping: 'm' });

    expect(await other.read()).toEqual(await server.read());
  },
);

test.each([
  [{ location: 'old', parameter: 'HP' }, ['01 HP']],
  [{ location: 'alder', parameter: 'level' }, ['01 HP']],
  [{ location: '02' }, ['02 HP']],
  [{ parameter: 'HP' }, ['01 HP', '02 HP', 'birch HP']],
  [{ parameter: 'NG1' }, ['01 NG1']],
  [{ parameter: 'NG' }, ['01 NG@G2']],
  [{ parameter: 'opening' }, ['01 NG1', '01 NG@G2']],
  [{ qualifier: 'G2' }, ['01 NG@G2']],
])('%j selects %j', async (query, names) => {
  expect((await mapped(query)).map(nameOf)).toEqual(names);
});

test('unit and statistic take external names, and never spill over to another', async () => {
  const [inCentimetres] = await mapped({ parameter: 'HP', location: '02', unit: 'HP:cm' });
  const [highest] = await mapped({
    parameter: 'Q',
    step: 'PT1H',
    statistic: 'Q:max',
    unit: 'm3/s',
  });
  const [air] = await mapped({ parameter: 'air', unit: 'F' });

  expect([inCentimetres.unit, inCentimetres.points[0].value]).toEqual(['cm', 2100]);
  expect([highest.interpolation, highest.unit]).toEqual(['max', 'm3/s']);
  expect(air.points[0].value).toBe(50);
  expect(await refusal({ mapping: 'm', parameter: 'opening', unit: 'NG1:cm' })).toMatch(
    /^400 unit: .*"NG1" would also apply to "NG@G2"/,
  );
});

test.each([
  [{ locations: [to('birch', 'alder')] }, /^409 .* at "birch".*read as another series/],
  [{ locations: [to('01', 'alder')], unmapped: 'refuse' }, /^409 .* at "birch"/],
  [{ parameters: [to('HP', 'level', { unit: 'cfs' })] }, /^409 .*cannot be converted to "cfs"/],
  [{ units: [to('degC', 'K', { offset: 273.15 })] }, /^409 .*"air".*reads as "K"/],
])('with %j the answer is refused before it starts', async (mapping, expected) => {
  await server.put('/v1/mappings/other', mapping);

  expect(await refusal({ mapping: 'other' })).toMatch(expected);
});

test('skip leaves out what is not listed, and asOf takes the mapping as it was', async () => {
  const only = (external) => ({ locations: [to(external, 'birch')], unmapped: 'skip' });
  await server.put('/v1/mappings/few', only('B'));
  const [{ at: asOf }] = (await server.get('/v1/writes')).items;
  await new Promise((resolve) => setTimeout(resolve, 5));
  await server.put('/v1/mappings/few', only('C'));

  expect((await server.read({ mapping: 'few' })).map(nameOf)).toEqual(['C inflow', 'C level']);
  expect((await server.read({ mapping: 'few', asOf })).map(nameOf)).toEqual([
    'B inflow',
    'B level',
  ]);
});

test('under any flag map, every flag goes out as a code that is read as that flag', () => {
  const code = fc.oneof(
    fc.nat(12),
    fc.integer({ min: 100, max: 109 }),
    fc.constantFrom('3', '03', 'a'),
  );
  const rule = fc.record({ external: code, internal: fc.nat(9) });
  fc.assert(
    fc.property(fc.uniqueArray(rule, { selector: ({ external }) => `${external}` }), (rules) => {
      const flags = flagsByCode(rules);
      for (const [flag, { code, integer }] of flagCodes(rules).entries()) {
        expect([flags.get(`${code}`), flags.get(`${integer}`)]).toEqual([flag, flag]);
      }
    }),
  );
});

test('the qualifier that a time step adds goes out beside the mapped ids', async () => {
  const weekly = [{ at: 'friday 04:00', start: 'friday 01:00', end: 'friday 04:00' }];
  await server.put('/v1/time-steps/morning', { weekly });
  const found = await mapped({
    location: '01',
    parameter: 'HP',
    step: 'morning',
    statistic: 'max',
  });
  expect(found.map(nameOf)).toEqual(['01 HP@max over morning']);
  expect(found[0]).toMatchObject({ unit: 'FEET', points: [{ value: expect.closeTo(100) }] });
});
