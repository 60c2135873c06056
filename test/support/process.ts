import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { onTestFinished } from 'vitest';

/** Under a folder that only its owner may enter, with a name that needs quoting. */
export function newFolder() {
  const parent = mkdtempSync(join(tmpdir(), 'forebay-test-'));
  onTestFinished(() => rmSync(parent, { recursive: true, maxRetries: 10 }));
  return join(parent, `the dam's "data"`);
}

/** Runs a program, which is stopped when the test ends. `url` settles once it listens. */
export function launch(command, args, { env, ...options } = {}) {
  const { PATH, HOME } = process.env;
  const child = spawn(command, args, {
    env: { PATH, HOME, FOREBAY_PORT: '0', ...env },
    ...options,
  });
  let output = '';
  const ended = once(child, 'close').then(([code]) => ({ code, output }));
  const url = new Promise((found, fail) => {
    const take = (chunk) => {
      output += chunk;
      const address = /listening on (\S+)\n[^]*Try.*\n/.exec(output)?.[1];
      if (address) found(address);
    };
    child.stdout.on('data', take);
    child.stderr.on('data', take);
    ended.then(() => fail(new Error(`It ended without listening:\n${output}`)));
  });
  url.catch(() => undefined);
  const stop = (signal = 'SIGTERM') => (child.kill(signal), ended);
  onTestFinished(async () => void (await stop()));
  return { url, ended, stop, output: () => output };
}

/** The `forebay` command, run from its source. */
export const forebay = (args, env) =>
  launch(process.execPath, ['--import', 'tsx', resolve('src/cli/main.ts'), ...args], { env });

export const urlOf = ({ user, password, host, port, database }) =>
  `postgres://${user}:${password}@${encodeURIComponent(host)}:${port}/${database}`;
