import { solveCholesky } from './cholesky.js';

/** Added to the diagonal of the scaled normal equations. It gives columns that depend on each other a finite, shared weight. */
const RIDGE = 1e-12;

function dot(a: Float64Array, b: Float64Array): number {
  let [s0, s1, s2, s3] = [0, 0, 0, 0];
  for (let k = 0; k < a.length; k += 4) {
    s0 += a[k] * b[k];
    s1 += a[k + 1] * b[k + 1];
    s2 += a[k + 2] * b[k + 2];
    s3 += a[k + 3] * b[k + 3];
  }
  return s0 + s1 + s2 + s3;
}

/** The weights with which some fields add up to the one nearest to `target`. A field that is 0, or not finite, gets none. */
export function solveLeastSquares(columns: readonly Float64Array[], target: Float64Array): number[] {
  const used = columns
    .map((column, index) => ({ column, index, size: Math.sqrt(dot(column, column)) }))
    .filter(({ size }) => size > 0 && size < Infinity);
  const matrix = used.map((a, i) => [
    ...used.slice(0, i).map((b) => dot(a.column, b.column) / a.size / b.size),
    1 + RIDGE,
  ]);
  const solution = solveCholesky(
    matrix,
    used.map(({ column, size }) => dot(column, target) / size),
  );
  const weights = columns.map(() => 0);
  if (solution.every(Number.isFinite))
    for (const [k, { index, size }] of used.entries()) weights[index] = solution[k] / size;
  return weights;
}
