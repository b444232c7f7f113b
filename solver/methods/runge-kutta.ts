/** The Runge-Kutta methods of Turkel (1984), of Lee, Dulikravich and Dorney (1989), and of Turkel, Vatsa, Swanson and Rossow. */

import type { Static } from '@sinclair/typebox';
import { enthalpyDamping } from '../iteration/runge-kutta/enthalpy-damping.js';
import { lowMachPreconditioner } from '../iteration/runge-kutta/low-mach.js';
import { ResidualSmoothing } from '../iteration/runge-kutta/residual-smoothing.js';
import type { Accelerator } from '../iteration/runge-kutta/runge-kutta.js';
import { explicitCfl, tableau } from '../iteration/runge-kutta/tableau.js';
import { UpwindPreconditioner } from '../iteration/runge-kutta/upwind-preconditioner.js';
import type { Ladders } from '../iteration/safeguards.js';
import type { GridLines } from '../mesh/lines.js';
import { vanLeerFlux } from '../physics/van-leer.js';
import { referenceFloor } from '../physics/waves.js';
import type { Problem } from '../problem.js';
import { CentralScheme, type CentralSettings } from '../schemes/central/central.js';
import type { Domain } from '../schemes/domain.js';
import { Reconstruction } from '../schemes/reconstruction.js';
import { Unsplit } from '../schemes/split.js';
import { UpwindScheme } from '../schemes/upwind.js';
import { SettingError } from '../setting-error.js';
import type { Work } from '../work.js';
import { defineMethod, type Solver } from './method.js';
import { multistage } from './multistage.js';
import { Jst, JstDmr, RkImplicit, VanLeerRk } from './runge-kutta-settings.js';

const ABOUT = { bytesPerCell: 1500, maxSteps: 50_000 };

function explicitLadders(cfl: number): Ladders {
  const lower = (factor: number): ['cfl', number] => ['cfl', Number((factor * cfl).toPrecision(2))];
  return {
    diverged: [lower(0.6), ['coarseWeight', 0.5], lower(0.3), ['grids', 1]],
    stalled: [lower(0.6), ['coarseWeight', 0.5], ['mixing', 10], ['grids', 1]],
  };
}

function smoothing({ mesh }: Domain, { lines }: GridLines, beta: number): Accelerator[] {
  return beta > 0 ? [new ResidualSmoothing(lines, beta, mesh.cells)] : [];
}

/** First order, with half the dissipation of an upwind scheme. Less lets a correction overshoot, and more makes it fall short. */
function coarse(settings: CentralSettings): CentralSettings {
  return { ...settings, firstOrder: 0.25, wallPressure: 'constant' };
}

function createJst(problem: Problem, settings: Static<typeof Jst>, work: Work): Solver {
  const { localSteps, lowMach, residualSmoothing, enthalpyDamping: alpha } = settings;
  if (alpha > 0 && settings.dissipation === 'matrix')
    throw new SettingError('enthalpyDamping', 'needs scalar dissipation, which alone keeps the total enthalpy uniform');
  const floor = referenceFloor(problem.freeStream, lowMach);
  const stages = tableau(settings);
  const cfl = settings.cfl ?? explicitCfl(settings);
  return multistage(
    problem,
    settings,
    {
      cfl,
      ladders: explicitLadders(cfl),
      level: (domain, lines, finest) => ({
        scheme: new CentralScheme(domain, lines, finest ? settings : coarse(settings), work),
        tableau: stages,
        localSteps,
        floor,
        accelerators: [
          ...(lowMach ? [lowMachPreconditioner(floor)] : []),
          ...smoothing(domain, lines, residualSmoothing),
        ],
        afterwards: finest && alpha > 0 ? enthalpyDamping(domain, alpha) : undefined,
      }),
    },
    work,
  );
}

export const jst = defineMethod({
  ...ABOUT,
  summary: 'Second-order central: artificial dissipation, Runge-Kutta steps, residual smoothing and multigrid',
  settings: Jst,
  effort: 20,
  create: createJst,
});

export const jstDmr = defineMethod({
  ...ABOUT,
  summary: 'Plain four-stage jst on one grid, extrapolated by Distributed Minimal Residual',
  settings: JstDmr,
  effort: 100,
  create: createJst,
});

export const rkImplicit = defineMethod({
  ...ABOUT,
  summary:
    'Second-order central with matrix dissipation: Runge-Kutta with an implicit upwind preconditioner, in multigrid',
  settings: RkImplicit,
  effort: 10,
  create(problem: Problem, settings: Static<typeof RkImplicit>, work: Work): Solver {
    const floor = referenceFloor(problem.freeStream, settings.lowMach);
    const stages = tableau(settings);
    return multistage(
      problem,
      settings,
      {
        cfl: settings.cfl,
        ladders: {
          diverged: [
            ['cfl', 50],
            ['cfl', 10],
            ['coarseWeight', 0.5],
            ['cfl', 3],
            ['grids', 1],
          ],
          stalled: [
            ['cfl', 50],
            ['mixing', 10],
            ['cfl', 10],
            ['coarseWeight', 0.5],
            ['grids', 1],
          ],
        },
        level: (domain, lines, finest) => ({
          scheme: new CentralScheme(domain, lines, finest ? settings : coarse(settings), work),
          tableau: stages,
          localSteps: true,
          floor,
          accelerators: [new UpwindPreconditioner(domain, settings, floor)],
        }),
      },
      work,
    );
  },
});

export const vanLeerRk = defineMethod({
  ...ABOUT,
  summary: "Second-order upwind: van Leer's flux splitting, Runge-Kutta steps and multigrid",
  settings: VanLeerRk,
  effort: 100,
  create(problem: Problem, settings: Static<typeof VanLeerRk>, work: Work): Solver {
    const stages = tableau(settings);
    const cfl = settings.cfl ?? explicitCfl(settings);
    return multistage(
      problem,
      settings,
      {
        cfl,
        ladders: explicitLadders(cfl),
        level: (domain, lines, finest) => ({
          scheme: new Unsplit(
            new UpwindScheme(
              domain,
              'P',
              work,
              finest ? new Reconstruction(domain.mesh, settings) : undefined,
              vanLeerFlux,
            ),
          ),
          tableau: stages,
          localSteps: settings.localSteps,
          floor: Infinity,
          accelerators: smoothing(domain, lines, settings.residualSmoothing),
        }),
      },
      work,
    );
  },
});
