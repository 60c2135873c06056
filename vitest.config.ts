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
    // The default spares a core, which on a machine with two halves the pace.
    maxWorkers: '100%',
    projects: [
      project('unit', ['errors', 'hydro', 'formats']),
      project('database', ['store', 'services', 'http', 'cli'], POSTGRES),
      project('system', ['system'], POSTGRES),
      project('postgres-15', ['store', 'http/rest'], ['test/system/postgres15.ts']),
      project('conformance', ['conformance'], POSTGRES),
    ],
  },
});
