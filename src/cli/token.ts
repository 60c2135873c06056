import { mkdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { access, type Access } from '../services/access.ts';
import { StartError } from '../store/start-error.ts';
import { withStore } from './database.ts';
import type { Settings } from './settings.ts';

function tokenFile({ dataFolder }: Settings): string {
  return join(dataFolder, 'admin-token');
}

async function keepToken(settings: Settings, token: string): Promise<void> {
  const unfinished = `${tokenFile(settings)}.new`;
  await mkdir(settings.dataFolder, { recursive: true, mode: 0o700 });
  await rm(unfinished, { force: true });
  await writeFile(unfinished, `${token}\n`, { mode: 0o600, flush: true });
  await rename(unfinished, tokenFile(settings));
}

/** Makes the admin token if it is needed, and says where it is. */
export async function ensureToken(tokens: Access, settings: Settings): Promise<string> {
  if (settings.adminToken !== undefined) return 'the value of FOREBAY_ADMIN_TOKEN';
  await tokens.issueAdminToken((token) => keepToken(settings, token));
  const token = (await readFile(tokenFile(settings), 'utf8').catch(() => '')).trim();
  if ((await tokens.holderOf(token)) === undefined) {
    return 'made earlier and kept elsewhere; `forebay token reset` replaces it';
  }
  // Output that is not a terminal ends up in a log, which more people can read.
  return `${process.stdout.isTTY ? `${token}, also ` : ''}in ${tokenFile(settings)}`;
}

export async function resetToken(settings: Settings): Promise<void> {
  if (settings.adminToken !== undefined) {
    throw new StartError('The token is FOREBAY_ADMIN_TOKEN. Change that, and restart the server.');
  }
  await withStore(settings, 'guest', async (store) => {
    const tokens = access(store, undefined);
    await tokens.issueAdminToken((token) => keepToken(settings, token), true);
    console.log(
      `The old token no longer works. The new one is ${await ensureToken(tokens, settings)}`,
    );
  });
}
