import fc from 'fast-check';
import { beforeAll, expect, test } from 'vitest';
import * as examples from '../../src/http/rest/examples.ts';
import { loadAlder } from '../support/alder.ts';
import { sharedServer } from '../support/server.ts';

const server = sharedServer();
let operations;

beforeAll(async () => {
  await loadAlder(server);
  const { paths } = await server.get('/openapi.json');
  operations = Object.entries(paths)
    .filter(([path]) => path.startsWith('/v1/'))
    .flatMap(([path, methods]) =>
      Object.entries(methods).map(([method, { parameters }]) => ({
        method: method.toUpperCase(),
        path,
        names: parameters.filter((parameter) => parameter.in === 'query').map(({ name }) => name),
      })),
    );
});

const TEXTS = [
  ...[
    '',
    ' ',
    '\0',
    'a\0b',
    '__proto__',
    'constructor',
    "'",
    '%',
    'x'.repeat(300),
    'alder',
    'level',
  ],
  ...[
    '0',
    '-1',
    '1',
    '2',
    '1e999',
    '99999999999999999999',
    'true',
    'none',
    'all',
    'now',
    'max',
    'ft',
  ],
  ...['0001-01-01T00:00:00Z', '9999-12-31T23:59:59.999Z', '0001-01-01', '9999-12-31', '2024-03-01'],
  ...['P9000Y', '-P9000Y', 'P1M', 'PT1H', 'P3000000D', '+14:00', '-12:00', 'Pacific/Apia'],
  ...['csv', 'pi-xml', 'waterml2', 'balance.inflow'],
];
const JSON_VALUES = [
  ...TEXTS,
  null,
  true,
  0,
  -1,
  1e308,
  5e-324,
  '\ud800',
  [],
  [[]],
  [null],
  {},
  { a: 1 },
];

/** `value` with one of its parts, the `place`th in reading order, replaced. */
function damaged(value, place, replacement) {
  let parts = 0;
  JSON.stringify(value, (_, part) => (parts++, part));
  let seen = 0;
  return JSON.stringify(value, (_, part) => (seen++ === place % parts ? replacement : part));
}

function bodyFor({ method, path }) {
  if (method === 'GET' || method === 'DELETE') return undefined;
  const name = path.split('/')[2];
  return examples[name] ?? examples[name.slice(0, -1)] ?? examples.correction;
}

test('no odd parameter, id or field gives a server error', async () => {
  const requests = fc.record({
    operation: fc.constantFrom(
      ...operations,
      ...operations.filter(({ names }) => names.length > 5),
    ),
    id: fc.oneof(fc.constantFrom('alder', '1'), fc.constantFrom(...TEXTS)),
    pairs: fc.array(fc.tuple(fc.nat(), fc.constantFrom(...TEXTS)), { maxLength: 2 }),
    damage: fc.tuple(fc.nat(), fc.constantFrom(...JSON_VALUES)),
  });
  await fc.assert(
    fc.asyncProperty(requests, async ({ operation, id, pairs, damage }) => {
      const { method, path, names } = operation;
      const named =
        names.length > 0 ? pairs.map(([i, text]) => [names[i % names.length], text]) : [];
      const example = bodyFor(operation);
      // A dry run keeps odd times out of the record, where an hourly step would give millions of rows.
      const dryRun = names.includes('dryRun') ? { dryRun: true } : {};

      const { status, text } = await server.send(
        method,
        path.replace('{id}', encodeURIComponent(id)),
        {
          query: { ...Object.fromEntries(named), ...dryRun },
          body: example && damaged(example, ...damage),
        },
      );

      expect(status, text).toBeLessThan(500);
    }),
    { numRuns: Number(process.env.TEST_RUNS ?? 1500) },
  );
});

test.for([
  ['GET', '/v1/locations/%E0%A4%A', {}, 400],
  ['GET', '/v1/nothing', {}, 404],
  ['PUT', '/v1/locations/a', {}, 400],
  ['PUT', '/v1/locations/a', { body: '{"name": ' }, 400],
  ['PUT', '/v1/locations/a', { body: '['.repeat(100_000) + ']'.repeat(100_000) }, 400],
  ['PUT', '/v1/locations/a', { body: Buffer.of(0xff, 0xfe, 0xfd) }, 400],
  [
    'POST',
    '/v1/observations',
    { body: 'cut', headers: { 'content-type': 'multipart/form-data; boundary=x' } },
    400,
  ],
])('%s %s is answered with a problem document (%#)', async ([method, path, options, status]) => {
  const answer = await server.send(method, path, options);

  expect(answer).toMatchObject({ status, body: { status, detail: expect.any(String) } });
});
