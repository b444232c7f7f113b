/**
 * The eddy viscosity of Baldwin and Lomax (1978, AIAA 78-257), along the grid lines that leave walls and wakes.
 *
 *     inner:  ρ (κ y D)² |ω|, with D = 1 − exp(−y⁺/26), which is 1 in a wake
 *     outer:  K C_cp ρ y_max min(F_max, C_wk U_dif²/F_max) / (1 + 5.5 (C_Kleb y/y_max)⁶), with F = y |ω| D
 *
 * The inner one holds until it first reaches the outer one, which alone holds in a wake. So that the residual is continuous
 * and can converge, y_max is the mean of y with the weight F¹⁶, and F fades out well above the layer.
 */

import type { Domain } from '../../core/domain.js';
import type { Viscous } from '../../core/problem.js';
import type { Conserved } from '../../physics/conserved.js';
import type { GridLines } from '../grid-lines.js';
import { findColumns, type WallColumn } from './columns.js';
import { GRADIENT } from './gradients.js';
import type { Spacing } from './spacing.js';

/** C_wk is 1, as is usual for transonic flow, where the paper has 0.25. */
const [KAPPA, DAMPING, CLAUSER, C_CP, C_KLEB, C_WK] = [0.4, 26, 0.0168, 1.6, 0.3, 1];
/**
 * F fades at `REACH` times the thickness 0.37 x^(4/5) Re^(−1/5) of the layer on a plate, with x taken from `NOSE` ahead of the leading edge.
 * Above that its only vorticity is error, which round a nose would outweigh the layer's own.
 */
const [REACH, NOSE] = [4, 0.01];

export class BaldwinLomax {
  readonly eddy: Float64Array;
  /** A shared flag, which is 1 while `eddy` is that of a finer grid. */
  private readonly isGiven: Float64Array;
  private readonly columns: (WallColumn & { readonly fades: number[] })[];
  /** Along one column: the inner viscosity, and F. */
  private readonly inner: Float64Array;
  private readonly f: Float64Array;

  constructor(
    private readonly domain: Domain,
    lines: GridLines,
    spacing: Spacing,
    { reynolds }: Viscous,
  ) {
    const { team, mesh } = domain;
    const all = findColumns(domain, lines, spacing, (run) => REACH * 0.37 * (run + NOSE) ** 0.8 * reynolds ** -0.2);
    this.columns = all
      .slice(...team.range(all.length))
      .map((column) => ({ ...column, fades: column.heights.map((y) => Math.exp(-((y / column.reach) ** 4))) }));
    this.eddy = team.field(mesh.cells);
    this.isGiven = team.field(1);
    const longest = all.reduce((most, { cells }) => Math.max(most, cells.length), 0);
    [this.inner, this.f] = [new Float64Array(longest), new Float64Array(longest)];
  }

  /** Holds the mean of a finer grid's eddy viscosity, which this grid could not resolve. With none, it finds its own again. */
  inherit(finer?: { readonly eddy: Float64Array; readonly parent: Int32Array }): void {
    const { eddy } = this;
    this.isGiven[0] = finer ? 1 : 0;
    eddy.fill(0);
    if (!finer) return;
    const share = eddy.length / finer.eddy.length;
    for (let cell = 0; cell < finer.eddy.length; cell++) eddy[finer.parent[cell]] += share * finer.eddy[cell];
  }

  /** `fields` has u, v, w and c² of each cell. Without `gradients`, the vorticity is the shear along the column. */
  evaluate(cells: Conserved, fields: Float64Array, laminar: Float64Array, gradients?: Float64Array): void {
    if (this.isGiven[0]) return;
    for (const column of this.columns) {
      this.findVorticity(column, fields, gradients);
      this.fill(column, cells, fields, laminar);
    }
    this.domain.team.meet();
  }

  /** Leaves the size of the vorticity along a column in `f`. */
  private findVorticity({ cells, heights, isWall }: WallColumn, fields: Float64Array, g?: Float64Array): void {
    const { f } = this;
    for (let k = 0; k < cells.length; k++) {
      let x = 0;
      let y = 0;
      let z = 0;
      if (g) {
        const at = GRADIENT * cells[k];
        x = g[at + 7] - g[at + 5];
        y = g[at + 2] - g[at + 6];
        z = g[at + 3] - g[at + 1];
      } else {
        const below = Math.max(k - 1, 0);
        const above = Math.min(k + 1, cells.length - 1);
        const inverse = 1 / (heights[above] - (isWall && k === 0 ? 0 : heights[below]));
        const weight = isWall && k === 0 ? 0 : 1;
        x = inverse * (fields[4 * cells[above]] - weight * fields[4 * cells[below]]);
        y = inverse * (fields[4 * cells[above] + 1] - weight * fields[4 * cells[below] + 1]);
        z = inverse * (fields[4 * cells[above] + 2] - weight * fields[4 * cells[below] + 2]);
      }
      f[k] = Math.sqrt(x * x + y * y + z * z);
    }
  }

  private fill(
    { cells, heights, fades, isWall }: BaldwinLomax['columns'][number],
    { flow, stride }: Conserved,
    fields: Float64Array,
    laminar: Float64Array,
  ): void {
    const { eddy, inner, f } = this;
    const perHeight = Math.sqrt((flow[stride * cells[0]] * f[0]) / laminar[cells[0]]) / DAMPING;
    let peak = 0;
    let fastest = 0;
    let slowest = isWall ? 0 : Infinity;
    let rising = 0;
    for (let k = 0; k < cells.length; k++) {
      const at = 4 * cells[k];
      const y = heights[k];
      const damped = isWall && y * perHeight < 30 ? y * (1 - Math.exp(-y * perHeight)) : y;
      rising = Math.max(rising, KAPPA * KAPPA * flow[stride * cells[k]] * damped * damped * f[k]);
      inner[k] = isWall ? rising : Infinity;
      f[k] *= damped * fades[k];
      peak = Math.max(peak, f[k]);
      const speed2 = fields[at] * fields[at] + fields[at + 1] * fields[at + 1] + fields[at + 2] * fields[at + 2];
      fastest = Math.max(fastest, speed2);
      slowest = Math.min(slowest, speed2);
    }
    let weights = 0;
    let moment = 0;
    for (let k = 0; k < cells.length; k++) {
      let weight = f[k] / peak;
      for (let squarings = 0; squarings < 4; squarings++) weight *= weight;
      weights += weight;
      moment += weight * heights[k];
    }
    const place = moment / weights;
    const difference = Math.sqrt(fastest) - Math.sqrt(slowest);
    const outer = CLAUSER * C_CP * place * Math.min(peak, (C_WK * difference * difference) / peak);
    for (let k = 0; k < cells.length; k++) {
      const ratio = (C_KLEB * heights[k]) / place;
      const cube = ratio * ratio * ratio;
      eddy[cells[k]] = peak > 0 ? Math.min(inner[k], (flow[stride * cells[k]] * outer) / (1 + 5.5 * cube * cube)) : 0;
    }
  }
}
