/** The built library, as a project that has installed it sees it. */
import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { transformSync } from 'esbuild';
import { expect, test } from 'vitest';
import { packageRoot } from '../harness/support/package.js';
import { project } from './helpers.js';
import { blocks } from './manual.js';

const MODULES = join(packageRoot, 'node_modules');

function installed(files) {
  const made = project({ 'package.json': { type: 'module' }, ...files });
  mkdirSync(made.path('node_modules'));
  symlinkSync(packageRoot, made.path('node_modules/eulerbench'), 'junction');
  symlinkSync(join(MODULES, 'vitest'), made.path('node_modules/vitest'), 'junction');
  const node = (...args) => spawnSync(process.execPath, args, { cwd: made.folder, encoding: 'utf8' });
  return { ...made, node };
}

const dataStudy = (name, error) => ({
  name,
  data: [{ label: 'mine', h: [4, 2, 1], quantities: { error } }],
  checks: [{ kind: 'order', quantity: 'error', atLeast: 1.9 }],
});
const STUDIES = { 'studies/good.study.json': dataStudy('good', [16, 4, 1]) };

test('the analysis runs from its one file, which holds no more of the solver than two helpers', () => {
  const code = readFileSync(join(packageRoot, 'dist/analysis.js'), 'utf8');
  // Far from the package, any import but Node's own would fail.
  const script = `const { gci, order, rate } = await import('./alone.mjs');
    const found = [gci({ h: [4, 2, 1], values: [17, 5, 2] }), order({ h: [2, 1], errors: [4, 1] }), rate({ residuals: [2, 1] })];
    console.log(JSON.stringify([found[0].order, found[1].order, found[2].meanRate]));`;
  const { folder } = project({ 'alone.mjs': code, 'use.mjs': script });
  const { stdout, stderr } = spawnSync(process.execPath, ['use.mjs'], { cwd: folder, encoding: 'utf8' });
  expect(JSON.parse(stdout || JSON.stringify(stderr))).toEqual([2, 2, 0.5].map((own) => expect.closeTo(own, 9)));
  const sources = code.match(/(?<=^\/\/ )(?:solver|reports|cases|node_modules)\/.*/gm);
  expect(sources.sort()).toEqual([
    'node_modules/fastest-levenshtein/mod.js',
    'solver/core/bisect.ts',
    'solver/linear/cholesky.ts',
  ]);
});

test('importing the analysis loads one file, and an InputError of either entry is one of both', () => {
  const { node, read } = installed({
    'hooks.mjs': `import { appendFileSync } from 'node:fs';
      export const load = (url, context, next) => (appendFileSync('loaded', url + '\\n'), next(url, context));`,
    'use.js': `import { appendFileSync } from 'node:fs';
      import { register } from 'node:module';
      register('./hooks.mjs', import.meta.url);
      const small = await import('eulerbench/analysis');
      appendFileSync('loaded', 'and then\\n');
      const main = await import('eulerbench');
      class Mine extends main.InputError {}
      const thrown = (call) => { try { call(); } catch (error) { return error; } };
      const errors = [thrown(small.gci), thrown(main.solve), new Mine(), new Error(), undefined];
      console.log(JSON.stringify([small.InputError, main.InputError, Mine].map((kind) => errors.map((own) => +(own instanceof kind)).join(''))));`,
  });
  expect(JSON.parse(node('use.js').stdout)).toEqual(['11100', '11100', '00100']);
  expect(read('loaded').split('\nand then\n')[0]).toBe(pathToFileURL(join(packageRoot, 'dist/analysis.js')).href);
});

