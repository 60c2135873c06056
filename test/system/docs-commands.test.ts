import { execFile } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { loadExample } from '../../src/services/example/load.ts';
import { TOKEN } from '../support/client.ts';
import { query } from '../support/database.ts';
import { newFolder } from '../support/process.ts';
import { newServer } from '../support/server.ts';

const blocksOf = (page, language) =>
  Array.from(
    readFileSync(page, 'utf8').matchAll(new RegExp(`^\`\`\`${language}\\n([^]*?)^\`\`\``, 'gm')),
    ([, code]) => code,
  );

const pages = ['README.md', ...readdirSync('docs').map((name) => `docs/${name}`)];

test('every curl command and SQL query in the docs works, in the order in which they stand', async () => {
  const server = await newServer();
  await loadExample(server.store, Date.now());
  const cwd = newFolder();
  mkdirSync(join(cwd, 'forebay-data'), { recursive: true });
  writeFileSync(join(cwd, 'forebay-data/admin-token'), TOKEN);
  symlinkSync(resolve('examples'), join(cwd, 'examples'));

  const outputs = {};
  for (const page of pages) {
    const commands = blocksOf(page, 'sh').filter((code) => code.includes('curl'));
    const script = [
      'set -e',
      'curl() { command curl -sS --fail-with-body --noproxy "*" "$@"; }',
      ...commands,
    ]
      .join('\n')
      .replaceAll('http://127.0.0.1:8080', server.url);
    const env = { PATH: process.env.PATH, TOKEN };
    outputs[page] = (
      await promisify(execFile)('sh', ['-c', script], { cwd, env, maxBuffer: 2 ** 26 })
    ).stdout;
    for (const sql of blocksOf(page, 'sql'))
      expect(await query(server.connection, sql)).not.toEqual([]);
  }

  expect(outputs['README.md']).toMatch(/^2024-03-01T12:00:00Z,21600,/m);
  expect(outputs['README.md']).toMatch(/<event date="2024-03-01"[^]*<wml2:value>/);
});
