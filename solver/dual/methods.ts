/**
 * The dual family: vertex-centred upwind volumes on an unstructured mesh, with agglomeration multigrid (Désidéri, Hemker,
 * Koren and Lallemand 1994, section 2). It joins the schemes of `upwind/` to the Runge-Kutta steps of `central/`, on the
 * meshes of `mesh/dual.ts` and `mesh/agglomerate.ts`.
 */

import type { Static } from '@sinclair/typebox';
import { RungeKutta } from '../central/runge-kutta/runge-kutta.js';
import { UnsplitScheme } from '../central/split.js';
import { Domain } from '../core/domain.js';
import { defineFlowMethod, type PreparedMethod, startAndSafeguards } from '../core/method.js';
import type { Problem } from '../core/problem.js';
import {
  coarseWeight,
  cycleShape,
  cycles,
  damping,
  mixing,
  order,
  positive,
  safeguards,
  settingsOf,
} from '../core/settings.js';
import type { Work } from '../core/work.js';
import { andersonMixing } from '../iteration/anderson.js';
import { defectCorrection, repeat } from '../iteration/defect-correction.js';
import { Multigrid } from '../iteration/multigrid.js';
import type { Ladders } from '../iteration/safeguards.js';
import { secondOrderScheme } from '../upwind/extended.js';
import { reconstruction } from '../upwind/reconstruction.js';
import { flux, upwindScheme } from '../upwind/scheme.js';

/** Four stages that damp the short waves of an upwind scheme well. */
const TABLEAU = { alphas: [0.11, 0.2766, 0.5, 1], weights: [1, 1, 1, 1] };

const Shared = settingsOf(
  {
    flux,
    ...reconstruction,
    cfl: positive(2, 10, 'The CFL number'),
    ...cycleShape,
    coarseWeight,
    mixing,
    safeguards,
  },
  { cycle: 'W', startCycles: 10 },
);

const Direct = settingsOf({ order, ...Shared.properties });
const Corrected = settingsOf({ ...Shared.properties, damping, cycles }, { cfl: 2.6 });

const LADDERS: Ladders = {
  diverged: [{ cfl: 1.2 }, { coarseWeight: 0.5 }, { damping: 0.5 }, { cfl: 0.6 }, { grids: 1 }],
  stalled: [{ damping: 0.5 }, { mixing: 10 }, { cfl: 1.2 }, { coarseWeight: 0.5 }, { grids: 1 }],
};

/** Every grid of the cycle is of first order, but for the finest if `direct`, which has the `order` of the settings. */
function create(
  problem: Problem,
  settings: Static<typeof Shared> & Partial<Static<typeof Direct> & Static<typeof Corrected>>,
  work: Work,
  direct: boolean,
): PreparedMethod {
  const { levels } = problem;
  const control = { grids: levels.length, ...settings, preSweeps: 1, postSweeps: 1 };
  const stepping = { tableau: TABLEAU, control, localSteps: true, floor: Infinity, accelerators: [] };
  const finest = new Domain(problem, levels[levels.length - 1].mesh);
  const scheme = (settings.order === 1 ? upwindScheme : secondOrderScheme)(finest, settings, work);
  const multigrid = new Multigrid(levels, control, work, (mesh, _, isFinest) => {
    const domain = isFinest ? finest : new Domain(problem, mesh);
    const operator = new UnsplitScheme(direct && mesh.dual ? scheme : upwindScheme(domain, settings, work));
    return { operator, smoother: new RungeKutta(operator, stepping, work) };
  });
  const system = multigrid.system(settings.cycles);
  const plain = direct ? repeat(system) : defectCorrection(system, scheme, control);
  const stages = [andersonMixing(plain, control)];
  return { scheme, stages, patience: 150, ...startAndSafeguards(multigrid, control, LADDERS) };
}

const TRAITS = { meshes: 'elements', effort: 100, bytesPerCell: 4000, maxSteps: 20_000 } as const;

export const dualRk = defineFlowMethod({
  ...TRAITS,
  summary: 'Second-order vertex-centred upwind: Runge-Kutta steps and agglomeration multigrid',
  settings: Direct,
  create: (problem, settings, work) => create(problem, settings, work, true),
});

export const dualDec = defineFlowMethod({
  ...TRAITS,
  summary: 'The equations of dual-rk, by defect correction on its first-order cycle',
  settings: Corrected,
  create: (problem, settings, work) => create(problem, settings, work, false),
});
