import { allocate, norm, VARIABLES } from '../core/fields.js';
import { COST, type Work } from '../core/work.js';
import { LARGEST_CHANGE } from '../iteration/step-limit.js';
import { Heap } from '../linear/heap.js';
import { Patch } from './patch.js';
import type { PatchHeap } from './patch-kernels.js';
import { type Accuracy, PatchSystem } from './patch-system.js';
import type { SimdUpwindScheme } from './scheme.js';

// The constants of this file were chosen on `wedge`, `shock-reflection` and `supersonic-channel`.

/** A doubt keeps this share of itself at each update, and gains the squared differences of the change with this weight. */
const MEMORY = 0.4;
const WEIGHT = 0.25;
/** The first doubts are the squared differences of the state, with this weight. */
const FIRST_WEIGHT = 0.06;
/** With no smoothing, this stands in for ε², so that round-off in a uniform flow is not nonlinear. */
const LEAST_SMOOTHING = 1e-16;
/** A cell takes at least this share of its change, and is halfway to all of it at this nonlinearity. */
const LEAST_SHARE = 0.15;
const HALFWAY = 0.25;
/** A patch holds the cells whose nonlinearity is above this, and a margin that is at least so deep and makes it so large. */
const NONLINEAR = 0.1;
const MARGIN = 6;
const LEAST_CELLS = 1000;
/** After a poor update of the whole flow, it also holds those within this factor of the worst. */
const WORST = 100;
/** The patches of one round together have at most this many times the mesh's cells. */
const ROUND_SIZE = 4;
/** An update is undone if the patch's residual grows by this factor, and some nonlinearity is above `RECKLESS`. */
const GROWTH = 2;
const RECKLESS = 1.5;
/** An update of the whole flow leaves out the cells upstream that hold no more than this share of the residual. */
const SETTLED = 1e-5;
/** When it needs more cells, it takes this share of the mesh to spare, so that its factors can last. */
const SPARE = 0.03;
/** Factors of the whole flow are used again if the residual fell by this factor. */
const QUICK = 4;
/** Progress is a fall of the residual by this factor. A step gives up after this many rounds without it. */
const PROGRESS = 1.5;
const ROUNDS = 12;

/** What the patch and its system take of the heap. */
const BYTES_PER_CELL = 2900;
const BYTES_PER_FACE = 320;

/**
 * Newton's method for supersonic flow, on the true Jacobian of the second-order residual. The limiter's derivatives hold
 * only for changes that are small beside the differences between cells, and along a shock plain Newton steps are far larger.
 *
 * So each variable of each cell has a doubt: the recent squared differences of its changes. Where the doubt is as large
 * as the squared differences of the state, the Jacobian fades to the first-order one and the change is shortened. Their
 * ratio is the cell's nonlinearity. A round updates only the patch of nonlinear cells, again and again, and then the whole
 * flow once.
 */
export class PatchNewton {
  private readonly heap: PatchHeap;
  private readonly patch: Patch;
  private readonly system: PatchSystem;
  private readonly doubts: Float32Array;
  private readonly nonlinearity: Float32Array;
  /** By rows, the patch's state before an update. */
  private readonly before: Float64Array;
  private readonly onPatch: Accuracy = { forcing: 0.2, drop: 0.01 };
  private readonly onWhole: Accuracy = { forcing: 0.05, drop: 0.005 };
  private threshold = NONLINEAR;
  /** The number of cells upstream that no update of the whole flow has needed. */
  private settled: number;
  /** Whether the factors of the last update of the whole flow are still there, and good enough for the next. */
  private reusable = false;

  /** It starts from the state at which `scheme` was last evaluated. */
  constructor(
    private readonly scheme: SimdUpwindScheme,
    private readonly work: Work,
  ) {
    const { mesh, equations } = scheme.domain;
    this.heap = new Heap(BYTES_PER_CELL * mesh.cells + BYTES_PER_FACE * mesh.faces);
    this.patch = new Patch(this.heap, mesh, scheme.stencils, [equations.freeStream.u, equations.freeStream.v]);
    this.system = new PatchSystem(this.heap, scheme, this.patch, work);
    this.doubts = this.heap.floats(VARIABLES * mesh.cells);
    this.nonlinearity = this.heap.floats(mesh.cells);
    this.before = allocate(VARIABLES * mesh.cells);
    this.settled = mesh.cells;
    this.patch.cover(0);
    this.system.q.set(scheme.q);
    this.heap.kernels.narrow(mesh.cells, this.patch.rowOf, this.system.q, 1, this.system.x);
    this.weigh(FIRST_WEIGHT);
  }

