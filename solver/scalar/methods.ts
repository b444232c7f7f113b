/**
 * The scalar family: upwind volumes for one conservation law, on which the theory of limiters and of defect correction
 * is tested (Spekreijse 1987, Math. Comp. 49). Both methods have first-order coarse grids, which are the Galerkin ones.
 * Begin at the law in `domain.ts`, then read `scheme.ts`. It takes its limiters and gradients from `upwind/`.
 */

import type { Static } from '@sinclair/typebox';
import { defineMethod, type PreparedMethod, startAndSafeguards } from '../core/method.js';
import { cycleShape, damping, order, positive, safeguards, settingsOf } from '../core/settings.js';
import type { Work } from '../core/work.js';
import { defectCorrection, repeat } from '../iteration/defect-correction.js';
import { Multigrid } from '../iteration/multigrid.js';
import type { Mesh } from '../mesh/mesh.js';
import { reconstruction } from '../upwind/reconstruction.js';
import { BlockGaussSeidel } from './block-gauss-seidel.js';
import { ScalarDomain, type ScalarProblem } from './domain.js';
import { ScalarScheme } from './scheme.js';

/** The limiters as published: smoothing would let small extrema through. */
const pure = settingsOf(reconstruction, { smoothing: 0 }).properties;

const BlockSettings = settingsOf(
  {
    order,
    ...pure,
    damping: positive(0.5, 1, "The share ω of each block's Newton step that is taken"),
    ...cycleShape,
    safeguards,
  },
  { cycle: 'W' },
);

const CorrectionSettings = settingsOf({ ...pure, damping, ...cycleShape, safeguards }, { limiter: 'none' });

const SWEEPS = { preSweeps: 1, postSweeps: 1, grids: Infinity };
const LADDER = [{ damping: 0.5 }, { damping: 0.25 }];
const LADDERS = { diverged: LADDER, stalled: LADDER };

type ScalarLevel = { operator: ScalarScheme; smoother: BlockGaussSeidel };

/** The first-order scheme on a mesh, with point relaxation. */
function firstOrderLevel(problem: ScalarProblem, mesh: Mesh, work: Work): ScalarLevel {
  const operator = new ScalarScheme(new ScalarDomain(problem, mesh), work);
  return { operator, smoother: new BlockGaussSeidel(operator) };
}

export const scalarBlock = defineMethod({
  summary: 'A scalar law at second order, by multigrid with under-relaxed Gauss-Seidel on 2×2 blocks',
  settings: BlockSettings,
  effort: 4,
  bytesPerCell: 2000,
  create(problem: ScalarProblem, settings: Static<typeof BlockSettings>, work: Work): PreparedMethod<ScalarScheme> {
    const control = { ...SWEEPS, ...settings };
    const multigrid = new Multigrid<ScalarLevel>(problem.levels, control, work, (mesh, coarser, isFinest) => {
      if (!isFinest || settings.order === 1) return firstOrderLevel(problem, mesh, work);
      const operator = new ScalarScheme(new ScalarDomain(problem, mesh), work, settings);
      return { operator, smoother: new BlockGaussSeidel(operator, coarser?.parent, control) };
    });
    const stages = [repeat(multigrid.system())];
    return { scheme: multigrid.finest.operator, stages, ...startAndSafeguards(multigrid, control, LADDERS) };
  },
});

export const scalarDec = defineMethod({
  summary: 'A scalar law at second order, by defect correction on the first-order scheme',
  settings: CorrectionSettings,
  meshes: 'any',
  effort: 10,
  bytesPerCell: 2000,
  create(
    problem: ScalarProblem,
    settings: Static<typeof CorrectionSettings>,
    work: Work,
  ): PreparedMethod<ScalarScheme> {
    const control = { ...SWEEPS, ...settings };
    const multigrid = new Multigrid(problem.levels, control, work, (mesh) => firstOrderLevel(problem, mesh, work));
    const scheme = new ScalarScheme(multigrid.finest.operator.domain, work, settings);
    const stages = [defectCorrection(multigrid.system(), scheme, control)];
    // An error takes two steps for each cell on its way out of the grid.
    const patience = 50 + 4 * Math.ceil(Math.sqrt(scheme.domain.mesh.cells));
    return { scheme, stages, patience, ...startAndSafeguards(multigrid, control, LADDERS) };
  },
});
