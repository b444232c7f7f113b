import { existsSync, readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { solve } from '../../index.js';
import { project } from '../../testing/helpers.js';
import { builtinJob } from '../adapters/builtin/job.js';
import { settling } from '../adapters/builtin/settling.js';
import { Fingerprints } from '../execute/fingerprints.js';
import { tasksOf } from '../execute/tasks.js';
import { flowChoice } from '../problem/cases.js';
import { contenders } from './contenders.js';

const plan = (studies) => tasksOf(studies, new Fingerprints([]));

const study = { name: '=bump', case: 'sine-bump', methods: ['fast'], levels: [2], checks: [{ kind: 'converges' }] };
const isPng = (file) => readFileSync(file).subarray(1, 4).toString() === 'PNG';

/** It holds 200 MB for half a second of its own CPU time, in a child of the command. */
const HUNGRY = `
  import { execFileSync } from 'node:child_process';
  import { writeFileSync } from 'node:fs';
  const child = 'const held = Buffer.alloc(2e8, 1); while (process.cpuUsage().user < 5e5); held.at(-1)';
  execFileSync(process.execPath, ['-e', child]);
  writeFileSync('result.csv', 'cl,cd\\n0.25,0.01\\n');`;

test("it times our method beside an outside solver, with what that solver's children use", async () => {
  const solver = { label: 'theirs', command: [process.execPath, '{study}/hungry.mjs'], table: 'result.csv' };
  const { run, read, path } = project({ 's.json': { ...study, solver }, 'hungry.mjs': HUNGRY });
  const { status, stdout } = await run('bench', 's.json', '--rounds', '1', '--json');
  expect(status).toBe(0);
  const [ours, theirs] = JSON.parse(stdout).solves;
  const { quantities, residuals } = solve({ case: 'sine-bump', level: 2 });
  expect(ours).toMatchObject({ method: 'fast', cells: 256, cl: quantities.cl, steps: residuals.length - 2 });
  expect(ours.accuracy.work).toBeLessThan(ours.work);
  expect(theirs).toMatchObject({ method: 'theirs', cells: 256, cl: 0.25 });
  if (process.platform === 'linux') {
    expect(theirs.seconds.median).toBeGreaterThanOrEqual(0.48);
    expect(theirs.megabytes.median).toBeGreaterThan(200);
    expect(theirs.ratio.median).toBeCloseTo(theirs.seconds.median / ours.seconds.median, 10);
  }
  const rows = parse(read('out/bench-solves.csv'), { columns: true });
  expect(rows.map((row) => [row.study, Number(row.wallSeconds)])).toEqual(
    [ours, theirs].map(({ wallSeconds }) => ["'=bump", wallSeconds.median]),
  );
  expect(isPng(path('out/bench/bump-time.png'))).toBe(true);
});

test('it times every kernel, and leaves the files of verify alone', async () => {
  const { run, read, path } = project({ 's.json': study });
  expect((await run('verify', 's.json')).status).toBe(0);
  expect((await run('bench', '--kernels', '--rounds', '1')).stdout).toMatch(/^SIMD linear cycle +\d/m);
  const rows = parse(read('out/bench-kernels.csv'), { columns: true });
  expect(rows.map(({ kernel }) => kernel).join()).toMatch(/flux.*residual.*smoother.*cycle/);
  expect(rows.filter(({ nanosecondsPerCellLow }) => !(nanosecondsPerCellLow > 0))).toEqual([]);
  expect([isPng(path('out/bench/kernels.png')), existsSync(path('out/results.json'))]).toEqual([true, true]);
});

test('a run that does not converge has no time and fails the call, and a solver that is not installed is named', async () => {
  const solver = { command: ['no-such-solver'], table: 'result.csv' };
  const { run } = project({ 's.json': { ...study, maxSteps: 1, solver } });
  const { status, stdout, stderr } = await run('bench', 's.json', '--json');
  expect([status, stderr]).toEqual([1, expect.stringContaining('no-such-solver is not on the PATH')]);
  expect(JSON.parse(stdout)).toMatchObject({ passed: false, skipped: ['no-such-solver'] });
  expect(JSON.parse(stdout).solves).toEqual([
    { study: '=bump', method: 'fast', level: 2, failure: expect.stringMatching(/^capped: /) },
  ]);
  expect(await run('bench', 's.json', '--only', 'solver', '--only', 'fast')).toMatchObject({
    status: 2,
    stderr: 'error: no-such-solver: not found on the PATH\n',
  });
});

/** A build that takes over the process's clock: its solves take `seconds` and all others 1, so no real time decides. */
const build = (seconds, status = 'converged') => `
  let [used, next] = [0, 1];
  process.cpuUsage = () => {
    [used, next] = [used + next, 1];
    return { user: 1e6 * used, system: 0 };
  };
  export function solve() {
    next = ${seconds};
    return { status: '${status}', message: 'on purpose' };
  }`;

test.each([
  ['slightly faster', build(1 / 1.05), 0, 'pass'],
  ['20% faster', build(1 / 1.2), 1, 'slower'],
  ['diverging', build(1, 'diverged'), 1, 'failed'],
  ['broken', 'throw new Error("on purpose");', 1, 'failed'],
])('against a %s build the gate exits as it should', async (_, code, exit, verdict) => {
  const { run, read } = project({ 's.json': study, 'old/package.json': { type: 'module' }, 'old/dist/index.js': code });
  const { status, stdout } = await run('bench', 's.json', '--levels', '1', '--against', 'old');
  expect([status, parse(read('out/bench-gate.csv'), { columns: true })[0].status]).toEqual([exit, verdict]);
  expect(stdout).toMatch(verdict === 'failed' ? /the other build: .*on purpose/ : /times the other build's time/);
});

test.each([
  ['fast', 0, /PASS .* ran its own default/],
  ['osher-dec', 1, /FAILED .*unknown name/],
])('a build that lacks %s runs its own default only in place of ours', async (method, exit, verdict) => {
  const refusal = 'if (method) throw Object.assign(new Error("method: unknown name"), { name: "InputError" });';
  const { run } = project({
    's.json': { ...study, methods: [method] },
    'old/package.json': { type: 'module' },
    'old/dist/index.js': build(1).replace('solve() {', `solve({ method }) { ${refusal}`),
  });
  expect(await run('bench', 's.json', '--levels', '0', '--against', 'old')).toMatchObject({
    status: exit,
    stdout: expect.stringMatching(verdict),
  });
});

test.each([
  [['transonc'], 'did you mean "transonic"'],
  [['--only', 'fats'], 'did you mean "fast"'],
  [['--levels', '3,x'], 'must be a number'],
  [['--levels', '2.5'], 'levels[0]: must be an integer'],
  [['channel', '--levels', '20'], 'channel: level 20 has'],
  [['--rounds', '0'], 'rounds: must be >= 1'],
  [['--slowdown', '10'], '--slowdown has no meaning without --against'],
  [['--against', '.', '--rounds', '2'], '--rounds has no meaning with --against'],
  [['--against', 'nowhere'], 'nowhere: there is no dist/index.js'],
  [['--against', ''], 'against: must not be empty'],
  [['nparc'], 'data: cannot be timed'],
])('bench %j is a clear error', async (args, message) => {
  expect(await project().run('bench', ...args)).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining(message),
  });
});

