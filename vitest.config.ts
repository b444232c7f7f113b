import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    setupFiles: ['testing/seed.ts'],
    testTimeout: 120_000,
    maxWorkers: '100%',
    projects: [
      { extends: true, test: { name: 'node', exclude: ['**/*.tools.test.ts', '**/node_modules/**'] } },
      { extends: true, test: { name: 'tools', include: ['**/*.tools.test.ts'] } },
    ],
  },
});
