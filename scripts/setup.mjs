// Installs the dependencies and builds dist/, each only if it is missing or out of date. It needs nothing but Node.
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const changed = (file) => statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;

function run(what, command, args, options = {}) {
  console.error(`${what}…`);
  const { status } = spawnSync(command, args, { stdio: ['ignore', 2, 2], ...options });
  if (status !== 0) process.exit(status ?? 1);
}

const { dependencies, devDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
const missing = Object.keys({ ...dependencies, ...devDependencies }).some(
  (name) => !changed(join('node_modules', name)),
);
if (missing || changed('node_modules/.package-lock.json') < changed('package-lock.json') - 1000) {
  const args = ['ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund'];
  run('Installing the dependencies', 'npm', args, { shell: process.platform === 'win32' });
}

const sources = ['solver', 'cases', 'references', 'harness', 'reports', 'scripts']
  .flatMap((folder) => readdirSync(folder, { recursive: true }).map((file) => join(folder, file)))
  .filter((file) => /(?<!\.test)\.(ts|[cm]js)$/.test(file));
if (
  [...sources, 'index.ts', 'analysis.ts', 'vitest.ts', 'package-lock.json'].some(
    (file) => changed(file) > changed('dist/cli.js'),
  )
) {
  run('Building', process.execPath, ['scripts/build.mjs']);
}
