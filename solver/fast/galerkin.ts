import { allocate } from '../core/fields.js';
import type { Task, Team } from '../core/team.js';
import { COST, type Work } from '../core/work.js';
import type { Improve, LevelParts, Phase } from '../iteration/anatomy.js';
import type { Coarser } from '../iteration/levels.js';
import type { CycleEvent, CycleObserver } from '../iteration/observer.js';
import type { BlockMatrix } from './block-matrix.js';
import type { FastHeap, FastKernels } from './kernels.js';

/**
 * Linear multigrid for a `BlockMatrix`: V(1,1) cycles with block-ILU(0) smoothing, piecewise constant transfers, and
 * coarse matrices that are sums of the fine one's blocks.
 */
export class GalerkinLevel {
  /** Counted from the coarsest level. */
  private readonly index: number;
  private readonly kernels: FastKernels;
  private readonly team: Team;
  private readonly tasks: Record<'prepare' | 'cycle', Task>;
  /** The next coarser level, with the coarse row of each row, and the coarse block of each block. */
  private readonly coarse?: Coarser<GalerkinLevel> & { parents: Int32Array; targets: Int32Array };

  constructor(
    heap: FastHeap,
    readonly matrix: BlockMatrix,
    private readonly work: Work,
    coarser?: Coarser<GalerkinLevel>,
  ) {
    this.kernels = heap.kernels;
    this.team = heap.team;
    this.tasks = { prepare: heap.team.task(() => this.factor()), cycle: heap.team.task(() => this.visit()) };
    this.index = coarser ? coarser.level.index + 1 : 0;
    if (!coarser) return;
    const { size, order, lower, upper, columns } = matrix;
    const next = coarser.level.matrix;
    const targets = heap.indices(columns.length);
    this.coarse = { ...coarser, parents: targets.subarray(0, size), targets };
    if (heap.team.rank > 0) return;
    for (let row = 0; row < size; row++) targets[row] = next.rows[coarser.parent[order[row]]];
    for (const starts of [lower, upper]) {
      for (let row = 0; row < size; row++) {
        for (let slot = starts[row]; slot < starts[row + 1]; slot++) {
          targets[slot] = next.slot(targets[row], targets[columns[slot]]);
        }
      }
    }
  }

  /** Must follow every change of the matrix. It overwrites the coarser ones. */
  prepare(): void {
    this.tasks.prepare();
  }

  /** Sets the matrix's x to an approximate solution for its b, and uses up b. */
  cycle(): void {
    this.tasks.cycle();
  }

  /** Smoothing before the coarse grid starts from x = 0, and smoothing after it uses up b. Every member of the team calls it. */
  smooth(phase: Phase): void {
    const { kernels } = this;
    const { lower, upper, columns, blocks, pivots, b, x } = this.matrix;
    if (phase === 'before')
      this.matrix.sweep(1, (...rows) => kernels.forwardFromZero(...rows, lower, columns, blocks, pivots, b, x));
    else this.matrix.sweep(1, (...rows) => kernels.forward(...rows, lower, upper, columns, blocks, pivots, b, x));
    this.matrix.sweep(-1, (...rows) =>
      kernels.backward(...rows, upper, columns, blocks, pivots, phase === 'before' ? x : b, x),
    );
  }

  /** The parts of this level and of all below it, coarsest first. Each solves for a change, from a first guess of 0. */
  parts(): LevelParts[] {
    const { matrix, coarse } = this;
    const change = (q: Float64Array, rhs: Float64Array, find: () => void): void => {
      matrix.write(matrix.b, matrix.defect(q, rhs));
      matrix.x.fill(0);
      find();
      const found = matrix.read(matrix.x);
      for (let k = 0; k < q.length; k++) q[k] += found[k];
    };
    const below = (solve: Improve, next: BlockMatrix): void => {
      const q = allocate(next.x.length);
      solve(q, next.read(next.b));
      next.write(next.x, q);
    };
    const own: LevelParts = {
      mesh: matrix.mesh,
      parent: coarse?.parent,
      operator: (q) => matrix.times(q),
      relax: (q, rhs, phase) => change(q, rhs, () => this.smooth(phase)),
      correct: (q, rhs, solve) => coarse && change(q, rhs, () => this.correct(() => below(solve, coarse.level.matrix))),
      cycle: (q, rhs) => change(q, rhs, () => this.cycle()),
    };
    return [...(coarse?.level.parts() ?? []), own];
  }

  private factor(): void {
    const { kernels, team } = this;
    const { size, lower, upper, columns, mirrors, blocks, pivots } = this.matrix;
    this.matrix.sweep(1, (...rows) => kernels.factor(...rows, lower, columns, mirrors, blocks, pivots));
    this.work.total += size * COST.factors;
    if (!this.coarse) return;
    const { level, targets } = this.coarse;
    const next = level.matrix;
    kernels.clear(...team.range(next.blocks.length), next.blocks);
    team.meet();
    kernels.sumBlocks(...team.range(next.size), size, lower, upper, blocks, targets, next.blocks);
    team.meet();
    level.factor();
  }

  private visit(): void {
    const { coarse } = this;
    const report = this.work.observeCycle && this.reporter(this.work.observeCycle);
    report?.('entered');
    this.smooth('before');
    report?.('pre-smoothed');
    if (coarse) {
      this.correct(() => coarse.level.visit());
      report?.('corrected');
    }
    this.smooth('after');
    report?.('post-smoothed');
    this.work.total += this.matrix.size * COST.linearCycle;
  }

  /** The coarse-grid correction. `solveBelow` sets the coarser matrix's x for its b. */
  private correct(solveBelow: () => void): void {
    if (!this.coarse) return;
    const { kernels, team } = this;
    const { level, parents } = this.coarse;
    const next = level.matrix;
    const { size, lower, upper, columns, blocks, b, x } = this.matrix;
    kernels.restrictDefect(...team.range(next.size), size, lower, upper, columns, blocks, b, x, parents, next.b);
    team.meet();
    solveBelow();
    kernels.addCorrection(...team.range(size), parents, next.x, x);
    team.meet();
  }

  /** For one visit. It keeps the right side, which the last smoothing uses up, and writes out the first guess of 0. */
  private reporter(observe: CycleObserver): (stage: CycleEvent['stage']) => void {
    const { matrix, index: level } = this;
    const rhs = matrix.read(matrix.b);
    matrix.x.fill(0);
    return (stage) =>
      observe({ cycle: 'linear', level, mesh: matrix.mesh, stage, defect: matrix.defect(matrix.read(matrix.x), rhs) });
  }
}
