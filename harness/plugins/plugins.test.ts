/** Plug-ins in use: the shipped example, the cache, shards, and what one study sees of another's. */
import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { verify } from '../../index.js';
import { project, timeless } from '../../testing/helpers.js';

const COARSE = { name: 'coarse', extends: 'diffuser.study.json', levels: [0, 1] };

async function example(files = {}) {
  const made = project(files);
  await made.run('init', '--example', 'plugin');
  return made;
}

test('the example runs in worker processes, and two shards give the same results', async () => {
  const checks = [{ kind: 'shrinks', quantity: 'densityL1', factor: 1.2 }];
  const { run, results, read, write, path } = await example({
    'sub/s.json': { ...COARSE, extends: '../diffuser.study.json', checks },
  });
  expect((await run('verify', 'sub/s.json', '--executor', 'local', '--jobs', '1')).status).toBe(0);
  expect(JSON.parse(read('out/reports/badge.json')).message).toBe('2 of 2 passed');
  expect(results().environment.plugins).toMatchObject([{ file: 'plugin.ts' }]);
  const cache = ['--cache', 'out/.eulerbench-cache'];
  for (const k of [1, 2]) await run('verify', 'sub/s.json', '--shard', `${k}/2`, '--out', `s${k}`, ...cache);

  const merge = (...more) => run('merge', 's1', 's2', '--out', 'merged', ...more);
  expect(await merge()).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('plugin.ts: the shards need this plug-in'),
  });
  expect((await merge('--plugin', 'plugin.ts')).status).toBe(0);
  expect(timeless(results('merged'))).toEqual(timeless(results()));

  write('area-mach.ts', `${read('area-mach.ts')}\n// An edit.`);
  expect((await merge('--plugin', 'plugin.ts')).stderr).toContain('another version of this plug-in');
  expect(existsSync(path('merged/reports/badge.json'))).toBe(false);
});

test("the example's case conserves what its exact solution does, and its parameter takes a matrix", async () => {
  const study = {
    name: 'm',
    plugins: ['plugin.ts'],
    case: 'diffuser',
    methods: ['fast'],
    levels: [1, 2],
    matrix: { opening: [10, 30] },
    checks: [{ kind: 'order', quantity: 'densityL1', atLeast: 1.8 }],
  };
  const { run, results } = await example({ 's.json': study });
  expect((await run('verify', 's.json')).status).toBe(0);
  expect(results().studies.map(({ parameters }) => parameters.opening)).toEqual([10, 30]);
  const flags = ['--level', '1', '--parameter', 'opening=30', '--json'];
  const { stdout } = await run('--plugin', 'plugin.ts', 'solve', 'diffuser', ...flags);
  expect(JSON.parse(stdout).quantities.massError).toBe(results().studies[1].runs[0].quantities.massError);
  expect((await run('list', '--plugin', 'plugin.ts')).stdout).toMatch(/diffuser +4×2 +Supersonic source flow/);
  expect((await run('list')).stdout).not.toContain('diffuser');
});

const small = (more) => ({
  name: 's',
  case: 'oblique-shock',
  methods: ['fast'],
  levels: [0],
  checks: [{ kind: 'converges' }],
  ...more,
});

const SCALED = {
  's.json': small({ plugins: ['p.ts'] }),
  'p.ts': `
    import { readFileSync } from 'node:fs';
    import { a } from './a.js';
    import b from './b.cjs';
    import c from './c.json';
    const d: number = Number(readFileSync(new URL('data/d.txt', import.meta.url)));
    export default { dependsOn: ['data/d.txt'], quantities: { scaled: () => 1 * a * b * c.value * d } };`,
  'a.js': 'export const a = 1;',
  'b.cjs': 'module.exports = 1;',
  'c.json': '{ "value": 1 }',
  'data/d.txt': '1',
};

test('an edit to a plug-in, or to anything that it imports or depends on, runs its jobs again', async () => {
  const { run, results, read, write } = project(SCALED);
  const call = async () => {
    const { jobs } = JSON.parse((await run('verify', 's.json', '--dry-run', '--json')).stdout);
    await run('verify', 's.json');
    return [jobs[0].cached, results().studies[0].runs[0].quantities.scaled];
  };
  expect([await call(), await call()]).toEqual([
    [false, 1],
    [true, 1],
  ]);
  for (const [k, file] of ['p.ts', 'a.js', 'b.cjs', 'c.json', 'data/d.txt'].entries()) {
    write(file, read(file).replace('1', '2'));
    expect(await call(), file).toEqual([false, 2 ** (k + 1)]);
  }
});

