/** The scheme and the iteration that SU2 gets for every case, unless the user's options say otherwise. */

import type { ProblemFile } from '../../../references/problem.js';
import type { ProgramRequest } from '../command/programs.js';
import type { Settings } from './options.js';

/** SU2 refuses a reconstruction beside these fluxes. */
const CENTRAL = /^(JST|LAX)/i;

/** JST is the flux of SU2 that converges most surely at shocks, but its scalar dissipation would swamp a boundary layer. */
export function numericalSettings(
  { viscosity }: ProblemFile,
  { options, tolerance, timed, maxSteps }: ProgramRequest<Settings>,
): Settings {
  const flux = options.CONV_NUM_METHOD_FLOW ?? (viscosity ? 'ROE' : 'JST');
  const isUpwind = !CENTRAL.test(`${flux}`);
  // The thin cells of a turbulent layer need long steps. Elsewhere, an upwind flux stalls at those that a central one takes.
  const highestCfl = viscosity?.turbulence ? 1e4 : isUpwind ? 100 : 1000;
  return {
    CONV_NUM_METHOD_FLOW: flux,
    MUSCL_FLOW: isUpwind,
    ...(isUpwind && { SLOPE_LIMITER_FLOW: 'VENKATAKRISHNAN_WANG' }),
    NUM_METHOD_GRAD: viscosity ? 'GREEN_GAUSS' : 'WEIGHTED_LEAST_SQUARES',
    // On thin, curved cells, a reconstruction by Green and Gauss makes the friction zigzag.
    ...(viscosity && isUpwind && { NUM_METHOD_GRAD_RECON: 'LEAST_SQUARES' }),
    ...(viscosity?.turbulence && { CONV_NUM_METHOD_TURB: 'SCALAR_UPWIND', MUSCL_TURB: false }),

    TIME_DISCRE_FLOW: 'EULER_IMPLICIT',
    CFL_NUMBER: 5,
    CFL_ADAPT: true,
    CFL_ADAPT_PARAM: [0.5, 1.2, 1, highestCfl],
    LINEAR_SOLVER_PREC: 'ILU',
    LINEAR_SOLVER_ITER: 10,
    LINEAR_SOLVER_ERROR: 0.05,

    // SU2 measures the fall from the residual's peak. Unless it is timed, it goes an order past the study's tolerance.
    ITER: maxSteps === undefined ? 5000 : maxSteps + 1,
    CONV_FIELD: 'REL_RMS_DENSITY',
    CONV_RESIDUAL_MINVAL: Math.log10(tolerance) - (timed ? 0 : 1),
    ...(timed && { CONV_STARTITER: 0 }),
  };
}
