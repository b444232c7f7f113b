/**
 * The adaptive family: the upwind methods on a quadtree that follows the solution (van der Maarel 1991). Begin at `grow`.
 * `quadtree.ts` is the tree, `composite.ts` makes meshes of it, and `adaptation.ts` refines it. It builds on `upwind/`.
 */

import { type Static, Type } from '@sinclair/typebox';
import type { Domain } from '../core/domain.js';
import { norm } from '../core/fields.js';
import { updateFarField } from '../core/forces.js';
import { defineFlowMethod, type PreparedMethod } from '../core/method.js';
import type { Problem } from '../core/problem.js';
import { choice, integer, optionalInteger, order, positive, SettingError, settingsOf } from '../core/settings.js';
import type { Work } from '../core/work.js';
import { andersonMixing } from '../iteration/anderson.js';
import { defectCorrection, repeat } from '../iteration/defect-correction.js';
import type { Iteration } from '../iteration/iteration.js';
import type { Multigrid } from '../iteration/multigrid.js';
import { safeguardsOf } from '../iteration/safeguards.js';
import { MeshError } from '../mesh/mesh.js';
import { ExtendedScheme } from '../upwind/extended.js';
import { firstOrderMultigrid, LADDERS, SecondOrder, type UpwindControl } from '../upwind/methods.js';
import { Reconstruction } from '../upwind/reconstruction.js';
import { adapt, demands } from './adaptation.js';
import { compositeHierarchy } from './composite.js';
import { type Quad, Quadtree } from './quadtree.js';
import { INTERPOLATIONS, VirtualStates } from './virtual-states.js';

const MOST_CELLS = 1_000_000;

const BoxSide = Type.Optional(
  Type.Number({
    description: 'A side of the box to refine, in place of following the density. A side that is left out is open',
  }),
);

const Adaptive = settingsOf({
  order,
  along: positive(0.002, Infinity, 'Refine where |∇ρ| √area along the flow reaches this'),
  across: positive(0.004, Infinity, 'Refine where |∇ρ| √area across the flow reaches this'),
  xMin: BoxSide,
  xMax: BoxSide,
  yMin: BoxSide,
  yMax: BoxSide,
  depth: optionalInteger(
    [0, Infinity],
    'The levels that cover only a part of the domain; all but the first two if left out',
  ),
  steps: integer(3, [1, 1000], 'Steps before each change of the grid'),
  rounds: integer(1, [0, 100], 'Changes of the grid once it has its finest level'),
  virtualStates: Type.Optional(
    choice(Object.keys(INTERPOLATIONS) as (keyof typeof INTERPOLATIONS)[], {
      description:
        'The interpolation at the edge of a refined region; linear for order 1 and quadratic for order 2 if left out',
    }),
  ),
  ...Type.Omit(SecondOrder, ['corrections', 'extrapolation', 'every', 'combined', 'startCycles', 'grids']).properties,
});
type Adaptive = Static<typeof Adaptive>;
type AdaptiveControl = Adaptive & UpwindControl;

/** The equations on the tree as it stands, and their iteration. */
interface AdaptedGrid {
  readonly leaves: readonly Quad[];
  readonly scheme: ExtendedScheme;
  readonly multigrid: Multigrid;
  readonly iteration: Iteration;
}

/**
 * Multigrid inverts the first-order scheme with constant virtual states, whose coarse equations are sums of the fine
 * ones. Defect correction brings in better virtual states, and the second order.
 */
function adaptedGrid(problem: Problem, tree: Quadtree, top: number, control: AdaptiveControl, work: Work): AdaptedGrid {
  const { order, virtualStates = order === 1 ? 'linear' : 'quadratic' } = control;
  const levels = compositeHierarchy(tree, top, tree.coarsest.boundary(problem.patchOf));
  const multigrid = firstOrderMultigrid(problem, levels, control, work);
  const system = multigrid.system(control.cycles);
  const { domain } = multigrid.finest.operator;
  const uniformCells = tree.roots.length * 4 ** top;
  const reconstruction = order === 2 ? new Reconstruction({ cells: uniformCells }, control) : undefined;
  const virtual = new VirtualStates(tree, levels[top], INTERPOLATIONS[virtualStates], order === 2);
  const scheme = new ExtendedScheme(domain, virtual, { ...control, reconstruction, uniformCells }, work);
  const plain =
    order === 1 && virtualStates === 'constant' ? repeat(system) : defectCorrection(system, scheme, control);
  return { leaves: levels[top].leaves, scheme, multigrid, iteration: andersonMixing(plain, control) };
}

/** The first side of the box that the settings give, if they give one. */
function boxSide(settings: Adaptive): string | undefined {
  return (['xMin', 'xMax', 'yMin', 'yMax'] as const).find((side) => settings[side] !== undefined);
}

