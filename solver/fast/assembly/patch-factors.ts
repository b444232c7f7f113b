/**
 * Incomplete factors L (I + U) of the Jacobian of `patch-jacobian.ts`, whose blocks are kept or dropped by their size.
 * L fills the room from its start: a row's blocks run from `lower[row]` to `lower[row + 1]`, and the last is the
 * inverse of its diagonal. U fills the room from its end: a row's blocks run from `upper[row + 1]` to `upper[row]`.
 */
import { add, addTo, entry, QUAD, sub, times } from '../../linear/assembly/quad';
import { BLOCK } from '../../linear/assembly/row';
import { invert } from './matrix';

/** The row at work: its blocks, and their columns. Fill may take half the room, and the row's own stencil needs less. */
const ROOM = 128;
const WORK = memory.data(ROOM * BLOCK, 16);
const COLUMNS = memory.data(ROOM * 4);
const ZEROS = memory.data(BLOCK, 16);

/** The sum of a block's absolute values. */
function sizeOf(block: usize): f32 {
  let sum = add(f32x4.abs(v128.load(block)), f32x4.abs(v128.load(block, 16)));
  sum = add(sum, add(f32x4.abs(v128.load(block, 32)), f32x4.abs(v128.load(block, 48))));
  sum = add(sum, v128.shuffle<f32>(sum, sum, 2, 3, 0, 1));
  return f32x4.extract_lane(sum, 0) + f32x4.extract_lane(sum, 1);
}

/** The block with these four columns, times the quad at an address. */
function timesAt(a: v128, b: v128, c: v128, d: v128, x: usize): v128 {
  const first = add(f32x4.mul(a, v128.load32_splat(x)), f32x4.mul(b, v128.load32_splat(x, 4)));
  return add(first, add(f32x4.mul(c, v128.load32_splat(x, 8)), f32x4.mul(d, v128.load32_splat(x, 12))));
}

/** Takes the product of two blocks off a third. */
function takeProduct(to: usize, left: usize, right: usize): void {
  const a = v128.load(left);
  const b = v128.load(left, 16);
  const c = v128.load(left, 32);
  const d = v128.load(left, 48);
  v128.store(to, sub(v128.load(to), timesAt(a, b, c, d, right)));
  v128.store(to, sub(v128.load(to, 16), timesAt(a, b, c, d, right + 16)), 16);
  v128.store(to, sub(v128.load(to, 32), timesAt(a, b, c, d, right + 32)), 32);
  v128.store(to, sub(v128.load(to, 48), timesAt(a, b, c, d, right + 48)), 48);
}

function addScaled(to: usize, from: usize, factor: v128): void {
  addTo(to, f32x4.mul(factor, v128.load(from)));
  addTo(to + 16, f32x4.mul(factor, v128.load(from, 16)));
  addTo(to + 32, f32x4.mul(factor, v128.load(from, 32)));
  addTo(to + 48, f32x4.mul(factor, v128.load(from, 48)));
}

function copy(to: usize, from: usize): void {
  v128.store(to, v128.load(from));
  v128.store(to, v128.load(from, 16), 16);
  v128.store(to, v128.load(from, 32), 32);
  v128.store(to, v128.load(from, 48), 48);
}

/** Gives a column the next block of the row at work, all 0, and keeps the list of columns in order. */
function open(column: i32, used: i32, marks: usize): void {
  let at = used;
  for (; at > 0 && entry(COLUMNS, at - 1) > column; at--) store<i32>(COLUMNS + 4 * at, entry(COLUMNS, at - 1));
  store<i32>(COLUMNS + 4 * at, column);
  store<i32>(marks + 4 * column, used);
  copy(WORK + BLOCK * used, ZEROS);
}

/**
 * Returns the number of products of blocks. `diagonal` is one more block for each row, or 0. `marks` is −1 for every row,
 * before and after. A block under `drop` times the size of the diagonal is dropped, and so is all that exceeds `capacity`.
 */
