import { defineConfig } from 'vitest/config';

// The tests are offline, and start many processes. Each would spend a tenth of a second on reading certificates.
delete process.env.NODE_EXTRA_CA_CERTS;

export default defineConfig({
  test: {
    setupFiles: ['testing/set-up.ts'],
    testTimeout: 120_000,
    maxWorkers: '100%',
    // Test files share their modules, so that each worker loads and compiles the solver once.
    isolate: false,
    projects: [
      {
        extends: true,
        test: { name: 'node', exclude: ['**/*.{tools,nightly}.test.ts', '**/node_modules/**', 'examples/**'] },
      },
      { extends: true, test: { name: 'tools', include: ['**/*.tools.test.ts'] } },
      { extends: true, test: { name: 'nightly', include: ['**/*.nightly.test.ts'], testTimeout: 900_000 } },
    ],
  },
});
