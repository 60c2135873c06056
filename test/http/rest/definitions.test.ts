import { expect, test } from 'vitest';
import { alder, loadAlder, momentOf, series } from '../../support/alder.ts';
import { newServer, sharedServer } from '../../support/server.ts';

const shared = sharedServer();

test.for([
  '01646500',
  'Đắk Drinh <A&B>',
  'https://example.org/a?b=1#c',
  "50% 'x'; --",
  '💧'.repeat(256),
])('the id %j is kept as it is', async (id) => {
  const path = `/v1/locations/${encodeURIComponent(id)}`;

  const created = await shared.send('PUT', path, { body: { name: id } });

  expect(created.status).toBe(201);
  expect(await shared.get(path)).toEqual({ id, name: id });
});

test('what GET gives can be sent back, and then changes nothing', async () => {
  const server = await newServer();
  await server.put('/v1/reservoirs/alder', alder);

  const body = await server.get('/v1/reservoirs/alder');
  const again = await server.send('PUT', '/v1/reservoirs/alder', { body });

  expect(again).toMatchObject({ status: 200, body });
  expect((await server.get('/v1/writes')).items).toHaveLength(1);
});

test('If-Match lets only one of two editors through', async () => {
  const path = '/v1/locations/edited';
  const etag = (await shared.send('PUT', path, { body: {} })).headers.get('etag');

  const edits = await Promise.all(
    ['a', 'b'].map((name) =>
      shared.send('PUT', path, { body: { name }, headers: { 'if-match': etag } }),
    ),
  );
  const ifNew = await shared.send('PUT', path, { body: {}, headers: { 'if-none-match': '*' } });

  expect(edits.map(({ status }) => status).sort()).toEqual([200, 412]);
  expect(ifNew.status).toBe(412);
});

test('earlier and deleted versions can be read with asOf', async () => {
  const server = await newServer();
  await server.put('/v1/locations/a', { name: 'First' });
  const asOf = await momentOf(server);
  await server.put('/v1/locations/a', { name: 'Second' });
  await server.send('DELETE', '/v1/locations/a');

  expect((await server.send('GET', '/v1/locations/a')).status).toBe(404);
  expect(await server.get('/v1/locations/a', { asOf })).toEqual({ id: 'a', name: 'First' });
  expect((await server.get('/v1/locations', { asOf: '2000-01-01T00:00:00Z' })).items).toEqual([]);
});

test('following `next` lists everything once', async () => {
  const all = (await shared.get('/v1/parameters')).items;

  const paged = [];
  for (let link = `${shared.url}/v1/parameters?limit=3`; link;) {
    const { items, next } = await shared.get(link.slice(shared.url.length));
    paged.push(...items);
    link = next;
  }

  expect(paged).toEqual(all);
  expect(all).toContainEqual({ id: 'opening', unit: 'm', interpolation: 'step', usesDatum: false });
});

const gate = { id: 'gate', type: 'gated-spillway', elevation: 106, width: 4 };

test.for([
  [
    'reservoirs',
    { storageCurves: [{ level: [1, 2, 3], storage: [0, 9, 5] }] },
    'storageCurves[0].storage[2]',
  ],
  [
    'reservoirs',
    { components: [{ ...gate, width: -4 }] },
    'components[0].width',
    /above 0, but is -4/,
  ],
  ['reservoirs', { components: [gate, gate] }, 'components[1].id', /repeated/],
  ['reservoirs', { component: [] }, 'component', /Did you mean "components"/],
  ['reservoirs', { inputs: { level: { parameter: 'balance.storage' } } }, 'inputs.level', /itself/],
  ['locations', { id: 'another' }, 'id', /"bad"/],
  ['locations', { timeZone: 'Europe/Lisboa' }, 'timeZone', /IANA/],
  ['locations', { latitude: 40 }, 'longitude', /both/],
  ['locations', { name: 'a\0b' }, 'name', /control/],
  ['locations', { parent: 'nowhere' }, 'parent', /no location "nowhere"/],
  ['locations', { parent: 'bad' }, 'parent', /itself/],
  ['parameters', { unit: 'm', displayUnit: 'cfs' }, 'displayUnit', /cannot be converted/],
])('PUT /%s with %j is refused at %s', async ([kind, body, path, cause = /./]) => {
  const answer = await shared.send('PUT', `/v1/${kind}/bad`, { body });

  expect(answer.status).toBe(400);
  expect(answer.headers.get('content-type')).toMatch('application/problem+json');
  expect(answer.body.errors).toEqual([{ path, message: expect.stringMatching(cause) }]);
  expect((await shared.send('GET', '/v1/locations/bad')).status).toBe(404);
});

test("a reservoir's location follows its name and zone until it is given its own", async () => {
  const server = await newServer();
  await server.put('/v1/reservoirs/a', { name: 'One', timeZone: '+01:00' });
  await server.put('/v1/locations/a', { name: 'Gauge', timeZone: '+01:00', elevation: 3 });

  await server.put('/v1/reservoirs/a', { name: 'Two', timeZone: '+02:00' });

  expect(await server.get('/v1/locations/a')).toEqual({
    id: 'a',
    name: 'Gauge',
    timeZone: '+02:00',
    elevation: 3,
  });
});

test('the unit of a parameter can change only while it has no data', async () => {
  const server = await newServer();
  await server.put('/v1/parameters/level', { unit: 'ft' });
  await server.upload({ series: [series('level', { '06:00': 1 })] });

  const answer = await server.send('PUT', '/v1/parameters/level', { body: { unit: 'm' } });

  expect(answer).toMatchObject({
    status: 409,
    body: { detail: expect.stringMatching(/has data/) },
  });
});

test('what is in use cannot be deleted, and the answer names its user', async () => {
  const server = await newServer();
  await loadAlder(server);
  const input = { location: 'alder', parameter: 'balance.outflow' };
  await server.put('/v1/reservoirs/below', { components: [{ id: 'in', type: 'measured', input }] });
  await server.put('/v1/locations/pier', { parent: 'below' });
  const refusal = async (path) => {
    const { status, body } = await server.send('DELETE', path);
    return `${status} ${body.detail}`;
  };

  expect(await refusal('/v1/reservoirs/alder')).toMatch(/^409 .*reservoir "below"/);
  expect(await refusal('/v1/locations/below')).toMatch(/^409 .*reservoir "below".*location "pier"/);
  expect(await refusal('/v1/parameters/level')).toMatch(/^409 .*series "level" at "alder"/);
  await server.put('/v1/parameters/power', { name: 'Renamed', unit: 'MW' });
  expect(await refusal('/v1/parameters/power')).toMatch(/^409 .*built in/);
  expect((await server.send('DELETE', '/v1/reservoirs/below')).status).toBe(204);
});

test('a cycle through other reservoirs is refused', async () => {
  const reading = (location) => ({
    components: [{ id: 'in', type: 'measured', input: { location, parameter: 'balance.outflow' } }],
  });
  await shared.put('/v1/reservoirs/a', reading('b'));
  await shared.put('/v1/reservoirs/b', reading('c'));

  const { body } = await shared.send('PUT', '/v1/reservoirs/c', { body: reading('a') });

  expect(body.detail).toMatch('"c" reads "a" reads "b" reads "c"');
});
