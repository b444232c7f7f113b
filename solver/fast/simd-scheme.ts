import type { Scheme } from '../core/scheme.js';
import type { BlockMatrix } from './block-matrix.js';

/** A cell's 1/CFL is `inverseCfl`, plus `caution` times its residual relative to its fluxes. */
export interface PseudoTime {
  readonly inverseCfl: number;
  readonly caution: number;
}

/** What the engine needs of a scheme: its arrays in the heap, and a Jacobian that couples a cell only to its neighbours. */
export interface SimdScheme extends Scheme {
  /** The state that was last evaluated, and its residual. */
  readonly q: Float64Array;
  readonly defect: Float64Array;
  /** Fills `matrix` with the Jacobian at the last state, and its time terms. Returns the largest 1/CFL. */
  linearise(matrix: BlockMatrix, time: PseudoTime): number;
}
