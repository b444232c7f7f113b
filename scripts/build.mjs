// Bundles the command, the library and the worker into dist/, and writes the library's type declarations.
import { execFileSync } from 'node:child_process';
import { chmodSync, readFileSync, rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));

rmSync('dist', { recursive: true, force: true });
execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '--project', 'scripts/tsconfig.types.json'], {
  stdio: 'inherit',
});
await build({
  entryPoints: { cli: 'harness/cli/main.ts', index: 'index.ts', worker: 'harness/run/worker.ts' },
  outdir: 'dist',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  // chartjs-node-canvas is the one package that is inlined: installing it would pull in a `canvas` that needs Cairo.
  external: Object.keys(dependencies),
  banner: {
    js: [
      `/*! Includes chartjs-node-canvas:\n${readFileSync('node_modules/chartjs-node-canvas/LICENSE', 'utf8')}*/`,
      "import { createRequire as makeRequire } from 'node:module';",
      'const require = makeRequire(import.meta.url);',
    ].join('\n'),
  },
  logLevel: 'warning',
});
chmodSync('dist/cli.js', 0o755);
