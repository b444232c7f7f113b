import { allocate, norm, VARIABLES } from './fields.js';
import type { Iteration } from './iteration/iteration.js';
import type { Trouble } from './iteration/safeguards.js';
import { describeCell } from './mesh/mesh.js';
import type { Method, Settings, Solver } from './methods/method.js';
import type { Problem } from './problem.js';
import { updateFarField } from './schemes/forces.js';
import type { Scheme } from './schemes/scheme.js';
import { Work } from './work.js';

export interface Solution {
  readonly scheme: Scheme;
  readonly q: Float64Array;
}

export interface Stopping {
  /** The residual to reach, as a fraction of the uniform flow's. */
  readonly tolerance: number;
  readonly maxSteps: number;
  /** Called with the state of each entry of the history, as it is made. It must not change the state. */
  readonly observe?: (solution: Solution, residual: number) => void;
}

type Ending = { status: 'converged' } | { status: Trouble | 'capped'; message: string };

export type Outcome = Solution &
  Ending & {
    /** Fractions of the uniform flow's residual: 1, then the first guess's, then one for each step or new start. */
    readonly residuals: number[];
    /** The work done up to each residual, in residuals of the scheme on the finest mesh. */
    readonly work: number[];
    /** The safeguards that were called on. */
    readonly notes: string[];
  };

/** A run has stalled when its best residual has not fallen by a tenth in this many steps; each safeguard adds as many. */
const PATIENCE = 50;
/** A run has diverged when its residual is this many times its best. */
const GROWTH = 100;
/** A residual this small a part of the fluxes that cancel in it is round-off. */
const ROUND_OFF = 1e-15;

export function solve(problem: Problem, method: Method, settings: Settings, stopping: Stopping): Outcome {
  const work = new Work();
  return new March(method.create(problem, settings, work), work, stopping).run();
}

class March {
  private readonly q: Float64Array;
  private readonly best: Float64Array;
  private readonly residuals: number[] = [];
  private readonly workDone: number[] = [];
  private readonly notes: string[] = [];
  private steps = 0;
  /** The residual norm of the uniform flow, and the fraction of it that is round-off. */
  private readonly unit: number;
  private readonly floor: number;

  constructor(
    private readonly solver: Solver,
    private readonly work: Work,
    private readonly stopping: Stopping,
  ) {
    this.q = solver.scheme.domain.uniformFlow();
    this.best = allocate(this.q.length);
    solver.scheme.residual(this.q, this.best);
    this.unit = norm(this.best);
    this.floor = (ROUND_OFF * fluxScale(solver.scheme)) / this.unit;
  }

  run(): Outcome {
    const { solver, q, residuals, notes } = this;
    let ending: Ending | 'restart' = 'restart';
    this.record(1);
    if (!Number.isFinite(this.unit)) {
      ending = { status: 'diverged', message: `the uniform flow has no finite residual: ${this.locate(this.best)}` };
    } else if (this.floor >= 1) {
      ending = { status: 'converged' };
      notes.push('the uniform flow solves the equations to round-off');
    }
    while (ending === 'restart') ending = this.attempt();
    return { ...ending, scheme: solver.scheme, q, residuals, work: this.workDone, notes };
  }

  private attempt(): Ending | 'restart' {
    const { solver, q } = this;
    q.set(solver.scheme.domain.uniformFlow());
    solver.start(q);
    for (const stage of solver.stages) {
      const ending = this.converge(stage);
      if (ending === 'restart' || ending.status !== 'converged') return ending;
    }
    return { status: 'converged' };
  }

  /** After a stall a safeguard goes on from the best state. After divergence even the first guess is suspect. */
  private converge(iteration: Iteration): Ending | 'restart' {
    const { q, solver, stopping } = this;
    let best = Infinity;
    const { patience: allowance = PATIENCE } = solver;
    let patience = allowance;
    let mark = { residual: Infinity, step: this.steps };
    iteration.forget?.();
    iteration.begin?.(q);
    for (;;) {
      const field = this.evaluate(iteration);
      const residual = Number.isFinite(norm(q)) ? norm(field) / this.unit : Number.NaN;
      if (Number.isFinite(residual)) this.record(residual);
      if (residual <= stopping.tolerance) return { status: 'converged' };
      if (residual < best) {
        best = residual;
        this.best.set(q);
      }
      if (residual < 0.9 * mark.residual) mark = { residual, step: this.steps };
      const end = (status: Trouble | 'capped', cause: string): Ending => {
        return { status, message: `${cause} at step ${this.steps}: ${this.locate(field)}` };
      };

      if (!Number.isFinite(residual) || residual > GROWTH * best) {
        const growth = `the residual grew from ${show(best)} to ${show(residual)}`;
        const cause = Number.isFinite(residual) ? growth : 'the solution stopped being finite';
        const remedy = solver.fallBack('diverged');
        if (!remedy) return end('diverged', cause);
        this.notes.push(`${cause} at step ${this.steps}; started again with ${remedy}`);
        return 'restart';
      }
      if (this.steps - mark.step >= patience) {
        if (best < 100 * this.floor) return end('stalled', `round-off held the residual at ${show(best)}`);
        const cause = `the residual had stayed near ${show(best)} or above for ${patience} steps`;
        const remedy = solver.fallBack('stalled');
        if (!remedy) return end('stalled', cause);
        this.notes.push(`${cause} at step ${this.steps}; went on from the best state with ${remedy}`);
        q.set(this.best);
        iteration.forget?.();
        this.evaluate(iteration);
        mark = { residual: Infinity, step: this.steps };
        patience += allowance;
      } else if (this.steps >= stopping.maxSteps) {
        return end('capped', `the step limit stopped the residual at ${show(residual)}`);
      }
      iteration.step(q);
      this.steps++;
    }
  }

  private evaluate(iteration: Iteration): Float64Array {
    updateFarField(this.solver.scheme, this.q);
    return iteration.residual(this.q);
  }

  private record(residual: number): void {
    const { scheme } = this.solver;
    this.residuals.push(residual);
    this.workDone.push(this.work.total / scheme.cost);
    this.stopping.observe?.({ scheme, q: this.q }, residual);
  }

  /** Names the cell with the largest residual, or the first whose residual is not finite, and its flow. */
  private locate(field: Float64Array): string {
    const { mesh, equations } = this.solver.scheme.domain;
    let worst = 0;
    for (let k = 1; k < field.length && Number.isFinite(field[worst]); k++) {
      if (!(Math.abs(field[k]) <= Math.abs(field[worst]))) worst = k;
    }
    const cell = Math.floor(worst / VARIABLES);
    const flow = equations.gas.load(this.q, VARIABLES * cell);
    const equation = ['mass', 'x-momentum', 'y-momentum', 'energy'][worst % VARIABLES];
    const state = `density ${show(flow.rho)}, pressure ${show(flow.p)}, Mach ${show(equations.gas.mach(flow))}`;
    return `the worst is ${equation} in ${describeCell(mesh, cell)}, with ${state}`;
  }
}

/** The size of all the fluxes that are added up in the residual norm. */
function fluxScale({ domain: { mesh, equations } }: Scheme): number {
  const { gas, freeStream } = equations;
  const { rho, u, v, p } = freeStream;
  const speed = Math.hypot(u, v);
  return mesh.area.reduce((sum, area) => sum + area) * (p + rho * speed * (1 + speed + gas.totalEnthalpy(freeStream)));
}

function show(value: number): string {
  return value !== 0 && Math.abs(Math.log10(value)) > 2 ? value.toExponential(1) : value.toPrecision(2);
}
