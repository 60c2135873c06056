import { expect, test } from 'vitest';
import { TOKEN } from '../support/client.ts';
import { newServer, sharedServer } from '../support/server.ts';

const local = sharedServer();
const basic = (password) => `Basic ${Buffer.from(`anyone:${password}`).toString('base64')}`;

// `inject`, because fetch lets nobody choose the Host header.
const statusOf = async ({ app }, headers, url = '/v1/locations') =>
  (await app.inject({ url, headers: { host: 'localhost:8080', ...headers } })).statusCode;

test('every documented change is refused without a valid token', async () => {
  const { paths } = await local.get('/openapi.json');
  const changes = Object.entries(paths)
    .flatMap(([path, methods]) =>
      Object.keys(methods).map((method) => [method.toUpperCase(), path]),
    )
    .filter(
      ([method, path]) => method !== 'GET' && path.startsWith('/v1/') && path !== '/v1/balance',
    );

  expect(changes.length).toBeGreaterThanOrEqual(10);
  for (const [method, path] of changes) {
    for (const headers of [
      {},
      { authorization: 'Bearer wrong' },
      { authorization: basic('wrong') },
    ]) {
      const answer = await local.send(method, path.replace('{id}', 'x'), {
        headers,
        anonymous: true,
      });
      expect(answer.status, `${method} ${path}`).toBe(401);
      expect(answer.headers.get('www-authenticate')).toMatch('Bearer');
    }
  }
});

test('Basic makes a change, unless it comes from another site', async () => {
  const put = async (headers) =>
    (await local.send('PUT', '/v1/locations/a', { body: {}, headers })).status;

  expect(await put({ authorization: basic(TOKEN), origin: 'https://example.org' })).toBe(403);
  expect(await put({ authorization: basic(TOKEN), origin: 'null' })).toBe(403);
  expect(await put({ authorization: basic(TOKEN) })).toBe(201);
  expect(await put({ authorization: basic(TOKEN), origin: local.url })).toBe(200);
  expect(await put({ origin: 'https://example.org' })).toBe(200);
});

test.for([
  [{}, 200],
  [{ host: '[::1]:8080' }, 200],
  [{ host: 'example.org' }, 401],
  [{ host: '127.0.0.1.example.org' }, 401],
  [{ 'x-forwarded-for': '127.0.0.1' }, 401],
  [{ forwarded: 'for=127.0.0.1' }, 401],
  [{ authorization: 'Bearer wrong' }, 401],
  [{ host: 'example.org', authorization: `Bearer ${TOKEN}` }, 200],
])('by default, reading with %j gives %i', async ([headers, status]) => {
  expect(await statusOf(local, headers)).toBe(status);
});

test.for([
  [{ host: '0.0.0.0' }, 401],
  [{ publicUrl: 'https://example.org/forebay' }, 401],
  [{ readAccess: 'token' }, 401],
  [{ readAccess: 'public', host: '0.0.0.0' }, 200],
])('with the settings %j, a plain read gives %i', async ([settings, status]) => {
  const server = await newServer({ connection: local.connection, ...settings });

  expect(await statusOf(server)).toBe(status);
  expect(await statusOf(server, {}, '/metrics')).toBe(status);
  for (const open of ['/health', '/ready', '/openapi.json', '/docs']) {
    expect(await statusOf(server, {}, open), open).toBe(200);
  }
});

test('links start with the public address', async () => {
  const server = await newServer({
    connection: local.connection,
    publicUrl: 'https://example.org/forebay',
  });

  const { next } = await server.get('/v1/parameters', { limit: 1 });

  expect(next).toMatch('https://example.org/forebay/v1/parameters?limit=1&cursor=');
});
