/** Arithmetic on four floats at once. A vector has one quad a cell; a 4×4 block is four quads, its columns. */

export const QUAD = 16;

export function quad(a: f64, b: f64, c: f64, d: f64): v128 {
  return f32x4(<f32>a, <f32>b, <f32>c, <f32>d);
}

export function add(a: v128, b: v128): v128 {
  return f32x4.add(a, b);
}

export function sub(a: v128, b: v128): v128 {
  return f32x4.sub(a, b);
}

export function scale(a: v128, factor: f64): v128 {
  return f32x4.mul(a, f32x4.splat(<f32>factor));
}

export function addTo(address: usize, a: v128): void {
  v128.store(address, add(v128.load(address), a));
}

export function total(a: v128): f64 {
  return <f64>f32x4.extract_lane(a, 0) + f32x4.extract_lane(a, 1) + f32x4.extract_lane(a, 2) + f32x4.extract_lane(a, 3);
}

/** The block at `block` times `x`. */
export function times(block: usize, x: v128): v128 {
  const first = f32x4.mul(v128.load(block), v128.shuffle<f32>(x, x, 0, 0, 0, 0));
  const second = f32x4.mul(v128.load(block, 16), v128.shuffle<f32>(x, x, 1, 1, 1, 1));
  const third = f32x4.mul(v128.load(block, 32), v128.shuffle<f32>(x, x, 2, 2, 2, 2));
  const fourth = f32x4.mul(v128.load(block, 48), v128.shuffle<f32>(x, x, 3, 3, 3, 3));
  return add(add(first, second), add(third, fourth));
}

/** Entry `k` of an Int32Array. */
export function entry(array: usize, k: i32): i32 {
  return load<i32>(array + 4 * k);
}
