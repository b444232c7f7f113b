import { expect, test } from 'vitest';
import { buildProblem } from '../../cases/case.js';
import { cases, expectClose } from '../../testing/helpers.js';
import { Domain } from '../core/domain.js';
import { norm } from '../core/fields.js';
import { solve } from '../core/solve.js';
import { Work } from '../core/work.js';
import { Heap } from '../linear/heap.js';
import { methods } from '../methods.js';
import { UpwindScheme } from '../upwind/scheme.js';
import { Patch } from './patch.js';
import { PatchSystem } from './patch-system.js';
import { SimdUpwindScheme } from './scheme.js';

const albada = { limiter: 'van-albada', kappa: 0, smoothing: 1 };

/** The equations of the cells near one cell of a noisy flow, and the same rows of the whole mesh's residual. */
function setUp(name, settings, noise, margin) {
  const { levels, ...equations } = buildProblem(cases[name], 2);
  const { mesh } = levels.at(-1);
  const heap = new Heap(1e7);
  const scheme = new SimdUpwindScheme(heap, new Domain(equations, mesh), settings, new Work());
  const patch = new Patch(heap, mesh, scheme.stencils, [1, 0]);
  const system = new PatchSystem(heap, scheme, patch, new Work());
  system.q.set(scheme.domain.startingState().map((value, k) => value + noise * Math.sin(k * k)));
  patch.cover(0);
  patch.gatherRound(new Float32Array(mesh.cells).fill(1, 30, 31), 0.5, margin, 0);
  const entry = (k) => 4 * patch.cells[k >> 2] + (k & 3);
  const residual = (change = [], length = 0) => {
    const q = system.q.slice();
    for (const [k, value] of change.entries()) q[entry(k)] += length * value;
    scheme.residual(q, scheme.defect);
    return Float64Array.from({ length: 4 * patch.size }, (_, k) => scheme.defect[entry(k)]);
  };
  const linearise = (doubt) =>
    system.linearise(heap.floats(4 * mesh.cells).fill(doubt), new Float32Array(mesh.cells).fill(doubt));
  const times = (vector) => {
    const [x, out] = [heap.floats(vector.length), heap.floats(vector.length)];
    x.set(vector);
    system.multiply(x, out);
    return out;
  };
  const wave = Float32Array.from({ length: 4 * patch.size }, (_, k) => Math.cos(k * k));
  const difference = (of) => {
    const [ahead, behind] = [1e-7, -1e-7].map((length) => of(wave, length));
    return ahead.map((value, k) => (value - behind[k]) / 2e-7);
  };
  return { scheme, patch, system, entry, residual, linearise, times, wave, difference };
}

test.each([
  ['wedge', albada, 0.003, 99],
  ['wedge', albada, 0.05, 3],
  ['wedge', { limiter: 'psi-kappa', kappa: 1 / 3, smoothing: 1 }, 0.05, 99],
  ['wedge', { limiter: 'none', kappa: -1, smoothing: 1 }, 0.05, 4],
  ['cone', albada, 0.05, 4],
  ['supersonic-channel', albada, 0.3, 99],
])("on %s with %o and noise %d, a patch's Jacobian is the derivative of the residual", (name, ...given) => {
  const { patch, system, residual, linearise, times, wave, difference } = setUp(name, ...given);
  system.evaluate();
  expectClose(
    system.x.subarray(0, 4 * patch.size),
    residual().map((value) => -value),
    1e-6,
  );
  linearise(0);
  expectClose(times(wave), difference(residual), 1e-4);
});

test('with great doubts the Jacobian is that of the first-order scheme', () => {
  const { scheme, system, entry, linearise, times, wave, difference } = setUp('wedge', albada, 1e-6, 99);
  linearise(1e9);
  const firstOrder = new UpwindScheme(scheme.domain, 'P', new Work());
  const residual = (change, length) => {
    const [q, out] = [system.q.slice(), system.q.slice()];
    for (const [k, value] of change.entries()) q[entry(k)] += length * value;
    firstOrder.residual(q, out);
    return Float64Array.from(change, (_, k) => out[entry(k)]);
  };
  expectClose(times(wave), difference(residual), 1e-4);
});

test('a Newton step cuts the linear residual tenfold', () => {
  const { patch, system, residual, linearise, times } = setUp('wedge', albada, 0.003, 5);
  system.evaluate();
  linearise(0);
  const accuracy = { forcing: 0.05, drop: 0.01 };
  system.factor(accuracy);
  system.solve(accuracy);
  const before = residual();
  const after = times(system.x.subarray(0, 4 * patch.size)).map((value, k) => value + before[k]);
  expect(Math.hypot(...after)).toBeLessThan(0.1 * Math.hypot(...before));
});

function run(name, level, settings) {
  const problem = buildProblem(cases[name], level);
  return solve(problem, methods.fast, settings, { tolerance: 1e-8, maxSteps: 2000 });
}

// Defect correction alone stalls on each of these.
test.each([
  ['wedge', 5],
  ['shock-reflection', 4],
  ['supersonic-channel', 5],
  ['cone', 5],
])(
  "on %s, level %i, it solves osher-dec's equations with no safeguard, in thrice the airfoil's work",
  (name, level) => {
    const { status, scheme, q, work, residuals } = run(name, level, { safeguards: false, shockFix: false });
    expect(status).toBe('converged');
    expect(work.at(-1)).toBeLessThan(3 * 175);
    const plain = methods['osher-dec'].create(buildProblem(cases[name], level), {}, new Work()).scheme;
    const [start, end] = [scheme.domain.startingState(), q].map((state) => {
      const out = new Float64Array(q.length);
      plain.residual(state, out);
      return norm(out);
    });
    expect(end / start / residuals.at(-1)).toBeCloseTo(1, 2);
  },
);

test('it finds the solution that Newton steps on the whole flow find', () => {
  const [patches, whole] = [{}, { krylov: 40 }].map((settings) => run('wedge', 4, settings));
  expect([patches.status, whole.status]).toEqual(['converged', 'converged']);
  expect(patches.work.at(-1)).toBeLessThan(whole.work.at(-1) / 2);
  expectClose(patches.q, whole.q, 1e-6);
});
