import { expect, test } from 'vitest';
import { buildProblem } from '../../cases/case.js';
import { cases, expectClose, planeFlows } from '../../testing/helpers.js';
import { norm } from '../core/fields.js';
import { solve } from '../core/solve.js';
import { Work } from '../core/work.js';
import { mapGrid } from '../mesh/grid.js';
import { structuredHierarchy } from '../mesh/structured.js';
import { methods } from '../methods.js';
import { Reconstruction } from '../upwind/reconstruction.js';
import { interpolateLinearly } from './interpolation.js';

function run(name, level, settings = {}, { method = 'fast', tolerance = 1e-9, ...parameters } = {}) {
  const problem = buildProblem(cases[name], level, parameters);
  return { problem, ...solve(problem, methods[method], settings, { tolerance, maxSteps: 2000 }) };
}

test.each(planeFlows)("on %s it converges to a state that solves osher-dec's equations", (name) => {
  const { status, problem, q } = run(name, cases[name].level, {}, { tolerance: 1e-8 });
  expect(status).toBe('converged');
  const { scheme } = methods['osher-dec'].create(problem, {}, new Work());
  const [start, end] = [scheme.domain.startingState(), q].map((state) => {
    const out = new Float64Array(q.length);
    scheme.residual(state, out);
    return norm(out);
  });
  // A uniform flow starts at its solution, with a residual of round-off.
  expect(end).toBeLessThan(Math.max(1.01e-8 * start, 1e-13));
});

test.each([
  [{}, {}],
  [{}, { mach: 0.5, vortex: true }],
  [{}, { gamma: 1.2 }],
  [{ limiter: 'none', kappa: -0.5 }, { mach: 0.5 }],
  [{ limiter: 'psi-kappa', smoothing: 3 }, {}],
  [{ limiter: 'van-leer', damping: 0.5 }, { mach: 0.5 }],
])("with %o and %o the airfoil's flow is osher-dec's", (settings, parameters) => {
  const [ours, thesis] = ['fast', 'osher-dec'].map((method) => run('naca0012', 1, settings, { method, ...parameters }));
  expect([ours.status, thesis.status]).toEqual(['converged', 'converged']);
  expectClose(ours.q, thesis.q, 1e-6);
});

test.each([{ mixing: 0 }, { mixing: 2 }, { damping: 1 }, { caution: 30 }, { krylov: 20 }])(
  'the setting %o changes the way but not the solution',
  (settings) => {
    const [plain, other] = [{}, settings].map((chosen) => run('sine-bump', 3, chosen));
    expect(other.status).toBe('converged');
    expect(other.residuals).not.toEqual(plain.residuals);
    expectClose(other.q, plain.q, 1e-7);
  },
);

test('a run is repeatable to the last bit', () => {
  const [first, second] = [0, 1].map(() => run('naca0012', 2));
  expect(second.residuals).toEqual(first.residuals);
});

test('where defect correction stalls it says so, and Newton steps then converge', () => {
  const [bare, guarded] = [false, true].map((safeguards) =>
    run('wedge', 4, { safeguards, mixing: 0 }, { tolerance: 1e-8 }),
  );
  expect(bare).toMatchObject({ status: 'stalled', message: expect.stringMatching(/stayed near .* in cell \d+/) });
  expect(guarded).toMatchObject({ status: 'converged', notes: [expect.stringContaining('krylov 40')] });
});

test.each([
  [4, 2],
  [3, 10],
])('the bow shock converges on level %i at Mach %i', (level, mach) => {
  expect(run('blunt-body', level, {}, { mach, tolerance: 1e-8 }).status).toBe('converged');
});

test('with no caution the bow shock diverges, and the safeguards bring it back', () => {
  const [bare, guarded] = [false, true].map((safeguards) =>
    run('blunt-body', 3, { caution: 0, damping: 1, safeguards }),
  );
  expect(bare.status).toBe('diverged');
  expect(guarded.status).toBe('converged');
  expect(guarded.notes[0]).toContain('started again with caution 10');
});

test('its last safeguard is osher-dec, which sees the same far field', () => {
  const problem = buildProblem(cases.naca0012, 2, { mach: 0.5, vortex: true });
  const exhausted = {
    create(...given) {
      const solver = methods.fast.create(...given);
      expect(Array.from({ length: 3 }, () => solver.fallBack('stalled'))).toEqual([
        'krylov 40',
        'krylov 60',
        'osher-dec',
      ]);
      return solver;
    },
  };
  const [handed, thesis] = [exhausted, methods['osher-dec']].map((method) =>
    solve(problem, method, {}, { tolerance: 1e-8, maxSteps: 500 }),
  );
  expect(handed.status).toBe('converged');
  expect(handed.q).toEqual(thesis.q);
});

test('the heap holds the deepest mixing and the longest GMRES together', () => {
  // Below round-off, both go as deep as they may.
  const solver = methods.fast.create(buildProblem(cases.naca0012, 3), { mixing: 50 }, new Work());
  const [iteration] = solver.stages;
  const q = solver.scheme.domain.startingState();
  const march = (steps) => {
    for (let k = 0; k < steps; k++) {
      iteration.residual(q);
      iteration.step(q);
    }
    return norm(iteration.residual(q));
  };
  solver.start(q);
  expect(march(180)).toBeLessThan(1e-9);
  expect([solver.fallBack('stalled'), solver.fallBack('stalled')]).toEqual(['krylov 40', 'krylov 60']);
  expect(march(10)).toBeLessThan(1e-9);
});

test('interpolation between levels is exact for a linear field, and makes no new extrema at a jump', () => {
  const [coarse, fine] = structuredHierarchy([mapGrid(8, 6, (x, y) => [x, y])], 1);
  const sample = ({ cells, centre }, field) =>
    Float64Array.from({ length: 4 * cells }, (_, k) => field(centre[2 * (k >> 2)], centre[2 * (k >> 2) + 1]));
  const interpolate = (field) => {
    const q = new Float64Array(4 * fine.mesh.cells);
    const reconstruction = new Reconstruction(coarse.mesh, { limiter: 'van-albada', kappa: 0, smoothing: 0 });
    interpolateLinearly(fine, reconstruction, sample(coarse.mesh, field), q);
    return q;
  };
  const [linear, jump] = [(x, y) => 1 + 0.3 * x - 0.2 * y, (x) => (x < 0.5 ? 1 : 2)];
  expectClose(interpolate(linear), sample(fine.mesh, linear), 1e-14);
  expectClose(interpolate(jump), sample(fine.mesh, jump), 1e-14);
});
