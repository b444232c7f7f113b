/** What `bench` measures, for its reports and for `--json`. Times are CPU seconds unless they are named otherwise. */
import type { Results } from './results.js';

/** The median and quartiles of repeated measurements. */
export interface Spread {
  readonly median: number;
  /** The first and third quartile. */
  readonly low: number;
  readonly high: number;
  readonly samples: number;
}

export interface KernelTime {
  readonly name: string;
  readonly nanosecondsPerCell: Spread;
  /** In plain first-order residuals: as measured, and as a run's work counts it. */
  readonly cost: number;
  readonly counted?: number;
}

/** One method or outside solver on one grid of a study. */
export interface Entrant {
  readonly study: string;
  readonly method: string;
  readonly level: number;
}

export interface Accuracy {
  /** From this step on, lift and drag stay within a tenth of their discretisation error. */
  readonly steps: number;
  /** The work up to then, in residuals on this grid: counted, and timed with the solver's set-up. */
  readonly work: number;
  readonly timedWork: number;
  readonly seconds: Spread;
}

/** The true value of a quantity, and how near to it the study wants a run. */
export interface Truth {
  readonly quantity: string;
  readonly expected: number;
  readonly tolerance?: number;
}

/** A run that stops at a looser residual than the study's, and is as accurate. */
export interface EarlyStop {
  readonly residual: number;
  readonly steps?: number;
  /** The error of the stopped run, or that of the converged run if that is larger. */
  readonly error: number;
  readonly seconds?: Spread;
}

export interface SolveTime extends Entrant {
  readonly cells?: number;
  /** Why it has no figures: a run did not converge. */
  readonly failure?: string;
  readonly steps?: number;
  readonly work?: number;
  readonly cl?: number;
  readonly cd?: number;
  /** CPU time of the whole process. */
  readonly seconds?: Spread;
  readonly wallSeconds?: Spread;
  readonly megabytes?: Spread;
  /** CPU time of grid, set-up and solve in a process that has run them before, like a worker of `verify`. */
  readonly warmSeconds?: Spread;
  readonly accuracy?: Accuracy;
  /** The run's time over that of the study's first method on this grid, round by round. */
  readonly ratio?: Spread;
  readonly truth?: Truth;
  /** The distance of the converged run from the truth. */
  readonly error?: number;
  readonly stopped?: EarlyStop;
}

/** A solver's quickest run within a study's tolerance. It has no level if the solver never was. */
export interface TimeWithin extends Required<Truth>, Omit<Entrant, 'level'> {
  readonly level?: number;
  readonly seconds?: Spread;
}

export interface GateVerdict extends Entrant {
  readonly status: 'pass' | 'slower' | 'undecided' | 'failed';
  readonly message: string;
  readonly trials: number;
  /** The ratio that must not pass. */
  readonly limit: number;
  /** This build's time over the other's, and its confidence interval. */
  readonly ratio?: number;
  readonly low?: number;
  readonly high?: number;
}

export interface Benchmark {
  readonly environment: Results['environment'];
  readonly passed: boolean;
  readonly kernels: readonly KernelTime[];
  readonly solves: readonly SolveTime[];
  readonly within: readonly TimeWithin[];
  readonly gate: readonly GateVerdict[];
  /** The outside solvers that are not installed. */
  readonly skipped: readonly string[];
}
