import { afterEach, expect, test } from 'vitest';
import { type SolveOptions, solve } from '../../../index.js';
import { methods } from '../../../solver/index.js';
import { flowChoice } from '../../problem/cases.js';
import { builtinJob, estimateJob, whyTooLarge } from './job.js';

const { mostCells } = methods.fast;

function limitFast(cells: number | undefined): void {
  Object.assign(methods.fast, { mostCells: cells });
}

afterEach(() => limitFast(mostCells));

test.each<[string, SolveOptions, number]>([
  [
    'a grid',
    { case: 'naca0012', level: 1, settings: { limiter: 'psi-kappa', kappa: 0.5, mixing: 10 }, mach: 0.5 },
    255,
  ],
  ['a strong shock', { case: 'blunt-body', level: 1 }, 10],
  ['triangles', { case: 'naca0012', level: 1, mesh: 'triangles', mach: 0.5 }, 511],
])('past the limit of fast on %s, its stand-in gives its answer, and a note says so', (_, options, limit) => {
  const within = solve(options);
  limitFast(limit);
  const beyond = solve(options);
  expect([within.status, beyond.status]).toEqual(['converged', 'converged']);
  expect(within.notes.join()).not.toMatch(/can take/);
  expect(beyond.notes).toContainEqual(expect.stringMatching(/^fast can take \d+ cells .* the run is by osher-dec/));
  expect(beyond.residuals).not.toEqual(within.residuals);
  for (const [name, value] of Object.entries(within.quantities)) expect(beyond.quantities[name]).toBeCloseTo(value, 6);
});

test('the estimate and the memory limit are those of the method that makes the run', () => {
  const [own, plain] = (['fast', 'osher-dec'] as const).map((method) =>
    builtinJob(flowChoice('naca0012'), { method, level: 1 }),
  );
  const memory = { bytes: estimateJob(plain).bytes, source: 'this test has' };
  limitFast(256);
  expect(whyTooLarge(own, memory)).toMatch(/needs about/);
  limitFast(255);
  expect(estimateJob(own)).toEqual(estimateJob(plain));
  expect(whyTooLarge(own, memory)).toBeUndefined();
});

test('a stand-in has no limit itself, takes the flows of its method, and both have the settings that they share', () => {
  const pairs = Object.values(methods).flatMap((own) => (own.standIn ? { own, ...own.standIn } : []));
  expect(pairs).not.toEqual([]);
  for (const { own, method, shares } of pairs) {
    const plain = methods[method as keyof typeof methods];
    expect([plain.mostCells, plain.meshes, plain.general]).toEqual([undefined, own.meshes, own.general]);
    for (const { settings } of [own, plain])
      expect(Object.keys(settings.properties)).toEqual(expect.arrayContaining([...shares]));
  }
});

test('a viscous or 3D flow goes to fast-central, unless a setting is one that only rk-implicit has', () => {
  const methodOf = (name, settings) => builtinJob(flowChoice(name), { settings }).solver.method;
  expect(
    [{}, { k4: 0.02 }, { k4: 0.02, sweeps: 1 }, { lowMach: true }].map((own) => methodOf('onera-m6', own)),
  ).toEqual(['fast-central', 'fast-central', 'rk-implicit', 'rk-implicit']);
  expect(methodOf('naca0012', { cycle: 'W' })).toBe('fast');
});
