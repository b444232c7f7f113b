/** `fast-central`: the equations of `rk-implicit` on the engine of `fast`. Begin at `central-scheme.ts`. */

import type { Static } from '@sinclair/typebox';
import { rkImplicit } from '../central/methods.js';
import { RkImplicit } from '../central/settings.js';
import { LinearTransfer } from '../central/transfer.js';
import { defineFlowMethod, type PreparedMethod } from '../core/method.js';
import type { Problem } from '../core/problem.js';
import { DEEPEST_MIXING, damping, mixing, safeguards, settingsOf } from '../core/settings.js';
import type { Work } from '../core/work.js';
import type { NestedStart } from '../iteration/levels.js';
import { type Ladders, safeguardsOf } from '../iteration/safeguards.js';
import { Heap, MOST_BYTES } from '../linear/heap.js';
import { SimdCentralScheme } from './central-scheme.js';
import { caution, corrections, levelBytes, startFromCoarser } from './engine.js';
import { handOver } from './hand-over.js';
import type { FastKernels } from './kernels.js';

const { k2, k4, wallPressure } = RkImplicit.properties;
/** The settings that define the equations. */
const EQUATIONS = { k2, k4, wallPressure };
const FastCentralSettings = settingsOf(
  { ...EQUATIONS, damping, mixing, caution, safeguards },
  { damping: 1, mixing: 7 },
);

const DEEP_MIXING = 30;
const LADDERS: Ladders = {
  diverged: [{ caution: 10 }, { damping: 0.5 }, { caution: 100 }],
  stalled: [{ mixing: DEEP_MIXING }, { damping: 0.5 }],
};

/** What a level's scheme and matrix take of the heap for each cell, in 2D and in 3D. */
const LEVEL_BYTES = { 2: 1200, 3: 1900 };

export const fastCentral = defineFlowMethod({
  summary: 'The equations of rk-implicit, solved by the engine of fast. It is the default for viscous and 3D flow',
  settings: FastCentralSettings,
  general: true,
  effort: 2,
  bytesPerCell: 3000,
  mostCells: Math.floor(MOST_BYTES / (levelBytes([7e6, 1e6], 5, LEVEL_BYTES[3], DEEPEST_MIXING) / 7e6)),
  standIn: { method: 'rk-implicit', shares: Object.keys(EQUATIONS) },
  create(problem: Problem, control: Static<typeof FastCentralSettings>, work: Work): PreparedMethod {
    const { levels, team } = problem;
    const { dimension } = levels[0].mesh;
    const sizes = levels.map(({ mesh }) => mesh.cells);
    const bytes = levelBytes(sizes, dimension + 2, LEVEL_BYTES[dimension], Math.max(DEEP_MIXING, control.mixing));
    const heap = new Heap<FastKernels>(bytes, dimension + 2, team);
    const iterations = corrections(
      heap,
      problem,
      (domain, matrix) => new SimdCentralScheme(heap, domain, matrix, control, work),
      control,
      work,
    );
    const interpolate: NestedStart['interpolate'] = (coarse, q, index) => {
      const { mesh, parent } = levels[index];
      if (parent) new LinearTransfer(mesh, parent, dimension + 2).interpolate(coarse, q);
    };
    const last = iterations[levels.length - 1];
    const own: PreparedMethod = {
      scheme: last.scheme,
      start: (q) => startFromCoarser(iterations, interpolate, q),
      stages: [last],
      fallBack: safeguardsOf(control, LADDERS),
    };
    if (!control.safeguards) return own;
    const equations = { k2: control.k2, k4: control.k4, wallPressure: control.wallPressure };
    return handOver(own, 'rk-implicit', () => rkImplicit.create({ ...problem, team: undefined }, equations, work));
  },
});
