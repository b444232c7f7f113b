/** The order that three grids show without an exact value. The checks and the tables of the reports share it. */
import { bisect } from '../solver/index.js';

/**
 * The positive root p of |ε₃₂/ε₂₁| = (r₃₂ᵖ − s)/(1 − s r₂₁⁻ᵖ), if there is one. The right side rises with p, so
 * bisection cannot fail; the paper's fixed point can, and its absolute value turns divergence into convergence.
 */
export function solveOrder(ratio: number, r21: number, r32: number, sign: number): number | undefined {
  const model = (p: number): number => (r32 ** p - sign) / (1 - sign * r21 ** -p);
  const low = 1e-6;
  let high = 1;
  if (!(model(low) < ratio)) return undefined;
  while (model(high) < ratio) high *= 2;
  return bisect((p) => model(p) < ratio, [low, high], { halvings: 100 })[1];
}
