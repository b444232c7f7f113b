import type { Static, TObject } from '@sinclair/typebox';
import { Value } from '@sinclair/typebox/value';
import type { Iteration } from '../iteration/iteration.js';
import type { Trouble } from '../iteration/safeguards.js';
import type { Problem } from '../problem.js';
import type { Scheme } from '../schemes/scheme.js';
import type { Work } from '../work.js';

/** A method set up for one problem. */
export interface Solver {
  /** The discretisation whose solution is sought, on the finest mesh. */
  readonly scheme: Scheme;
  /** Turns the uniform flow into a first guess. */
  start(q: Float64Array): void;
  /** Each is run to convergence, in turn. */
  readonly stages: readonly Iteration[];
  /** Makes the iteration more cautious and says how, or returns nothing when no safeguard is left. */
  fallBack(trouble: Trouble): string | undefined;
  /** The steps without progress that make a stall, if a slow iteration needs more than the usual. */
  readonly patience?: number;
}

export type Settings = Readonly<Record<string, string | number | boolean>>;

interface About {
  readonly summary: string;
  /** The time that a cell typically takes, against `fast`. Long runs are started first. */
  readonly effort: number;
  /** The most memory that a run needs, rounded up. */
  readonly bytesPerCell: number;
  /** The largest mesh that it can take on any machine, if there is a limit. */
  readonly mostCells?: number;
  /** The step limit where none is given, if its steps are so cheap and so many that the usual one would not do. */
  readonly maxSteps?: number;
}

export interface Method extends About {
  /** The schema of the settings, with their defaults. */
  readonly settings: TObject;
  /** The settings with every default filled in. They must be valid. */
  complete(settings: Settings): Settings;
  create(problem: Problem, settings: Settings, work: Work): Solver;
}

export function defineMethod<Schema extends TObject>(
  method: About & {
    settings: Schema;
    create(problem: Problem, settings: Static<Schema>, work: Work): Solver;
  },
): Method {
  const complete = (settings: Settings): Settings => Value.Default(method.settings, { ...settings }) as Settings;
  return {
    ...method,
    complete,
    create: (problem, settings, work) => method.create(problem, complete(settings) as Static<Schema>, work),
  };
}
