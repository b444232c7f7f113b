/** The settings of the Runge-Kutta methods. Each accelerator is one of them. */
import { Type } from '@sinclair/typebox';
import {
  choice,
  coarseWeight,
  cycleShape,
  flag,
  integer,
  mixing,
  optionalInteger,
  real,
  safeguards,
  settingsOf,
  type ValuesOf,
} from '../core/settings.js';
import { extrapolation } from '../iteration/minimal-residual.js';
import { reconstruction } from '../upwind/reconstruction.js';
import { flux } from '../upwind/scheme.js';
import { FAMILIES, UPDATES } from './runge-kutta/tableau.js';

const central = {
  dissipation: choice(['scalar', 'matrix'], {
    default: 'scalar',
    description: 'Whether the artificial dissipation is scaled by the fastest wave, or by each wave',
  }),
  k2: real(
    0.5,
    [0, 10],
    'The coefficient of the second-difference dissipation, which a pressure switch turns on at shocks',
  ),
  k4: real(1 / 32, [0, 1], 'The coefficient of the fourth-difference dissipation'),
  // Turkel (1984): (4.9a), or (4.9b).
  sensor: choice(['sum', 'differences'], {
    default: 'sum',
    description:
      "What the switch divides the pressure's second difference by: the sum of the pressures, or their differences",
  }),
  machScaling: flag(false, 'Scale the second difference by M⁴ in subsonic flow'),
  wallPressure: choice(['momentum', 'linear', 'constant'], {
    default: 'momentum',
    description:
      "Whether a wall's pressure comes from the normal momentum equation, from extrapolation, or from its cell",
  }),
  lowMach: flag(
    false,
    'Precondition for low Mach numbers. This changes the dissipation and the far field, and so the answer',
  ),
};

export interface CentralSettings extends ValuesOf<typeof central> {
  /** A constant ε₂ and no ε₄, for the coarse grids. */
  readonly firstOrder?: number;
}

const stepping = {
  coefficients: choice(FAMILIES, {
    default: 'hybrid',
    description:
      'The Runge-Kutta family. Hybrid and upwind have five stages; real-axis is for analysis, and amplifies convected waves',
  }),
  stages: optionalInteger([2, 12], 'Stages of the standard, optimal and real-axis coefficients; 4 if left out'),
  offAxis: Type.Optional(
    Type.Number({
      minimum: 0,
      maximum: 1,
      description: 'ε, which widens the stable region of the real-axis coefficients; 0 if left out',
    }),
  ),
};

const explicit = {
  cfl: Type.Optional(
    Type.Number({ minimum: 0.01, maximum: 1000, description: 'The CFL number; near the stability limit if left out' }),
  ),
  localSteps: flag(true, 'Each cell takes its own largest time step'),
  residualSmoothing: real(
    0.6,
    [0, 20],
    'The strength β of implicit residual smoothing, which lengthens the step by √(1 + 4β)',
  ),
};

const update = Type.Optional(
  choice(UPDATES, { description: "On which stages the dissipation is evaluated; the family's usual ones if left out" }),
);

/** The settings of the multigrid cycle, and of the accelerators round it. */
const outer = settingsOf(
  {
    ...cycleShape,
    postSweeps: integer(0, [0, 20], 'Steps after the coarse grid; there is one before it'),
    coarseWeight,
    ...extrapolation,
    mixing,
    safeguards,
  },
  { cycle: 'W', startCycles: 10 },
).properties;

export type CycleSettings = ValuesOf<typeof outer>;

export const Jst = settingsOf({
  ...central,
  ...stepping,
  update,
  ...explicit,
  enthalpyDamping: real(
    0,
    [0, 1],
    'The strength α of enthalpy damping; try 0.1. It needs scalar dissipation and a uniform total enthalpy',
  ),
  ...outer,
});

export const JstDmr = settingsOf(Jst.properties, {
  coefficients: 'standard',
  residualSmoothing: 0,
  grids: 1,
  extrapolation: 'dmr',
});

export const RkImplicit = settingsOf(
  {
    ...central,
    ...stepping,
    cfl: real(1000, [0.01, 1e9], 'The CFL number'),
    sweeps: integer(2, [1, 20], 'Symmetric Gauss-Seidel sweeps in each stage'),
    relaxation: Type.Optional(
      choice(['point', 'line'], { description: 'What a sweep solves at a time; lines if there is a no-slip wall' }),
    ),
    implicitness: real(0.4, [0.1, 10], 'ε, the weight of the upwind operator; below 1 the stages over-relax'),
    ...outer,
  },
  { dissipation: 'matrix', k2: 1, coefficients: 'upwind' },
);

export const VanLeerRk = settingsOf(
  { flux, ...reconstruction, ...stepping, ...explicit, ...outer },
  { flux: 'van-leer', coefficients: 'upwind', postSweeps: 1, coarseWeight: 0.6 },
);
