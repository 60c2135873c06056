import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { beforeAll, describe, expect, test } from 'vitest';
import { series } from '../support/alder.ts';
import { TOKEN } from '../support/client.ts';
import { sharedServer } from '../support/server.ts';
import { loadReservoir } from './reservoirs.ts';

// Debian's python3-owslib is installed for this interpreter.
const PYTHON = '/usr/bin/python3';
const CLIENT = fileURLToPath(new URL('owslib_client.py', import.meta.url));
const OTHER = 'Đắk Drinh <A&B>';

const server = sharedServer({ readAccess: 'token' });
let found;

beforeAll(async () => {
  await server.put('/v1/locations/shasta', { latitude: 40.718, longitude: -122.42 });
  await loadReservoir(server, 'shasta');
  // Offerings without an area, and without a period, must not trouble the client.
  const components = [{ id: 'unused', type: 'pump' }];
  await server.put(`/v1/reservoirs/${encodeURIComponent(OTHER)}`, { components });
  const gauge = series('opening', { '06:00': 1 }, { location: OTHER, qualifiers: ['gate'] });
  await server.upload({ series: [gauge] });
  const options = { maxBuffer: 64 << 20, env: { ...process.env, no_proxy: '127.0.0.1' } };
  const { stdout } = await promisify(execFile)(PYTHON, [CLIENT, server.url, TOKEN], options);
  found = JSON.parse(stdout);
});

describe.each(['sos', 'fews'])('OWSLib on the %s door', (door) => {
  test('reads the capabilities, the features and a sensor description', () => {
    expect(found[door]).toMatchObject({
      title: 'Forebay',
      listed: ['shasta', OTHER],
      features: ['shasta', OTHER],
      sensor: ['default'],
    });
  });

  test("reads Shasta's computed inflow as the REST API gives it", async () => {
    const [rest] = await server.read({ location: 'shasta', parameter: 'balance.inflow' });
    const points = rest.points.map(({ time, value }) => [Date.parse(time), value]);
    expect(points.length).toBeGreaterThan(300);
    const ids = ['shasta', 'balance.inflow', 'default'];
    expect(found[door].series).toEqual([{ ids, unit: 'm3/s', points }]);
  });

  test('raises the cause of a refusal', () => {
    expect(found[door].refusal).toMatch(/InvalidParameterValue[^]*Did you mean .*shasta/);
  });
});

test("OWSLib reads an offering's true extent", async () => {
  const { items } = await server.get('/v1/series', { location: 'shasta' });
  const lasts = items.filter(({ qualifiers }) => qualifiers.length === 0).map(({ last }) => last);
  expect(found.sos.offering).toEqual({
    box: [-122.42, 40.718, -122.42, 40.718],
    properties: expect.arrayContaining(['balance.inflow']),
    end: Math.max(...lasts.map(Date.parse)),
  });
});
