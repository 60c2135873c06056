import { execFileSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { lchown, readdir } from 'node:fs/promises';
import { join } from 'node:path';

export interface Account {
  readonly uid: number;
  readonly gid: number;
}

/** PostgreSQL refuses to run as root, so root runs it as the cluster's owner, or as `nobody`. */
export function databaseAccount(cluster: string): Account | undefined {
  if (process.getuid?.() !== 0) return undefined;
  const owner = statSync(cluster, { throwIfNoEntry: false });
  if (owner && owner.uid !== 0) return { uid: owner.uid, gid: owner.gid };
  const idOf = (flag: string): number => Number(execFileSync('id', [flag, 'nobody']));
  return { uid: idOf('-u'), gid: idOf('-g') };
}

/** Gives a file, or a folder and all in it, to the account. */
export async function handOver(path: string, account: Account | undefined): Promise<void> {
  if (!account) return;
  const stats = statSync(path);
  if (stats.uid === account.uid) return;
  const inside = stats.isDirectory() ? await readdir(path, { recursive: true }) : [];
  for (const name of [...inside, '.']) await lchown(join(path, name), account.uid, account.gid);
}

/** How to spawn a PostgreSQL program on a cluster: its `-D` arguments and its options. */
export function onCluster(
  cluster: string,
  account: Account | undefined,
): { args: string[]; options: { cwd: string; env: NodeJS.ProcessEnv } & Partial<Account> } {
  // The account may be unable to reach the cluster by its path, but Node enters it as root.
  const path = account && process.platform === 'linux' ? '/proc/self/cwd' : cluster;
  const env = { PATH: process.env.PATH, LC_ALL: 'C', TZ: 'UTC' };
  return { args: ['-D', path], options: { cwd: cluster, env, ...account } };
}
