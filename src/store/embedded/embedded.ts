import { mkdir } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import type pg from 'pg';
import { StartError } from '../start-error.ts';
import { databaseAccount } from './account.ts';
import { binariesFor } from './binaries.ts';
import { ensureCluster, passwordOf, removeUnfinished, SUPERUSER } from './cluster.ts';
import { startPostmaster, tryConnection } from './postmaster.ts';
import {
  createRunFolder,
  notedRunFolder,
  noteRunFolder,
  removeRunFolder,
  socketFolder,
} from './run-folder.ts';

export interface DatabaseServer {
  readonly connection: pg.ClientConfig;
  /** Settles, with the reason, if the server ends without having been told to. */
  readonly lost?: Promise<string>;
  stop(): Promise<void>;
}

/** Runs a PostgreSQL of our own in `dataFolder`, which is made if it is new. It opens no port. */
export async function startEmbedded(dataFolder: string): Promise<DatabaseServer> {
  if (process.platform === 'win32') {
    throw new StartError('The embedded PostgreSQL does not run on Windows. Set DATABASE_URL.');
  }
  await mkdir(dataFolder, { recursive: true, mode: 0o700 });
  const cluster = clusterIn(dataFolder);
  const account = databaseAccount(cluster);
  const runFolder = await createRunFolder(account);
  let stopServer = (): Promise<void> => Promise.resolve();
  let stopping = false;
  const stop = async (): Promise<void> => {
    stopping = true;
    await stopServer();
    await removeRunFolder(runFolder);
  };
  try {
    const binaries = await binariesFor(account, runFolder);
    const setup = { cluster, binaries, account, scratch: socketFolder(runFolder) };
    await ensureCluster(setup);
    const connection = await connectionTo(dataFolder, runFolder);
    const postmaster = await startPostmaster(setup, connection);
    stopServer = () => postmaster.stop();
    await noteRunFolder(dataFolder, runFolder);
    await removeUnfinished(cluster);
    const lost = new Promise<string>((report) => {
      void postmaster.ended.then((log) => {
        if (!stopping) report(log);
      });
    });
    return { connection, lost, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}

/** The server that a running Forebay has started in `dataFolder`, for commands run beside it. */
export async function joinEmbedded(dataFolder: string): Promise<DatabaseServer | undefined> {
  const runFolder = await notedRunFolder(dataFolder);
  if (!runFolder) return undefined;
  const connection = await connectionTo(dataFolder, runFolder);
  if (await tryConnection(connection)) return undefined;
  return { connection, stop: () => Promise.resolve() };
}

function clusterIn(dataFolder: string): string {
  return resolve(join(dataFolder, 'postgres'));
}

async function connectionTo(
  dataFolder: string,
  runFolder: string,
): Promise<pg.ClientConfig & { host: string; port: number }> {
  return {
    host: socketFolder(runFolder),
    port: 5432,
    user: SUPERUSER,
    password: await passwordOf(clusterIn(dataFolder)),
    database: 'postgres',
    ssl: false,
  };
}
