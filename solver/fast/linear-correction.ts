import { allocate, norm } from '../core/fields.js';
import { COST, type Work } from '../core/work.js';
import type { Anatomy } from '../iteration/anatomy.js';
import { Anderson } from '../iteration/anderson.js';
import type { Iteration } from '../iteration/iteration.js';
import { LARGEST_CHANGE } from '../iteration/step-limit.js';
import type { GalerkinLevel } from './galerkin.js';
import type { FastHeap } from './kernels.js';
import type { SimdScheme } from './simd-scheme.js';

/** Read at every step, so a safeguard can change it during a run. */
export interface CorrectionControl {
  readonly damping: number;
  readonly caution: number;
  readonly mixing: number;
}

/** A Jacobian serves at least this many steps, and then until the steps add up to this relative change. */
const LEAST_AGE = 5;
const DRIFT = 0.1;
/** A Jacobian with a 1/CFL above this is renewed once the residual has fallen by this factor. */
const HELD_BACK = 0.1;
const RELIEF = 2;
/**
 * Mixing goes no deeper than this, until the residual takes this many steps to fall by this factor.
 * A Jacobian of that age is then renewed.
 */
const SHALLOW = 8;
const SLOW_STEPS = 12;
const PROGRESS = 3;

/** A Jacobian: its largest 1/CFL, the residual at which it was made, and the steps and relative change since. */
interface FrozenJacobian {
  readonly inverseCfl: number;
  readonly residual: number;
  age: number;
  drift: number;
}

/**
 * Defect correction with a frozen first-order Jacobian J: the plain change is −ω J⁻¹ F₂(q), with one linear multigrid
 * cycle for J⁻¹, and Anderson mixing turns it into the step.
 */
export class LinearCorrection<Own extends SimdScheme = SimdScheme> implements Iteration {
  private readonly anderson: Anderson;
  private jacobian?: FrozenJacobian;
  private mark = { residual: Infinity, steps: 0 };
  private slow = false;

  constructor(
    private readonly heap: FastHeap,
    readonly scheme: Own,
    readonly multigrid: GalerkinLevel,
    private readonly control: CorrectionControl,
    private readonly work: Work,
  ) {
    this.anderson = new Anderson(heap, multigrid.matrix.x.length);
  }

  residual(q: Float64Array): Float64Array {
    this.scheme.residual(q, this.scheme.defect);
    return this.scheme.defect;
  }

  forget(): void {
    this.jacobian = undefined;
    this.mark = { residual: Infinity, steps: 0 };
    this.slow = false;
  }

  step(q: Float64Array): void {
    const { scheme, multigrid, anderson, control, work } = this;
    const { kernels } = this.heap;
    const { size, rows, b, x } = multigrid.matrix;
    const residual = norm(scheme.defect);
    if (residual < this.mark.residual / PROGRESS) this.mark = { residual, steps: 0 };
    if (this.mark.steps++ >= SLOW_STEPS) this.slow = true;
    const jacobian = this.currentJacobian(residual);

    kernels.narrow(size, rows, scheme.defect, -control.damping, b);
    multigrid.cycle();
    anderson.mix(x, this.slow ? control.mixing : Math.min(SHALLOW, control.mixing));
    const change = kernels.advance(size, rows, anderson.step, LARGEST_CHANGE, scheme.q);
    work.total += size * (COST.update + anderson.depth * COST.secant);

    // A step that had to be cut short is only taken from a new Jacobian, and unmixed.
    if (!(change <= LARGEST_CHANGE) && jacobian.age > 0) {
      scheme.q.set(q);
      this.jacobian = undefined;
      this.step(q);
      return;
    }
    q.set(scheme.q);
    jacobian.age++;
    jacobian.drift += change;
  }

  anatomy(q: Float64Array): Anatomy {
    const { multigrid, control } = this;
    const rest = this.residual(q).slice();
    // At a solution the pseudo-time term has vanished, so it is left out even if `q` is none.
    this.scheme.linearise(multigrid.matrix, { caution: 0, inverseCfl: 0 });
    multigrid.prepare();
    this.forget();
    return {
      levels: multigrid.parts(),
      shape: { cycle: 'V', preSweeps: 1, postSweeps: 1, grids: Infinity },
      cycles: 1,
      origin: allocate(q.length),
      rightSide: (error) => {
        const defect = this.residual(moved(q, error, multigrid.matrix.unknowns));
        return multigrid.matrix.times(error).map((value, k) => value - control.damping * (defect[k] - rest[k]));
      },
    };
  }

  private currentJacobian(residual: number): FrozenJacobian {
    const { jacobian, multigrid } = this;
    if (jacobian) {
      const relieved = jacobian.inverseCfl > HELD_BACK && residual < jacobian.residual / RELIEF;
      const isStale = jacobian.age >= SLOW_STEPS && this.mark.steps > SLOW_STEPS;
      if (jacobian.age < LEAST_AGE || !(jacobian.drift > DRIFT || relieved || isStale)) return jacobian;
    }
    const inverseCfl = this.scheme.linearise(multigrid.matrix, { caution: this.control.caution, inverseCfl: 0 });
    multigrid.prepare();
    this.anderson.forget();
    this.jacobian = { age: 0, drift: 0, inverseCfl, residual };
    return this.jacobian;
  }
}

/** The state that `advance` makes of `q` and a change by cells, in double precision and with no limit. */
export function moved(q: Float64Array, change: ArrayLike<number>, unknowns: number): Float64Array {
  return q.map((value, k) => (value + change[k]) * (k % unknowns === 0 ? 1 + change[k + 3] / q[k + 3] : 1));
}
