import { CentralBoundary } from '../central/boundary.js';
import { DISSIPATION_LIMITS } from '../central/dissipation.js';
import { gridLines } from '../central/grid-lines.js';
import type { CentralSettings } from '../central/settings.js';
import { ViscousFlux } from '../central/viscous/flux.js';
import { PRANDTL, TURBULENT_PRANDTL } from '../central/viscous/viscosity.js';
import type { Domain } from '../core/domain.js';
import { allocate } from '../core/fields.js';
import type { Task } from '../core/team.js';
import { COST, type Work } from '../core/work.js';
import { type Vector, ZERO } from '../mesh/vector.js';
import { Conserved } from '../physics/conserved.js';
import type { BlockMatrix } from './block-matrix.js';
import { CentralFaces } from './central-faces.js';
import type { Damping, Diffusion, FastHeap, FastKernels } from './kernels.js';
import type { PseudoTime, SimdScheme } from './simd-scheme.js';

export type SimdCentralSettings = Pick<CentralSettings, 'k2' | 'k4' | 'wallPressure'>;

/** The change of each unknown, relative to the first cell's c or w, by which the boundary's fluxes are differenced. */
const NUDGE = 1e-7;

/**
 * `CentralScheme` with matrix dissipation. SIMD kernels take the cells and the interior faces, and the plain code takes the
 * boundary and the eddy viscosity. A team shares the work by cells.
 */
export class SimdCentralScheme implements SimdScheme {
  readonly cost: number;
  readonly q: Float64Array;
  readonly defect: Float64Array;
  private readonly kernels: FastKernels;
  private readonly cells: Conserved;
  private readonly faces: CentralFaces;
  private readonly boundary: CentralBoundary;
  private readonly viscous?: ViscousFlux;
  private readonly damping: Damping;
  private readonly diffusion: Diffusion = [0, 0, 0, 0, 0];
  /** The largest 1/CFL of each member's cells. */
  private readonly rates: Float64Array;
  private readonly tasks: Record<'evaluate' | 'linearise', Task>;

  /** `matrix` is the one that `linearise` will be given. */
  constructor(
    heap: FastHeap,
    readonly domain: Domain,
    matrix: BlockMatrix,
    settings: SimdCentralSettings,
    private readonly work: Work,
  ) {
    const { mesh, equations, variables, team } = domain;
    this.kernels = heap.kernels;
    [this.q, this.defect] = [0, 1].map(() => heap.doubles(variables * mesh.cells));
    this.rates = heap.doubles(team.size);
    this.cells = new Conserved(equations.gas, mesh.cells, mesh.dimension, team);
    this.boundary = new CentralBoundary(domain, settings, Infinity);
    this.viscous = equations.viscous && new ViscousFlux(domain, () => gridLines(mesh), equations.viscous, false);
    this.faces = new CentralFaces(heap, domain);
    const { acoustic, linear } = DISSIPATION_LIMITS;
    this.damping = [equations.gas.gamma, this.faces.switches, settings.k2, settings.k4, acoustic, linear];
    if (this.viscous) {
      const heating = 1 / (equations.gas.gamma - 1);
      const { inverseDistance, laminar, eddy } = this.viscous;
      this.diffusion = [inverseDistance, laminar, eddy, heating / PRANDTL, heating / TURBULENT_PRANDTL];
    }
    const eddyCost = this.viscous?.turbulence ? COST.eddyViscosity : 0;
    this.cost = mesh.cells * (COST.simdCentral + (this.viscous ? COST.simdViscous + eddyCost : 0));
    this.tasks = {
      evaluate: team.task(() => this.evaluate()),
      linearise: team.task((inverseCfl, caution) => this.fill(matrix, { inverseCfl, caution })),
    };
  }

  residual(state: Float64Array, out: Float64Array): void {
    if (state !== this.q) this.q.set(state);
    this.tasks.evaluate();
    if (out !== this.defect) out.set(this.defect);
    this.work.total += this.cost;
  }

  wallPressure(q: Float64Array, face: number): number {
    return this.boundary.wallPressure(q, face);
  }

  wallStress(q: Float64Array, face: number): Vector {
    return this.viscous?.wallStress(q, face) ?? ZERO;
  }

  linearise(_: BlockMatrix, { inverseCfl, caution }: PseudoTime): number {
    this.tasks.linearise(inverseCfl, caution);
    this.work.total += this.cells.count * COST.centralJacobian;
    return Math.max(...this.rates);
  }

