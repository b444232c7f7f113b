import { spawnSync } from 'node:child_process';
import { chmodSync, cpSync, existsSync, readdirSync, readFileSync, rmSync, symlinkSync, utimesSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { counted, countedStudy } from '../../testing/counted.js';
import { project, smallStudy, timeless } from '../../testing/helpers.js';
import { inTurn } from '../../testing/in-process.js';
import { selectStudies } from '../study/find.js';
import { digest } from '../support/digest.js';
import { packageRoot } from '../support/package.js';
import { Cache } from './cache.js';
import { Fingerprints } from './fingerprints.js';

const cachedJobs = ({ stderr }) => stderr.match(/from the cache/g)?.length ?? 0;

test('a second call runs nothing, gives the same results, and keeps or restores what they name', async () => {
  const { run, results, calls, read, path } = counted({ 'small.study.json': smallStudy });
  expect(cachedJobs(await run('verify'))).toBe(0);
  const [first, field] = [results(), read('out/fields/small-osher-fas.json')];
  expect(calls()).toEqual([0, 1, 2]);
  rmSync(path('out/jobs/counted-solver-level-0'), { recursive: true });
  const again = await run('verify');
  expect([again.status, cachedJobs(again), calls()]).toEqual([0, 6, []]);
  expect(results().studies).toEqual(first.studies);
  expect(read('out/fields/small-osher-fas.json')).toBe(field);
  expect(read('out/jobs/counted-solver-level-0/eulerbench.log')).toBe('solved level 0\n');
  expect(existsSync(path('out/jobs/counted-solver-level-1/result.csv'))).toBe(true);
  expect([cachedJobs(await run('verify', '--fresh')), calls()]).toEqual([0, [0, 1, 2]]);
  expect([cachedJobs(await run('verify', '--out', 'other', '--cache', 'out/.eulerbench-cache')), calls()]).toEqual([
    6,
    [],
  ]);
  expect(timeless(results('other'))).toEqual(timeless(first));
});

test('a changed input is run again though its size and time are the same, and a changed check only judged again', async () => {
  const { run, write, calls, path } = counted();
  utimesSync(path('input/thrust'), 1e9, 1e9);
  expect([(await run('verify')).status, calls()]).toEqual([0, [0, 1, 2]]);
  write('input/thrust', '1.35');
  utimesSync(path('input/thrust'), 1e9, 1e9);
  expect([(await run('verify')).status, calls()]).toEqual([1, [0, 1, 2]]);
  const checks = [{ kind: 'value', quantity: 'thrust', expected: 1.35, relative: 0.01 }];
  write('counted.study.json', countedStudy({}, { levels: [1, 2, 3], checks }));
  expect([(await run('verify')).status, calls()]).toEqual([0, [3]]);
});

test('a solver whose study names no files is never cached, and a name that is not there is an error', async () => {
  const { run, calls, write } = counted({ 'counted.study.json': countedStudy({ dependsOn: undefined }) });
  for (const _ of [1, 2]) expect([(await run('verify')).status, calls()]).toEqual([0, [0, 1, 2]]);
  write('counted.study.json', countedStudy({ dependsOn: ['input', 'mesh{level}'] }));
  write('mesh0', '');
  expect(await run('verify')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/json:\d+:\d+: solver.dependsOn\[1\]: mesh1: no such file/),
  });
});

test('a failure is not cached, and a cached run does not escape a shorter time limit', async () => {
  const { run, calls, write, path, results } = counted({ 'hook-1': 'exit 3', 'hook-2': 'sleep 1.5' });
  expect([(await run('verify')).status, calls()]).toEqual([1, [0, 1, 2]]);
  rmSync(path('hook-1'));
  expect([(await run('verify')).status, calls()]).toEqual([0, [1]]);
  write('counted.study.json', countedStudy({}, { timeout: 1 }));
  expect((await run('verify')).status).toBe(1);
  expect(results().studies[0].runs[2].message).toBe('timed out after 1 s');
});

test('a result is not stored under the key of an input that was changed during the run, even if it was put back', async () => {
  const hook = 'printf 9 >"$1/input/thrust"; printf 1.25 >"$1/input/thrust"';
  const { run, calls, path } = counted({ 'hook-1': hook });
  expect((await run('verify', '--jobs', '1')).stderr).toMatch(/warning: .*thrust changed during the run/);
  rmSync(path('hook-1'));
  expect([calls(), (await run('verify')).status, calls()]).toEqual([[0, 1, 2], 0, [0, 1]]);
});

