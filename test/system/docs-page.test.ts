import { execFileSync } from 'node:child_process';
import { chromium } from 'playwright-core';
import { expect, onTestFinished, test } from 'vitest';
import { launch, newFolder } from '../support/process.ts';

test('/docs shows the routes and runs one, with nothing fetched from elsewhere', async () => {
  const env = { FOREBAY_DATA_DIR: newFolder() };
  const url = await launch(process.execPath, ['dist/cli/main.js', 'serve'], { env }).url;
  const executablePath = execFileSync('sh', ['-c', 'command -v chromium']).toString().trim();
  const browser = await chromium.launch({ executablePath });
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  const trouble = [];
  page.on('console', (message) => message.type() === 'error' && trouble.push(message.text()));
  await page.route(
    (address) => address.origin !== url,
    (route) => (trouble.push(route.request().url()), route.abort()),
  );

  await page.goto(`${url}/docs`);
  await page.getByText('List the parameters').click();
  await page.getByRole('button', { name: 'Try it out' }).click();
  await page.getByRole('button', { name: 'Execute' }).click();

  expect(await page.locator('.live-responses-table').textContent()).toContain('"precipitation"');
  expect(trouble).toEqual([]);
});
