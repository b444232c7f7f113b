import { expect, test } from 'vitest';
import { solveSwept, sweptFlows } from '../../benchmarks/sweep.js';
import { buildProblem } from '../../cases/case.js';
import { builtinJob } from '../../harness/adapters/builtin/job.js';
import { settling } from '../../harness/adapters/builtin/settling.js';
import { flowChoice } from '../../harness/problem/cases.js';
import { cases } from '../../testing/helpers.js';
import { solve } from '../core/solve.js';
import { methods } from '../methods.js';

function run(name, level, settings = {}, { method = 'fast', tolerance = 1e-9, ...parameters } = {}) {
  const problem = buildProblem(cases[name], level, parameters);
  return { problem, ...solve(problem, methods[method], settings, { tolerance, maxSteps: 2000 }) };
}

test.each([
  ['naca0012', { mach: 0.5 }, 2],
  ['naca0012', { mach: 0.8 }, 2],
  ['sine-bump', {}, 3],
])('on %s with %o, 64 times the cells take hardly more work units', (name, parameters, level) => {
  const [coarse, fine] = [level, level + 3].map((at) => run(name, at, {}, { tolerance: 1e-8, ...parameters }));
  expect([fine.status, fine.notes]).toEqual(['converged', []]);
  expect(fine.work.at(-1)).toBeLessThan(1.25 * coarse.work.at(-1));
});

test.each([0.5, 0.8])('at Mach %d the forces on 256×256 cells settle within 100 work units', (mach) => {
  const { settled, work } = settling(builtinJob(flowChoice('naca0012', { mach }), { level: 5 }));
  expect(settled.steps).toBeGreaterThan(0);
  expect(settled.work).toBeLessThan(Math.min(100, work));
});

test('the bow shock converges on level 5 at Mach 2', () => {
  expect(run('blunt-body', 5, {}, { mach: 2, tolerance: 1e-8 }).status).toBe('converged');
});

test('at least 98% of the seeded sweep converge, and every status is true', { timeout: 600_000 }, () => {
  const runs = sweptFlows(1, 200).map(solveSwept);
  expect(runs.filter(({ status }) => status === 'converged').length).toBeGreaterThanOrEqual(196);
  expect(runs.filter(({ status, residuals }) => (status === 'converged') !== residuals.at(-1) <= 1e-8)).toEqual([]);
});

test.each(['wedge', 'shock-reflection', 'supersonic-channel'])('%s converges on level 6 with no safeguard', (name) => {
  expect(run(name, 6, { safeguards: false }, { tolerance: 1e-8 }).status).toBe('converged');
});
