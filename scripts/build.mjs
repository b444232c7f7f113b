// Bundles the command, the library and the worker into dist/, and writes the library's type declarations.
import { execFileSync } from 'node:child_process';
import { chmodSync, readFileSync, rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { buildKernels } from './kernels.mjs';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));

// Installing the first would pull in a `canvas` that needs Cairo. The second's 200 files would slow every start.
const inlined = { 'chartjs-node-canvas': 'LICENSE', '@sinclair/typebox': 'license' };

rmSync('dist', { recursive: true, force: true });
await buildKernels();
execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '--project', 'scripts/tsconfig.types.json'], {
  stdio: 'inherit',
});
await build({
  entryPoints: {
    cli: 'harness/cli/main.ts',
    index: 'index.ts',
    worker: 'harness/run/worker.ts',
    'slurm-task': 'harness/slurm/task.ts',
    probe: 'harness/bench/probe.ts',
    drawer: 'harness/cli/drawer.ts',
  },
  outdir: 'dist',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  external: Object.keys(dependencies).filter((name) => !(name in inlined)),
  banner: {
    js: [
      ...Object.entries(inlined).map(
        ([name, licence]) => `/*! Includes ${name}:\n${readFileSync(`node_modules/${name}/${licence}`, 'utf8')}*/`,
      ),
      "import { createRequire as makeRequire } from 'node:module';",
      'const require = makeRequire(import.meta.url);',
    ].join('\n'),
  },
  logLevel: 'warning',
});
chmodSync('dist/cli.js', 0o755);
