/**
 * Solves the row-major 4×4 system a x = b by 2×2 minors, which needs no pivoting and no branch.
 * A singular matrix gives values that are not finite.
 */
export function solveBlock(a: Float64Array, b: Float64Array, x: Float64Array): void {
  // Minors of the upper (s) and lower (t) pair of rows, named by their columns; b stands in for a column in sKb, tKb.
  const s01 = a[0] * a[5] - a[1] * a[4];
  const s02 = a[0] * a[6] - a[2] * a[4];
  const s03 = a[0] * a[7] - a[3] * a[4];
  const s12 = a[1] * a[6] - a[2] * a[5];
  const s13 = a[1] * a[7] - a[3] * a[5];
  const s23 = a[2] * a[7] - a[3] * a[6];
  const t01 = a[8] * a[13] - a[9] * a[12];
  const t02 = a[8] * a[14] - a[10] * a[12];
  const t03 = a[8] * a[15] - a[11] * a[12];
  const t12 = a[9] * a[14] - a[10] * a[13];
  const t13 = a[9] * a[15] - a[11] * a[13];
  const t23 = a[10] * a[15] - a[11] * a[14];
  const s0b = a[0] * b[1] - b[0] * a[4];
  const s1b = a[1] * b[1] - b[0] * a[5];
  const s2b = a[2] * b[1] - b[0] * a[6];
  const s3b = a[3] * b[1] - b[0] * a[7];
  const t0b = a[8] * b[3] - b[2] * a[12];
  const t1b = a[9] * b[3] - b[2] * a[13];
  const t2b = a[10] * b[3] - b[2] * a[14];
  const t3b = a[11] * b[3] - b[2] * a[15];
  const scale = 1 / (s01 * t23 - s02 * t13 + s03 * t12 + s12 * t03 - s13 * t02 + s23 * t01);
  x[0] = scale * (-s1b * t23 + s2b * t13 - s3b * t12 - s12 * t3b + s13 * t2b - s23 * t1b);
  x[1] = scale * (s0b * t23 + s02 * t3b - s03 * t2b - s2b * t03 + s3b * t02 + s23 * t0b);
  x[2] = scale * (-s01 * t3b - s0b * t13 + s03 * t1b + s1b * t03 - s13 * t0b - s3b * t01);
  x[3] = scale * (s01 * t2b - s02 * t1b + s0b * t12 + s12 * t0b - s1b * t02 + s2b * t01);
}
