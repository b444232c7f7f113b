/** SU2's compressible finite-volume solver, versions 8.3 to 8.5. */

import type { ProblemFile } from '../../../references/problem.js';
import { hasFriction } from '../../problem/cases.js';
import type { Handover } from '../../problem/handover/files.js';
import { type KnownProgram, launched } from '../command/programs.js';
import { boundarySettings, PROFILE_FILE, whyNoMarker } from './boundaries.js';
import { numericalSettings } from './numerics.js';
import { configurationText, FIXED, optionIssues, type Settings, Su2Options } from './options.js';
import { firstGuess, physicsSettings } from './physics.js';

const CONFIGURATION = 'su2.cfg';

const LACKS: Partial<Record<ProblemFile['requires'][number], string>> = {
  disk: 'SU2 has no actuator disk that holds the entropy',
  vortex: "SU2's far field has no vortex",
  extras: 'SU2 takes no further equations',
};

function whyUnable(handed: Handover): string | undefined {
  const { equations, requires, viscosity } = handed.problem;
  if (equations === 'scalar') return 'SU2 solves no scalar laws';
  if (handed.columns.names.includes('sourceMass')) return 'SU2 takes no sources';
  if (viscosity?.turbulence?.model === 'baldwin-lomax') return 'SU2 has no model of Baldwin and Lomax';
  return requires.map((name) => LACKS[name]).find(Boolean) ?? whyNoMarker(handed);
}

export const su2: KnownProgram<Settings> = {
  title: 'SU2',
  executable: 'SU2_CFD',
  grid: 'su2',
  options: Su2Options,
  optionIssues,
  whyUnable,
  version: /Release (\d[\d.]*)/,
  call: ({ flow, executable, processes }) => ({
    command: launched([executable, CONFIGURATION], processes),
    env: {
      // A build with OpenMP would otherwise take every core, in each job.
      OMP_NUM_THREADS: '1',
      // MPI's library UCX would spin at the start while it sets memory hooks, for which one process has no use.
      ...(processes === 1 && { UCX_MEM_EVENTS: 'no' }),
    },
    history: { file: `${FIXED.CONV_FILENAME}.csv`, column: 'rms[Rho]', from: 'peak' },
    field: { file: `${FIXED.RESTART_FILENAME}.dat` },
    ...(hasFriction(flow) && { friction: `${FIXED.SURFACE_FILENAME}.csv` }),
  }),
  files(handed, request) {
    const { problem } = handed;
    const [boundaries, guess] = [boundarySettings(handed), firstGuess(handed)];
    const settings: Settings = {
      MESH_FILENAME: problem.grid,
      ...physicsSettings(problem),
      ...boundaries.settings,
      ...(guess && { RESTART_SOL: true, READ_BINARY_RESTART: false, SOLUTION_FILENAME: 'guess' }),
      ...numericalSettings(problem, request),
      HISTORY_OUTPUT: ['ITER', 'RMS_RES', 'AERO_COEFF'],
      OUTPUT_FILES: problem.body ? ['RESTART', 'SURFACE_CSV'] : ['RESTART'],
      // Without this, the surface file has no friction.
      WRT_RESTART_COMPACT: false,
      OUTPUT_WRT_FREQ: 1e6,
      OUTPUT_PRECISION: 15,
      ...FIXED,
      ...request.options,
    };
    const files = new Map<string, string | Uint8Array>([[CONFIGURATION, configurationText(settings)]]);
    if (boundaries.settings.INLET_FILENAME) files.set(PROFILE_FILE, boundaries.profile);
    return guess ? files.set('guess.csv', guess) : files;
  },
};