test('a damaged or misplaced entry is run again', async () => {
  const { run, calls, write, path, results } = counted();
  await run('verify');
  const first = results();
  const [a, b, c] = readdirSync(path('out/.eulerbench-cache')).map((name) => `out/.eulerbench-cache/${name}`);
  const bytes = readFileSync(path(a));
  write(b, bytes);
  write(c, bytes.subarray(0, 50));
  write(a, Buffer.from(bytes.map((byte, k) => (k === 60 ? byte ^ 1 : byte))));
  expect([calls(), (await run('verify')).status, calls()]).toEqual([[0, 1, 2], 0, [0, 1, 2]]);
  expect(timeless(results())).toEqual(timeless(first));
});

test('another build of eulerbench is served nothing, and a copy of this one everything', async () => {
  const { run, path, folder, write, read } = project({ 'a.json': smallStudy });
  cpSync(join(packageRoot, 'dist'), path('.copy/dist'), { recursive: true });
  for (const name of ['package.json', 'node_modules', 'cases'])
    symlinkSync(join(packageRoot, name), path(`.copy/${name}`));
  const copy = () =>
    spawnSync(process.execPath, ['.copy/dist/cli.js', 'verify', '--verbose'], { cwd: folder, encoding: 'utf8' });
  await run('verify');
  expect(cachedJobs(copy())).toBe(3);
  write('.copy/dist/worker.js', `${read('.copy/dist/worker.js')};`);
  expect([cachedJobs(copy()), cachedJobs(copy())]).toEqual([0, 3]);
});

const keyOf = ({ path }) => {
  const [{ series }] = selectStudies([path('s.json')], undefined, () => {}).studies;
  return new Fingerprints([]).key(series[0].jobs[0]);
};

test.each([
  { case: 'gaussian-bump' },
  { parameters: { mach: 0.5001 } },
  { parameters: { gamma: 1.3 } },
  { methods: ['osher-dec'] },
  { methods: [{ name: 'osher-fas', settings: { cycle: 'W' } }] },
  { levels: [2, 3, 4] },
  { tolerance: 1e-9 },
  { maxSteps: 100 },
])('%j changes the key of a built-in run, and its name and checks do not', (change) => {
  const made = project({ 's.json': smallStudy });
  const before = keyOf(made);
  made.write('s.json', { ...smallStudy, name: 'other', checks: [{ kind: 'converges' }] });
  expect(keyOf(made)).toBe(before);
  made.write('s.json', { ...smallStudy, ...change });
  expect(keyOf(made)).not.toBe(before);
});

test("a user's shape and grid count by their content", () => {
  const study = { name: 's', methods: ['fast'], levels: [0], checks: [{ kind: 'converges' }] };
  const angles = Array.from({ length: 41 }, (_, k) => (2 * Math.PI * (k % 40)) / 40);
  const shape = (t) => angles.map((a) => `${0.5 + 0.5 * Math.cos(a)} ${t * Math.sin(a) * Math.sin(a / 2)}\n`).join('');
  const grid = (r) =>
    `41 3\n${[Math.cos, Math.sin].flatMap((f) => [0.5, r, 9].flatMap((size) => angles.map((a) => size * f(-a)))).join('\n')}\n`;
  for (const [key, contents] of [
    ['shape', [shape(0.06), shape(0.06), shape(0.061)]],
    ['grid', [grid(2), grid(2), grid(2.1)]],
  ]) {
    const [a, same, other] = contents.map((content) =>
      keyOf(project({ 's.json': { ...study, [key]: 'f' }, f: content })),
    );
    expect([same === a, other === a]).toEqual([true, false]);
  }
});

