import { allocate } from '../../fields.js';
import type { Line } from '../../mesh/lines.js';
import type { Conserved } from '../../physics/conserved.js';
import { COST } from '../../work.js';
import type { Accelerator } from './runge-kutta.js';

/** A closed line is solved as an open one that goes on round until its ends are felt no more than this. */
const FORGOTTEN = 1e-4;

/**
 * Implicit residual smoothing (Turkel 1984, §6): (1 − β δ²) r̄ = r along every grid line in turn. It lets the time step
 * grow by √(1 + 4β). The operator is the product of two first-order recursions with the decay a, where β = a/(1 − a)².
 * Each starts as if the values before the line were all its first.
 *
 * What is smoothed is the residual times √(Δt/volume). The step is then symmetric in the residual, and stays stable where
 * the cells grow fast.
 */
export class ResidualSmoothing implements Accelerator {
  readonly cost = [0, COST.residualSmoothing] as const;
  private readonly roots: Float64Array;
  private readonly decay: number;
  private readonly overlap: number;

  constructor(
    private readonly lines: readonly Line[],
    beta: number,
    cells: number,
  ) {
    this.roots = allocate(cells).fill(1);
    this.decay = (2 * beta) / (1 + 2 * beta + Math.sqrt(1 + 4 * beta));
    this.overlap = Math.ceil(Math.log(FORGOTTEN) / Math.log(this.decay));
  }

  prepare(_: Conserved, steps: Float64Array): void {
    for (let cell = 0; cell < steps.length; cell++) this.roots[cell] = Math.sqrt(steps[cell]);
  }

  apply(change: Float64Array): void {
    this.scale(change, true);
    for (const line of this.lines) {
      this.pass(change, line, 0, 1);
      this.pass(change, line, line.cells.length - 1, -1);
    }
    this.scale(change, false);
  }

  private scale(change: Float64Array, inversely: boolean): void {
    const { roots } = this;
    for (let cell = 0, at = 0; cell < roots.length; cell++, at += 4) {
      const factor = inversely ? 1 / roots[cell] : roots[cell];
      change[at] *= factor;
      change[at + 1] *= factor;
      change[at + 2] *= factor;
      change[at + 3] *= factor;
    }
  }

  private pass(change: Float64Array, { cells, closed }: Line, first: number, step: number): void {
    const { decay } = this;
    const rest = 1 - decay;
    const { length } = cells;
    const lead = closed ? this.overlap : 0;
    let k = (((first - step * lead) % length) + length) % length;
    let r0 = change[4 * cells[k]];
    let r1 = change[4 * cells[k] + 1];
    let r2 = change[4 * cells[k] + 2];
    let r3 = change[4 * cells[k] + 3];
    for (let count = -lead; count < length; count++) {
      const at = 4 * cells[k];
      r0 = decay * r0 + rest * change[at];
      r1 = decay * r1 + rest * change[at + 1];
      r2 = decay * r2 + rest * change[at + 2];
      r3 = decay * r3 + rest * change[at + 3];
      k += step;
      if (count < 0) {
        k = (k + length) % length;
        continue;
      }
      change[at] = r0;
      change[at + 1] = r1;
      change[at + 2] = r2;
      change[at + 3] = r3;
    }
  }
}