test("the library's page runs, and gives the figures in its comments", async () => {
  const { node, write, run, read } = installed(STUDIES);
  await run('solve', 'supersonic-vortex', '--level', '1', '--vtk', 'flow.vtu');
  const all = blocks('docs/how-to/library.md', 'ts');
  const checked = all.map((code) =>
    code.replace(/^(.*); \/\/ ([\d.]+)$/gm, "console.log('stated', Math.abs(($1) / $2 - 1) < 1e-9);"),
  );
  for (const [k, code] of checked.entries()) write(`${k}.js`, transformSync(code, { loader: 'ts' }).code);
  write('all.js', all.map((_, k) => `await import('./${k}.js');`).join('\n'));
  const { status, stdout, stderr } = node('all.js');
  expect(status, stderr).toBe(0);
  expect(stdout.match(/^stated .*/gm)).toEqual(Array(5).fill('stated true'));
  expect(JSON.parse(read('out/results.json')).studies[0].checks[0].status).toBe('pass');
});

test("vitest runs its page's tests and the example, and fails each study that went wrong", () => {
  const calls = [
    { studies: ['studies/good.study.json', dataStudy('first-order', [4, 2, 1])] },
    { studies: ['absent.study.json'] },
    { studies: ['studies'], baseline: 'baseline.json' },
  ].map((options) => `testStudies(${JSON.stringify({ ...options, figures: 'none' })});`);
  const { node, path, read } = installed({
    ...STUDIES,
    'page.test.ts': blocks('docs/how-to/vitest.md', 'ts')[0].replace('strict:', "figures: 'none', strict:"),
    'wrong.test.ts': `import { testStudies } from 'eulerbench/vitest';\n${calls.join('\n')}`,
    'baseline.json': readFileSync(join(packageRoot, 'testing/released/v1/baseline.json')),
  });
  cpSync(join(packageRoot, 'examples/vitest'), path('.'), { recursive: true });
  const vitest = join(MODULES, 'vitest/vitest.mjs');
  const { status, stderr } = node(
    vitest,
    'run',
    '--no-isolate',
    '--maxWorkers=1',
    '--reporter=json',
    '--outputFile=tests.json',
  );
  expect(status, stderr).toBe(1);
  const tests = JSON.parse(read('tests.json')).testResults.map(({ name, assertionResults }) => [
    name.replace(/.*\/|\.test\.ts/g, ''),
    assertionResults.map(({ title, status, failureMessages }) => [title, failureMessages[0] ?? status]),
  ]);
  const [WHOLE, holding] = ['the call as a whole', (text) => expect.stringContaining(text)];
  const passed = (...titles) => titles.map((title) => [title, 'passed']);
  expect(Object.fromEntries(tests)).toEqual({
    page: passed('my scheme converges', 'good', WHOLE),
    nozzle: passed(holding('second order'), 'bump', WHOLE),
    wrong: [
      ['good', 'passed'],
      ['first-order', holding('FAIL order error (mine): order 1 (needs at least 1.9)')],
      [WHOLE, 'passed'],
      [WHOLE, holding('absent.study.json: no such file')],
      ['good', holding('ERROR baseline: new: the baseline does not have this study')],
      [WHOLE, holding('bump: FAIL baseline: missing')],
    ],
  });
  expect(readdirSync(path('out/vitest')).filter((name) => read(`out/vitest/${name}/report.html`))).toHaveLength(4);
});

test('the check of the API report fails for a key that a schema has lost, and for a narrower argument', () => {
  const { path, read, write, folder } = project();
  for (const name of ['package.json', 'dist/types', 'references/api.txt'])
    cpSync(join(packageRoot, name), path(name), { recursive: true });
  symlinkSync(MODULES, path('node_modules'), 'junction');
  const script = join(packageRoot, 'scripts/api-report.mjs');
  const report = (...flags) => spawnSync(process.execPath, [script, ...flags, folder], { encoding: 'utf8' });
  expect(report().status).toBe(0);
  const plant = (file, was, now) => write(`dist/types/${file}.d.ts`, read(`dist/types/${file}.d.ts`).replace(was, now));
  plant('references/results', /^ *cpu: .*\n/m, '');
  plant('harness/api/convergence/gci', 'h: ArrayLike<number>', 'h: number[]');
  const { status, stderr } = report('--check');
  expect(status).toBe(1);
  expect(stderr.match(/^[+-] .*/gm)).toEqual([
    '-  readonly h: ArrayLike<number>;',
    '+  readonly h: number[];',
    '-    cpu: string;',
  ]);
});