test('every file, program and variable of an outside solver is in its key, and by-products are not', () => {
  const made = project({
    'run.py': '',
    'in.cfg': '',
    'src/a/b.f90': '',
    mesh0: '',
    'bin/python': '',
    'bin/helper': '',
    'far/lib': '',
  });
  const { write, path } = made;
  for (const name of ['bin/python', 'bin/helper']) chmodSync(path(name), 0o755);
  symlinkSync(path('far'), path('src/link'));
  symlinkSync(path('src'), path('src/a/circle'));
  const solver = {
    command: ['python', '-u', '{study}/run.py'],
    env: { PATH: path('bin') + delimiter },
    templates: ['in.cfg'],
    table: 't.csv',
    dependsOn: ['src', 'mesh{level}', 'helper', '$EULERBENCH_TEST_THREADS'],
  };
  const study = (more = {}) =>
    write('s.json', { name: 's', levels: [0], solver: { ...solver, ...more }, checks: [{ kind: 'converges' }] });
  study();
  const keys = [keyOf(made)];
  for (const name of ['unnamed', 'src/__pycache__/a.pyc', 'src/.git/index', 'src/old/figures/a.png']) write(name, 'x');
  write('src/old/.eulerbench-files', 'figures/a.png\n');
  write('src/a/b.f90', '');
  expect(keyOf(made)).toBe(keys[0]);
  const changes = [
    ...[
      'run.py',
      'in.cfg',
      'src/a/b.f90',
      'src/new',
      'src/old/mine',
      'mesh0',
      'bin/python',
      'bin/helper',
      'far/lib',
    ].map((name) => () => write(name, 'x')),
    () => Object.assign(process.env, { EULERBENCH_TEST_THREADS: '2' }),
    () => chmodSync(path('run.py'), 0o755),
    () => study({ table: 'u.csv' }),
    () => study({ env: { ...solver.env, A: '1' } }),
  ];
  for (const change of changes) {
    change();
    keys.push(keyOf(made));
  }
  expect(new Set(keys).size).toBe(changes.length + 1);
});

test('two values have one digest exactly if they are equal', () => {
  const small = fc.jsonValue({ maxDepth: 2 }).map((value) => JSON.parse(JSON.stringify(value)));
  const sorted = (value) =>
    JSON.stringify(value, (_, v) => (v?.constructor === Object ? Object.fromEntries(Object.entries(v).sort()) : v));
  fc.assert(fc.property(small, small, (a, b) => (digest(a) === digest(b)) === (sorted(a) === sorted(b))));
  expect(digest({ a: 1, b: 2, c: undefined })).toBe(digest({ b: 2, a: 1 }));
  const alike = [[[1], 2], [[1, 2]], [1, 2], [12], ['1', 2], ['1,2'], Float64Array.of(1, 2), {}, [], new Map([[1, 3]])];
  expect(new Set(alike.map(digest)).size).toBe(alike.length);
});

test('an entry without a field does not serve a task that needs one, and old entries go while other files stay', () => {
  const { path, write } = project();
  const [used, old, recent] = ['a', 'b', 'c'].map((digit) => digit.repeat(64));
  const product = { run: { status: 'converged', quantities: {} } };
  for (const key of [used, old, recent]) new Cache(path('c')).prepare().put({ key, withField: false }, product);
  for (const name of ['mine.txt', `${old}.job.0a.part`]) write(`c/${name}`, '');
  for (const name of [`${used}.job`, `${old}.job`, 'mine.txt', `${old}.job.0a.part`])
    utimesSync(path(`c/${name}`), 1e9, 1e9);
  const cache = new Cache(path('c'));
  expect([true, false].map((withField) => cache.get({ key: used, withField, timeout: 1 }))).toEqual([
    undefined,
    product,
  ]);
  cache.prune();
  expect(readdirSync(path('c'))).toEqual([`${used}.job`, `${recent}.job`, 'mine.txt']);
});

test('an entry that --fresh was to replace does not come back when its job fails', async () => {
  const { run, write } = counted();
  expect((await run('verify')).status).toBe(0);
  write('hook-1', 'exit 3');
  expect([(await run('verify', '--fresh')).status, (await run('verify')).status]).toEqual([1, 1]);
});

test("a solver that depends on its study's whole folder is cached, though the output and history lie in it", async () => {
  const solver = { command: ['echo', '1'], table: undefined, patterns: { q: { pattern: '(1)' } }, dependsOn: ['.'] };
  const { run } = project({ 's.json': countedStudy(solver, { checks: [{ kind: 'converges' }] }) });
  expect(await inTurn([1, 2], async () => cachedJobs(await run('verify', '--verbose', '--history', 'h')))).toEqual([
    0, 3,
  ]);
});
