import { beforeAll, expect, test } from 'vitest';
import { at, series } from '../../support/alder.ts';
import { TOKEN } from '../../support/client.ts';
import { newServer, sharedServer } from '../../support/server.ts';
import { BASE, doorOf, during, formOf, loadRiver, piXml } from './door.ts';

const server = sharedServer();
const door = doorOf(server);
beforeAll(() => loadRiver(server));

const NOON = { from: at('12:00'), to: at('12:00') };
const atNoon = async (location, parameter = 'stage') =>
  (await server.read({ location, parameter, ...NOON })).flatMap(({ points }) => points);

test('a form is stored, and answered with the line that clients look for', async () => {
  const { status, text } = await door.post(formOf(piXml({ location: 'Đắk + 100%' })));

  expect(status).toBe(200);
  expect(text).toMatch(/<Diag xmlns="http:\/\/www.wldelft.nl\/fews\/PI" [^>]*version="1.2">/);
  expect(text).toContain(
    '<line level="3" description="Import.info: 1 time series imported, 0 time series rejected"/>',
  );
  expect(await atNoon('Đắk + 100%')).toEqual([{ time: at('12:00'), value: 102.5, flag: 1 }]);
});

test.each([
  ['in a field', 'piTimeSeriesXmlContent='],
  ['as the whole body', ''],
])('a document that is not encoded is taken as it is, %s', async (how, start) => {
  await door.post(start + piXml({ location: `a+b &amp; c=%41 ${how}` }));

  expect(await atNoon(`a+b & c=%41 ${how}`)).toMatchObject([{ value: 102.5 }]);
});

test('convertDatum subtracts the elevation, also on the path without its slash', async () => {
  const query = { convertDatum: 'True', filterId: 'All' };

  await server.post(`${BASE}timeseries`, formOf(piXml()), query);

  expect(await atNoon('weir')).toMatchObject([{ value: 2.5 }]);
});

test('what a reader passes over is a warning line', async () => {
  const after = '<thresholds><highLevelThreshold id="a" value="1"/></thresholds>';

  const { text } = await door.post(formOf(piXml({ location: 'warned', after })));

  expect(text).toMatch(/<line level="2" description="[^"]*thresholds/);
});

test.each([
  ['PI_XML', 'piTimeSeriesXmlContent'],
  ['PI_JSON', 'piTimeSeriesJsonContent'],
])('%s that was read here is posted back as the same series', async (documentFormat, field) => {
  const own = await newServer();
  await loadRiver(own);
  await own.upload({ series: [series('power', { '01:00': 1 }, { source: 's'.repeat(70) })] });
  const query = { parameterIds: ['opening', 'inflow', 'power'], showEnsembleMemberIds: true };
  const before = [await own.get('/v1/series'), await own.get('/v1/writes')];
  const { text } = await own.send('GET', `${BASE}/timeseries`, {
    query: { ...query, ...during('00:00', '23:00'), documentFormat },
  });

  const answer = await doorOf(own).post(formOf(text, field));

  expect(answer.text).toContain('9 time series imported');
  expect([await own.get('/v1/series'), await own.get('/v1/writes')]).toEqual(before);
});

test('filterId takes new series that join the filter, and refuses all with an outsider', async () => {
  await server.put('/v1/filters/stages', { series: [{ parameters: ['stage'] }] });
  const query = { filterId: 'stages' };

  const joined = await door.post(formOf(piXml({ location: 'new' })), query);
  const outside = await door.post(formOf(piXml({ location: 'no', parameter: 'level' })), query);

  expect([joined.status, outside.status]).toEqual([200, 400]);
  expect(outside.text).toMatch(/^"level" at "no" is not in the filter "stages"/);
  expect((await server.send('GET', '/v1/locations/no')).status).toBe(404);
});

test.each([
  ['no body', undefined, /0 documents/],
  ['two documents', `${formOf(piXml())}&${formOf('{}', 'piTimeSeriesJsonContent')}`, /2 documents/],
  ['an option in the form', `convertDatum=true&${formOf(piXml())}`, /"convertDatum" is not read/],
  ['a table', formOf('time,level\n2024-03-01T00:00Z,1'), /neither PI-XML nor PI-JSON/],
  ['a bad value', formOf(piXml().replace('1.025e+2', '1,5')), /^Line 5: .*1,5/],
  [
    'a computed series',
    formOf(piXml({ location: 'alder', parameter: 'balance.inflow' })),
    /read-only/,
  ],
])('%s gets 400, since Delft-FEWS reads no error under 200', async (_, body, text) => {
  expect(await door.post(body)).toMatchObject({ status: 400, text: expect.stringMatching(text) });
});

test('a post without a token is challenged for Basic, and passes with it', async () => {
  const authorization = `Basic ${btoa(`fews:${TOKEN}`)}`;
  const body = formOf(piXml({ location: 'basic' }));

  const refused = await door.post(body, {}, { anonymous: true });
  const passed = await door.post(body, {}, { headers: { authorization } });

  expect([refused.status, passed.status]).toEqual([401, 200]);
  expect(refused.headers.get('www-authenticate')).toMatch(/^Basic realm=.*Bearer realm=/);
  expect(refused.headers.get('content-type')).toMatch(/^text\/plain/);
});
