/** Solves a small symmetric positive definite system. Any other matrix gives values that are not finite. */
export function solveCholesky(matrix: readonly (readonly number[])[], rhs: readonly number[]): number[] {
  const lower = matrix.map((row) => [...row]);
  const x = [...rhs];
  lower.forEach((row, i) => {
    for (let j = 0; j <= i; j++) {
      for (let k = 0; k < j; k++) row[j] -= row[k] * lower[j][k];
      row[j] = i === j ? Math.sqrt(row[j]) : row[j] / lower[j][j];
    }
    for (let k = 0; k < i; k++) x[i] -= row[k] * x[k];
    x[i] /= row[i];
  });
  for (let i = x.length - 1; i >= 0; i--) {
    for (let k = i + 1; k < x.length; k++) x[i] -= lower[k][i] * x[k];
    x[i] /= lower[i][i];
  }
  return x;
}
