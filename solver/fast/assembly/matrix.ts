/**
 * A sparse matrix L + A + U of blocks, and its incomplete factors (L + D) D⁻¹ (D + U), in single precision.
 * Block `row` is A's. The row's blocks of L run from `lower[row]` to `lower[row + 1]`, and likewise for U.
 * Each kernel writes the rows from `first` up to `end`.
 */
import { add, addTo, entry, QUAD, sub, times } from '../../linear/assembly/quad';
import {
  addToRow,
  addToTail,
  BLOCK,
  headTimes,
  put,
  ROW,
  sumOf,
  TAILS,
  tailAt,
  tailOf,
  tailTimes,
  UNKNOWNS,
} from '../../linear/assembly/row';

/** The head of the sum of one row's blocks of L or U, times `x`. */
function rowHead(row: i32, starts: usize, columns: usize, blocks: usize, x: usize): v128 {
  let sum = f32x4.splat(0);
  for (let slot = entry(starts, row), end = entry(starts, row + 1); slot < end; slot++) {
    const at = x + ROW * entry(columns, slot);
    sum = add(sum, headTimes(blocks + BLOCK * slot, v128.load(at), tailOf(at)));
  }
  return sum;
}

function rowTail(row: i32, starts: usize, columns: usize, blocks: usize, x: usize): f32 {
  if (!WIDE) return 0;
  let heads = f32x4.splat(0);
  let tails: f32 = 0;
  for (let slot = entry(starts, row), end = entry(starts, row + 1); slot < end; slot++) {
    const at = x + ROW * entry(columns, slot);
    heads = add(heads, f32x4.mul(v128.load(blocks + BLOCK * slot, TAILS), v128.load(at)));
    tails += tailOf(blocks + BLOCK * slot + TAILS) * tailOf(at);
  }
  return sumOf(heads) + tails;
}

/** Gauss-Jordan elimination in place, by columns. It does not pivot: upwind diagonal blocks need none. */
export function invert(block: usize): void {
  for (let k = 0; k < 4; k++) {
    const own = block + QUAD * k;
    const pivot = v128.load32_splat(own + 4 * k);
    const unit = i32x4.eq(i32x4(0, 1, 2, 3), i32x4.splat(k));
    const column = f32x4.div(v128.bitselect(f32x4.splat(1), v128.load(own), unit), pivot);
    for (let other = block; other < block + 4 * QUAD; other += QUAD) {
      v128.store(other, sub(v128.andnot(v128.load(other), unit), f32x4.mul(column, v128.load32_splat(other + 4 * k))));
    }
    v128.store(own, column);
  }
  if (WIDE) invertBorder(block);
}

/** Extends the inverse of the first four rows and columns to the fifth, by its Schur complement. */
function invertBorder(block: usize): void {
  const row = v128.load(block, TAILS);
  const column = times(block, v128.load(block, 4 * QUAD));
  const corner: f32 = 1 / (tailOf(block + TAILS) - sumOf(f32x4.mul(row, column)));
  for (let k = 0; k < 4; k++) {
    const share = corner * sumOf(f32x4.mul(row, v128.load(block + QUAD * k)));
    addTo(block + QUAD * k, f32x4.mul(column, f32x4.splat(share)));
    store<f32>(block + TAILS + 4 * k, -share);
  }
  v128.store(block, f32x4.mul(column, f32x4.splat(-corner)), 4 * QUAD);
  store<f32>(block, corner, TAILS + QUAD);
}

/** Writes D⁻¹, with D = A − Σ L D⁻¹ U. `mirrors` gives for each block of L the block of U that lies opposite. */
export function factor(
  first: i32,
  end: i32,
  lower: usize,
  columns: usize,
  mirrors: usize,
  blocks: usize,
  pivots: usize,
): void {
  for (let row = first; row < end; row++) {
    const own = pivots + BLOCK * row;
    for (let k = 0; k < UNKNOWNS; k++) {
      let head = v128.load(blocks + BLOCK * row + QUAD * k);
      let tail = tailAt(blocks + BLOCK * row + TAILS + 4 * k);
      for (let slot = entry(lower, row); slot < entry(lower, row + 1); slot++) {
        const upper = blocks + BLOCK * entry(mirrors, slot - entry(lower, 0));
        const pivot = pivots + BLOCK * entry(columns, slot);
        const upperHead = v128.load(upper + QUAD * k);
        const upperTail = tailAt(upper + TAILS + 4 * k);
        const solvedHead = headTimes(pivot, upperHead, upperTail);
        const solvedTail = tailTimes(pivot, upperHead, upperTail);
        head = sub(head, headTimes(blocks + BLOCK * slot, solvedHead, solvedTail));
        tail -= tailTimes(blocks + BLOCK * slot, solvedHead, solvedTail);
      }
      v128.store(own + QUAD * k, head);
      if (WIDE) store<f32>(own + TAILS + 4 * k, tail);
    }
    invert(own);
  }
}

