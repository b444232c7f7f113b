import { allocate, VARIABLES } from '../core/fields.js';
import { COST, type Work } from '../core/work.js';
import { DIFFERENCE_STEP } from '../iteration/newton-krylov.js';
import { Gmres } from '../linear/gmres.js';
import type { Patch } from './patch.js';
import type { PatchHeap } from './patch-kernels.js';
import type { SimdUpwindScheme } from './scheme.js';

export interface Accuracy {
  /** GMRES stops when the linear residual has fallen by this factor. */
  readonly forcing: number;
  /** The factors drop a block that is smaller than this, relative to its row's diagonal. */
  drop: number;
}

/** `drop` stays between these two. It falls after more than `MANY` iterations, and rises after fewer than `FEW`. */
const LEAST_DROP = 0.002;
const MOST_DROP = 0.014;
const MANY = 4;
const FEW = 3;
/** The factors have room for this many blocks for each cell of the mesh. */
const FACTOR_BLOCKS = 32;
/** The most that GMRES takes. */
const ITERATIONS = 12;

/** The second-order equations of a patch, with the cells outside it held fixed: their residual, Jacobian and Newton step. */
export class PatchSystem {
  /** The state of the whole mesh. */
  readonly q: Float64Array;
  /** By rows: minus the residual after `evaluate`, and the Newton step after `solve`. */
  readonly x: Float32Array;
  private readonly limiting: [gamma: number, kappa: number, epsilon2: number];
  private readonly defect: Float64Array;
  private readonly rest: Int32Array;
  private readonly blocks: Float32Array;
  /** By rows, the derivatives of the sources, if any depend on the state. */
  private readonly sourceBlocks?: Float32Array;
  private readonly factors: [lower: Int32Array, upper: Int32Array, columns: Int32Array, blocks: Float32Array];
  private readonly sizes: Float32Array;
  private readonly marks: Int32Array;
  private readonly gmres: Gmres;
  private readonly values = allocate(VARIABLES);
  private readonly moved = allocate(VARIABLES);
  private readonly block = allocate(16);

  constructor(
    private readonly heap: PatchHeap,
    private readonly scheme: SimdUpwindScheme,
    private readonly patch: Patch,
    private readonly work: Work,
  ) {
    const { mesh, equations } = scheme.domain;
    const { cells, faces } = mesh;
    const capacity = FACTOR_BLOCKS * cells;
    this.limiting = [equations.gas.gamma, scheme.limiter?.kappa ?? 0, scheme.limiter?.epsilon2 ?? 1];
    this.q = heap.doubles(VARIABLES * cells);
    this.defect = heap.doubles(VARIABLES * cells);
    this.x = heap.floats(VARIABLES * cells);
    this.rest = heap.indices(faces);
    this.blocks = heap.floats(4 * 16 * faces);
    if (scheme.domain.sources.length > 0) this.sourceBlocks = heap.floats(16 * cells);
    this.factors = [
      heap.indices(cells + 1),
      heap.indices(cells + 1),
      heap.indices(capacity),
      heap.floats(16 * capacity),
    ];
    this.sizes = heap.floats(capacity);
    this.marks = heap.indices(cells).fill(-1);
    this.gmres = new Gmres(heap, cells);
  }

  /** Returns the 2-norm of the patch's residual. Strong shocks stay where the scheme last found them. */
  evaluate(): number {
    const { q, x, defect, rest, values } = this;
    const { size, cells, faceCount, faces, stencils, normals, areas } = this.patch;
    const { domain, plain } = this.scheme;
    for (let row = 0; row < size; row++) {
      domain.startCell(q, cells[row], values);
      for (let k = 0; k < VARIABLES; k++) defect[VARIABLES * cells[row] + k] = values[k];
    }
    const paired = faceCount & ~1;
    const listed = this.heap.kernels.addFluxes(paired, stencils, normals, areas, q, defect, rest, ...this.limiting);
    for (let k = 0; k < listed; k++) plain.addFlux(q, faces[rest[k]], defect);
    if (paired < faceCount) plain.addFlux(q, faces[paired], defect);
    for (let row = 0; row < size; row++) {
      for (let k = 0; k < VARIABLES; k++) x[VARIABLES * row + k] = -defect[VARIABLES * cells[row] + k];
    }
    this.work.total += size * COST.patchResidual;
    return Math.sqrt(this.heap.kernels.dot(size, x, x));
  }

