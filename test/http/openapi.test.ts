import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { sharedServer } from '../support/server.ts';

const server = sharedServer();
const document = JSON.parse(readFileSync('openapi/openapi.json', 'utf8'));

const resolved = (schema) => document.components.schemas[schema.$ref?.split('/').at(-1)] ?? schema;

test('openapi/openapi.json is current; `npm run openapi` renews it', async () => {
  expect(await server.get('/openapi.json')).toEqual(document);
});

test('every operation has a summary, an id, and its error answers', () => {
  for (const [path, methods] of Object.entries(document.paths)) {
    for (const operation of Object.values(methods)) {
      expect(Object.keys(operation), path).toEqual(
        expect.arrayContaining(['summary', 'operationId']),
      );
      if (path.startsWith('/v1/')) expect(operation.responses, path).toHaveProperty('400');
    }
  }
});

/** Sends a request, with the document's own example as its body, and checks the answer's shape. */
async function exercise(method, path, id, { type = 'application/json', query } = {}) {
  const { requestBody, responses } = document.paths[path][method];
  const content = requestBody?.content[type];
  const body = content && (content.example ?? resolved(content.schema).examples[0]);
  const answer = await server.send(method.toUpperCase(), path.replace('{id}', id), { body, query });

  const { schema } =
    responses[answer.status].content[answer.headers.get('content-type').split(';')[0]];
  const whole = JSON.stringify({ ...schema, $defs: document.components.schemas });
  z.fromJSONSchema(JSON.parse(whole.replaceAll('#/components/schemas/', '#/$defs/'))).parse(
    answer.body,
  );
  return answer;
}

test('the examples work, and the answers have the documented shapes', async () => {
  const requests = [
    ['put', '/v1/locations/{id}', 'alder'],
    ['put', '/v1/parameters/{id}', 'temperature'],
    ['put', '/v1/reservoirs/{id}', 'alder'],
    ['post', '/v1/observations'],
    ['post', '/v1/observations', '', { type: 'text/csv' }],
    ['post', '/v1/balance'],
    ['get', '/v1/reservoirs/{id}/balance', 'alder'],
    ...['observations', 'locations', 'parameters', 'reservoirs', 'series', 'writes'].map((list) => [
      'get',
      `/v1/${list}`,
    ]),
    ['patch', '/v1/series/{id}', '1'],
    [
      'delete',
      '/v1/observations',
      '',
      { query: { location: 'alder', from: '2024-01-01', to: 'now' } },
    ],
  ];
  for (const request of requests) {
    expect((await exercise(...request)).status, request.join(' ')).toBeLessThan(300);
  }
  expect((await exercise('get', '/v1/locations/{id}', 'nowhere')).status).toBe(404);
});
