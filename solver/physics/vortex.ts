import type { Gas, Primitive } from './gas.js';

/**
 * A subsonic free stream plus the compressible point vortex of a lifting body (Thomas and Salas 1986), at (x, y)
 * from the vortex. `circulation` is clockwise: ½ U · chord · cl. Entropy and total enthalpy are the free stream's.
 */
export function vortexState(gas: Gas, freeStream: Primitive, circulation: number, x: number, y: number): Primitive {
  const mach = gas.mach(freeStream);
  const across = (freeStream.u * y - freeStream.v * x) / Math.hypot(freeStream.u, freeStream.v);
  const swirl = (circulation * Math.sqrt(1 - mach * mach)) / (2 * Math.PI * (x * x + y * y - (mach * across) ** 2));
  const u = freeStream.u + swirl * y;
  const v = freeStream.v - swirl * x;
  const total = gas.totalEnthalpy(freeStream);
  const temperature = (2 * total - u * u - v * v) / (2 * total - freeStream.u ** 2 - freeStream.v ** 2);
  const rho = freeStream.rho * temperature ** (1 / (gas.gamma - 1));
  return { rho, u, v, p: (freeStream.p * temperature * rho) / freeStream.rho };
}