export function factorPatch(
  size: i32,
  cells: usize,
  cellStart: usize,
  cellFaces: usize,
  places: usize,
  rows: usize,
  blocks: usize,
  diagonal: usize,
  lower: usize,
  upper: usize,
  columns: usize,
  factors: usize,
  sizes: usize,
  marks: usize,
  drop: f32,
  capacity: i32,
): i32 {
  let end = 0;
  let top = capacity;
  store<i32>(upper, top);
  let products = 0;
  for (let row = 0; row < size; row++) {
    const cell = entry(cells, row);
    let used = 0;
    open(row, used++, marks);
    if (diagonal) copy(WORK, diagonal + BLOCK * row);
    for (let k = entry(cellStart, cell); k < entry(cellStart, cell + 1); k++) {
      const first = 4 * entry(places, entry(cellFaces, k));
      const sign = f32x4.splat(entry(rows, first + 1) === row ? 1 : -1);
      for (let slot = first; slot < first + 4; slot++) {
        const column = entry(rows, slot);
        if (column < 0) continue;
        if (entry(marks, column) < 0) open(column, used++, marks);
        addScaled(WORK + BLOCK * entry(marks, column), blocks + BLOCK * slot, sign);
      }
    }

    // Every later row keeps room for its diagonal.
    const kept = size - row;
    const least = drop * sizeOf(WORK);
    let at = 0;
    for (; entry(COLUMNS, at) < row; at++) {
      const earlier = entry(COLUMNS, at);
      const block = WORK + BLOCK * entry(marks, earlier);
      const weight = sizeOf(block);
      if (weight < least || top - end <= kept) continue;
      copy(factors + BLOCK * end, block);
      store<i32>(columns + 4 * end++, earlier);
      for (let slot = entry(upper, earlier + 1); slot < entry(upper, earlier); slot++) {
        const column = entry(columns, slot);
        if (entry(marks, column) < 0) {
          if (weight * load<f32>(sizes + 4 * slot) < 4 * least || used >= ROOM / 2) continue;
          open(column, used++, marks);
        }
        takeProduct(WORK + BLOCK * entry(marks, column), block, factors + BLOCK * slot);
        products++;
      }
    }

    const pivot = factors + BLOCK * end;
    copy(pivot, WORK);
    invert(pivot);
    store<i32>(lower + 4 * row + 4, ++end);
    for (at++; at < used && top - end >= kept; at++) {
      const column = entry(COLUMNS, at);
      const from = WORK + BLOCK * entry(marks, column);
      if (sizeOf(from) < least) continue;
      const to = factors + BLOCK * --top;
      for (let v = 0; v < BLOCK; v += QUAD) v128.store(to + v, times(pivot, v128.load(from + v)));
      store<f32>(sizes + 4 * top, sizeOf(to));
      store<i32>(columns + 4 * top, column);
      products++;
    }
    store<i32>(upper + 4 * row + 4, top);
    for (let k = 0; k < used; k++) store<i32>(marks + 4 * entry(COLUMNS, k), -1);
  }
  return products;
}

function lessProducts(row: i32, from: i32, to: i32, columns: usize, factors: usize, x: usize): v128 {
  let rest = v128.load(x + QUAD * row);
  for (let slot = from; slot < to; slot++)
    rest = sub(rest, times(factors + BLOCK * slot, v128.load(x + QUAD * entry(columns, slot))));
  return rest;
}

/** Replaces the right side in x by the solution of the factors' system. */
export function solvePatch(size: i32, lower: usize, upper: usize, columns: usize, factors: usize, x: usize): void {
  for (let row = 0; row < size; row++) {
    const pivot = entry(lower, row + 1) - 1;
    v128.store(
      x + QUAD * row,
      times(factors + BLOCK * pivot, lessProducts(row, entry(lower, row), pivot, columns, factors, x)),
    );
  }
  for (let row = size - 1; row >= 0; row--) {
    v128.store(x + QUAD * row, lessProducts(row, entry(upper, row + 1), entry(upper, row), columns, factors, x));
  }
}
