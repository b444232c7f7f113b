import type { Domain } from './domain.js';

/** A discretisation of the steady equations on one mesh. */
export interface Scheme {
  readonly domain: Domain;
  /** The cost of one residual, on the scale of `COST`. */
  readonly cost: number;
  /** Writes each cell's net outflow of mass, momentum and energy, less its source. */
  residual(q: Float64Array, out: Float64Array): void;
  /** The pressure that the scheme puts on a wall face. */
  wallPressure(q: Float64Array, face: number): number;
}

/** A scheme that point relaxation can use. */
export interface PointScheme extends Scheme {
  /** Writes one cell's residual, and its row-major derivative by the cell's own state. */
  linearise(q: Float64Array, cell: number, residual: Float64Array, block: Float64Array): void;
}
