/** The shock relations of a perfect gas (NACA Report 1135). They share no code with the solver. */

export interface State {
  readonly rho: number;
  readonly u: number;
  readonly v: number;
  readonly p: number;
}

/** The state behind a straight shock that lies at `angle` radians from the x axis. */
export function behindShock(gamma: number, { rho, u, v, p }: State, angle: number): State {
  const [nx, ny] = [Math.sin(angle), -Math.cos(angle)];
  const normalSpeed = u * nx + v * ny;
  const mach2 = (rho * normalSpeed ** 2) / (gamma * p);
  const compression = ((gamma + 1) * mach2) / ((gamma - 1) * mach2 + 2);
  const loss = normalSpeed * (1 - 1 / compression);
  return {
    rho: rho * compression,
    u: u - loss * nx,
    v: v - loss * ny,
    p: (p * (2 * gamma * mach2 - (gamma - 1))) / (gamma + 1),
  };
}

/** The angle of the weak shock that turns a descending stream level, or nothing if no attached shock can. */
export function levellingShock(gamma: number, ahead: State): number | undefined {
  const machAngle = Math.asin(Math.sqrt((gamma * ahead.p) / ahead.rho) / Math.hypot(ahead.u, ahead.v));
  const descends = (angle: number): boolean => behindShock(gamma, ahead, angle).v < 0;
  const step = 1e-3;
  let low = Math.atan2(ahead.v, ahead.u) + machAngle;
  while (low < Math.PI / 2 && descends(low + step)) low += step;
  if (!(low < Math.PI / 2)) return undefined;
  for (let width = step / 2; width > 1e-17; width /= 2) if (descends(low + width)) low += width;
  return low;
}
