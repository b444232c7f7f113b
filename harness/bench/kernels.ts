import { Bench } from 'tinybench';
import { buildProblem } from '../../cases/case.js';
import { naca0012 } from '../../cases/naca0012/case.js';
import type { KernelTime } from '../../references/bench.js';
import type { Iteration, Settings } from '../../solver/index.js';
import {
  allocate,
  Domain,
  Face,
  fastLevels,
  GaussSeidel,
  methods,
  osherFlux,
  Reconstruction,
  solve,
  UpwindScheme,
  VARIABLES,
  Work,
} from '../../solver/index.js';
import { spread } from '../analysis/timing.js';

/** The transonic airfoil on 128×128 cells. */
const LEVEL = 4;
const RECONSTRUCTION = { limiter: 'van-albada', kappa: 0, smoothing: 1 } as const;
const ITERATION = { damping: 0.7, caution: 0, mixing: 8, krylov: 0, shockFix: true, safeguards: false };
/** The kernels take turns this many times in a round, for this long each, so that a drift falls on all alike. */
const TURNS = 4;
const TURN_MS = 25;
const UNIT = 'first-order residual';

/** Each kernel adds what it counts as to `work`. */
function kernels(work: Work): { cells: number; tasks: Record<string, () => void> } {
  const problem = buildProblem(naca0012, LEVEL);
  const { q } = solve(problem, methods.fast, {}, { tolerance: 1e-3, maxSteps: 100 });
  const { mesh } = problem.levels[LEVEL];
  const domain = new Domain(problem, mesh);
  const [rhs, out, state] = [allocate(q.length), allocate(q.length), allocate(q.length)];
  const face = new Face(problem.gas, 'P');
  const low = new UpwindScheme(domain, 'P', work);
  const high = new UpwindScheme(domain, 'P', work, new Reconstruction(mesh, RECONSTRUCTION));
  const smoother = new GaussSeidel(low, { cfl: Infinity }, work);
  const [fas] = methods['osher-fas'].create(problem, {}, work).stages;
  low.residual(q, rhs);

  const { heap, iterations } = fastLevels(problem, { ...RECONSTRUCTION, ...ITERATION }, work);
  const correction = iterations[LEVEL];
  const { multigrid, scheme: simd } = correction;
  const { size, rows, b } = multigrid.matrix;
  const linearise = (): void => {
    simd.linearise(multigrid.matrix, { inverseCfl: 0, caution: 0 });
    multigrid.prepare();
  };
  const load = (): void => heap.kernels.narrow(size, rows, simd.defect, 1, b);
  const iterate = q.slice();
  let steps = 0;
  simd.residual(q, out);
  linearise();

  const central = (method: 'jst' | 'jst-dmr' | 'rk-implicit', settings: Settings = {}): Iteration =>
    methods[method].create(problem, { grids: 1, ...settings }, work).stages[0];
  const [scalar, matrix] = [central('jst'), central('rk-implicit')];
  const [simdCentral] = methods['fast-central'].create(problem, {}, work).stages;
  const steppers = {
    'four-stage step': central('jst-dmr', { extrapolation: 'none' }),
    'five-stage step, smoothed': scalar,
    'five-stage step, implicit': matrix,
    'four four-stage steps and DMR': central('jst-dmr', { every: 4 }),
  };

  const tasks: Record<string, () => void> = {
    flux(): void {
      for (let at = VARIABLES; at < q.length; at += VARIABLES) {
        for (let k = 0; k < VARIABLES; k++) [face.inner[k], face.outer[k]] = [q[at + k - VARIABLES], q[at + k]];
        osherFlux(face, false);
      }
    },
    [UNIT]: () => low.residual(q, out),
    'second-order residual': () => high.residual(q, out),
    'Gauss-Seidel smoother': () => smoother.relax(copy(q, state), rhs, 'before'),
    'FAS cycle': () => fas.step(copy(q, state)),
    'central residual, scalar': () => void scalar.residual(q),
    'central residual, matrix': () => void matrix.residual(q),
    ...Object.fromEntries(
      Object.entries(steppers).map(([name, stepper]) => [
        name,
        () => {
          copy(q, state);
          for (let step = name.endsWith('DMR') ? 4 : 1; step > 0; step--) stepper.step(state);
        },
      ]),
    ),
    'SIMD residual': () => simd.residual(q, out),
    'SIMD central residual': () => void simdCentral.residual(q),
    'SIMD Jacobian and factors': linearise,
    'SIMD ILU smoother'(): void {
      load();
      multigrid.smooth('before');
    },
    'SIMD linear cycle'(): void {
      load();
      multigrid.cycle();
    },
    'SIMD step of fast'(): void {
      // It must not reach round-off, where it would meet denormal numbers.
      if (++steps % 30 === 0) iterate.set(q);
      correction.residual(iterate);
      correction.step(iterate);
    },
  };
  return { cells: mesh.cells, tasks };
}

function copy(from: Float64Array, to: Float64Array): Float64Array {
  to.set(from);
  return to;
}

export function timeKernels(rounds: number): KernelTime[] {
  const work = new Work();
  const { cells, tasks } = kernels(work);
  const names = Object.keys(tasks);
  const counted = names.map(() => ({ work: 0, calls: 0 }));
  // The first turn is left out, as V8 compiles during it.
  const [, ...turns] = Array.from({ length: 1 + TURNS * rounds }, () => {
    const bench = new Bench({ time: TURN_MS, iterations: 2, warmup: false, throws: true });
    for (const [k, name] of names.entries()) {
      bench.add(
        name,
        () => {
          work.total = 0;
          tasks[name]();
          counted[k].work += work.total;
          counted[k].calls++;
        },
        { async: false },
      );
    }
    return bench.runSync().map(({ result }) => ('latency' in result ? (1e6 * result.latency.p50) / cells : Number.NaN));
  });
  return names.map((name, k) => ({
    name,
    nanosecondsPerCell: spread(turns.map((turn) => turn[k])),
    cost: spread(turns.map((turn) => turn[k] / turn[names.indexOf(UNIT)])).median,
    counted: counted[k].work / (counted[k].calls * cells) || undefined,
  }));
}
