import { VARIABLES } from '../core/fields.js';
import type { Heap } from './heap.js';

/** Restart-free GMRES (Saad and Schultz 1986), plain or flexible, on single-precision vectors, with modified Gram-Schmidt. */
export class Gmres {
  private readonly basis: Float32Array[] = [];
  private readonly directions: Float32Array[] = [];

  static bytes(cells: number, iterations: number): number {
    return (16 * cells + 64) * (iterations + 1);
  }

  constructor(
    private readonly heap: Heap,
    private readonly cells: number,
  ) {}

  /**
   * Replaces the right side in `x` by a solution. It stops when the residual is `tolerance` times the right side, or
   * after `most` products, and returns that ratio and the number of products. `precondition` changes a vector in
   * place, on the right of the matrix. It may differ from call to call, as its results are kept, which doubles the memory.
   * `x` may have fewer cells than the solver has room for.
   */
  solve(
    product: (vector: Float32Array, out: Float32Array) => void,
    x: Float32Array,
    tolerance: number,
    most: number,
    precondition?: (vector: Float32Array) => void,
  ): { reduction: number; iterations: number } {
    const cells = x.length / VARIABLES;
    const { combine, dot } = this.heap.kernels;
    const normalise = (vector: Float32Array): number => {
      const length = Math.sqrt(dot(cells, vector, vector));
      if (length > 0) combine(cells, 1 / length, vector, 0, vector, vector);
      return length;
    };
    this.vector(0).set(x);
    const start = normalise(this.vector(0));
    // The Hessenberg matrix by columns, and the right side, both turned by Givens rotations to be triangular.
    const columns: number[][] = [];
    const rotations: [cos: number, sin: number][] = [];
    const rhs = [start];
    const directions = precondition ? this.directions : this.basis;
    for (let k = 0; k < most && Math.abs(rhs[k]) > tolerance * start; k++) {
      const next = this.vector(k + 1);
      if (precondition) {
        this.directions[k] ??= this.heap.floats(VARIABLES * this.cells);
        this.directions[k].set(this.vector(k).subarray(0, x.length));
        precondition(this.directions[k]);
      }
      product(directions[k], next);
      const column = this.basis.slice(0, k + 1).map((earlier) => {
        const overlap = dot(cells, next, earlier);
        combine(cells, 1, next, -overlap, earlier, next);
        return overlap;
      });
      const length = normalise(next);
      for (const [i, [cos, sin]] of rotations.entries()) {
        [column[i], column[i + 1]] = [cos * column[i] + sin * column[i + 1], cos * column[i + 1] - sin * column[i]];
      }
      const radius = Math.hypot(column[k], length);
      const [cos, sin] = [column[k] / radius, length / radius];
      column[k] = radius;
      rhs.splice(k, 1, cos * rhs[k], -sin * rhs[k]);
      rotations.push([cos, sin]);
      columns.push(column);
    }
    x.fill(0);
    for (let k = columns.length - 1; k >= 0; k--) {
      const weight = rhs[k] / columns[k][k];
      for (let i = 0; i < k; i++) rhs[i] -= weight * columns[k][i];
      combine(cells, 1, x, weight, directions[k], x);
    }
    return { reduction: Math.abs(rhs[columns.length]) / start || 0, iterations: columns.length };
  }

  private vector(k: number): Float32Array {
    this.basis[k] ??= this.heap.floats(VARIABLES * this.cells);
    return this.basis[k];
  }
}
