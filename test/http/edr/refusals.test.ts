import fc from 'fast-check';
import { beforeAll, expect, test } from 'vitest';
import { TOKEN } from '../../support/client.ts';
import { sharedServer } from '../../support/server.ts';
import { LATE, loadNetwork, OBSERVATIONS } from './network.ts';

const server = sharedServer({ readAccess: 'token' });
beforeAll(() => loadNetwork(server));

const POINT = 'coords=POINT(-8 40)';

test.each([
  ...['position', 'position?coords=', 'area', 'area?coords='].map((p) => [p, 400, 'required']),
  ['position?coords=POINT()', 400, 'coords'],
  ['area?coords=POLYGON()', 400, 'coords'],
  [`area?${POINT}`, 400, 'POLYGON'],
  [`position?${POINT}&coords=POINT(0 0)`, 400, 'twice'],
  [`position?${POINT}&z=2`, 400, 'vertical'],
  [`position?${POINT}&crs=EPSG:4326`, 400, 'CRS84'],
  [`position?${POINT}&f=NetCDF`, 400, 'CoverageJSON'],
  [`radius?${POINT}&within=5`, 400, 'within-units'],
  [`radius?${POINT}&within=5&within-units=mi`, 400, 'within-units'],
  [`radius?${POINT}&within=-5&within-units=km`, 400, 'at least 0'],
  ['area?coords=POLYGON((0 0,1 0,1 1,0 0))&resolution-x=10', 400, 'grid'],
  ['locations/alder?datetime=2024-02-30T00:00:00Z', 400, 'datetime'],
  ['locations/alder?datetime=2024-03-02/2024-03-01', 400, 'starts before'],
  ['locations/alder?parameter-name=level,levl', 400, 'Did you mean "level"'],
  ['locations/alder?member=1', 400, 'instances'],
  ['locations?bbox=1,2,3', 400, 'west,south'],
  ['items?bbox=0,0,1,1&bbox-crs=EPSG:3857', 400, 'CRS84'],
  ['items?limit=0', 400, 'limit'],
  ['locations/aldr', 404, 'Did you mean "alder"'],
  ['locations/unmapped', 404, 'no coordinates'],
  ['items/%00', 404, 'no location'],
  ['instances/2020-01-01T00:00:00Z/locations', 404, 'no instance'],
  ['instances/yesterday', 404, 'no instance'],
  ['cube', 404, 'no route'],
  ['../rivers', 404, 'no route'],
])('%s is %d, with a word on %s', async (path, status, text) => {
  const answer = await server.send('GET', `${OBSERVATIONS}/${path}`);

  expect(answer.status).toBe(status);
  expect(answer.body).toEqual({
    code: status === 400 ? 'BadRequest' : 'NotFound',
    description: expect.stringContaining(text),
  });
});

test('a request without a token is offered Basic and Bearer, and Basic works', async () => {
  const refused = await server.send('GET', '/edr', { anonymous: true });
  const headers = { authorization: `Basic ${btoa(`x:${TOKEN}`)}` };

  expect(refused).toMatchObject({ status: 401, body: { code: 'Unauthorized' } });
  expect(refused.headers.get('www-authenticate')).toMatch(/^Basic .*, Bearer /);
  expect((await server.send('GET', '/edr', { headers })).status).toBe(200);
});

test('no damaged request makes the server fail', async () => {
  const requests = [
    'locations/a,b?parameter-name=a,b,level&datetime=2024-03-01T06:00:00Z/..&flags=true',
    'position?coords=MULTIPOINT((-8 40),(1e1 .5))&f=GeoJSON',
    `radius?${POINT}&within=1e3&within-units=km&f=csv`,
    'area?coords=MULTIPOLYGON(((-9 39,-6 39,-8 43,-9 39),(0 0,1 0,1 1,0 0)))',
    'items?bbox=-9,39,-6,42&limit=2&offset=1&datetime=../9999-12-31',
    `instances/${LATE}/locations/alder?ensemble=gefs&member=1,2`,
  ];
  const pieces = [...'(),/&=+-.09e@|\\ é', '', '%00', '%ff', '%2F', '1e999', '9'.repeat(400)];
  const edit = fc.tuple(fc.nat(), fc.nat(3), fc.constantFrom(...pieces, '__proto__'));
  const statuses = new Set();
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(...requests),
      fc.array(edit, { minLength: 1, maxLength: 3 }),
      async (request, edits) => {
        const damaged = edits.reduce((text, [place, cut, piece]) => {
          const at = place % text.length;
          return text.slice(0, at) + piece + text.slice(at + cut);
        }, request);
        const { status } = await server.send('GET', `${OBSERVATIONS}/${damaged}`);
        statuses.add(status);
        expect(status, damaged).toBeLessThan(500);
      },
    ),
    { numRuns: 300 },
  );
  expect([...statuses]).toEqual(expect.arrayContaining([200, 400, 404]));
});
