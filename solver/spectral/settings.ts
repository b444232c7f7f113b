/** The settings of the Spectral Difference methods. Each method has those of the one before. */

import type { Static } from '@sinclair/typebox';
import { choice, cycleShape, flag, integer, keyOf, positive, real, safeguards, settingsOf } from '../core/settings.js';
import { spectralFluxes } from './fluxes.js';

export const Explicit = settingsOf({
  degree: integer(2, [1, 5], 'The degree p of the polynomials'),
  flux: keyOf(spectralFluxes, 'cusp', 'The flux between elements'),
  inner: choice(['points', 'moments'], {
    default: 'points',
    description: 'What fixes the flux inside an element; moments give the discontinuous Galerkin scheme',
  }),
  walls: choice(['curved', 'straight'], {
    default: 'curved',
    description: "Whether elements follow the mesh's curves",
  }),
  innerEdges: choice(['given', 'parabolic'], {
    default: 'given',
    description: 'The shape of curved edges inside the mesh; parabolas keep the full order beside a curved boundary',
  }),
  fromExact: flag(false, "Start from the case's exact solution"),
  cfl: positive(1.5, 1e8, 'The CFL number'),
  safeguards,
});

export const Newton = settingsOf(
  {
    ...Explicit.properties,
    ramp: integer(5, [1, 1000], 'Steps in which the CFL number reaches cfl'),
    growth: real(2, [1, 100], 'Factor on the CFL number after each later step that lowers the residual'),
    matrixFree: flag(false, 'Save memory by storing no Jacobian, and precondition GMRES by GMRES'),
    fill: integer(2, [0, 8], 'The level of fill k of the preconditioner ILU(k)'),
    forcing: real(0.01, [1e-5, 0.4], 'The fall of the linear residual in a step'),
    restart: integer(30, [2, 300], 'GMRES iterations before a restart'),
    iterations: integer(120, [1, 10_000], 'The most GMRES iterations in a step'),
    innerIterations: integer(20, [1, 300], 'Iterations of the GMRES that preconditions, if matrixFree'),
  },
  { cfl: 550 },
);

export const Hybrid = settingsOf(
  {
    ...Newton.properties,
    cycles: integer(5, [0, 100], 'Finite-volume cycles between two Newton steps'),
    startCycles: cycleShape.startCycles,
  },
  { ramp: 2, startCycles: 10 },
);

/** A safeguard may lower `cfl` during a run. */
export type NewtonSettings = Static<typeof Newton>;
