import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { databaseAccount } from '../../src/store/embedded/account.ts';
import { tryConnection } from '../../src/store/embedded/postmaster.ts';

const BINARIES = process.env.POSTGRES_15_BIN ?? '/usr/lib/postgresql/15/bin';

/** The oldest PostgreSQL that Forebay supports, from Debian, with settings unlike the embedded one's. */
export default async function setup(project) {
  const folder = mkdtempSync('/tmp/forebay-test-');
  const account = databaseAccount(folder);
  if (account) chownSync(folder, account.uid, account.gid);
  const options = { ...account, cwd: folder, stdio: 'ignore' };
  const data = join(folder, 'data');
  execFileSync(
    join(BINARIES, 'initdb'),
    [
      '-D',
      data,
      '-U',
      'forebay',
      '-E',
      'UTF8',
      '--no-sync',
      '--locale=C',
      '--locale-provider=icu',
      '--icu-locale=de',
    ],
    options,
  );
  const settings = ['listen_addresses=', 'timezone=Asia/Kathmandu', 'datestyle=ISO,DMY'];
  const args = ['-D', data, '-k', folder, ...settings.flatMap((setting) => ['-c', setting])];
  const server = spawn(join(BINARIES, 'postgres'), args, options);
  const connection = {
    host: folder,
    port: 5432,
    user: 'forebay',
    password: 'unused',
    database: 'postgres',
  };
  while (await tryConnection(connection)) {
    if (server.exitCode !== null) throw new Error('PostgreSQL 15 did not start.');
    await sleep(50);
  }
  project.provide('postgres', connection);
  return async () => {
    server.kill('SIGINT');
    await once(server, 'exit');
    rmSync(folder, { recursive: true });
  };
}
