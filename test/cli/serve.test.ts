import { once } from 'node:events';
import { existsSync, readFileSync, statSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { alderRecord, valuesOf } from '../support/alder.ts';
import { clientOf, TOKEN } from '../support/client.ts';
import { newDatabase } from '../support/database.ts';
import { forebay, newFolder, urlOf } from '../support/process.ts';

const tokenIn = (folder) => readFileSync(join(folder, 'admin-token'), 'utf8').trim();
const levelsAt = async (url, token) =>
  valuesOf((await clientOf(url, token).read({ location: 'alder', parameter: 'level' }))[0]);
const LEVELS = [105, 105.5, 105.5, 104.5];

test('the embedded database outlives SIGTERM and SIGKILL, with no clean-up by hand', async () => {
  const folder = newFolder();
  const start = () => forebay(['serve', '--example'], { FOREBAY_DATA_DIR: folder });
  const runFolder = () => readFileSync(join(folder, 'run-folder'), 'utf8');
  const pidFile = join(folder, 'postgres/postmaster.pid');

  const first = start();
  const url = await first.url;
  const token = tokenIn(folder);
  expect(first.output()).toContain(join(folder, 'admin-token'));
  expect(first.output()).not.toContain(token);
  expect(statSync(join(folder, 'admin-token')).mode & 0o777).toBe(0o600);
  const suggested = await fetch(/curl '(.*)'/.exec(first.output())[1]);
  expect(valuesOf((await suggested.json()).series[0])).toEqual(
    new Array(7).fill(expect.any(Number)),
  );

  // The signal comes while an upload is half sent, and the upload still goes through.
  const headers = { authorization: `Bearer ${token}`, expect: '100-continue' };
  const upload = request(`${url}/v1/observations`, { method: 'POST', headers });
  await once(upload, 'continue');
  const stopped = first.stop('SIGTERM');
  await expect
    .poll(() =>
      fetch(`${url}/health`).then(
        ({ ok }) => ok,
        () => false,
      ),
    )
    .toBe(false);
  upload.end(JSON.stringify(alderRecord));
  const [response] = await once(upload, 'response');
  expect(response.resume().statusCode).toBe(200);
  expect((await stopped).code).toBe(0);
  expect([existsSync(pidFile), existsSync(runFolder())]).toEqual([false, false]);

  const second = start();
  expect(await levelsAt(await second.url, token)).toEqual(LEVELS);
  const abandoned = runFolder();
  await second.stop('SIGKILL');

  const third = start();
  await third.url;
  expect(existsSync(abandoned)).toBe(false);
  process.kill(parseInt(readFileSync(pidFile, 'utf8')), 'SIGKILL');
  await third.stop('SIGKILL');

  const fourth = start();
  expect(await levelsAt(await fourth.url, token)).toEqual(LEVELS);
  expect((await clientOf(await fourth.url, token).get('/v1/writes')).items).toHaveLength(2);
});

test('a data folder in use refuses a second server, and allows a token reset', async () => {
  const env = { FOREBAY_DATA_DIR: newFolder() };
  const url = await forebay(['serve'], env).url;
  const old = tokenIn(env.FOREBAY_DATA_DIR);
  const statusWith = async (token) => (await clientOf(url, token).send('GET', '/v1/writes')).status;

  const [second, reset] = await Promise.all([
    forebay(['serve'], env).ended,
    forebay(['token', 'reset'], env).ended,
  ]);

  expect(second).toEqual({
    code: 1,
    output: expect.stringMatching(/^forebay: .* is in use by another/),
  });
  expect(reset.code).toBe(0);
  expect([await statusWith(old), await statusWith(tokenIn(env.FOREBAY_DATA_DIR))]).toEqual([
    401, 200,
  ]);
});

test('with DATABASE_URL, two processes start at once and share one example', async () => {
  const folder = newFolder();
  const env = {
    DATABASE_URL: urlOf(await newDatabase()),
    FOREBAY_ADMIN_TOKEN: TOKEN,
    FOREBAY_DATA_DIR: folder,
  };

  const [one, other] = await Promise.all(
    [1, 2].map(() => forebay(['serve', '--example'], env).url),
  );
  await clientOf(one).upload(alderRecord);

  expect(await levelsAt(other)).toEqual(LEVELS);
  expect((await clientOf(other).get('/v1/writes')).items).toHaveLength(2);
  expect(existsSync(folder)).toBe(false);
});

test('a database that refuses is named without its password', async () => {
  const DATABASE_URL = urlOf({ ...(await newDatabase()), password: 'wrong-secret' });

  const { code, output } = await forebay(['serve'], { DATABASE_URL }).ended;

  expect([code, output]).toEqual([
    1,
    expect.stringMatching(/^forebay: PostgreSQL cannot be reached: password/),
  ]);
  expect(output).not.toContain('wrong-secret');
});
