/** Arithmetic on two doubles at once. */

export function add(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}

export function sub(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}

export function mul(a: v128, b: v128): v128 {
  return f64x2.mul(a, b);
}

/** `a` where `mask` is set, else `b`. */
export function pick(mask: v128, a: v128, b: v128): v128 {
  return v128.bitselect(a, b, mask);
}

export function firsts(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 0, 2);
}

export function seconds(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 1, 3);
}

export function both(value: f64): v128 {
  return f64x2.splat(value);
}

/** The doubles at two addresses. */
export function gather(first: usize, second: usize): v128 {
  return v128.load64_lane(second, v128.load64_zero(first), 1);
}

/** ax bx + ay by, and in 3D + az bz. */
export function inner(ax: v128, ay: v128, az: v128, bx: v128, by: v128, bz: v128): v128 {
  const plane = add(mul(ax, bx), mul(ay, by));
  return WIDE ? add(plane, mul(az, bz)) : plane;
}

/** Where a flux goes that is not wanted. If a kernel branched instead, V8 would work the whole flux out again in each branch. */
export const NOWHERE = memory.data(48, 16);

/** Adds a flux to the residual at `from`, and takes it from that at `to`. */
export function passOn(from: usize, to: usize, first: v128, second: v128): void {
  v128.store(from, add(v128.load(from), first));
  v128.store(from, add(v128.load(from, 16), second), 16);
  v128.store(to, sub(v128.load(to), first));
  v128.store(to, sub(v128.load(to, 16), second), 16);
}
