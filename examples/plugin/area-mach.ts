/** The supersonic Mach number where a stream tube has `widening` times the area that it has at Mach `inflow`. */
export function supersonicMach(widening: number, inflow: number, gamma: number): number {
  const area = (mach: number): number => (2 + (gamma - 1) * mach ** 2) ** ((gamma + 1) / (2 * gamma - 2)) / mach;
  let mach = inflow;
  // Newton's method on the logarithm of the area.
  for (let step = 0; step < 12; step++) {
    const slope = (2 * (mach ** 2 - 1)) / (mach * (2 + (gamma - 1) * mach ** 2));
    mach -= Math.log(area(mach) / (widening * area(inflow))) / slope;
  }
  return mach;
}
