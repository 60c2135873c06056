import { defineConfig } from 'vitest/config';

const POSTGRES = ['test/support/postgres.ts'];

const project = (name: string, folders: string[], globalSetup: string[] = []) => ({
  test: {
    name,
    include: folders.map((folder) => `test/${folder}/**/*.test.ts`),
    globalSetup,
    setupFiles: ['test/support/seed.ts'],
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});

export default defineConfig({
  test: {
    projects: [
      project('unit', ['errors', 'hydro', 'formats']),
      project('database', ['store', 'services', 'http', 'cli', 'docs'], POSTGRES),
      project('system', ['system']),
      project('conformance', ['conformance'], POSTGRES),
    ],
  },
});
