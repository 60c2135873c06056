import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { StartError } from '../start-error.ts';
import { onCluster } from './account.ts';
import type { ClusterSetup } from './cluster.ts';

export interface Postmaster {
  /** Settles, with the end of its log, when the server has ended for whatever reason. */
  readonly ended: Promise<string>;
  stop(): Promise<void>;
}

// The shell stops PostgreSQL when our end of its stdin closes, which even SIGKILL brings about.
const WATCHDOG = [
  'exec 3<&0',
  '"$@" </dev/null 3<&- & server=$!',
  '{ read -r line <&3; kill -INT $server; } >/dev/null 2>&1 & watcher=$!',
  'wait $server',
  'kill $watcher 2>/dev/null',
].join('\n');

const IN_USE = /lock file "postmaster.pid" already exists|shared memory block .* is still in use/;
const WAIT_FOR_PREDECESSOR = 8000;
const LOG_KEPT = 2000;

/** Starts the server on a socket alone, and waits until it takes connections. */
export async function startPostmaster(
  setup: ClusterSetup,
  connection: pg.ClientConfig & { host: string; port: number },
): Promise<Postmaster> {
  const deadline = Date.now() + WAIT_FOR_PREDECESSOR;
  for (;;) {
    const postmaster = launch(setup, connection);
    const log = await untilReady(postmaster, connection);
    if (log === undefined) return postmaster;
    if (!IN_USE.test(log)) throw new StartError(`The embedded PostgreSQL did not start:\n${log}`);
    // The server of a process that has just ended may still be shutting down.
    if (Date.now() > deadline) {
      throw new StartError(
        `${setup.cluster} is in use by another Forebay. Stop it, or set FOREBAY_DATA_DIR.`,
      );
    }
    await sleep(200);
  }
}

function launch(
  { cluster, binaries, account }: ClusterSetup,
  { host, port }: { host: string; port: number },
): Postmaster {
  const { args, options } = onCluster(cluster, account);
  const server = [join(binaries, 'postgres'), ...args, '-k', host, '-p', String(port)];
  // Detached, or Ctrl-C would reach it before the open requests have finished.
  const shell = spawn('/bin/sh', ['-c', WATCHDOG, 'sh', ...server, '-c', 'listen_addresses='], {
    ...options,
    detached: true,
    stdio: ['pipe', 'ignore', 'pipe'],
  });
  let log = '';
  shell.stderr.on('data', (chunk: Buffer) => (log = (log + chunk.toString()).slice(-LOG_KEPT)));
  shell.stdin.on('error', () => undefined);
  const ended = new Promise<string>((resolve) => {
    shell.on('error', (error) => {
      resolve(error.message);
    });
    shell.on('close', () => {
      resolve(log);
    });
  });
  return {
    ended,
    async stop() {
      shell.stdin.end();
      await ended;
    },
  };
}

/** Undefined once the server answers, or its log if it ends first. */
async function untilReady(
  postmaster: Postmaster,
  connection: pg.ClientConfig,
): Promise<string | undefined> {
  for (;;) {
    const log = await Promise.race([postmaster.ended, sleep(25, undefined)]);
    if (log !== undefined) return log;
    const failure = await tryConnection(connection);
    if (!failure) return undefined;
    if (failure instanceof pg.DatabaseError && failure.code !== STARTING_UP) {
      await postmaster.stop();
      return failure.message;
    }
  }
}

const STARTING_UP = '57P03';

/** The reason why no connection can be made, if there is one. */
export async function tryConnection(connection: pg.ClientConfig): Promise<Error | undefined> {
  const client = new pg.Client(connection);
  try {
    await client.connect();
    return undefined;
  } catch (error) {
    return error as Error;
  } finally {
    await client.end();
  }
}
