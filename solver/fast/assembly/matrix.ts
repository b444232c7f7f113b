/**
 * A sparse matrix L + A + U of 4×4 blocks, and its incomplete factors (L + D) D⁻¹ (D + U), in single precision.
 * Block `row` is A's. The row's blocks of L run from `lower[row]` to `lower[row + 1]`, and likewise for U.
 */
import { add, addTo, BLOCK, entry, QUAD, sub, times } from '../../linear/assembly/quad';

/** The sum of one row's blocks of L or U, times `x`. */
function rowTimes(row: i32, starts: usize, columns: usize, blocks: usize, x: usize): v128 {
  let sum = f32x4.splat(0);
  for (let slot = entry(starts, row), end = entry(starts, row + 1); slot < end; slot++) {
    sum = add(sum, times(blocks + BLOCK * slot, v128.load(x + QUAD * entry(columns, slot))));
  }
  return sum;
}

/** Gauss-Jordan elimination in place, by columns. It does not pivot: upwind diagonal blocks need none. */
export function invert(block: usize): void {
  for (let k = 0; k < 4; k++) {
    const own = block + QUAD * k;
    const pivot = v128.load32_splat(own + 4 * k);
    const unit = i32x4.eq(i32x4(0, 1, 2, 3), i32x4.splat(k));
    const column = f32x4.div(v128.bitselect(f32x4.splat(1), v128.load(own), unit), pivot);
    for (let other = block; other < block + BLOCK; other += QUAD) {
      v128.store(other, sub(v128.andnot(v128.load(other), unit), f32x4.mul(column, v128.load32_splat(other + 4 * k))));
    }
    v128.store(own, column);
  }
}

/** Writes D⁻¹, with D = A − Σ L D⁻¹ U. `mirrors` gives for each block of L the block of U that lies opposite. */
export function factor(rows: i32, lower: usize, columns: usize, mirrors: usize, blocks: usize, pivots: usize): void {
  for (let row = 0; row < rows; row++) {
    const own = pivots + BLOCK * row;
    for (let k = 0; k < BLOCK; k += QUAD) {
      let column = v128.load(blocks + BLOCK * row + k);
      for (let slot = entry(lower, row); slot < entry(lower, row + 1); slot++) {
        const upper = v128.load(blocks + BLOCK * entry(mirrors, slot - rows) + k);
        column = sub(column, times(blocks + BLOCK * slot, times(pivots + BLOCK * entry(columns, slot), upper)));
      }
      v128.store(own + k, column);
    }
    invert(own);
  }
}

/** Sets x to the solution of the factors' system with the right side b. */
export function smoothFromZero(
  rows: i32,
  lower: usize,
  upper: usize,
  columns: usize,
  blocks: usize,
  pivots: usize,
  b: usize,
  x: usize,
): void {
  for (let row = 0; row < rows; row++) {
    const rest = sub(v128.load(b + QUAD * row), rowTimes(row, lower, columns, blocks, x));
    v128.store(x + QUAD * row, times(pivots + BLOCK * row, rest));
  }
  for (let row = rows - 1; row >= 0; row--) {
    const later = times(pivots + BLOCK * row, rowTimes(row, upper, columns, blocks, x));
    v128.store(x + QUAD * row, sub(v128.load(x + QUAD * row), later));
  }
}

function defect(row: i32, lower: usize, upper: usize, columns: usize, blocks: usize, b: usize, x: usize): v128 {
  const own = sub(v128.load(b + QUAD * row), times(blocks + BLOCK * row, v128.load(x + QUAD * row)));
  return sub(sub(own, rowTimes(row, upper, columns, blocks, x)), rowTimes(row, lower, columns, blocks, x));
}

/** Adds to x the solution of the factors' system for the defect of x. It uses up b. */
export function smooth(
  rows: i32,
  lower: usize,
  upper: usize,
  columns: usize,
  blocks: usize,
  pivots: usize,
  b: usize,
  x: usize,
): void {
  // The forward half goes into x at once, so that the defect of later rows takes in its part of L.
  for (let row = 0; row < rows; row++) {
    const change = times(pivots + BLOCK * row, defect(row, lower, upper, columns, blocks, b, x));
    v128.store(b + QUAD * row, change);
    addTo(x + QUAD * row, change);
  }
  for (let row = rows - 1; row >= 0; row--) {
    const later = f32x4.neg(times(pivots + BLOCK * row, rowTimes(row, upper, columns, blocks, b)));
    addTo(b + QUAD * row, later);
    addTo(x + QUAD * row, later);
  }
}

/** Adds each row's defect to its parent's row of `coarse`. */
export function restrictDefect(
  rows: i32,
  lower: usize,
  upper: usize,
  columns: usize,
  blocks: usize,
  b: usize,
  x: usize,
  parents: usize,
  coarse: usize,
): void {
  for (let row = 0; row < rows; row++) {
    addTo(coarse + QUAD * entry(parents, row), defect(row, lower, upper, columns, blocks, b, x));
  }
}

export function addCorrection(rows: i32, parents: usize, coarse: usize, x: usize): void {
  for (let row = 0; row < rows; row++) addTo(x + QUAD * row, v128.load(coarse + QUAD * entry(parents, row)));
}

/** Adds each block to the one of `coarse` that `targets` names. */
export function sumBlocks(count: i32, blocks: usize, targets: usize, coarse: usize): void {
  for (let slot = 0; slot < count; slot++) {
    const target = coarse + BLOCK * entry(targets, slot);
    for (let k = 0; k < BLOCK; k += QUAD) addTo(target + k, v128.load(blocks + BLOCK * slot + k));
  }
}

/** Adds a block-diagonal matrix times x to `out`. */
export function addBlockProducts(rows: i32, blocks: usize, x: usize, out: usize): void {
  for (let row = 0; row < rows; row++) addTo(out + QUAD * row, times(blocks + BLOCK * row, v128.load(x + QUAD * row)));
}
