import { expect, test } from 'vitest';
import { readSettings } from '../../src/cli/settings.ts';

test('unset and empty variables give the defaults', () => {
  expect(readSettings({ DATABASE_URL: '', FOREBAY_PORT: '' })).toMatchObject({
    host: '127.0.0.1',
    port: 8080,
    databaseUrl: undefined,
    dataFolder: expect.stringMatching(/\/forebay-data$/),
  });
});

test('the public address loses its last slash', () => {
  const { publicUrl } = readSettings({ FOREBAY_PUBLIC_URL: 'https://example.org/water/' });

  expect(publicUrl).toBe('https://example.org/water');
});

test('every wrong variable is named at once', () => {
  const read = () => readSettings({ FOREBAY_PORT: '80a', FOREBAY_READ_ACCESS: 'open' });

  expect(read).toThrow(/FOREBAY_PORT: "80a".*\nFOREBAY_READ_ACCESS: "open"/);
});
