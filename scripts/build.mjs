// Bundles the command, the library and their processes into one script in dist/, which `load.cjs` runs, and
// writes the library's type declarations.
import { execFileSync } from 'node:child_process';
import { chmodSync, copyFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { buildKernels } from './kernels.mjs';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

// The rest are inlined: installing chartjs-node-canvas would pull in a `canvas` that needs Cairo, and the hundreds of files
// of the others would slow every start.
const external = ['ajv', 'saxes', 'canvas', 'chart.js', 'dejavu-fonts-ttf', 'h5wasm', 'jiti'];

/** Each gets a small file of its name in dist/, which starts it. */
const PROCESSES = {
  cli: 'harness/cli/main.ts',
  worker: 'harness/api/processes/worker.ts',
  member: 'harness/api/processes/member.ts',
  'slurm-task': 'harness/api/processes/slurm-task.ts',
  drawer: 'harness/api/processes/drawer.ts',
};
const MODULES = {
  index: 'index.ts',
  outcomes: 'harness/vitest/outcomes.ts',
  program: 'harness/cli/program.ts',
  precompile: 'harness/api/processes/precompile.ts',
};

rmSync('dist', { recursive: true, force: true });
await buildKernels();
execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '--project', 'scripts/tsconfig.types.json'], {
  stdio: 'inherit',
});

const common = { bundle: true, platform: 'node', target: 'node20', logLevel: 'warning' };
const table = Object.entries({ ...PROCESSES, ...MODULES }).map(
  ([name, file]) => `'${name}': () => require('./${file}')`,
);
const { metafile, outputFiles } = await build({
  ...common,
  stdin: { contents: `module.exports = { ${table} };`, resolveDir: '.' },
  format: 'cjs',
  external,
  mainFields: ['module', 'main'],
  minifyWhitespace: true,
  lineLimit: 200,
  define: { 'import.meta.url': 'bundleUrl' },
  banner: { js: "(function (module, require, importPackage, bundleUrl) { 'use strict';" },
  footer: { js: '})' },
  metafile: true,
  write: false,
});
// A script cannot import a module by itself.
const packageImport = new RegExp(`\\bimport(?=\\(\\s*"(${external.join('|')})\\b)`, 'g');
// esbuild escapes all but regular expressions to ASCII, which is the quickest to read.
const escaped = (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`;
const bundle = outputFiles[0].text.replace(packageImport, 'importPackage').replace(/[\u0080-\uffff]/g, escaped);
writeFileSync('dist/bundle.js', bundle);
copyFileSync('scripts/load.cjs', 'dist/load.cjs');

// These modules stand apart from the bundle, and take only those functions of the solver that they call. The probe times other
// builds too, and its own start counts.
const unusedSolver = {
  name: 'unused solver',
  setup: ({ onResolve, resolve }) =>
    onResolve({ filter: /./ }, async ({ path, importer, kind, resolveDir, pluginData: isSeen }) => {
      const isOfSolver = path.endsWith('solver/index.js') || relative('.', importer).startsWith(`solver${sep}`);
      if (isSeen || !isOfSolver) return undefined;
      return { ...(await resolve(path, { kind, resolveDir, pluginData: true })), sideEffects: false };
    }),
};
await build({
  ...common,
  entryPoints: { probe: 'harness/bench/probe.ts', analysis: 'analysis.ts', vitest: 'vitest.ts' },
  outdir: 'dist',
  format: 'esm',
  external: ['vitest', './outcomes.js'],
  plugins: [unusedSolver],
});

const { entries } = createRequire(import.meta.url)('../dist/load.cjs');
entries.precompile();
for (const flags of [[], ['--single-threaded']])
  execFileSync(process.execPath, [...flags, 'scripts/bytecode.mjs'], { stdio: 'pipe' });

const LOAD = `import { createRequire } from 'node:module';
const { entries } = createRequire(import.meta.url)('./load.cjs');`;
for (const name of ['index', 'outcomes']) {
  const names = Object.keys(entries[name]()).join(', ');
  writeFileSync(`dist/${name}.js`, `${LOAD}\nexport const { ${names} } = entries.${name}();\n`);
}
// Waiting for `finished` makes Node fail if the event loop runs dry before a process has finished.
for (const name of Object.keys(PROCESSES))
  writeFileSync(`dist/${name}.js`, `#!/usr/bin/env node\n${LOAD}\nawait entries['${name}']().finished;\n`);
chmodSync('dist/cli.js', 0o755);

const inlined = new Set(
  Object.keys(metafile.inputs).flatMap((file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []),
);
const licences = [...inlined].sort().map((folder) => {
  const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
  return `${folder.replace(/^.*node_modules\//, '')}\n\n${readFileSync(`${folder}/${file}`, 'utf8')}`;
});
writeFileSync('dist/LICENSES.txt', `This folder includes these packages.\n\n${licences.join('\n\n')}`);
