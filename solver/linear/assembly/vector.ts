/**
 * Single-precision vectors, and their ways from residuals and to states, which are double. Each kernel takes the quads, or
 * the cells, from `first` up to `end`.
 */
import { STATE } from './gas';
import { add, entry, QUAD, scale, total } from './quad';
import { put, ROW, tailOf } from './row';

/** Sums are moved to double precision after this many quads. */
const RUN = 64;

export function dot(first: i32, end: i32, a: usize, b: usize): f64 {
  let sum: f64 = 0;
  for (let start = first; start < end; start += RUN) {
    let run = f32x4.splat(0);
    for (let at = QUAD * start, stop = QUAD * min(end, start + RUN); at < stop; at += QUAD) {
      run = add(run, f32x4.mul(v128.load(a + at), v128.load(b + at)));
    }
    sum += total(run);
  }
  return sum;
}

/** out = α a + β b. */
export function combine(first: i32, end: i32, alpha: f64, a: usize, beta: f64, b: usize, out: usize): void {
  for (let at = QUAD * first; at < QUAD * end; at += QUAD) {
    v128.store(out + at, add(scale(v128.load(a + at), alpha), scale(v128.load(b + at), beta)));
  }
}

/** Writes `factor` times each cell's residual to the cell's row of `out`. */
export function narrow(first: i32, end: i32, rows: usize, residual: usize, factor: f64, out: usize): void {
  for (let cell = first; cell < end; cell++) {
    const from = residual + STATE * cell;
    const low = f32x4.demote_f64x2_zero(v128.load(from));
    const high = f32x4.demote_f64x2_zero(v128.load(from, 16));
    const head = scale(v128.shuffle<f32>(low, high, 0, 1, 4, 5), factor);
    put(out + ROW * entry(rows, cell), head, WIDE ? <f32>(factor * load<f64>(from, 32)) : 0);
  }
}

/**
 * Moves each cell's state by its row of `change`, shortened if it is above `limit`, and leaves in `change` what was taken.
 * Returns the largest relative change before the limit, which is NaN if any is.
 *
 * A row changes c at a fixed w, then the velocity, and w at a fixed pressure, which is a fixed c/w. Across a very thin cell
 * sound outweighs convection by more than single precision holds, so the entropy must have an unknown that makes no sound.
 */
export function advance(first: i32, end: i32, rows: usize, change: usize, limit: f64, q: usize): f64 {
  let largest: f64 = 0;
  for (let cell = first; cell < end; cell++) {
    const from = change + ROW * entry(rows, cell);
    const to = q + STATE * cell;
    const speed = 0.25 * (abs(load<f32>(from, 4)) + abs(load<f32>(from, 8)) + abs(tailOf(from)));
    const byW = 1 / load<f64>(to, 24);
    const size = (abs(load<f32>(from)) + speed) / load<f64>(to) + abs(load<f32>(from, 12)) * byW;
    if (!(size <= largest)) largest = max(largest, size);
    if (size > limit) put(from, scale(v128.load(from), limit / size), tailOf(from) * <f32>(limit / size));
    v128.store(to, f64x2.add(v128.load(to), f64x2.promote_low_f32x4(v128.load64_zero(from))));
    store<f64>(to, load<f64>(to) + load<f64>(to) * load<f32>(from, 12) * byW);
    v128.store(to, f64x2.add(v128.load(to, 16), f64x2.promote_low_f32x4(v128.load64_zero(from, 8))), 16);
    if (WIDE) store<f64>(to, load<f64>(to, 32) + tailOf(from), 32);
  }
  return largest;
}

/** Sets the entries of a vector from `first` up to `end` to 0. */
export function clear(first: i32, end: i32, vector: usize): void {
  memory.fill(vector + 4 * first, 0, 4 * (end - first));
}