  /** Finds the Jacobian, with the limiter's part faded by `doubts`, or on a differenced face by `nonlinearity`. */
  linearise(doubts: Float32Array, nonlinearity: Float32Array): void {
    const { q, blocks, rest } = this;
    const { size, faceCount, stencils, normals, areas } = this.patch;
    const listed = this.heap.kernels.differentiateFaces(
      faceCount,
      stencils,
      normals,
      areas,
      q,
      doubts,
      blocks,
      rest,
      ...this.limiting,
    );
    for (let k = 0; k < listed; k++)
      this.differenceFace(rest[k], 1 / (1 + nonlinearity[stencils[4 * rest[k] + 1]] / VARIABLES));
    if (this.sourceBlocks) this.differenceSources(this.sourceBlocks);
    this.work.total += size * COST.patchJacobian + listed * COST.differencedFace;
  }

  /** The Jacobian times a vector, both by rows. */
  multiply(vector: Float32Array, out: Float32Array): void {
    const { size, faceCount, rows } = this.patch;
    this.heap.kernels.addFaceProducts(faceCount, rows, this.blocks, vector, out.fill(0, 0, VARIABLES * size));
    if (this.sourceBlocks) this.heap.kernels.addBlockProducts(size, this.sourceBlocks, vector, out);
  }

  /** Makes incomplete factors of the Jacobian. They serve until the patch changes. */
  factor({ drop }: Accuracy): void {
    const { factors, sizes, marks, sourceBlocks = 0 } = this;
    const { size, cells, cellStart, cellFaces, places, rows } = this.patch;
    const jacobian = [cellStart, cellFaces, places, rows, this.blocks, sourceBlocks] as const;
    const products = this.heap.kernels.factorPatch(
      size,
      cells,
      ...jacobian,
      ...factors,
      sizes,
      marks,
      drop,
      sizes.length,
    );
    this.work.total += products * COST.blockProduct;
  }

  /** Replaces the right side in `x` by a solution, and adjusts `accuracy.drop` to the iterations that it took. */
  solve(accuracy: Accuracy): void {
    const { factors } = this;
    const { size, faceCount } = this.patch;
    const { iterations } = this.gmres.solve(
      (vector, out) => this.multiply(vector, out),
      this.x.subarray(0, VARIABLES * size),
      accuracy.forcing,
      ITERATIONS,
      (vector) => this.heap.kernels.solvePatch(size, ...factors, vector),
    );
    if (iterations > MANY) accuracy.drop = Math.max(LEAST_DROP, accuracy.drop / 2);
    if (iterations < FEW) accuracy.drop = Math.min(MOST_DROP, 1.3 * accuracy.drop);
    const [lower, upper] = factors;
    const blocks = iterations * (lower[size] + upper[0] - upper[size] + 4 * faceCount);
    this.work.total += blocks * COST.blockTimesVector + (size * iterations * (iterations + 3) * COST.secant) / 2;
  }

  private differenceSources(blocks: Float32Array): void {
    const { size, cells } = this.patch;
    const { q } = this;
    const { domain } = this.scheme;
    let cell = 0;
    const source = (out: Float64Array): void => domain.startCell(q, cell, out);
    for (let row = 0; row < size; row++) {
      cell = cells[row];
      this.difference(source, cell, blocks, row);
    }
    this.work.total += size * COST.firstOrderResidual;
  }

  /** The blocks of a face that the kernel leaves: `trust` times differences of its flux, and the rest from first order. */
  private differenceFace(place: number, trust: number): void {
    const { q, defect, blocks, values, block } = this;
    const { faces, stencils, rows } = this.patch;
    const { plain } = this.scheme;
    const own = VARIABLES * stencils[4 * place + 1];
    const flux = (out: Float64Array): void => {
      for (let k = 0; k < VARIABLES; k++) defect[own + k] = 0;
      plain.addFlux(q, faces[place], defect);
      for (let k = 0; k < VARIABLES; k++) out[k] = defect[own + k];
    };
    for (let side = 0, slot = 4 * place; side < 4; side++, slot++) {
      if (rows[slot] < 0) continue;
      this.difference(flux, stencils[slot], blocks, slot);
      block.fill(0);
      if (side === 1 || side === 2) plain.addOutflow(q, stencils[slot], faces[place], values, block);
      const firstOrder = side === 1 ? 1 - trust : trust - 1;
      for (let k = 0; k < 16; k++) {
        blocks[16 * slot + k] = trust * blocks[16 * slot + k] + firstOrder * block[4 * (k & 3) + (k >> 2)];
      }
    }
  }

  /** Writes the derivative of four values by one cell's state to a block. */
  private difference(find: (out: Float64Array) => void, cell: number, blocks: Float32Array, slot: number): void {
    const { q, values, moved } = this;
    find(values);
    for (let column = 0; column < VARIABLES; column++) {
      const value = q[VARIABLES * cell + column];
      q[VARIABLES * cell + column] += DIFFERENCE_STEP;
      find(moved);
      q[VARIABLES * cell + column] = value;
      for (let k = 0; k < VARIABLES; k++) blocks[16 * slot + 4 * column + k] = (moved[k] - values[k]) / DIFFERENCE_STEP;
    }
  }
}
