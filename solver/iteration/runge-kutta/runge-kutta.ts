import { allocate } from '../../fields.js';
import type { Conserved } from '../../physics/conserved.js';
import { Waves } from '../../physics/waves.js';
import type { SplitScheme } from '../../schemes/split.js';
import { COST, type Work } from '../../work.js';
import type { Smoother } from '../multigrid.js';
import type { Tableau } from './tableau.js';

/** Changes the update of each stage, and so the way to the solution but not the solution. */
export interface Accelerator {
  /** Of `prepare` and of `apply`, for one cell, on the scale of `COST`. */
  readonly cost: readonly [number, number];
  /** At the start of a step. `steps` holds each cell's Δt over its volume. */
  prepare?(cells: Conserved, steps: Float64Array): void;
  /** Replaces `change`, which is −Δt/volume times the residual. */
  apply(change: Float64Array, cells: Conserved): void;
}

export interface Stepping {
  readonly tableau: Tableau;
  /** Read at every step, so a safeguard can lower it. */
  readonly control: { readonly cfl: number };
  readonly localSteps: boolean;
  /** Of the reference speed; see `Waves`. */
  readonly floor: number;
  readonly accelerators: readonly Accelerator[];
  /** Changes the conserved variables after the last stage. */
  readonly afterwards?: (cells: Conserved) => void;
}

/** No stage may take a cell's density or internal energy below this part of what it was, or above its inverse. */
const LEAST_SHARE = 0.5;

/** One step of a multistage scheme in pseudo-time (Turkel 1984, §2), in conserved variables. */
export class RungeKutta implements Smoother {
  private readonly start: Float64Array;
  private readonly kept: Float64Array;
  private readonly change: Float64Array;
  private readonly steps: Float64Array;
  private readonly waves: Waves;
  private readonly cost: number;

  constructor(
    private readonly scheme: SplitScheme,
    private readonly stepping: Stepping,
    private readonly work: Work,
  ) {
    const { cells, normal } = scheme.domain.mesh;
    [this.start, this.kept, this.change] = [0, 1, 2].map(() => allocate(scheme.convection.length));
    this.steps = allocate(cells);
    this.waves = new Waves(normal, stepping.floor);
    const stages = stepping.tableau.alphas.length;
    const costs = [[COST.timeStep, COST.stage], ...stepping.accelerators.map(({ cost }) => cost)];
    this.cost = cells * costs.reduce((sum, [once, each]) => sum + once + stages * each, 0);
  }

  relax(q: Float64Array, rhs: Float64Array): void {
    const { scheme, change } = this;
    const { cells } = scheme;
    const { tableau, accelerators, afterwards } = this.stepping;
    scheme.take(q);
    this.start.set(cells.w);
    this.findSteps();
    for (const accelerator of accelerators) accelerator.prepare?.(cells, this.steps);
    for (let stage = 0; stage < tableau.alphas.length; stage++) {
      if (stage > 0) scheme.evaluate(tableau.weights[stage] > 0);
      this.findChange(rhs, stage);
      for (const accelerator of accelerators) accelerator.apply(change, cells);
      this.advance(stage);
      cells.update();
    }
    afterwards?.(cells);
    cells.store(q);
    this.work.total += this.cost;
  }

  /** Δt = CFL × volume over the sum, for the directions of the grid, of the fastest wave times the area that it crosses. */
  private findSteps(): void {
    const { steps, waves } = this;
    const { flow } = this.scheme.cells;
    const { left, right, area, volume, faces } = this.scheme.domain.mesh;
    const { cfl } = this.stepping.control;
    steps.fill(0);
    for (let f = 0; f < faces; f++) {
      waves.between(flow, left[f], right[f] < 0 ? left[f] : right[f], f);
      steps[left[f]] += area[f] * waves.radius;
      if (right[f] >= 0) steps[right[f]] += area[f] * waves.radius;
    }
    for (let cell = 0; cell < steps.length; cell++) steps[cell] = (2 * cfl) / steps[cell];
    if (this.stepping.localSteps) return;
    let least = Infinity;
    for (let cell = 0; cell < steps.length; cell++) least = Math.min(least, steps[cell] * volume[cell]);
    for (let cell = 0; cell < steps.length; cell++) steps[cell] = least / volume[cell];
  }

  private findChange(rhs: Float64Array, stage: number): void {
    const { kept, change, steps } = this;
    const { convection, dissipation } = this.scheme;
    const weight = this.stepping.tableau.weights[stage];
    if (weight === 1) kept.set(dissipation);
    else if (weight > 0) for (let k = 0; k < kept.length; k++) kept[k] += weight * (dissipation[k] - kept[k]);
    for (let k = 0; k < kept.length; k++) change[k] = steps[k >> 2] * (rhs[k] - convection[k] - kept[k]);
  }

  private advance(stage: number): void {
    const { start, change } = this;
    const { w } = this.scheme.cells;
    const alpha = this.stepping.tableau.alphas[stage];
    for (let at = 0; at < w.length; at += 4) {
      // Twice the density times the internal energy, which needs no division.
      const before = 2 * start[at] * start[at + 3] - start[at + 1] * start[at + 1] - start[at + 2] * start[at + 2];
      for (let part = alpha; ; part *= 0.5) {
        const rho = start[at] + part * change[at];
        const mx = start[at + 1] + part * change[at + 1];
        const my = start[at + 2] + part * change[at + 2];
        const energy = start[at + 3] + part * change[at + 3];
        const now = (2 * rho * energy - mx * mx - my * my) * start[at];
        const far =
          rho < LEAST_SHARE * start[at] ||
          LEAST_SHARE * rho > start[at] ||
          now < LEAST_SHARE * before * rho ||
          LEAST_SHARE * now > before * rho;
        if (far && part > 1e-9) continue;
        w[at] = rho;
        w[at + 1] = mx;
        w[at + 2] = my;
        w[at + 3] = energy;
        break;
      }
    }
  }
}
