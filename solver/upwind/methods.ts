/**
 * The upwind family: finite volumes with a Riemann flux, solved by nonlinear multigrid and defect correction
 * (Spekreijse 1987). Begin here, then read `scheme.ts` and its smoother, `gauss-seidel.ts`. It builds on no other family.
 */

import { type Static, Type } from '@sinclair/typebox';
import { Domain } from '../core/domain.js';
import { defineFlowMethod, type PreparedMethod, startAndSafeguards } from '../core/method.js';
import type { Equations, Problem } from '../core/problem.js';
import {
  choice,
  cycleShape,
  cycles,
  damping,
  integer,
  mixing,
  optionalInteger,
  safeguards,
  settingsOf,
} from '../core/settings.js';
import type { Work } from '../core/work.js';
import { andersonMixing } from '../iteration/anderson.js';
import { defectCorrection, exactCorrection, repeat } from '../iteration/defect-correction.js';
import { extrapolation, minimalResidual } from '../iteration/minimal-residual.js';
import { type CycleShape, Multigrid } from '../iteration/multigrid.js';
import type { Ladders } from '../iteration/safeguards.js';
import type { MeshLevel } from '../mesh/mesh.js';
import { secondOrderScheme } from './extended.js';
import { GaussSeidel } from './gauss-seidel.js';
import { reconstruction } from './reconstruction.js';
import { type FluxSettings, flux, type UpwindScheme, upwindScheme } from './scheme.js';
import { shockFix } from './strong-shocks.js';

const FirstOrder = settingsOf({
  flux,
  variant: choice(['P', 'O'], {
    default: 'P',
    description: "The order of the waves in Osher's flux: P is the physical one, and O the original",
  }),
  ...cycleShape,
  preSweeps: integer(1, [0, 20], 'Sweeps before the coarse grid'),
  postSweeps: integer(1, [0, 20], 'Sweeps after the coarse grid'),
  cfl: Type.Optional(
    Type.Number({
      minimum: 0.01,
      description: 'The CFL number of a pseudo-time term in the smoother; none if left out',
    }),
  ),
  ...extrapolation,
  safeguards,
});

export const SecondOrder = settingsOf({
  ...FirstOrder.properties,
  ...reconstruction,
  damping,
  mixing,
  cycles,
  corrections: optionalInteger([1, 20], 'Stop after this many corrections, each solved to the tolerance'),
});

/**
 * Divergence mostly starts in the smoother's Newton steps; a stall is mostly defect correction circling a solution that
 * the limiter makes it overshoot.
 */
export const LADDERS: Ladders = {
  diverged: [{ cfl: 20 }, { damping: 0.5 }, { cfl: 4 }, { damping: 0.25 }, { cfl: 1 }],
  stalled: [{ damping: 0.5 }, { mixing: 10 }, { cfl: 20 }, { cfl: 4 }],
};

/** What the first-order cycle reads at every step, so that a safeguard can change it. */
export interface UpwindControl extends CycleShape, FluxSettings {
  cfl: number;
}

/** The first-order scheme on every level, and the multigrid cycle that inverts it. */
export function firstOrderMultigrid(
  equations: Equations,
  meshes: readonly MeshLevel[],
  control: UpwindControl,
  work: Work,
): Multigrid<{ operator: UpwindScheme; smoother: GaussSeidel }> {
  return new Multigrid(meshes, control, work, (mesh) => {
    const operator = upwindScheme(new Domain(equations, mesh), control, work);
    return { operator, smoother: new GaussSeidel(operator, control, work) };
  });
}

export const osherFas = defineFlowMethod({
  summary: "First-order upwind: Osher's flux, solved by nonlinear multigrid",
  settings: FirstOrder,
  meshes: 'any',
  effort: 10,
  bytesPerCell: 1000,
  create(problem: Problem, settings: Static<typeof FirstOrder>, work: Work): PreparedMethod {
    const control = { cfl: Infinity, grids: Infinity, ...settings };
    const multigrid = firstOrderMultigrid(problem, problem.levels, control, work);
    const scheme = multigrid.finest.operator;
    const stages = [minimalResidual(repeat(multigrid.system()), settings, scheme.domain, work)];
    return { scheme, stages, ...startAndSafeguards(multigrid, control, LADDERS) };
  },
});

const OsherDec = settingsOf({ ...SecondOrder.properties, shockFix: shockFix(false) });

export const osherDec = defineFlowMethod({
  summary: 'Second-order upwind: limited reconstruction, solved by defect correction on osher-fas',
  settings: OsherDec,
  meshes: 'any',
  effort: 20,
  bytesPerCell: 1000,
  create(problem: Problem, settings: Static<typeof OsherDec>, work: Work): PreparedMethod {
    const control = { cfl: Infinity, grids: Infinity, ...settings };
    const multigrid = firstOrderMultigrid(problem, problem.levels, control, work);
    const { domain } = multigrid.finest.operator;
    const system = multigrid.system(settings.cycles);
    const scheme = secondOrderScheme(domain, settings, work);
    const plain = settings.corrections
      ? [repeat(system), ...Array(settings.corrections).fill(exactCorrection(system, scheme, settings))]
      : [andersonMixing(defectCorrection(system, scheme, control), control)];
    const stages = plain.map((stage) => minimalResidual(stage, settings, domain, work));
    return { scheme, stages, ...startAndSafeguards(multigrid, control, LADDERS) };
  },
});
