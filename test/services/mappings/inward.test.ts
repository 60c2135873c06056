import { describe, expect, test } from 'vitest';
import { newServer, sharedServer } from '../../support/server.ts';

const T = '2024-03-01T06:00:00Z';
const long = (...rows) => ['time,location,parameter,value,unit,flag', ...rows].join('\n');
const to = (external, internal, rest = {}) => ({ external, internal, ...rest });
const nameOf = ({ location, parameter, qualifiers }) =>
  `${location} ${[parameter, ...qualifiers].join('@')}`;

async function serverWith(mapping) {
  const server = await newServer();
  await server.put('/v1/mappings/m', mapping);
  const send = (body, query = {}) =>
    server.send('POST', '/v1/observations', { body, query: { mapping: 'm', ...query } });
  return { ...server, sendMapped: send };
}

test('a pair wins over the lists, qualifiers add up, and other ids pass', async () => {
  const server = await serverWith({
    locations: [to('01', 'alder')],
    parameters: [to('H', 'level'), to('G1', 'opening', { qualifiers: ['gate.1'] })],
    series: [to({ location: '02', parameter: 'H' }, { location: 'alder', parameter: 'tailwater' })],
    qualifiers: [to('R', 'raw')],
  });

  await server.sendMapped(`time,location,H,G1@R\n${T},01,107,0.4\n${T},02,90,\n${T},03,5,`);

  expect((await server.read()).map((each) => [nameOf(each), each.points[0].value])).toEqual([
    ['03 level', 5],
    ['alder level', 107],
    ['alder opening@gate.1@raw', 0.4],
    ['alder tailwater', 90],
  ]);
});

test('zones, interpolations and create=false are judged on the internal ids', async () => {
  const server = await serverWith({
    options: { create: false },
    locations: [to('01', 'alder'), to('02', 'birch')],
    parameters: [to('P', 'precipitation')],
  });
  await server.put('/v1/locations/alder', { timeZone: '+02:00' });
  const table = (id) => `time,location,P\n2024-03-01,${id},4`;

  const undated = await server.sendMapped(table('01'));
  const dated = await server.sendMapped(table('01'), { dateOnly: 'end' });
  const unknown = await server.sendMapped(table('02'), { dateOnly: 'end', timeZone: 'UTC' });

  expect(undated.body.detail).toContain('dateOnly');
  expect(dated.body.series).toMatchObject([{ location: 'alder', to: '2024-03-01T22:00:00Z' }]);
  expect(unknown.body.detail).toContain('There is no location "birch"');
});

test("a mapping's options are defaults, and the request's win", async () => {
  const server = await serverWith({
    options: { location: 'alder', timeZone: '+01:00', missing: ['-9'], column: ['Pool=level'] },
  });
  const table = 'time,Pool,Other\n2024-03-01 07:00,1,7\n2024-03-01 08:00,-9,7';

  await server.sendMapped(table);
  await server.sendMapped(table, { location: 'birch', timeZone: '+03:00' });

  expect(await server.read()).toMatchObject([
    { location: 'alder', parameter: 'level', points: [{ time: T, value: 1 }, { value: null }] },
    { location: 'birch', points: [{ time: '2024-03-01T04:00:00Z' }, { value: null }] },
  ]);
});

test("units are respelled or rescaled, and a parameter's rule gives one that is not stated", async () => {
  const server = await serverWith({
    options: { unit: 'cm' },
    parameters: [to('H', 'level', { unit: 'PES' })],
    units: [to('PES', 'ft'), to('F', 'degC', { factor: 5 / 9, offset: -160 / 9 })],
  });

  await server.sendMapped(long(`${T},a,H,100,,`, `${T},a,air,50,F,`, `${T},a,opening,40,,`));

  expect(await server.read()).toMatchObject([
    { parameter: 'air', unit: 'degC', points: [{ value: 10 }] },
    { parameter: 'level', unit: 'm', points: [{ value: 30.48 }] },
    { parameter: 'opening', unit: 'm', points: [{ value: 0.4 }] },
  ]);
});

describe('an id that is not listed', () => {
  const lists = { locations: [to('01', 'alder')] };
  const table = `time,location,level\n${T},01,1\n2024-03-01 06:00,99,2`;

  test('is left out with a warning, even if its times could not be placed', async () => {
    const server = await serverWith({ ...lists, unmapped: 'skip' });

    const { body } = await server.sendMapped(table);

    expect((await server.read()).map(nameOf)).toEqual(['alder level']);
    expect(body.warnings).toContainEqual(expect.stringContaining('location of "level" at "99"'));
  });

  test('is refused with its line', async () => {
    const server = await serverWith({ ...lists, unmapped: 'refuse' });

    const { status, body } = await server.sendMapped(table);

    expect([status, body.detail]).toEqual([400, expect.stringMatching(/^Line 3: .*"99"/)]);
    expect(await server.read()).toEqual([]);
  });
});

