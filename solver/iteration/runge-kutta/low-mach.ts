import { FLOW } from '../../physics/conserved.js';
import { COST } from '../../work.js';
import type { Accelerator } from './runge-kutta.js';

/** Turkel's preconditioner (1984, (7.8)): the change in pressure is scaled by z²/c², at fixed velocity and entropy. */
export function lowMachPreconditioner(floor: number): Accelerator {
  return {
    cost: [0, COST.lowMach],
    apply(change, { flow, gas }): void {
      for (let at = 0, from = 0; at < change.length; at += 4, from += FLOW) {
        const u = flow[from + 4];
        const v = flow[from + 5];
        const speed2 = u * u + v * v;
        const inverse = 1 / (flow[from + 7] * flow[from + 7]);
        const ratio = Math.max(speed2, floor) * inverse;
        if (ratio >= 1) continue;
        const dp =
          (gas.gamma - 1) * (0.5 * speed2 * change[at] - u * change[at + 1] - v * change[at + 2] + change[at + 3]);
        const mass = (ratio - 1) * dp * inverse;
        change[at] += mass;
        change[at + 1] += mass * u;
        change[at + 2] += mass * v;
        change[at + 3] += (mass * flow[from + 3]) / flow[from];
      }
    },
  };
}