  private evaluate(): void {
    const { kernels, cells, defect, viscous } = this;
    const { first, end, flow } = cells;
    const { team, mesh } = this.domain;
    const { stencils, shapes, switches, centres, runs } = this.faces;
    this.load(this.q);
    kernels.findSwitches(...team.range(mesh.interiorFaces), stencils, flow, switches);
    const gradients = viscous?.gradients;
    if (gradients)
      kernels.findGradients(first, end, gradients.ends, gradients.weights, viscous.fields, gradients.values);
    team.meet();
    viscous?.turbulence?.evaluate(cells, viscous.fields, viscous.laminar, gradients?.values);
    this.domain.startResidual(this.q, defect);
    for (const run of runs) {
      const pairs = [...run, first, end, stencils, shapes] as const;
      kernels.addCentralFluxes(...pairs, flow, defect, ...this.damping);
      if (gradients)
        kernels.addViscousFluxes(...pairs, ...this.diffusion, centres, viscous.fields, gradients.values, defect);
    }
    this.addBoundary(defect);
  }

  /** Sets all that follows from each cell's own state, and waits for the other members to do so. */
  private load(state: Float64Array): void {
    const { kernels, viscous } = this;
    const { first, end, flow, gas } = this.cells;
    kernels.loadFlow(first, end, state, flow, gas.gamma);
    if (viscous) {
      const { reference, inverseSound2, offset } = viscous.viscosity;
      kernels.loadFields(first, end, flow, viscous.fields, viscous.laminar, reference, inverseSound2, offset);
      viscous.findOutside();
    }
    this.domain.team.meet();
  }

  private addBoundary(out: Float64Array): void {
    this.boundary.add(this.cells, out);
    this.viscous?.addFaces(this.cells, this.domain.part.boundary, out);
  }

  private fill(matrix: BlockMatrix, { inverseCfl, caution }: PseudoTime): void {
    const { kernels, q, defect } = this;
    const { first, end, flow, gas } = this.cells;
    const { team } = this.domain;
    const { stencils, shapes, perimeters, runs } = this.faces;
    const { rows, slots, blocks } = matrix;
    kernels.clear(...team.range(blocks.length), blocks);
    team.meet();
    for (const run of runs) {
      const pairs = [...run, first, end, stencils, shapes] as const;
      kernels.addCentralJacobians(...pairs, ...this.diffusion, flow, q, slots, blocks, ...this.damping);
    }
    this.addBoundaryBlocks(matrix);
    this.rates[team.rank] = kernels.addTimeTerms(
      first,
      end,
      rows,
      perimeters,
      q,
      defect,
      blocks,
      gas.gamma,
      inverseCfl,
      caution,
    );
  }

  /**
   * Differences the boundary's fluxes, one unknown at a time. All cells move alike, so a face's dependence on any cell
   * is put down to its own.
   */
  private addBoundaryBlocks(matrix: BlockMatrix): void {
    const { q } = this;
    // The factors are about to be made anew, so their memory can hold two fields.
    const { buffer, byteOffset } = matrix.pivots;
    const [nudged, outflow] = [0, 1].map((k) => new Float64Array(buffer, byteOffset + k * q.byteLength, q.length));
    const { first, end, variables } = this.cells;
    const { mesh, part, team } = this.domain;
    const rim = [...new Set(part.boundary.map((face) => mesh.left[face]))];
    const outflows = (): Float64Array => {
      for (const cell of rim) for (let k = 0; k < variables; k++) outflow[variables * cell + k] = 0;
      this.addBoundary(outflow);
      team.meet();
      const found = allocate(variables * rim.length);
      for (let n = 0; n < rim.length; n++)
        for (let k = 0; k < variables; k++) found[variables * n + k] = outflow[variables * rim[n] + k];
      return found;
    };
    const before = outflows();
    for (let unknown = 0; unknown < variables; unknown++) {
      const step = NUDGE * q[unknown === 3 ? 3 : 0];
      for (let at = variables * first; at < variables * end; at += variables) {
        for (let k = 0; k < variables; k++) nudged[at + k] = q[at + k];
        nudged[at + unknown] += step;
        nudged[at] *= nudged[at + 3] / q[at + 3];
      }
      this.load(nudged);
      const after = outflows();
      for (let n = 0, at = 0; n < rim.length; n++) {
        for (let k = 0; k < variables; k++, at++)
          matrix.blocks[matrix.entry(matrix.rows[rim[n]], k, unknown)] += (after[at] - before[at]) / step;
      }
    }
    this.load(q);
  }
}
