import { oppositeFace } from '../central/grid-lines.js';
import { layerFloor } from '../central/viscous/floors.js';
import type { Domain } from '../core/domain.js';
import type { Heap } from '../linear/heap.js';
import type { Range } from './kernels.js';

/** A run of pairs goes on over a gap of this many, since the kernels add nothing to another thread's cells. */
const GAP = 8;

/**
 * The interior faces as the kernels of the central scheme read them, in the layout of `assembly/central-layout.ts`. If their
 * number is odd, the last pair ends with a face of no area. Each member of a team fills in the faces of its own cells.
 */
export class CentralFaces {
  readonly stencils: Int32Array;
  readonly shapes: Float64Array;
  /** A copy of the cells' centres in the heap. It is empty if the flow is inviscid. */
  readonly centres: Float64Array;
  readonly switches: Float64Array;
  /** The sum of the areas of each cell's faces. */
  readonly perimeters: Float64Array;
  /** The pairs that touch this thread's cells. */
  readonly runs: Range[] = [];

  constructor(heap: Heap, { mesh, part, equations: { viscous } }: Domain) {
    const { dimension, interiorFaces, left, right, beyondLeft, beyondRight, area, normal, centre } = mesh;
    const pairs = Math.ceil(interiorFaces / 2);
    const stencils = heap.indices(12 * pairs);
    const shapes = heap.doubles(2 * (3 + dimension) * pairs);
    [this.stencils, this.shapes] = [stencils, shapes];
    this.centres = heap.doubles(viscous ? centre.length : 0);
    if (viscous)
      this.centres.set(centre.subarray(dimension * part.first, dimension * part.end), dimension * part.first);
    this.switches = heap.doubles(2 * pairs);
    this.perimeters = heap.doubles(mesh.cells);
    let run: Range | undefined;
    for (let k = 0; k < part.interior.length; k++) {
      const face = part.interior[k];
      const pair = face >> 1;
      if (run && pair <= run[1] + GAP) run[1] = pair + 1;
      else {
        run = [pair, pair + 1];
        this.runs.push(run);
      }
      const a = left[face];
      const b = right[face];
      if (a < part.first) continue;
      const before = oppositeFace(mesh, a, face);
      const after = oppositeFace(mesh, b, face);
      stencils[6 * face] = beyondLeft[face] < 0 ? a : beyondLeft[face];
      stencils[6 * face + 1] = a;
      stencils[6 * face + 2] = b;
      stencils[6 * face + 3] = beyondRight[face] < 0 ? b : beyondRight[face];
      stencils[6 * face + 4] = before < interiorFaces ? before : face;
      stencils[6 * face + 5] = after < interiorFaces ? after : face;
      const shape = 2 * (3 + dimension) * pair + (face & 1);
      shapes[shape] = area[face];
      shapes[shape + 2] = (beyondLeft[face] < 0 ? 0 : 1) + (beyondRight[face] < 0 ? 0 : 1);
      shapes[shape + 4] = viscous ? layerFloor(mesh, face) : 1;
      for (let axis = 0; axis < dimension; axis++) shapes[shape + 6 + 2 * axis] = normal[dimension * face + axis];
    }
    for (let cell = part.first; cell < part.end; cell++) {
      for (let k = mesh.cellStart[cell]; k < mesh.cellStart[cell + 1]; k++)
        this.perimeters[cell] += area[mesh.cellFaces[k]];
    }
  }
}
