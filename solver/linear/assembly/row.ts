/**
 * A row of a system has four unknowns, or five in 3D, where the kernels are compiled with `WIDE`. The first four are its
 * head, a quad, and the fifth is its tail. A block holds the heads of its columns, and then their tails.
 */
import { add, QUAD, times } from './quad';

export const UNKNOWNS = WIDE ? 5 : 4;
/** The bytes of a row of a vector, and of a block. */
export const ROW = 4 * UNKNOWNS;
export const BLOCK = ROW * UNKNOWNS;
export const TAILS = QUAD * UNKNOWNS;

export function tailAt(address: usize): f32 {
  return WIDE ? load<f32>(address) : 0;
}

export function tailOf(row: usize): f32 {
  return tailAt(row + QUAD);
}

export function addToTail(address: usize, tail: f32): void {
  if (WIDE) store<f32>(address, load<f32>(address) + tail);
}

export function put(row: usize, head: v128, tail: f32): void {
  v128.store(row, head);
  if (WIDE) store<f32>(row, tail, QUAD);
}

export function addToRow(row: usize, head: v128, tail: f32): void {
  put(row, add(v128.load(row), head), tailOf(row) + tail);
}

export function sumOf(a: v128): f32 {
  const halves = add(a, v128.shuffle<f32>(a, a, 2, 3, 0, 1));
  return f32x4.extract_lane(add(halves, v128.shuffle<f32>(halves, halves, 1, 0, 3, 2)), 0);
}

/** The head of a block times a row. */
export function headTimes(block: usize, head: v128, tail: f32): v128 {
  return WIDE ? add(times(block, head), f32x4.mul(v128.load(block, 64), f32x4.splat(tail))) : times(block, head);
}

/** The tail of a block times a row. */
export function tailTimes(block: usize, head: v128, tail: f32): f32 {
  return WIDE ? sumOf(f32x4.mul(v128.load(block, TAILS), head)) + load<f32>(block, TAILS + QUAD) * tail : 0;
}
