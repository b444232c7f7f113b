/** What the fast methods share: a scheme, a matrix and an iteration on each level, and the start from the coarser ones. */

import { Domain } from '../core/domain.js';
import { norm } from '../core/fields.js';
import { updateFarField } from '../core/forces.js';
import type { Problem } from '../core/problem.js';
import { real } from '../core/settings.js';
import type { Work } from '../core/work.js';
import { Anderson } from '../iteration/anderson.js';
import { buildLevels, fullMultigrid, type NestedStart } from '../iteration/levels.js';
import { BlockMatrix } from './block-matrix.js';
import { GalerkinLevel } from './galerkin.js';
import type { FastHeap } from './kernels.js';
import { type CorrectionControl, LinearCorrection } from './linear-correction.js';
import type { SimdScheme } from './simd-scheme.js';

export const caution = real(
  1,
  [0, 1000],
  "How much a cell's step is damped while its residual is large: its 1/CFL over its relative residual",
);

/** Each coarser level of the start is iterated until its residual has fallen by this factor, or for this many steps. */
const START_DROP = 20;
const START_STEPS = 20;

/** The heap for levels of these sizes, if a level's scheme and matrix take `perCell`. Most runs write to a small part of it. */
export function levelBytes(cells: readonly number[], unknowns: number, perCell: number, mixing: number): number {
  const finest = Math.max(...cells);
  const depthAt = (size: number): number => (size < finest ? Math.min(mixing, START_STEPS) : mixing);
  return cells.reduce((sum, size) => sum + perCell * size + Anderson.bytes(unknowns * size, depthAt(size)), 0);
}

/** The iteration of each level, coarsest first. They read `control` at every step. */
export function corrections<Own extends SimdScheme>(
  heap: FastHeap,
  { levels, ...equations }: Problem,
  schemeOn: (domain: Domain, matrix: BlockMatrix) => Own,
  control: CorrectionControl,
  work: Work,
): LinearCorrection<Own>[] {
  const { u, v } = equations.freeStream;
  return buildLevels<LinearCorrection<Own>>(levels, (mesh, coarser) => {
    const matrix = new BlockMatrix(heap, mesh, [u, v]);
    const scheme = schemeOn(new Domain({ ...equations, team: heap.team }, mesh), matrix);
    const multigrid = new GalerkinLevel(heap, matrix, work, coarser && { ...coarser, level: coarser.level.multigrid });
    return new LinearCorrection(heap, scheme, multigrid, control, work);
  });
}

/** Replaces `q` by the rough solution of the next coarser level, which is started likewise. */
export function startFromCoarser(
  iterations: readonly LinearCorrection[],
  interpolate: NestedStart['interpolate'],
  q: Float64Array,
): void {
  const nested: NestedStart = {
    guessBelow: (_, index) => iterations[index - 1].scheme.domain.startingState(),
    solveRoughly: (own, index) => solveRoughly(iterations[index], own),
    interpolate,
  };
  fullMultigrid(nested, q, iterations.length - 1);
}

/** Leaves the best state that it found, for a grid may be too coarse to have a solution. */
function solveRoughly(iteration: LinearCorrection, q: Float64Array): void {
  const best = { q: q.slice(), residual: Infinity };
  let goal = 0;
  iteration.forget();
  for (let step = 0; ; step++) {
    updateFarField(iteration.scheme, q);
    const residual = norm(iteration.residual(q));
    goal ||= residual / START_DROP;
    if (residual <= goal) return;
    if (residual < best.residual) {
      best.q.set(q);
      best.residual = residual;
    }
    if (step === START_STEPS) break;
    iteration.step(q);
  }
  q.set(best.q);
}
