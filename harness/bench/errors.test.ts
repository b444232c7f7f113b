import { readFileSync } from 'node:fs';
import { Type } from '@sinclair/typebox';
import { parse } from 'csv-parse/sync';
import { expect, onTestFinished, test } from 'vitest';
import { solve } from '../../index.js';
import { project } from '../../testing/helpers.js';
import { register } from '../api/registry.js';
import { contenders } from './contenders.js';
import { timeSolves } from './solves.js';
import { timesWithin } from './within.js';

const converges = { kind: 'converges' };
const drag = { kind: 'value', quantity: 'cd', expected: 1, absolute: 0.01 };

function contendersOf(study) {
  const { path } = project({ 's.json': { name: 's', ...study } });
  return contenders([path('s.json')], {}, expect.unreachable);
}

test.each([
  [[converges, drag], { quantity: 'cd', expected: 1, tolerance: expect.closeTo(0.01, 12) }],
  [[{ kind: 'value', quantity: 'mach2', reference: 'wedge' }], { tolerance: expect.closeTo(0.005 * 1.640522229, 12) }],
  [[{ kind: 'order', quantity: 'mach2', exact: 1.6, atLeast: 1 }], { quantity: 'mach2', expected: 1.6 }],
  [[{ kind: 'value', quantity: 'mach2', of: 'order', expected: 1, absolute: 1 }], { quantity: 'densityL1' }],
  [[{ kind: 'value', quantity: 'mach2', range: [1, 2] }], { quantity: 'densityL1', expected: 0 }],
  [[{ ...drag, levels: [1] }], { quantity: 'densityL1' }],
])('the checks %j state the truth %j', (checks, truth) => {
  const solver = { command: ['echo'], patterns: { cd: { pattern: '(.)' }, mach2: { pattern: '(.)' } } };
  expect(contendersOf({ case: 'wedge', solver, levels: [1, 2, 3], checks })[0].truths[0]).toMatchObject(truth);
});

/** Each solver is its error on a level after so many orders. An order takes a step, and a step 4^level seconds. */
async function played(solvers, levels = [0]) {
  const solver = Object.keys(solvers).map((label) => ({ adapter: 'su2', label }));
  const told = [];
  const sample = async ({ method, level, job }) => {
    const orders = method === 'deaf' ? 8 : Math.round(-Math.log10(job.stopping.tolerance));
    const error = solvers[method](orders, level);
    const run = { status: error === undefined ? 'capped' : 'converged', quantities: { cd: 1 + (error ?? 0) } };
    return { run, steps: orders, seconds: orders * 4 ** level };
  };
  const all = contendersOf({ case: 'sine-bump', solver, levels, checks: [drag] });
  const solves = await timeSolves(all, { rounds: 2, sample, tell: (line) => told.push(line) });
  const within = timesWithin(solves).map(({ level, seconds }) => [level, seconds?.median]);
  return { solves, within, told: told.join('\n') };
}

test('a run stops once it is within the tolerance to stay, or else near its own end', async () => {
  const { solves, within } = await played({
    inside: (orders) => 0.001 + 0.5 * 10 ** -orders,
    outside: (orders) => 0.2 - 50 * 10 ** -orders,
    lucky: (orders) => (orders === 5 ? 0.1 : 0),
    stumbles: (orders) => (orders === 7 ? undefined : 0),
  });
  expect(solves.map(({ stopped }) => stopped?.residual)).toEqual([1e-2, 1e-4, 1e-6, undefined]);
  expect(solves.slice(0, 2).map(({ stopped }) => stopped.error.toFixed(5))).toEqual(['0.00600', '0.20000']);
  expect(within).toEqual([
    [0, 2],
    [undefined, undefined],
    [0, 6],
    [0, 8],
  ]);
});

test('neither an error that passes through 0 nor a run that has not converged is within the tolerance', async () => {
  const { solves, within } = await played(
    { crossing: (_, level) => [0, -0.02, -0.005][level], capped: (_, level) => (level === 0 ? 0.5 : undefined) },
    [0, 1, 2],
  );
  expect(within).toEqual([
    [2, 16],
    [undefined, undefined],
  ]);
  expect(solves.filter(({ failure }) => failure).map(({ error }) => error)).toEqual([undefined, undefined]);
});

test('no solver is stopped early if one cannot be, and a missing quantity is no error of 0', async () => {
  const { solves, within, told } = await played({ able: () => 0, deaf: () => 0, mute: () => Number.NaN });
  expect(solves.map(({ stopped }) => stopped)).toEqual([undefined, undefined, undefined]);
  expect(within.map(([, seconds]) => seconds)).toEqual([8, 8, undefined]);
  expect(told).toMatch(/mute level 0 gives no cd.*\n.*deaf decides itself when to stop/);
});

/** A program whose residual falls tenfold in each step, and whose drag ends at 0.5. */
const toy = {
  title: 'Toy',
  executable: 'cp',
  grid: 'su2',
  options: Type.Object({}),
  whyUnable: () => undefined,
  call: () => ({
    command: ['cp', 'input', 'history.csv'],
    table: 'history.csv',
    history: { file: 'history.csv', column: 'residual' },
  }),
  files(_, { tolerance }) {
    const steps = Array.from({ length: 1 - Math.round(Math.log10(tolerance)) }, (_, k) => k);
    const rows = steps.map((k) => `${k},${k === 0 ? 1 : `0.9e-${k}`},${0.5 + 10 ** -k}\n`);
    return new Map([['input', `step,residual,cd\n${rows.join('')}`]]);
  },
  version: /(.)/,
};

test('the errors reach the terminal, the tables and a figure', async () => {
  onTestFinished(register({ programs: { toy } }));
  const checks = [{ ...drag, expected: 0, absolute: 0.2 }];
  const study = { case: 'sine-bump', methods: ['fast'], solver: { adapter: 'toy' }, levels: [1], tolerance: 1e-3 };
  const { run, read, path } = project({ 's.json': { name: 's', ...study, checks } });
  const { status, stdout } = await run('bench', 's.json', '--rounds', '1');
  expect([status, stdout]).toEqual([0, expect.stringMatching(/^fast is within 0.2 on level 1.*\nToy was never/m)]);
  const [ours, theirs] = parse(read('out/bench-solves.csv'), { columns: true, cast: true });
  expect(ours.error).toBe(Math.abs(solve({ case: 'sine-bump', level: 1, tolerance: 1e-3 }).quantities.cd));
  expect(theirs).toMatchObject({ quantity: 'cd', error: 0.501, stoppedResidual: 0.01, stoppedError: 0.51 });
  expect(parse(read('out/bench-within.csv'), { columns: true }).map(({ level }) => level)).toEqual(['1', '']);
  expect(readFileSync(path('out/bench/s-error.png')).subarray(1, 4).toString()).toBe('PNG');
});
