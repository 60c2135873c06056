import { afterAll, beforeAll, onTestFinished } from 'vitest';
import { buildApp } from '../../src/http/app.ts';
import { createServices } from '../../src/services/services.ts';
import { openStore } from '../../src/store/store.ts';
import { clientOf, TOKEN } from './client.ts';
import { newDatabase } from './database.ts';

/** Forebay on a new database and a free loopback port, with a client that holds the token. */
async function start({ connection: given, ...overrides }) {
  const connection = given ?? (await newDatabase());
  const settings = { host: '127.0.0.1', uploadLimit: 64 << 20, adminToken: TOKEN, ...overrides };
  const store = await openStore(connection);
  const app = await buildApp(createServices(store, settings), settings, { level: 'error' });
  const url = await app.listen({ host: '127.0.0.1', port: 0 });
  const close = async () => {
    app.server.closeAllConnections();
    await app.close();
    await store.close();
  };
  return { ...clientOf(url), app, store, connection, close };
}

/** A server for one test. */
export async function newServer(settings = {}) {
  const server = await start(settings);
  onTestFinished(server.close);
  return server;
}

/** A server that the tests of a file, or of a `describe`, share. */
export function sharedServer(settings = {}) {
  const server = {};
  beforeAll(async () => void Object.assign(server, await start(settings)));
  afterAll(() => server.close?.());
  return server;
}
