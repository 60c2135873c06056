import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import SwaggerParser from '@apidevtools/swagger-parser';
import Ajv from 'ajv';
import { beforeAll, describe, expect, test } from 'vitest';
import { LATE, loadNetwork, OBSERVATIONS, ODD_IDS } from '../http/edr/network.ts';
import { sharedServer } from '../support/server.ts';
import { referenceJson, referenceText } from './reference.ts';

const MODEL_URL = 'http://127.0.0.1:8080';
const NOT_COMPUTED_YET = 'balance.inflow.smooth';
const ADDED_QUERIES = ['items', 'instances'];
const ADDED_LINK = 'items';

const withoutKeys = (object, keys) =>
  Object.fromEntries(Object.entries(object).filter(([key]) => !keys.includes(key)));

/** The wording of a description is free. */
const read = (text, change) =>
  JSON.parse(text, (key, value) => (key === 'description' ? typeof value : change(key, value)));

const modelOf = (text) =>
  read(text, (key, value) => {
    if (key === 'parameter_names') return withoutKeys(value, [NOT_COMPUTED_YET]);
    return key === 'parameter-name' ? value.filter((name) => name !== NOT_COMPUTED_YET) : value;
  });

const answerOf = (text) =>
  read(text, (key, value) => {
    if (key === 'data_queries') return withoutKeys(value, ADDED_QUERIES);
    return key === 'links' ? value.filter(({ rel }) => rel !== ADDED_LINK) : value;
  });

describe('with the data of the model answers', () => {
  const server = sharedServer();
  beforeAll(async () => {
    for (const { method, path, body } of referenceJson('ogc/model/state.json')) {
      await server[method.toLowerCase()](path, body);
    }
  });
  const requests = referenceJson('ogc/model/index.json').filter(({ get }) => /^\/edr/.test(get));

  test('six requests are for this door', () => expect(requests).toHaveLength(6));

  test.each(requests)('$get is answered as shown', async ({ get, status, answer }) => {
    const actual = await server.send('GET', get);

    expect(actual.status).toBe(status);
    expect(answerOf(actual.text.replaceAll(server.url, MODEL_URL))).toEqual(
      modelOf(referenceText('ogc/model', answer)),
    );
  });

  test('the API definition is valid OpenAPI 3.0', async () => {
    const definition = await server.get('/edr/api');
    const options = { resolve: { external: false } };
    const ids = Object.values(definition.paths).map(({ get }) => get.operationId);

    expect(new Set(ids).size).toBe(ids.length);
    expect((await SwaggerParser.validate(definition, options)).openapi).toMatch(/^3\.0\./);
  });

  test('OWSLib reads the conformance classes, the collection and its items', async () => {
    const script = `
import json, sys
from owslib.ogcapi.features import Features
edr = Features(sys.argv[1])
print(json.dumps({
    'conformsTo': edr.conformance()['conformsTo'],
    'openapi': edr.api()['openapi'],
    'collections': [c['id'] for c in edr.collections()['collections']],
    'unit': edr.collection('observations')['parameter_names']['balance.inflow']['unit']['symbol'],
    'items': [f['id'] for f in edr.collection_items('observations', bbox=[-9, 40, -8, 41])['features']],
    'label': edr.collection_item('observations', 'alder')['properties']['label'],
}))`;
    const python = ['-c', script, `${server.url}/edr`];
    const { stdout } = await promisify(execFile)('/usr/bin/python3', python);

    expect(JSON.parse(stdout)).toEqual({
      ...referenceJson('ogc/model/edr/conformance.json'),
      openapi: '3.0.3',
      collections: ['observations'],
      unit: 'm3/s',
      items: ['alder'],
      label: 'Alder Dam',
    });
  });
});

describe('CoverageJSON', () => {
  const server = sharedServer();
  const passes = new Ajv({ strictTypes: false }).compile(
    referenceJson('ogc/covjson/coveragejson.json'),
  );
  const world = 'coords=POLYGON((-180 -90,180 -90,180 90,-180 90,-180 -90))';
  beforeAll(async () => {
    await loadNetwork(server);
    const points = [{ time: LATE, value: 1 }];
    const mean = { location: 'cedar', parameter: 'level', interpolation: 'mean', points };
    await server.upload({ series: [mean] });
  });

  test.each([
    ...['alder', 'birch', ...ODD_IDS].map((id) => `locations/${encodeURIComponent(id)}`),
    'locations/birch?datetime=2024-03-01T09:00:00Z',
    'locations/alder?parameter-name=inflow,level',
    'position?coords=MULTIPOINT((-8 40),(100 0))',
    'radius?coords=POINT(-8 40)&within=200&within-units=km',
    `area?${world}`,
    `area?${world}&flags=true`,
    `instances/${LATE}/area?${world}`,
  ])('of %s passes the schema, and its shapes are true', async (path) => {
    const answer = await server.get(`${OBSERVATIONS}/${path}`);

    expect(passes(answer), JSON.stringify(passes.errors)).toBe(true);
    for (const { domain, ranges } of answer.coverages) {
      const { length } = domain.axes.t.values;
      for (const { shape, values } of Object.values(ranges)) {
        expect([...shape, values.length]).toEqual([length, length]);
      }
    }
  });

  test('with a time axis of start and stop would not pass', async () => {
    const answer = await server.get(`${OBSERVATIONS}/locations/birch`);
    answer.coverages[0].domain.axes.t = { start: LATE, stop: LATE, num: 1 };
    expect(passes(answer)).toBe(false);
  });
});
