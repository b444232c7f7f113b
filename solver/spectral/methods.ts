/**
 * The spectral family: Spectral Difference of high order on curved triangles (May, Iacono and Jameson 2010). Begin at the
 * reference element in `triangle.ts`, then read `scheme.ts` and `newton.ts`. It takes its time scale, and the
 * cycle of `sd-hybrid`, from `upwind/`.
 */

import type { Static } from '@sinclair/typebox';
import { allocate } from '../core/fields.js';
import { defineMethod, type PreparedMethod, type Settings } from '../core/method.js';
import type { Problem } from '../core/problem.js';
import { SettingError } from '../core/settings.js';
import type { Work } from '../core/work.js';
import { lowerCfl, safeguardsOf } from '../iteration/safeguards.js';
import { agglomeratedHierarchy } from '../mesh/agglomerate.js';
import { MeshError } from '../mesh/mesh.js';
import { triangulate } from '../mesh/subdivide.js';
import { firstOrderMultigrid } from '../upwind/methods.js';
import { SpectralDomain } from './domain.js';
import { shuSteps } from './explicit.js';
import { hybrid, moveMeans } from './hybrid.js';
import { newtonSteps } from './newton.js';
import { SpectralScheme } from './scheme.js';
import { Explicit, Hybrid, Newton } from './settings.js';
import { withParabolicInnerEdges } from './shape.js';
import { Triangle } from './triangle.js';

/** All of a method but its iteration. `control.cfl` is the one setting that the safeguards lower. */
function spectral(
  problem: Problem,
  control: Static<typeof Explicit> & Partial<Static<typeof Newton>>,
  work: Work,
): Omit<PreparedMethod<SpectralScheme>, 'stages'> {
  const { degree, flux, inner, walls, innerEdges, fromExact } = control;
  const { exact } = problem;
  const idle = control.matrixFree ? 'fill' : 'innerIterations';
  if (idle in control && control[idle] !== Newton.properties[idle].default)
    throw new SettingError(idle, `has no meaning ${control.matrixFree ? 'with' : 'without'} matrixFree`);
  if (fromExact && !exact) throw new SettingError('fromExact', 'needs a case with an exact solution');
  if (!problem.elements) throw new MeshError('Spectral Difference needs an unstructured mesh');
  if (walls === 'straight' && innerEdges !== 'given')
    throw new SettingError('innerEdges', 'has no meaning with straight walls');
  const triangles = triangulate(problem.elements);
  const domain = new SpectralDomain(
    problem,
    innerEdges === 'parabolic' ? withParabolicInnerEdges(triangles) : triangles,
    new Triangle(degree, inner),
    walls === 'curved' ? degree + 1 : 1,
  );
  const scheme = new SpectralScheme(domain, flux, work);
  const ladder = (control.cfl > 10 ? [0.1, 0.01] : [0.5, 0.25]).map((factor) => lowerCfl(control.cfl, factor));
  return {
    scheme,
    start: (q) => (fromExact && exact ? q.set(domain.project(exact)) : undefined),
    leastFall: fromExact ? 1e-3 : undefined,
    refresh: (q) => scheme.updateFarField(q),
    fallBack: safeguardsOf(control, { diverged: ladder, stalled: ladder }),
  };
}

/** For two triangles: the state with its like, the quadrature, the Krylov vectors and any matrices. */
function bytesWith({ degree, restart = 0, innerIterations = 0, matrixFree = true, fill }: Settings): number {
  const size = 2 * (Number(degree) + 1) * (Number(degree) + 2);
  const vectors = 2 * Number(restart) + Number(innerIterations) + 40;
  return 2 * (3000 + 4 * size * vectors + (matrixFree ? 0 : 4 * size * size * (8 + 2 * Number(fill))));
}

const TRAITS = { meshes: 'elements', bytesPerCell: 100_000, bytesWith } as const;

export const sdRk = defineMethod({
  ...TRAITS,
  summary: "High order on triangles: Spectral Difference, by Shu's explicit three stages",
  settings: Explicit,
  effort: 5000,
  maxSteps: 200_000,
  create(problem: Problem, settings: Static<typeof Explicit>, work: Work): PreparedMethod<SpectralScheme> {
    const prepared = spectral(problem, settings, work);
    const { mesh, triangle } = prepared.scheme.domain;
    const patience = Math.round(50 * triangle.modes * Math.sqrt(mesh.cells));
    return { ...prepared, stages: [shuSteps(prepared.scheme, settings)], patience };
  },
});

export const sdNewton = defineMethod({
  ...TRAITS,
  summary: 'The equations of sd-rk, by damped Newton steps on one grid',
  settings: Newton,
  effort: 400,
  maxSteps: 500,
  create(problem: Problem, settings: Static<typeof Newton>, work: Work): PreparedMethod<SpectralScheme> {
    const prepared = spectral(problem, settings, work);
    return { ...prepared, stages: [newtonSteps(prepared.scheme, settings, work)] };
  },
});

/**
 * The CFL numbers at which the means are relaxed. Between Newton steps it is low, for the first-order operator hardly
 * feels an error that varies across the stream, and would correct it many times over.
 */
const [START_CFL, CYCLE_CFL] = [50, 3];
/** Whole corrections from the last few unions of cells can overshoot at an outflow, and grow from step to step. */
const MEANS_CYCLE = {
  flux: 'osher',
  cycle: 'V',
  preSweeps: 1,
  postSweeps: 1,
  grids: Infinity,
  coarseWeight: 0.8,
} as const;

export const sdHybrid = defineMethod({
  ...TRAITS,
  summary: 'sd-newton with finite-volume multigrid on the means, for its start and between its steps',
  settings: Hybrid,
  effort: 300,
  maxSteps: 500,
  create(problem: Problem, settings: Static<typeof Hybrid>, work: Work): PreparedMethod<SpectralScheme> {
    const prepared = spectral(problem, settings, work);
    const { scheme } = prepared;
    const shape = { cfl: CYCLE_CFL, ...MEANS_CYCLE };
    const multigrid = firstOrderMultigrid(problem, agglomeratedHierarchy(scheme.domain.mesh), shape, work);
    const start = (means: Float64Array): void => {
      shape.cfl = START_CFL;
      multigrid.start(means, settings.startCycles);
      multigrid.system(settings.startCycles).improve(means, allocate(means.length));
      shape.cfl = CYCLE_CFL;
    };
    return {
      ...prepared,
      start: (q) => (settings.fromExact ? prepared.start(q) : moveMeans(scheme, q, start)),
      stages: [hybrid(scheme, newtonSteps(scheme, settings, work), multigrid.system(settings.cycles))],
    };
  },
});
