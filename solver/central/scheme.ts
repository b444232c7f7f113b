import type { Domain } from '../core/domain.js';
import { COST, type Work } from '../core/work.js';
import { type Vector, ZERO } from '../mesh/vector.js';
import { CentralBoundary } from './boundary.js';
import { Dissipation } from './dissipation.js';
import type { GridLines } from './grid-lines.js';
import type { CentralSettings } from './settings.js';
import { SplitScheme } from './split.js';
import { layerFloors } from './viscous/floors.js';
import { ViscousFlux } from './viscous/flux.js';
import { referenceSpeedFloor } from './waves.js';

/** Cell-centred finite volumes with the flux of the mean of two cells' conserved variables and pressures (Turkel 1984, §1). */
export class CentralScheme extends SplitScheme {
  readonly cost: number;
  override readonly conductance: Float64Array | undefined;
  override readonly turbulence: ViscousFlux['turbulence'];
  /** The `scales` of the wave limits. */
  readonly floors: Float64Array | undefined;
  private readonly viscous: ViscousFlux | undefined;
  private readonly artificial: Dissipation;
  private readonly boundary: CentralBoundary;

  constructor(
    domain: Domain,
    lines: GridLines,
    settings: CentralSettings,
    private readonly work: Work,
  ) {
    super(domain);
    const { mesh, equations } = domain;
    const floor = referenceSpeedFloor(equations.freeStream, settings.lowMach);
    this.floors = equations.viscous && layerFloors(mesh, Boolean(settings.firstOrder));
    this.artificial = new Dissipation(domain, lines, settings, floor, this.floors);
    this.boundary = new CentralBoundary(domain, settings, floor);
    this.viscous =
      equations.viscous && new ViscousFlux(domain, () => lines, equations.viscous, Boolean(settings.firstOrder));
    this.conductance = this.viscous?.conductance;
    this.turbulence = this.viscous?.turbulence;
    const dissipation = COST[`${settings.dissipation}Dissipation`] + (settings.firstOrder ? 0 : COST.switches);
    this.cost = mesh.cells * (COST.convection + dissipation + (this.viscous?.cost ?? 0));
  }

  evaluate(withDissipation: boolean): void {
    this.startConvection();
    this.addInterior();
    this.boundary.add(this.cells, this.convection);
    if (withDissipation) {
      this.artificial.evaluate(this.cells, this.dissipation);
      this.viscous?.add(this.cells, this.dissipation);
    }
    this.work.total += withDissipation ? this.cost : this.cells.count * COST.convection;
  }

  wallPressure(q: Float64Array, face: number): number {
    return this.boundary.wallPressure(q, face);
  }

  wallStress(q: Float64Array, face: number): Vector {
    return this.viscous?.wallStress(q, face) ?? ZERO;
  }

  private addInterior(): void {
    const { flow, stride, variables, is3D, first, end } = this.cells;
    const out = this.convection;
    const { left, right, normal, area, dimension } = this.domain.mesh;
    const { interior } = this.domain.part;
    for (let k = 0; k < interior.length; k++) {
      const f = interior[k];
      const a = left[f];
      const b = right[f];
      const l = Math.imul(stride, a);
      const r = Math.imul(stride, b);
      const sx = 0.5 * area[f] * normal[dimension * f];
      const sy = 0.5 * area[f] * normal[dimension * f + 1];
      const sz = is3D ? 0.5 * area[f] * normal[3 * f + 2] : 0;
      const mx = flow[l + 1] + flow[r + 1];
      const my = flow[l + 2] + flow[r + 2];
      const mz = is3D ? flow[l + 8] + flow[r + 8] : 0;
      const p = flow[l + 6] + flow[r + 6];
      const mass = mx * sx + my * sy + mz * sz;
      const sweep = mass / (flow[l] + flow[r]);
      const xMomentum = sweep * mx + p * sx;
      const yMomentum = sweep * my + p * sy;
      const energy = sweep * (flow[l + 3] + flow[r + 3]);
      if (a >= first) {
        const from = Math.imul(variables, a);
        out[from] += mass;
        out[from + 1] += xMomentum;
        out[from + 2] += yMomentum;
        out[from + 3] += energy;
        if (is3D) out[from + 4] += sweep * mz + p * sz;
      }
      if (b < end) {
        const to = Math.imul(variables, b);
        out[to] -= mass;
        out[to + 1] -= xMomentum;
        out[to + 2] -= yMomentum;
        out[to + 3] -= energy;
        if (is3D) out[to + 4] -= sweep * mz + p * sz;
      }
    }
  }
}
