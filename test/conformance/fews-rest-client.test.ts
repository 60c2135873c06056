import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { PiWebserviceProvider } from '@deltares/fews-pi-requests';
import { beforeAll, expect, test } from 'vitest';
import { loadExample } from '../../src/services/example/load.ts';
import { newServer, sharedServer } from '../support/server.ts';
import { referenceBytes } from './reference.ts';
import { loadReservoir } from './reservoirs.ts';

const server = sharedServer();
const JSON_FORMAT = { documentFormat: 'PI_JSON' };
let client;

beforeAll(async () => {
  await server.put('/v1/locations/shasta', { latitude: 40.718, longitude: -122.42 });
  await loadReservoir(server, 'shasta');
  await server.upload(referenceBytes('fews/samples/made-member-ids.xml'));
  client = new PiWebserviceProvider(`${server.url}/FewsWebServices`);
});

const fromEvents = ({ header, events }) =>
  events.map(({ date, time, value, flag }) => [
    `${date}T${time}Z`,
    value === header.missVal ? null : Number(value),
    Number(flag),
  ]);
const fromPoints = ({ points }) => points.map(({ time, value, flag }) => [time, value, flag]);

test('fews-pi-requests reads the locations and parameters of the REST API', async () => {
  const { locations } = await client.getLocations(JSON_FORMAT);
  const { timeSeriesParameters } = await client.getParameters(JSON_FORMAT);

  expect(locations.map(({ locationId }) => locationId)).toEqual(
    (await server.get('/v1/locations')).items.map(({ id }) => id),
  );
  expect(locations.at(-1)).toMatchObject({ locationId: 'shasta', x: '-122.42', y: '40.718' });
  expect(timeSeriesParameters.map(({ id, unit }) => [id, unit])).toEqual(
    (await server.get('/v1/parameters')).items.map(({ id, unit }) => [id, unit]),
  );
});

test("it reads Shasta's computed inflow as the REST API gives it", async () => {
  const [rest] = await server.read({ location: 'shasta', parameter: 'balance.inflow' });

  const { timeSeries } = await client.getTimeSeries({
    locationIds: 'shasta',
    parameterIds: 'balance.inflow',
    startTime: rest.points[0].time,
    endTime: rest.points.at(-1).time,
  });

  expect(rest.points.length).toBeGreaterThan(300);
  expect(timeSeries.map(fromEvents)).toEqual([fromPoints(rest)]);
  expect(timeSeries[0].header).toMatchObject({ type: 'mean', units: 'm3/s' });
});

test('it reads an ensemble forecast as the REST API gives it', async () => {
  const rest = await server.read({ issuedAt: 'latest' });

  const { timeSeries } = await client.getTimeSeries({
    ensembleId: rest[0].ensemble,
    startForecastTime: rest[0].issuedAt,
    showEnsembleMemberIds: true,
  });

  expect(rest.length).toBeGreaterThan(1);
  expect(timeSeries.map(fromEvents)).toEqual(rest.map(fromPoints));
  expect(timeSeries.map(({ header }) => header.ensembleMemberId)).toEqual(
    rest.map(({ member }) => member),
  );
});

test('it reads the version, the zone, the flags and the time steps', async () => {
  expect((await client.getVersion()).version.implementation).toMatch(/^Forebay \d/);
  expect(await client.getTimeZoneId()).toBe('GMT');
  expect((await client.getFlags()).flags[9].name).toBe('original missing');
  expect((await client.getTimeSteps({})).timeSteps).not.toEqual([]);
});

test("the snippet in the docs prints the example's inflow", async () => {
  const own = await newServer();
  await loadExample(own.store, Date.now());
  const [, snippet] = /^```js\n([^]*?)^```/m.exec(readFileSync('docs/fews.md', 'utf8'));
  const script = snippet.replace('http://127.0.0.1:8080', own.url);

  const { stdout } = await promisify(execFile)(process.execPath, [
    '--input-type=module',
    '-e',
    script,
  ]);

  expect(stdout.match(/^\d{4}-\d\d-\d\d \d\d:00:00 -?[\d.]+ m3\/s$/gm).length).toBeGreaterThan(20);
});
