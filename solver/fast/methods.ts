/**
 * The fast family: one engine, which solves a second-order scheme by linear multigrid in SIMD, with Anderson mixing (Walker
 * and Ni 2011). Here it has the equations of `osher-dec`, and in `central-method.ts` those of `rk-implicit`. Begin at the step
 * in `linear-correction.ts`, then read `galerkin.ts` and `scheme.ts`. The plain code of `upwind/` and `central/` takes the
 * faces that the kernels in `assembly/` leave.
 */

import type { Static } from '@sinclair/typebox';
import type { Domain } from '../core/domain.js';
import { VARIABLES } from '../core/fields.js';
import { defineFlowMethod, type PreparedMethod } from '../core/method.js';
import type { Problem } from '../core/problem.js';
import { DEEPEST_MIXING, damping, integer, mixing, safeguards, settingsOf } from '../core/settings.js';
import type { Work } from '../core/work.js';
import type { Iteration } from '../iteration/iteration.js';
import type { NestedStart } from '../iteration/levels.js';
import { type Ladders, safeguardsOf } from '../iteration/safeguards.js';
import { Heap, MOST_BYTES } from '../linear/heap.js';
import { osherDec } from '../upwind/methods.js';
import { reconstruction } from '../upwind/reconstruction.js';
import { shockFix } from '../upwind/strong-shocks.js';
import { caution, corrections, levelBytes, startFromCoarser } from './engine.js';
import { handOver } from './hand-over.js';
import { interpolateLinearly } from './interpolation.js';
import type { FastHeap, FastKernels } from './kernels.js';
import type { LinearCorrection } from './linear-correction.js';
import { LineSearchNewton } from './newton.js';
import { withPatchNewton } from './oblique-shocks.js';
import { SimdUpwindScheme } from './scheme.js';

const MOST_KRYLOV = 60;

const FastSettings = settingsOf(
  {
    ...reconstruction,
    shockFix: shockFix(true),
    damping,
    mixing,
    caution,
    krylov: integer(0, [0, MOST_KRYLOV], 'Unless 0, take Newton steps of at most this many GMRES iterations'),
    safeguards,
  },
  { damping: 0.7, mixing: 40 },
);

/**
 * Divergence starts where a strong shock has far to move. A stall is mostly mixing caught in a local minimum of the
 * residual at a limited shock, or an oblique shock that makes the solution unstable.
 */
const LADDERS: Ladders = {
  diverged: [{ caution: 10 }, { damping: 0.5 }, { caution: 30 }, { damping: 0.25 }, { caution: 100 }],
  stalled: [{ krylov: 40 }, { krylov: MOST_KRYLOV }],
};

/** Unions of cells have no gradients. */
const FIRST_ORDER = { limiter: 'van-albada', kappa: 0, smoothing: 0 } as const;

/** What a level's scheme and matrix take of the heap for each cell, and what the meshes and the driver take outside it. */
const LEVEL_BYTES = 700;
const OTHER_BYTES = 600;

function heapBytes(cells: readonly number[], depth: number): number {
  return levelBytes(cells, VARIABLES, LEVEL_BYTES, depth) + LineSearchNewton.bytes(Math.max(...cells), MOST_KRYLOV);
}

const HEAP_BYTES_PER_CELL = heapBytes([3e6, 1e6], DEEPEST_MIXING) / 3e6;

export const fast = defineFlowMethod({
  summary:
    'The equations of osher-dec, solved by Anderson mixing of linear multigrid cycles, in SIMD. In smooth flow its spurious drag is tens of times that of rk-implicit',
  settings: FastSettings,
  meshes: 'any',
  effort: 1,
  bytesPerCell: OTHER_BYTES + HEAP_BYTES_PER_CELL,
  mostCells: Math.floor(MOST_BYTES / HEAP_BYTES_PER_CELL),
  standIn: { method: 'osher-dec', shares: [...Object.keys(reconstruction), 'shockFix'] },
  create(problem: Problem, settings: Static<typeof FastSettings>, work: Work): PreparedMethod {
    const own = createFast(problem, settings, work);
    if (!settings.safeguards) return own;
    const { limiter, kappa, smoothing, shockFix } = settings;
    return handOver(own, 'osher-dec', () => osherDec.create(problem, { limiter, kappa, smoothing, shockFix }, work));
  },
});

/** The iteration of each level, coarsest first, and the heap that they share. They read `settings` at every step. */
export function fastLevels(
  problem: Problem,
  settings: Static<typeof FastSettings>,
  work: Work,
): { heap: FastHeap; iterations: LinearCorrection<SimdUpwindScheme>[] } {
  const { levels, elements } = problem;
  // A vertex has half as many faces again as a cell, and two more states for each.
  const sizes = levels.map(({ mesh }) => (elements ? 2 : 1) * mesh.cells);
  const heap = new Heap<FastKernels>(heapBytes(sizes, settings.mixing));
  const schemeOn = (domain: Domain): SimdUpwindScheme =>
    new SimdUpwindScheme(heap, domain, elements && !domain.mesh.dual ? FIRST_ORDER : settings, work);
  return { heap, iterations: corrections(heap, problem, schemeOn, settings, work) };
}

function createFast(problem: Problem, control: Static<typeof FastSettings>, work: Work): PreparedMethod {
  const { levels } = problem;
  const { heap, iterations } = fastLevels(problem, control, work);
  const interpolate: NestedStart['interpolate'] = (coarse, q, index) =>
    interpolateLinearly(levels[index], iterations[index - 1].scheme.reconstruction, coarse, q);
  const last = iterations[levels.length - 1];
  const newton = new LineSearchNewton(heap, last.scheme, last.multigrid, control, work);
  const usual = control.mixing ? withPatchNewton(last, last.scheme, work) : last;
  const either: Iteration = {
    residual: (q) => last.residual(q),
    step: (q) => (control.krylov ? newton : usual).step(q),
    forget: () => (control.krylov ? newton : usual).forget?.(),
    anatomy: (q) => (control.krylov ? undefined : last.anatomy(q)),
  };
  return {
    scheme: last.scheme,
    start: (q) => startFromCoarser(iterations, interpolate, q),
    stages: [either],
    fallBack: safeguardsOf(control, LADDERS),
  };
}
