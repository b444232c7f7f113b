/**
 * Artificial dissipation (Jameson, Schmidt and Turkel 1981). Through each interior face it carries
 * −S (ε₂ ΔW − ε₄ Δ³W), with ε₂ = k₂ × a pressure switch and ε₄ = max(0, k₄ − ε₂). S is the fastest wave, or the matrix |A|.
 * W holds ρH in place of ρE, so that the scalar form keeps a uniform total enthalpy. At the end of a grid line the second
 * difference counts as 0, which makes the whole operator dissipative.
 */

import type { Domain } from '../core/domain.js';
import type { Conserved } from '../physics/conserved.js';
import type { GridLines } from './grid-lines.js';
import type { CentralSettings } from './settings.js';
import { type WaveLimits, Waves } from './waves.js';

export const DISSIPATION_LIMITS: WaveLimits = { acoustic: 0.4, linear: 0.1 };
/** κ of (4.9b), and the relative difference in pressure below which it fades, so that a smooth extremum is no shock. */
const DIFFERENCES = { kappa: 0.05, smooth: 0.01 };

/** ε₂ goes no higher than that of a first-order upwind scheme. */
const UPWIND = 0.5;

export class Dissipation {
  private readonly waves: Waves;
  private readonly limits: WaveLimits;
  /** The larger switch of each interior face's two cells. */
  private readonly switches: Float64Array;

  constructor(
    private readonly domain: Domain,
    private readonly lines: GridLines,
    private readonly settings: CentralSettings,
    floor: number,
    scales?: Float64Array,
  ) {
    const { mesh, team } = domain;
    this.waves = new Waves(mesh.normal, floor, mesh.dimension);
    this.switches = team.field(mesh.interiorFaces);
    this.limits = Object.assign({ scales }, DISSIPATION_LIMITS);
  }