/** 1 for the cells that reach into the box of the settings, if there is one. */
function boxDemands({ mesh }: Domain, settings: Adaptive): Float64Array | undefined {
  const { xMin, xMax, yMin, yMax } = settings;
  if (!boxSide(settings)) return undefined;
  const { nodes, cellNodes, cellStart } = mesh;
  return mesh.volume.map((_, cell) => {
    const corners = [...cellNodes.subarray(cellStart[cell], cellStart[cell + 1])];
    const reaches = (axis: number, low = -Infinity, high = Infinity): boolean =>
      corners.some((node) => nodes[2 * node + axis] > low) && corners.some((node) => nodes[2 * node + axis] < high);
    return Number(reaches(0, xMin, xMax) && reaches(1, yMin, yMax));
  });
}

/** Adds the levels one by one, and returns the last stage with its first guess; nothing if the solution was lost on the way. */
function grow(problem: Problem, control: AdaptiveControl, work: Work): (AdaptedGrid & { q: Float64Array }) | undefined {
  const { depth } = problem;
  const base = Math.min(depth, Math.max(0, control.depth === undefined ? 1 : depth - control.depth));
  const tree = new Quadtree(problem);
  let stage = adaptedGrid(problem, tree, 0, control, work);
  if (boxDemands(stage.scheme.domain, control)?.includes(1) === false)
    throw new SettingError(boxSide(control) ?? '', 'the box meets no cell of the grid');
  let q = stage.scheme.domain.startingState();
  for (let round = 1; round <= depth + (base < depth ? control.rounds : 0); round++) {
    const { scheme, iteration, leaves } = stage;
    for (let step = 0; step < control.steps; step++) {
      updateFarField(scheme, q);
      iteration.residual(q);
      iteration.step(q);
    }
    if (!Number.isFinite(norm(q))) return undefined;
    const top = Math.min(round, depth);
    const box = boxDemands(scheme.domain, control);
    if (box && round > depth) break;
    const demand = round <= base ? leaves.map(() => 1) : (box ?? demands(scheme.domain, q, control));
    if (leaves.reduce((sum, { level }, cell) => sum + (demand[cell] >= 1 && level < top ? 4 : 1), 0) > MOST_CELLS)
      throw new MeshError(`level ${top} would need over ${MOST_CELLS} cells; raise "along" and "across"`);
    q = adapt(tree, leaves, demand, { base: box ? depth : base, top }, q);
    stage = adaptedGrid(problem, tree, top, control, work);
  }
  return { ...stage, q };
}

function validateSettings(settings: Adaptive): void {
  for (const [low, high] of [
    ['xMin', 'xMax'],
    ['yMin', 'yMax'],
  ] as const) {
    if ((settings[low] ?? -Infinity) >= (settings[high] ?? Infinity))
      throw new SettingError(high, `must be above ${low}`);
  }
  const refuse = (keys: (keyof Adaptive)[], where: string): void => {
    const idle = keys.find((key) => settings[key] !== Adaptive.properties[key].default);
    if (idle) throw new SettingError(idle, `has no meaning ${where}`);
  };
  if (boxSide(settings)) refuse(['along', 'across', 'rounds'], 'beside a box');
  if (settings.order === 1) refuse(['limiter', 'kappa', 'smoothing'], 'at first order');
}

export const osherAdaptive = defineFlowMethod({
  summary: 'osher-dec or osher-fas on a quadtree, which is refined as far as the level where the density changes',
  settings: Adaptive,
  effort: 6,
  bytesPerCell: 3000,
  mostKept: MOST_CELLS,
  // Its nodes are numbered as in the uniform grid, and an O-grid prepares each of its radii.
  mostCells: 2 ** 32,
  create(problem: Problem, settings: Adaptive, work: Work): PreparedMethod {
    validateSettings(settings);
    const control = { cfl: Infinity, grids: Infinity, ...settings };
    const fallBack = safeguardsOf(control, LADDERS);
    const notes: string[] = [];
    for (;;) {
      const grown = grow(problem, control, work);
      if (grown) {
        const { leaves, scheme, multigrid, iteration, q: guess } = grown;
        const partialLevels = leaves.reduce((most, { level }) => Math.max(most, problem.depth - level), 0);
        let starts = 0;
        // After divergence the guess is suspect, but the grid stays.
        const start = (q: Float64Array): void => (starts++ === 0 ? q.set(guess) : multigrid.start(q, 1));
        return { scheme, start, stages: [iteration], fallBack, notes, partialLevels };
      }
      const [cause, remedy] = ['the solution stopped being finite while the grid was adapted', fallBack('diverged')];
      if (!remedy) throw new MeshError(cause);
      notes.push(`${cause}; started again with ${remedy}`);
    }
  },
});