test("the shipped benchmarks are sound, and a study's shape file is found from its folder", () => {
  const shipped = contenders([], { levels: [5] }, expect.unreachable);
  expect(shipped.map(({ study, method }) => `${study} ${method}`)).toEqual([
    'channel fast',
    'subsonic fast',
    'subsonic SU2',
    'subsonic SU2 Roe',
    'transonic fast',
    'transonic SU2',
  ]);
  const named = contenders(
    ['laminar', 'drag', 'wing', 'euler-3d', 'shocks', 'transonic-coarse'],
    {},
    expect.unreachable,
  );
  expect(named.filter(({ options }) => !options).map(({ job }) => job.solver.known.adapter)).toContain('su2');
  const outline = Array.from({ length: 41 }, (_, k) => {
    const x = 0.5 + 0.5 * Math.cos((Math.PI * k) / 20);
    return `${x} ${Math.sign(20 - k) * 0.15 * Math.sqrt(x) * (1 - x)}`;
  });
  const { path } = project({
    'a/s.json': { ...study, case: 'airfoil', shape: 'wing.dat' },
    'a/wing.dat': outline.join('\n'),
  });
  expect(contenders([path('a/s.json')], {}, () => undefined)[0].options.shape).toBe(path('a/wing.dat'));
});

test('forces have settled at the step that is reported, and not at the one before', () => {
  const at = (level, maxSteps) => solve({ case: 'naca0012', level, maxSteps }).quantities;
  const { steps } = settling(builtinJob(flowChoice('naca0012'), { level: 3 })).settled;
  const [coarse, final] = [at(2), at(3)];
  const [before, then] = [steps - 1, steps].map((maxSteps) => {
    const now = at(3, maxSteps);
    return Math.max(
      ...['cl', 'cd'].map((key) => Math.abs(now[key] - final[key]) / Math.abs((coarse[key] - final[key]) / 3)),
    );
  });
  expect([before > 0.1, then <= 0.1]).toEqual([true, true]);
  expect(settling(builtinJob(flowChoice('manufactured'), { level: 2 })).settled).toBeUndefined();
});

test('the pool starts a slow method on a small grid before a quick one on a larger', () => {
  const jobs = [
    ['fast', 4],
    ['osher-dec', 3],
    ['fast', 6],
    ['fast', 4],
  ].map(([method, level]) => builtinJob(flowChoice('naca0012'), { method, level }));
  const { tasks } = plan(
    jobs.map((job) => ({ about: { name: 's' }, timeout: 1, series: [{ label: job.solver.method, jobs: [job] }] })),
  );
  expect(tasks.map(({ title }) => title)).toEqual(['s fast level 6', 's osher-dec level 3', 's fast level 4']);
});

test("settling is judged against converged forces, whatever the study's tolerance, and not on a lift of 0", () => {
  const [usual, loose] = [1e-8, 0.5].map((tolerance) =>
    settling(builtinJob(flowChoice('naca0012'), { level: 3, tolerance })),
  );
  expect([loose.settled.steps, loose.work < loose.settled.work]).toEqual([usual.settled.steps, true]);
  const [lifting, symmetric] = [1.25, 0].map((alpha) =>
    settling(builtinJob(flowChoice('naca0012', { mach: 0.5, alpha }), { level: 3 })),
  );
  expect(symmetric.settled.steps).toBeLessThanOrEqual(lifting.settled.steps);
});

test("an outside solver's NaN fails the call; verify leaves bench's files, and a wrong call of bench leaves none", async () => {
  const solver = { command: [process.execPath, '-e', 'fs.writeFileSync("r.csv", "cl,cd\\nNaN,1\\n")'], table: 'r.csv' };
  const { run, path } = project({ 's.json': { ...study, solver } });
  expect(await run('bench', 's.json', '--only', 'solver')).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/FAILED solver level 2: .*"NaN"/),
  });
  expect((await run('verify', 's.json')).status).toBe(1);
  expect(existsSync(path('out/bench-solves.csv'))).toBe(true);
  expect((await run('bench', '--against', 'nowhere')).status).toBe(2);
  expect(existsSync(path('out/bench-solves.csv'))).toBe(false);
});
