import { joinEmbedded, startEmbedded, type DatabaseServer } from '../store/embedded/embedded.ts';
import { openStore, type Store } from '../store/store.ts';
import type { Settings } from './settings.ts';

/**
 * Runs `work` on the migrated database, and stops what it started however `work` ends. A `guest`
 * uses the embedded server of a running Forebay, if there is one.
 */
export async function withStore<Result>(
  settings: Settings,
  role: 'owner' | 'guest',
  work: (store: Store, server: DatabaseServer) => Promise<Result>,
): Promise<Result> {
  const server = await serverFor(settings, role);
  try {
    const store = await openStore(server.connection);
    try {
      return await work(store, server);
    } finally {
      await store.close();
    }
  } finally {
    await server.stop();
  }
}

async function serverFor(settings: Settings, role: 'owner' | 'guest'): Promise<DatabaseServer> {
  const { databaseUrl, dataFolder } = settings;
  if (databaseUrl !== undefined) {
    return { connection: { connectionString: databaseUrl }, stop: () => Promise.resolve() };
  }
  const running = role === 'guest' ? await joinEmbedded(dataFolder) : undefined;
  return running ?? startEmbedded(dataFolder);
}
