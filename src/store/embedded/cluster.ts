import { execFile } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdtemp, readdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { StartError } from '../start-error.ts';
import { handOver, onCluster, type Account } from './account.ts';

export const SUPERUSER = 'forebay';
const MAJOR_VERSION = '18';
// It lives in the cluster, so that the two come to exist in one rename.
const PASSWORD_FILE = 'forebay-password';

export interface ClusterSetup {
  readonly cluster: string;
  readonly binaries: string;
  readonly account: Account | undefined;
  /** A private folder that the account can read. */
  readonly scratch: string;
}

export function passwordOf(cluster: string): Promise<string> {
  return readFile(join(cluster, PASSWORD_FILE), 'utf8');
}

export async function ensureCluster(setup: ClusterSetup): Promise<void> {
  const { cluster, account } = setup;
  if (!existsSync(cluster)) await createCluster(setup);
  const version = (await readFile(join(cluster, 'PG_VERSION'), 'utf8')).trim();
  if (version !== MAJOR_VERSION) {
    throw new StartError(
      `${cluster} was made by PostgreSQL ${version}, and this Forebay has ${MAJOR_VERSION}.`,
    );
  }
  await handOver(cluster, account);
}

/** Removes what interrupted first starts left. Only for the process that runs the cluster. */
export async function removeUnfinished(cluster: string): Promise<void> {
  const folder = dirname(cluster);
  for (const name of await readdir(folder)) {
    if (!name.startsWith(basename(unfinishedPrefix(cluster)))) continue;
    await rm(join(folder, name), { recursive: true, force: true, maxRetries: 5 });
  }
}

function unfinishedPrefix(cluster: string): string {
  return `${cluster}.unfinished-`;
}

// It is built to the side and renamed, so that an interrupted start leaves no half cluster.
async function createCluster({ cluster, binaries, account, scratch }: ClusterSetup): Promise<void> {
  const unfinished = await mkdtemp(unfinishedPrefix(cluster));
  const password = randomBytes(24).toString('base64url');
  const passwordFile = join(scratch, PASSWORD_FILE);
  try {
    await writeFile(passwordFile, password, { mode: 0o600 });
    await handOver(passwordFile, account);
    await handOver(unfinished, account);
    const { args, options } = onCluster(unfinished, account);
    const settings = [
      `--username=${SUPERUSER}`,
      `--pwfile=${passwordFile}`,
      '--auth=scram-sha-256',
      '--encoding=UTF8',
      '--locale=C',
      '--locale-provider=builtin',
      '--builtin-locale=C.UTF-8',
    ];
    await promisify(execFile)(join(binaries, 'initdb'), [...args, ...settings], options);
    await writeFile(join(unfinished, PASSWORD_FILE), password, { mode: 0o600, flush: true });
    await handOver(join(unfinished, PASSWORD_FILE), account);
    await rename(unfinished, cluster);
  } catch (error) {
    const anotherStartWon = existsSync(cluster);
    if (!anotherStartWon) throw error;
  } finally {
    await rm(passwordFile, { force: true });
    await rm(unfinished, { recursive: true, force: true });
  }
}
