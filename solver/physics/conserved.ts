import { allocate, VARIABLES } from '../fields.js';
import type { Gas } from './gas.js';

/** Numbers per cell in `Conserved.flow`: ρ, ρu, ρv, ρH, u, v, p and c. */
export const FLOW = 8;

/** A state in conserved variables, for the schemes that march in them. */
export class Conserved {
  /** ρ, ρu, ρv and ρE. */
  readonly w: Float64Array;
  /** What follows from `w`. */
  readonly flow: Float64Array;

  constructor(
    readonly gas: Gas,
    readonly count: number,
  ) {
    this.w = allocate(VARIABLES * count);
    this.flow = allocate(FLOW * count);
  }

  /** From the solver's state (c, u, v, w). */
  load(q: Float64Array): void {
    const { w, gas } = this;
    const { gamma, invariant } = gas;
    for (let at = 0; at < w.length; at += 4) {
      const c = q[at];
      const u = q[at + 1];
      const v = q[at + 2];
      const p = gas.pressure(c, q[at + 3]);
      const rho = (gamma * p) / (c * c);
      w[at] = rho;
      w[at + 1] = rho * u;
      w[at + 2] = rho * v;
      w[at + 3] = 0.5 * (invariant * p + rho * (u * u + v * v));
    }
    this.update();
  }

  /** Brings `flow` into line with `w`. */
  update(): void {
    const { w, flow } = this;
    const { gamma } = this.gas;
    for (let at = 0, to = 0; at < w.length; at += 4, to += FLOW) {
      const volume = 1 / w[at];
      const u = w[at + 1] * volume;
      const v = w[at + 2] * volume;
      const p = (gamma - 1) * (w[at + 3] - 0.5 * (u * w[at + 1] + v * w[at + 2]));
      flow[to] = w[at];
      flow[to + 1] = w[at + 1];
      flow[to + 2] = w[at + 2];
      flow[to + 3] = w[at + 3] + p;
      flow[to + 4] = u;
      flow[to + 5] = v;
      flow[to + 6] = p;
      flow[to + 7] = Math.sqrt(gamma * p * volume);
    }
  }

  /** Writes `flow` as the solver's state. */
  store(q: Float64Array): void {
    const { flow } = this;
    const { gamma } = this.gas;
    const power = -1 / this.gas.exponent;
    for (let at = 0, from = 0; at < q.length; at += 4, from += FLOW) {
      q[at] = flow[from + 7];
      q[at + 1] = flow[from + 4];
      q[at + 2] = flow[from + 5];
      q[at + 3] = flow[from + 7] * Math.exp(power * Math.log(gamma * flow[from + 6]));
    }
  }
}