test('two ids of one series are refused where they overlap, and else joined with a warning', async () => {
  const server = await serverWith({ locations: [to('old', 'alder'), to('new', 'alder')] });
  const row = (hour, id) => `2024-03-01T0${hour}:00:00Z,${id},level,${hour},,`;

  const interleaved = await server.sendMapped(long(row(1, 'old'), row(2, 'new'), row(3, 'old')));
  const successive = await server.sendMapped(long(row(1, 'old'), row(2, 'new')));

  const both = '"level" at "old" and "level" at "new" are both mapped to "level" at "alder"';
  expect([interleaved.status, interleaved.body.detail]).toEqual([
    400,
    expect.stringContaining(both),
  ]);
  expect(successive.body).toMatchObject({
    series: [{ points: 2 }],
    warnings: [expect.stringContaining(both)],
  });
});

describe('on one server', () => {
  const server = sharedServer();
  const flags = [to('A', 0), to('P', 3), to('e', 5), to(1, 6), to('140', 7), to('unchecked', 4)];
  const time = (i) => `2024-03-01T0${i}:00:00Z`;
  const each = (codes, point) => codes.map(point).join('');
  const tvp = (metadata, i) =>
    `<point><MeasurementTVP><time>${time(i)}</time><value>1</value><metadata><TVPMeasurementMetadata>${metadata}</TVPMeasurementMetadata></metadata></MeasurementTVP></point>`;
  const codes = ['P', 1, 140, 2];

  test.each([
    ['a table', `time,level,flag\n${each(codes, (code, i) => `${time(i)},1,${code}\n`)}`],
    ['JSON', { series: [{ points: codes.map((flag, i) => ({ time: time(i), value: 1, flag })) }] }],
    [
      'PI-XML',
      `<TimeSeries><timeZone/><series><header/>${each(codes, (code, i) => `<event date="2024-03-01" time="0${i}:00:00" value="1" flag="${code}"/>`)}</series></TimeSeries>`,
    ],
    [
      'WaterML 2.0',
      `<MeasurementTimeseries xmlns="http://www.opengis.net/waterml/2.0" xmlns:xlink="http://www.w3.org/1999/xlink">${each(
        [
          '<qualifier xlink:title="Provisional"><Category><value>P</value></Category></qualifier>',
          '<quality xlink:href="http://example.org/quality/1"/><qualifier xlink:title="A"/>',
          '<qualifier xlink:title="140"/>',
          '<quality xlink:href="http://example.org/quality/estimate"/>',
        ],
        tvp,
      )}</MeasurementTimeseries>`,
    ],
    [
      'WaterML 1.1',
      `<timeSeriesResponse><timeSeries><values>${each(['A P', 'e,1', '140', '2'], (code, i) => `<value dateTime="${time(i)}" qualifiers="${code}">1</value>`)}</values></timeSeries></timeSeriesResponse>`,
    ],
    [
      'USGS JSON',
      {
        value: {
          queryInfo: {},
          timeSeries: [
            {
              values: [
                {
                  value: codes.map((code, i) => ({
                    dateTime: time(i),
                    value: '1',
                    qualifiers: ['A', `${code}`],
                  })),
                },
              ],
            },
          ],
        },
      },
    ],
  ])('flag codes are mapped in %s', async (location, body) => {
    await server.put('/v1/mappings/flags', { flags });

    await server.upload(body, { mapping: 'flags', location, parameter: 'level' });

    const [{ points }] = await server.read({ location });
    expect(points.map(({ flag }) => flag)).toEqual([3, 6, 7, 2]);
  });

  test.each([
    `time,level,flag\n${T},1,X`,
    { series: [{ parameter: 'level', points: [{ time: T, value: 1, flag: 'X' }] }] },
  ])('a code that is neither listed nor a PI flag is refused by name', async (body) => {
    await server.put('/v1/mappings/flags', { flags });

    const sending = server.upload(body, { mapping: 'flags', location: 'a' });

    await expect(sending).rejects.toThrow(/400.*X.* is not a flag/);
  });

  test('an unknown mapping is 404', async () => {
    await expect(server.upload(long(), { mapping: 'nothing' })).rejects.toThrow(/404.*nothing/);
  });

  test.each([
    [{ flags: [to(1, 0), to('1', 3)] }, 'flags[1].external'],
    [{ units: [to('F', 'degC', { factor: 0 })] }, 'units[0].factor'],
    [{ options: { column: ['Pool'] } }, 'column'],
  ])('%j is not stored', async (body, path) => {
    const answer = await server.send('PUT', '/v1/mappings/bad', { body });

    expect([answer.status, answer.body.errors[0].path]).toEqual([400, path]);
  });
});