  /** Says whether it made progress, and leaves `q` as it is if not. The scheme must last have been evaluated at `q`. */
  step(q: Float64Array): boolean {
    const { scheme, system } = this;
    const goal = norm(scheme.defect) / PROGRESS;
    for (let round = 0; round < ROUNDS; round++) {
      this.round();
      scheme.residual(system.q, scheme.defect);
      if (norm(scheme.defect) < goal) {
        q.set(system.q);
        return true;
      }
    }
    return false;
  }

  private round(): void {
    const { patch, nonlinearity } = this;
    for (let left = ROUND_SIZE * nonlinearity.length; left > 0; left -= patch.size) {
      patch.gatherRound(nonlinearity, this.threshold, MARGIN, LEAST_CELLS);
      if (patch.size === 0) break;
      this.update(this.onPatch, false);
      this.reusable = false;
    }
    const settled = this.countSettled();
    if (settled < this.settled) {
      this.settled = Math.max(0, Math.floor(settled - SPARE * nonlinearity.length));
      this.reusable = false;
    }
    patch.cover(this.settled);
    this.threshold = NONLINEAR;
    const fall = this.update(this.onWhole, this.reusable);
    this.reusable = fall > QUICK;
    if (fall > PROGRESS) return;
    // Near a singular Jacobian even small changes make no progress, and patches are the cheaper place to search.
    this.threshold = Math.min(this.threshold, nonlinearity.reduce((a, b) => Math.max(a, b)) / WORST);
  }

  /** One Newton update of the patch. Returns the factor by which its residual fell. */
  private update(accuracy: Accuracy, keepFactors: boolean): number {
    const { system, before, nonlinearity } = this;
    const { size, cells, cellStart, neighbours } = this.patch;
    const { x, q } = system;
    const residual = system.evaluate();
    system.linearise(this.doubts, nonlinearity);
    if (!keepFactors) system.factor(accuracy);
    system.solve(accuracy);
    this.weigh(WEIGHT);
    for (let k = 0; k < VARIABLES * size; k++) before[k] = q[VARIABLES * cells[k >> 2] + (k & 3)];
    this.heap.kernels.advancePatch(
      size,
      cells,
      cellStart,
      neighbours,
      nonlinearity,
      x,
      q,
      LEAST_SHARE,
      HALFWAY,
      LARGEST_CHANGE,
    );
    this.work.total += size * COST.patch;
    const fall = residual / system.evaluate();
    if (fall > 1 / GROWTH) return fall;
    if (fall > 0 && cells.subarray(0, size).every((cell) => nonlinearity[cell] < RECKLESS)) return fall;
    for (let k = 0; k < VARIABLES * size; k++) q[VARIABLES * cells[k >> 2] + (k & 3)] = before[k];
    return 1;
  }

  /** Takes the change in the system's `x` into the doubts. */
  private weigh(weight: number): void {
    const { doubts, nonlinearity } = this;
    const { size, cells, rowOf, cellStart, neighbours } = this.patch;
    const { x, q } = this.system;
    const least = 4 * Math.max(this.scheme.reconstruction.differences.epsilon2, LEAST_SMOOTHING);
    this.heap.kernels.weighChange(
      size,
      cells,
      rowOf,
      cellStart,
      neighbours,
      x,
      q,
      doubts,
      nonlinearity,
      MEMORY,
      weight,
      least,
    );
  }

  private countSettled(): number {
    const { defect } = this.scheme;
    const { order } = this.patch;
    let allowed = SETTLED * norm(defect);
    for (let rank = 0; rank < order.length; rank++) {
      for (let k = 0; k < VARIABLES; k++) allowed -= Math.abs(defect[VARIABLES * order[rank] + k]);
      if (!(allowed > 0)) return rank;
    }
    return 0;
  }
}
