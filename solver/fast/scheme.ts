import type { Domain } from '../core/domain.js';
import { allocate, VARIABLES } from '../core/fields.js';
import { COST, type Work } from '../core/work.js';
import { osherFlux } from '../fluxes/osher.js';
import type { Differences, LimiterName } from '../upwind/limiters.js';
import { NodalGradients } from '../upwind/nodal-gradients.js';
import { Reconstruction, type ReconstructionSettings } from '../upwind/reconstruction.js';
import { UpwindScheme } from '../upwind/scheme.js';
import { hasFastInflow, StrongShocks } from '../upwind/strong-shocks.js';
import type { BlockMatrix } from './block-matrix.js';
import type { FastHeap, FastKernels } from './kernels.js';
import type { PseudoTime, SimdScheme } from './simd-scheme.js';
import { ThinFaces } from './thin-faces.js';

/** The parameters with which `psi-kappa` is the named limiter, if there are any. */
function asPsiKappa(
  name: LimiterName,
  { kappa, epsilon2 }: Differences,
): { kappa: number; epsilon2: number } | undefined {
  if (name === 'none') return { kappa, epsilon2: 1e100 };
  if (name === 'van-albada') return { kappa: 0, epsilon2 };
  return name === 'psi-kappa' ? { kappa, epsilon2 } : undefined;
}

/** In place of the first cell of its stencil, this makes both kernels leave a face to the plain scheme. */
const IN_SHOCK = -2;

/**
 * The second-order `UpwindScheme` with the P variant, and the Jacobian of the first-order one. SIMD kernels take the
 * common faces. The plain scheme takes the rest: those at a boundary, a sonic point or a strong shock, and all with `van-leer`.
 */
export class SimdUpwindScheme implements SimdScheme {
  readonly cost: number;
  readonly reconstruction: Reconstruction;
  /** The state that was last evaluated, and its residual. */
  readonly q: Float64Array;
  readonly defect: Float64Array;
  private readonly gradients?: NodalGradients;
  private readonly extend?: (states: Float64Array) => void;
  /** `q`, and then the states of the gradients. */
  private readonly states: Float64Array;
  /** Spare states for a wall pressure, which must leave `states` as they are. */
  private readonly wall: Float64Array;
  readonly plain: UpwindScheme;
  private readonly shocks?: StrongShocks;
  /** The first cell of each face's stencil, while the face is in no strong shock. */
  private readonly beyondLeft: Int32Array;
  private readonly kernels: FastKernels;
  readonly limiter: ReturnType<typeof asPsiKappa>;
  /** Four cells for each face, as `addFluxes` takes them. */
  readonly stencils: Int32Array;
  private readonly normals: Float64Array;
  private readonly areas: Float64Array;
  private readonly perimeters: Float64Array;
  private readonly rest: Int32Array;
  private readonly thinFaces: ThinFaces;
  private readonly outflow = new Float64Array(4);
  private readonly block = new Float64Array(16);

  constructor(
    heap: FastHeap,
    readonly domain: Domain,
    settings: ReconstructionSettings & { readonly shockFix?: boolean },
    private readonly work: Work,
  ) {
    const { cells, faces, left, right, normal, area, dual } = domain.mesh;
    this.gradients = dual && new NodalGradients(domain.mesh, dual);
    this.extend = this.gradients && simdGradients(heap, this.gradients);
    const stencil = this.gradients?.stencil ?? domain.mesh;
    const { beyondLeft, beyondRight } = stencil;
    this.reconstruction = new Reconstruction(domain.mesh, settings);
    this.shocks = settings.shockFix && hasFastInflow(domain) ? new StrongShocks(domain) : undefined;
    this.plain = new UpwindScheme(domain, 'P', work, this.reconstruction, osherFlux, stencil, this.shocks);
    this.limiter = asPsiKappa(settings.limiter, this.reconstruction.differences);
    this.cost = this.limiter ? cells * (dual ? COST.dualResidual : COST.simdResidual) : this.plain.cost;
    this.kernels = heap.kernels;
    this.states = heap.doubles(VARIABLES * (this.gradients?.count ?? cells));
    this.q = this.states.subarray(0, VARIABLES * cells);
    this.wall = allocate(dual ? VARIABLES * (cells + faces) : 0);
    this.defect = heap.doubles(VARIABLES * cells);
    this.stencils = heap.indices(4 * faces);
    this.normals = heap.doubles(2 * faces);
    this.areas = heap.doubles(faces);
    this.perimeters = heap.doubles(cells);
    this.rest = heap.indices(faces);
    this.normals.set(normal);
    this.areas.set(area);
    const { stencils, perimeters } = this;
    // The kernel leaves a face whose grid line ends to the plain scheme.
    const { flat } = domain;
    this.beyondLeft = flat
      ? beyondLeft.map((cell, face) => (flat[left[face]] || flat[right[face]] ? -1 : cell))
      : beyondLeft;
    for (let face = 0; face < faces; face++) {
      stencils[4 * face] = this.beyondLeft[face];
      stencils[4 * face + 1] = left[face];
      stencils[4 * face + 2] = right[face];
      stencils[4 * face + 3] = beyondRight[face];
      perimeters[left[face]] += area[face];
      if (right[face] >= 0) perimeters[right[face]] += area[face];
    }
    this.thinFaces = new ThinFaces(this);
  }