test('an edit to a file that only a function of the plug-in requires runs its jobs again', async () => {
  const { run, results, read, write } = project({
    's.json': small({ plugins: ['p.ts'] }),
    'p.ts': "export default { quantities: { late: () => require('./a.js').a * require('./lib/c.cjs') } };",
    'a.ts': "import { b } from './lib/b'; export const a: number = 1 * b;",
    'lib/b.ts': "// It is taken from 'nowhere', and from './'.\nexport const b = 1;",
    'lib/c.cjs': "module.exports = 1 * require('./d.json');",
    'lib/d.json': '1',
  });
  for (const [k, file] of ['s.json', 'a.ts', 'lib/b.ts', 'lib/c.cjs', 'lib/d.json'].entries()) {
    write(file, read(file).replace('1', '2'));
    await run('verify', 's.json');
    expect(results().studies[0].runs[0].quantities.late, file).toBe(2 ** k);
  }
});

test('what a plug-in prints stays out of the JSON', async () => {
  const { run } = project({
    's.json': small({ plugins: ['p.ts'] }),
    'p.ts': "process.stdout.write('a '); export default { quantities: { b: () => +process.stdout.write('b ') } };",
  });
  const { stdout, stderr } = await run('verify', 's.json', '--json');
  expect(JSON.parse(stdout).studies[0].runs[0].quantities.b).toBe(1);
  expect(stderr).toContain('a b ');
});

test('a plug-in that no job uses leaves the cache alone', async () => {
  const { run } = project({ 's.json': small(), 'r.cjs': "module.exports = { reporters: { 'a.txt': () => 'a' } };" });
  await run('verify', 's.json');
  const { stdout } = await run('verify', 's.json', '--plugin', 'r.cjs', '--dry-run', '--json');
  expect(JSON.parse(stdout).jobs[0].cached).toBe(true);
});

test("a study sees no other study's plug-in, and no file is loaded that is not named", async () => {
  const { run, results, write } = project({
    'a.study.json': small({ name: 'a', plugins: ['p.mjs'] }),
    'b.study.json': small({ name: 'b' }),
    'p.mjs': 'export default { quantities: { one: () => 1 } };',
    'eulerbench.config.mjs': "throw new Error('loaded');",
    'plugin.mjs': "throw new Error('loaded');",
  });
  const ones = () => results().studies.map(({ runs }) => runs[0].quantities.one);
  await run('verify');
  expect(ones()).toEqual([1, undefined]);
  await run('verify', '--plugin', 'p.mjs');
  expect(ones()).toEqual([1, 1]);
  write('b.study.json', small({ name: 'b', checks: [{ kind: 'value', quantity: 'one', expected: 1, absolute: 0.1 }] }));
  expect(await run('verify')).toMatchObject({ status: 2, stderr: expect.stringContaining('unknown quantity "one"') });
});

test('two calls at once may give one name two meanings', async () => {
  const says = (passed) =>
    `export default { checks: { mine: { judge: () => ({ passed: ${passed}, message: 'so' }) } } };`;
  const { path } = project({ 'true.mjs': says(true), 'false.mjs': says(false) });
  const study = { name: 's', data: [{ label: 'a', h: [1], quantities: { q: [1] } }], checks: [{ kind: 'mine' }] };
  const calls = [true, false].map((name) =>
    verify({ studies: [study], plugins: [path(`${name}.mjs`)], out: path(`${name}`), figures: 'none' }),
  );
  expect((await Promise.all(calls)).map(({ passed }) => passed)).toEqual([true, false]);
});

test("a plug-in's report does not outlast a call that went wrong", async () => {
  const { run, path } = project({
    's.json': small({ plugins: ['r.mjs'] }),
    'r.mjs': "export default { reporters: { 'verdict.txt': () => 'passed' } };",
  });
  await run('verify', 's.json');
  expect(existsSync(path('out/reports/verdict.txt'))).toBe(true);
  await run('--plugin', 'missing.mjs', 'verify', 's.json');
  expect(existsSync(path('out/reports/verdict.txt'))).toBe(false);
});

test('a format with a mesh of its own is measured, though another reader would take its name or content', async () => {
  const { run } = project({
    'flow.dat': 'TITLE = "not Tecplot"\nVARIABLES = "x"\n',
    'p.mjs': `export default {
      formats: { mine: { extension: '.dat', readField: () => ({
        points: [[0, 0], [2, 0], [2, 1], [0, 1], [3, 0]], cells: [[0, 1, 2, 3], [1, 4, 2]],
        cellValues: { density: [1, 2], u: [1, 1], v: [0, 0], pressure: [1, 1] } }) } },
      quantities: { mass: ({ points }) => points.reduce((sum, { volume, density }) => sum + volume * density, 0) },
    };`,
  });
  const { stdout } = await run('measure', 'flow.dat', '--plugin', 'p.mjs', '--free-stream', '1,1,1', '--json');
  expect(JSON.parse(stdout)).toMatchObject({ cells: 2, quantities: { mass: expect.closeTo(3, 12) } });
});