/** The first half of solving the factors' system for b: sets x to (L + D)⁻¹ b. */
export function forwardFromZero(
  first: i32,
  end: i32,
  lower: usize,
  columns: usize,
  blocks: usize,
  pivots: usize,
  b: usize,
  x: usize,
): void {
  for (let row = first; row < end; row++) {
    const head = sub(v128.load(b + ROW * row), rowHead(row, lower, columns, blocks, x));
    const tail = tailOf(b + ROW * row) - rowTail(row, lower, columns, blocks, x);
    put(x + ROW * row, headTimes(pivots + BLOCK * row, head, tail), tailTimes(pivots + BLOCK * row, head, tail));
  }
}

function defectHead(row: i32, lower: usize, upper: usize, columns: usize, blocks: usize, b: usize, x: usize): v128 {
  const at = x + ROW * row;
  const own = sub(v128.load(b + ROW * row), headTimes(blocks + BLOCK * row, v128.load(at), tailOf(at)));
  return sub(sub(own, rowHead(row, upper, columns, blocks, x)), rowHead(row, lower, columns, blocks, x));
}

function defectTail(row: i32, lower: usize, upper: usize, columns: usize, blocks: usize, b: usize, x: usize): f32 {
  const at = x + ROW * row;
  const own = tailOf(b + ROW * row) - tailTimes(blocks + BLOCK * row, v128.load(at), tailOf(at));
  return own - rowTail(row, upper, columns, blocks, x) - rowTail(row, lower, columns, blocks, x);
}

/**
 * The first half of solving the factors' system for the defect of x. It replaces b by that half, which also goes into x
 * at once, so that the defect of later rows takes in its part of L.
 */
export function forward(
  first: i32,
  end: i32,
  lower: usize,
  upper: usize,
  columns: usize,
  blocks: usize,
  pivots: usize,
  b: usize,
  x: usize,
): void {
  for (let row = first; row < end; row++) {
    const head = defectHead(row, lower, upper, columns, blocks, b, x);
    const tail = defectTail(row, lower, upper, columns, blocks, b, x);
    const changeHead = headTimes(pivots + BLOCK * row, head, tail);
    const changeTail = tailTimes(pivots + BLOCK * row, head, tail);
    put(b + ROW * row, changeHead, changeTail);
    addToRow(x + ROW * row, changeHead, changeTail);
  }
}

/** The second half: replaces `half` by (D + U)⁻¹ D times it. If x is another vector, it gets the same change. */
export function backward(
  first: i32,
  end: i32,
  upper: usize,
  columns: usize,
  blocks: usize,
  pivots: usize,
  half: usize,
  x: usize,
): void {
  for (let row = end - 1; row >= first; row--) {
    const head = f32x4.neg(rowHead(row, upper, columns, blocks, half));
    const tail = -rowTail(row, upper, columns, blocks, half);
    const changeHead = headTimes(pivots + BLOCK * row, head, tail);
    const changeTail = tailTimes(pivots + BLOCK * row, head, tail);
    addToRow(half + ROW * row, changeHead, changeTail);
    if (x !== half) addToRow(x + ROW * row, changeHead, changeTail);
  }
}

/** Sets each row of `coarse` to the sum of the defects of the `rows` whose parent it is. */
export function restrictDefect(
  first: i32,
  end: i32,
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
  memory.fill(coarse + ROW * first, 0, ROW * (end - first));
  for (let row = 0; row < rows; row++) {
    const parent = entry(parents, row);
    if (parent < first || parent >= end) continue;
    const head = defectHead(row, lower, upper, columns, blocks, b, x);
    addToRow(coarse + ROW * parent, head, defectTail(row, lower, upper, columns, blocks, b, x));
  }
}

export function addCorrection(first: i32, end: i32, parents: usize, coarse: usize, x: usize): void {
  for (let row = first; row < end; row++) {
    const from = coarse + ROW * entry(parents, row);
    addToRow(x + ROW * row, v128.load(from), tailOf(from));
  }
}

function addBlocks(first: i32, end: i32, blocks: usize, targets: usize, coarse: usize): void {
  for (let slot = first; slot < end; slot++) {
    const target = coarse + BLOCK * entry(targets, slot);
    for (let k = 0; k + QUAD <= BLOCK; k += QUAD) addTo(target + k, v128.load(blocks + BLOCK * slot + k));
    addToTail(target + BLOCK - 4, tailAt(blocks + BLOCK * slot + BLOCK - 4));
  }
}

/** Adds each block of the `rows` to the one of `coarse` that `targets` names. */
export function sumBlocks(
  first: i32,
  end: i32,
  rows: i32,
  lower: usize,
  upper: usize,
  blocks: usize,
  targets: usize,
  coarse: usize,
): void {
  for (let row = 0; row < rows; row++) {
    if (entry(targets, row) < first || entry(targets, row) >= end) continue;
    addBlocks(row, row + 1, blocks, targets, coarse);
    addBlocks(entry(lower, row), entry(lower, row + 1), blocks, targets, coarse);
    addBlocks(entry(upper, row), entry(upper, row + 1), blocks, targets, coarse);
  }
}

/** Adds a block-diagonal matrix times x to `out`. */
export function addBlockProducts(rows: i32, blocks: usize, x: usize, out: usize): void {
  for (let row = 0; row < rows; row++) {
    const head = v128.load(x + ROW * row);
    const tail = tailOf(x + ROW * row);
    addToRow(out + ROW * row, headTimes(blocks + BLOCK * row, head, tail), tailTimes(blocks + BLOCK * row, head, tail));
  }
}