  residual(state: Float64Array, out: Float64Array): void {
    const { q, states, defect, plain, limiter, rest, stencils, normals, areas } = this;
    const { mesh, equations } = this.domain;
    if (state !== q) q.set(state);
    this.extend?.(states);
    this.markShocks();
    this.domain.startResidual(q, defect);
    const paired = limiter ? mesh.interiorFaces & ~1 : 0;
    const { kappa = 0, epsilon2 = 1 } = limiter ?? {};
    const { gamma } = equations.gas;
    const listed = this.kernels.addFluxes(paired, stencils, normals, areas, q, defect, rest, gamma, kappa, epsilon2);
    for (let k = 0; k < listed; k++) plain.addFlux(states, rest[k], defect);
    for (let face = paired; face < mesh.faces; face++) plain.addFlux(states, face, defect);
    if (out !== defect) out.set(defect);
    this.work.total += this.cost;
  }

  /** Whether `shockFix` changed any flux of the last state. */
  get fixesShock(): boolean {
    return Boolean(this.shocks?.faces.length);
  }

  wallPressure(q: Float64Array, face: number): number {
    const { gradients, wall } = this;
    if (!gradients) return this.plain.wallPressure(q, face);
    for (const state of [gradients.stencil.left[face], gradients.stencil.beyondLeft[face]])
      gradients.extendTo(q, wall, state);
    return this.plain.wallPressure(wall, face);
  }

  /** Fills `matrix` with the first-order Jacobian at the last state, and its time terms. Returns the largest 1/CFL. */
  linearise(matrix: BlockMatrix, time: PseudoTime): number {
    const { kernels, q, rest, stencils, normals, areas } = this;
    const { mesh, equations } = this.domain;
    const { gamma } = equations.gas;
    const { rows, slots, blocks } = matrix;
    blocks.fill(0);
    const listed = kernels.addJacobians(mesh.interiorFaces, stencils, normals, areas, q, slots, blocks, rest, gamma);
    for (let k = 0; k < listed; k++) {
      const face = rest[k];
      this.addSide(mesh.left[face], face, blocks, slots[4 * face], slots[4 * face + 1]);
      this.addSide(mesh.right[face], face, blocks, slots[4 * face + 3], slots[4 * face + 2]);
    }
    for (let face = mesh.interiorFaces; face < mesh.faces; face++) {
      this.addSide(mesh.left[face], face, blocks, rows[mesh.left[face]], -1);
    }
    this.work.total += mesh.cells * COST.jacobian;
    return Math.max(this.thinFaces.addMixing(matrix, time.caution), this.addTimeTerms(matrix, time, blocks));
  }

  /** Adds volume over time step, times ∂(ρ, ρu, ρv, ρE)/∂(c, u, v, w), to the first of `blocks` for each row. */
  addTimeTerms({ size, rows }: BlockMatrix, { inverseCfl, caution }: PseudoTime, blocks: Float32Array): number {
    const { kernels, perimeters, q, defect } = this;
    const { gamma } = this.domain.equations.gas;
    return kernels.addTimeTerms(0, size, rows, perimeters, q, defect, blocks, gamma, inverseCfl, caution);
  }

  private markShocks(): void {
    const { shocks, stencils } = this;
    if (!shocks) return;
    for (const face of shocks.faces) stencils[4 * face] = this.beyondLeft[face];
    shocks.find(this.q);
    for (const face of shocks.faces) stencils[4 * face] = IN_SHOCK;
  }

  /** What flows out of a cell through a face enters its own block, and leaves the neighbour's `other`, if that is not −1. */
  private addSide(cell: number, face: number, blocks: Float32Array, own: number, other: number): void {
    const block = this.block.fill(0);
    this.plain.addOutflow(this.q, cell, face, this.outflow, block);
    // The fourth unknown moves c with w.
    const ratio = this.q[VARIABLES * cell] / this.q[VARIABLES * cell + 3];
    for (let row = 0; row < 16; row += 4) block[row + 3] += ratio * block[row];
    for (let k = 0; k < 16; k++) {
      const value = block[4 * (k & 3) + (k >> 2)];
      blocks[16 * own + k] += value;
      if (other >= 0) blocks[16 * other + k] -= value;
    }
  }
}

/** `NodalGradients.extend` in SIMD, for states of a flow that lie in `heap`. */
function simdGradients(heap: FastHeap, nodal: NodalGradients): (states: Float64Array) => void {
  const { interiorFaces, centre, cells } = nodal.mesh;
  const { beyondLeft, left, right, beyondRight } = nodal.stencil;
  const stencils = heap.indices(4 * interiorFaces);
  for (const [k, column] of [beyondLeft, left, right, beyondRight].entries()) {
    for (let face = 0; face < interiorFaces; face++) stencils[4 * face + k] = column[face];
  }
  const [weights, centres] = [nodal.dual.weights, centre].map((values) => {
    const copy = heap.doubles(values.length);
    copy.set(values);
    return copy;
  });
  const gradients = heap.doubles(2 * VARIABLES * cells);
  return (states) => {
    heap.kernels.extendStates(interiorFaces, stencils, weights, centres, gradients.fill(0), states);
    nodal.extendBoundary(states);
  };
}
