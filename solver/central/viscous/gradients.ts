import type { Domain } from '../../core/domain.js';
import { directionOf } from '../../mesh/sides.js';
import { dualBasis, minus, type Vector, vectorAt } from '../../mesh/vector.js';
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
    const { cells, dimension, cellStart, cellFaces, left, right, centre, interiorFaces } = domain.mesh;
    this.values = domain.team.field(GRADIENT * cells);
    this.ends = domain.team.indices(6 * cells);
    this.weights = domain.team.field(9 * cells);
    for (let cell = domain.part.first; cell < domain.part.end; cell++) {
      const places: Vector[][] = [[], [], []];
      this.ends.fill(4 * cell, 6 * cell, 6 * cell + 6);
      for (let side = 0; side < 2 * dimension; side++) {
        const face = cellFaces[cellStart[cell] + side];
        const other = right[face] < 0 ? cells + face - interiorFaces : left[face] + right[face] - cell;
        const own = places[directionOf(side)];
        this.ends[6 * cell + 2 * directionOf(side) + own.length] = 4 * other;
        own.push(right[face] < 0 ? spacing.placeOutside(face) : vectorAt(centre, other, dimension));
      }
      const duals = dualBasis(places.map(([from, to]): Vector => (from ? minus(to, from) : [0, 0, 1])));
      for (let direction = 0; direction < dimension; direction++)
        this.weights.set(duals[direction], 9 * cell + 3 * direction);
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
