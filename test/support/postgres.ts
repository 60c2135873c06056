import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startEmbedded } from '../../src/store/embedded/embedded.ts';

/** One embedded PostgreSQL for the whole run. Each test file makes its own databases in it. */
export default async function setup(project) {
  const folder = await mkdtemp(join(tmpdir(), 'forebay-test-'));
  const server = await startEmbedded(folder);
  project.provide('postgres', server.connection);
  return async () => {
    await server.stop();
    await rm(folder, { recursive: true });
  };
}