  evaluate(cells: Conserved, out: Float64Array): void {
    const { flow, gas, stride, variables, is3D, first, end } = cells;
    const { waves, switches, limits } = this;
    const { left, right, beyondLeft, beyondRight, normal, area, dimension } = this.domain.mesh;
    const { interior } = this.domain.part;
    const { onLeft, onRight } = this.lines;
    const { k2, k4, firstOrder = 0 } = this.settings;
    const matrix = this.settings.dissipation === 'matrix';
    const share = 1 - 1 / gas.gamma;
    if (firstOrder === 0 && k2 > 0) this.findSwitches(cells);
    out.fill(0, variables * first, variables * end);
    for (let k = 0; k < interior.length; k++) {
      const f = interior[k];
      const l = Math.imul(stride, left[f]);
      const r = Math.imul(stride, right[f]);
      // The weights of the four cells in ε₂ ΔW − ε₄ Δ³W.
      let ll = l;
      let rr = r;
      let behind = 0;
      let ahead = 0;
      let second = firstOrder;
      if (firstOrder === 0) {
        second = Math.min(UPWIND, k2 * Math.max(switches[onLeft[f]], switches[f], switches[onRight[f]]));
        const fourth = k4 > second ? k4 - second : 0;
        if (beyondLeft[f] >= 0) {
          ll = Math.imul(stride, beyondLeft[f]);
          behind = fourth;
        }
        if (beyondRight[f] >= 0) {
          rr = Math.imul(stride, beyondRight[f]);
          ahead = fourth;
        }
      }
      const across = second + behind + ahead;
      let d0 = across * (flow[r] - flow[l]) - behind * (flow[l] - flow[ll]) - ahead * (flow[rr] - flow[r]);
      let d1 =
        across * (flow[r + 1] - flow[l + 1]) -
        behind * (flow[l + 1] - flow[ll + 1]) -
        ahead * (flow[rr + 1] - flow[r + 1]);
      let d2 =
        across * (flow[r + 2] - flow[l + 2]) -
        behind * (flow[l + 2] - flow[ll + 2]) -
        ahead * (flow[rr + 2] - flow[r + 2]);
      let d3 =
        across * (flow[r + 3] - flow[l + 3]) -
        behind * (flow[l + 3] - flow[ll + 3]) -
        ahead * (flow[rr + 3] - flow[r + 3]);
      let d4 = is3D
        ? across * (flow[r + 8] - flow[l + 8]) -
          behind * (flow[l + 8] - flow[ll + 8]) -
          ahead * (flow[rr + 8] - flow[r + 8])
        : 0;

      waves.between(flow, left[f], right[f], f);
      let scale = area[f] * waves.radius;
      if (matrix || waves.ratio < 1) {
        const { u, v, w, c } = waves;
        const nx = normal[dimension * f];
        const ny = normal[dimension * f + 1];
        const nz = is3D ? normal[3 * f + 2] : 0;
        const enthalpy = (0.5 * (flow[l + 3] + flow[r + 3])) / waves.rho;
        const dp = share * (d3 - u * d1 - v * d2 - w * d4 + 0.5 * waves.speed2 * d0);
        let mass = ((1 / waves.ratio - 1) * dp) / (c * c);
        let push = 0;
        let linear = 1;
        if (matrix) {
          waves.split(limits, f);
          const momentum = nx * d1 + ny * d2 + nz * d4 - waves.normal * d0;
          mass = (waves.pressure * dp) / (c * c) + waves.skew * momentum;
          push = waves.velocity * momentum + waves.skew * dp;
          linear = waves.linear;
          scale = area[f];
          d3 -= dp;
        }
        d0 = linear * d0 + mass;
        d1 = linear * d1 + mass * u + push * nx;
        d2 = linear * d2 + mass * v + push * ny;
        d3 = linear * d3 + mass * enthalpy + push * waves.normal;
        d4 = linear * d4 + mass * w + push * nz;
      }
      if (left[f] >= first) {
        const from = Math.imul(variables, left[f]);
        out[from] -= scale * d0;
        out[from + 1] -= scale * d1;
        out[from + 2] -= scale * d2;
        out[from + 3] -= scale * d3;
        if (is3D) out[from + 4] -= scale * d4;
      }
      if (right[f] < end) {
        const to = Math.imul(variables, right[f]);
        out[to] += scale * d0;
        out[to + 1] += scale * d1;
        out[to + 2] += scale * d2;
        out[to + 3] += scale * d3;
        if (is3D) out[to + 4] += scale * d4;
      }
    }
  }

  private findSwitches({ flow, stride, is3D }: Conserved): void {
    const { switches } = this;
    const { team } = this.domain;
    const { left, right, beyondLeft, beyondRight } = this.domain.mesh;
    const { machScaling } = this.settings;
    const bySum = this.settings.sensor === 'sum';
    const [first, end] = team.range(switches.length);
    for (let f = first; f < end; f++) {
      let larger = 0;
      for (let side = 0; side < 2; side++) {
        const beyond = side === 0 ? beyondLeft[f] : beyondRight[f];
        if (beyond < 0) continue;
        const at = Math.imul(stride, side === 0 ? left[f] : right[f]);
        const p = flow[at + 6];
        const a = flow[Math.imul(stride, beyond) + 6] - p;
        const b = flow[Math.imul(stride, side === 0 ? right[f] : left[f]) + 6] - p;
        let value = bySum
          ? Math.abs(a + b) / (a + b + 4 * p)
          : (DIFFERENCES.kappa * (a + b) * (a + b)) / (a * a + b * b + DIFFERENCES.smooth * DIFFERENCES.smooth * p * p);
        if (machScaling) {
          const w = is3D ? flow[at + 9] : 0;
          const mach2 =
            (flow[at + 4] * flow[at + 4] + flow[at + 5] * flow[at + 5] + w * w) / (flow[at + 7] * flow[at + 7]);
          if (mach2 < 1) value *= mach2 * mach2;
        }
        if (value > larger) larger = value;
      }
      switches[f] = larger;
    }
    team.meet();
  }
}
