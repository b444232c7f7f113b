import type { Domain } from '../../core/domain.js';
import { directionOf, opposite } from '../../mesh/sides.js';
import type { Spacing } from './spacing.js';

/** Numbers per cell: the gradients of u, v, w and c², each with x, y and z. */
export const GRADIENT = 12;

/**
 * Gradients in the cells, from the central difference along each grid line. They are exact for a linear field, however thin,
 * skewed or curved the cells are.
 */
export class Gradients {
  readonly values: Float64Array;
  /** For each direction of each cell: the places of the values on its two sides, and the vector that their difference multiplies. */
  readonly ends: Int32Array;
  readonly weights: Float64Array;

  constructor(
    private readonly domain: Domain,
    spacing: Spacing,
  ) {
    const { mesh, team, part } = domain;
    this.values = team.field(GRADIENT * mesh.cells);
    this.ends = team.indices(6 * mesh.cells);
    this.weights = team.field(9 * mesh.cells);
    const steps = new Float64Array(9);
    for (let cell = part.first; cell < part.end; cell++) {
      this.findSteps(cell, spacing, steps);
      setDualBasis(steps, mesh.dimension, this.weights, 9 * cell);
    }
  }

  /** Sets a cell's `ends`, and writes the vector from one to the other for each direction. In 2D the third is a unit along z. */
  private findSteps(cell: number, spacing: Spacing, steps: Float64Array): void {
    const { ends } = this;
    const { cells, dimension, cellStart, cellFaces, left, right, centre, interiorFaces } = this.domain.mesh;
    for (let k = 0; k < 9; k++) steps[k] = k === 8 && dimension === 2 ? 1 : 0;
    ends[6 * cell + 4] = ends[6 * cell + 5] = 4 * cell;
    for (let side = 0; side < 2 * dimension; side++) {
      const face = cellFaces[cellStart[cell] + side];
      const other = right[face] < 0 ? cells + face - interiorFaces : left[face] + right[face] - cell;
      const outside = right[face] < 0 ? spacing.placeOutside(face) : undefined;
      const direction = directionOf(side);
      const isEnd = opposite(side) < side;
      ends[6 * cell + 2 * direction + (isEnd ? 1 : 0)] = 4 * other;
      for (let axis = 0; axis < dimension; axis++)
        steps[3 * direction + axis] += (isEnd ? 1 : -1) * (outside ? outside[axis] : centre[dimension * other + axis]);
    }
  }

  /** `fields` has four numbers for each cell, and then for each boundary face. */
  evaluate(fields: Float64Array): void {
    const { values, ends, weights } = this;
    const { first, end } = this.domain.part;
    for (let cell = first; cell < end; cell++) {
      const e = 6 * cell;
      const w = 9 * cell;
      for (let k = 0, at = GRADIENT * cell; k < 4; k++, at += 3) {
        const a = fields[ends[e + 1] + k] - fields[ends[e] + k];
        const b = fields[ends[e + 3] + k] - fields[ends[e + 2] + k];
        const c = fields[ends[e + 5] + k] - fields[ends[e + 4] + k];
        values[at] = a * weights[w] + b * weights[w + 3] + c * weights[w + 6];
        values[at + 1] = a * weights[w + 1] + b * weights[w + 4] + c * weights[w + 7];
        values[at + 2] = a * weights[w + 2] + b * weights[w + 5] + c * weights[w + 8];
      }
    }
    this.domain.team.meet();
  }
}

/** Writes the first `count` vectors of the `dualBasis` of three, from `at` on. It makes no arrays, as every cell calls it. */
function setDualBasis(vectors: Float64Array, count: number, out: Float64Array, at: number): void {
  let volume = 0;
  for (let k = 0; k < 3 * count; k++) {
    const a = (k - (k % 3) + 3) % 9;
    const b = (a + 3) % 9;
    const i = (k + 1) % 3;
    const j = (k + 2) % 3;
    out[at + k] = vectors[a + i] * vectors[b + j] - vectors[a + j] * vectors[b + i];
    if (k < 3) volume += vectors[k] * out[at + k];
  }
  for (let k = 0; k < 3 * count; k++) out[at + k] *= 1 / volume;
}
