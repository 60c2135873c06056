import { statSync } from 'node:fs';
import { chmod, mkdir, mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { handOver, type Account } from './account.ts';

/*
 * A run folder holds the socket, whose path may be about a hundred bytes at most and so cannot be
 * in the data folder. The data folder has a note of where it is.
 */

const PREFIX = 'forebay-run-';
const NOTE = 'run-folder';
const LONGEST_PARENT = 60;

export function socketFolder(runFolder: string): string {
  return join(runFolder, 'socket');
}

export async function createRunFolder(account: Account | undefined): Promise<string> {
  const parent = suits(tmpdir(), account) ? tmpdir() : '/tmp';
  const folder = await mkdtemp(join(parent, PREFIX));
  await chmod(folder, 0o711);
  await mkdir(socketFolder(folder), { mode: 0o700 });
  await handOver(socketFolder(folder), account);
  return folder;
}

function suits(parent: string, account: Account | undefined): boolean {
  // PostgreSQL reads its socket setting as a list, with quoting of its own.
  if (parent.length > LONGEST_PARENT || !/^\/[\w./-]*$/.test(parent)) return false;
  return account ? isOpenToAll(parent) : Boolean(statSync(parent, { throwIfNoEntry: false }));
}

function isOpenToAll(folder: string): boolean {
  const mode = statSync(folder, { throwIfNoEntry: false })?.mode ?? 0;
  return (mode & 0o001) !== 0 && (folder === '/' || isOpenToAll(dirname(folder)));
}

export async function notedRunFolder(dataFolder: string): Promise<string | undefined> {
  const noted = await readFile(join(dataFolder, NOTE), 'utf8').catch(() => '');
  return basename(noted).startsWith(PREFIX) ? noted : undefined;
}

/** Notes the run folder, and removes the one that a killed process left. */
export async function noteRunFolder(dataFolder: string, runFolder: string): Promise<void> {
  const left = await notedRunFolder(dataFolder);
  // It may belong to another user, and is then the system's to clear away.
  if (left) await removeRunFolder(left).catch(() => undefined);
  await writeFile(join(dataFolder, NOTE), runFolder);
}

export function removeRunFolder(runFolder: string): Promise<void> {
  return rm(runFolder, { recursive: true, force: true });
}
