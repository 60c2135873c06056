import { defineConfig } from 'vitest/config';

const project = (name: string, include: string[], exclude: string[] = []) => ({
  test: {
    name,
    include,
    exclude,
    setupFiles: ['test/support/seed.ts'],
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});

export default defineConfig({
  test: {
    projects: [
      project('unit', ['test/**/*.test.ts'], ['test/system/**', 'test/conformance/**']),
      project('system', ['test/system/**/*.test.ts']),
      project('conformance', ['test/conformance/**/*.test.ts']),
    ],
  },
});
