import type { Static, TObject } from '@sinclair/typebox';
import { Value } from '@sinclair/typebox/value';
import type { Iteration } from '../iteration/iteration.js';
import type { Multigrid } from '../iteration/multigrid.js';
import { type FallBack, type Ladders, type Safeguard, safeguardsOf } from '../iteration/safeguards.js';
import { updateFarField } from './forces.js';
import type { Problem } from './problem.js';
import type { Discretisation, Scheme } from './scheme.js';
import type { Work } from './work.js';

/** A method set up for one problem. */
export interface PreparedMethod<S extends Discretisation = Scheme> {
  /** The discretisation whose solution is sought, on the finest mesh. */
  readonly scheme: S;
  /** Turns the uniform flow into a first guess. */
  start(q: Float64Array): void;
  /** Each is run to convergence, in turn. */
  readonly stages: readonly Iteration[];
  readonly fallBack: FallBack;
  /** The steps without progress that make a stall, if a slow iteration needs more than the usual. */
  readonly patience?: number;
  /** The factor by which the residual must fall from the first guess's, where that may meet the tolerance by itself. */
  readonly leastFall?: number;
  /** Brings whatever in the equations follows the solution into line with `q`, before each residual. */
  refresh?(q: Float64Array): void;
  /** The safeguards that setting the method up called on. */
  readonly notes?: readonly string[];
  /** For an adapted grid, the number of levels above its largest cells. */
  readonly partialLevels?: number;
}

export type Settings = Readonly<Record<string, string | number | boolean>>;

interface MethodTraits {
  readonly summary: string;
  /** The time that a cell typically takes, against `fast`. Long runs are started first. */
  readonly effort: number;
  /** The most memory that a run needs, rounded up. */
  readonly bytesPerCell: number;
  /** `bytesPerCell`, for a method whose memory depends on its settings. */
  bytesWith?(settings: Settings): number;
  /** Structured grids alone, if left out. A method that needs elements gets a grid's cells as triangles. */
  readonly meshes?: 'any' | 'elements';
  /** Whether the method also takes viscous flows and 3D grids, and can share those between threads. */
  readonly general?: boolean;
  /** The largest mesh that the method can take on any machine, if there is a limit. */
  readonly mostCells?: number;
  /** The plain method that takes a mesh beyond `mostCells`, and the settings that give it the same equations. */
  readonly standIn?: { readonly method: string; readonly shares: readonly string[] };
  /** The step limit where none is given, if its steps are so cheap and so many that the usual one would not do. */
  readonly maxSteps?: number;
  /** The most cells that an adaptive method keeps, however fine the level. */
  readonly mostKept?: number;
}

export interface Method<P = Problem, S extends Discretisation = Scheme> extends MethodTraits {
  /** The schema of the settings, with their defaults. */
  readonly settings: TObject;
  /** The settings with every default filled in. They must be valid. */
  complete(settings: Settings): Settings;
  create(problem: P, settings: Settings, work: Work): PreparedMethod<S>;
}

interface MethodDefinition<Schema extends TObject, P, S extends Discretisation> extends MethodTraits {
  readonly settings: Schema;
  /** `settings` is complete, and a copy that the method's safeguards may change. */
  create(problem: P, settings: Static<Schema>, work: Work): PreparedMethod<S>;
}

/** Defines a method for any equations, which fills in the defaults of its settings. */
export function defineMethod<Schema extends TObject, P, S extends Discretisation>(
  method: MethodDefinition<Schema, P, S>,
): Method<P, S> {
  const complete = (settings: Settings): Settings => Value.Default(method.settings, { ...settings }) as Settings;
  return {
    ...method,
    complete,
    create: (problem, settings, work) => method.create(problem, complete(settings) as Static<Schema>, work),
  };
}

/** Defines a method for flows, whose far field follows the lift. */
export function defineFlowMethod<Schema extends TObject>(method: MethodDefinition<Schema, Problem, Scheme>): Method {
  return defineMethod({
    ...method,
    create(problem: Problem, settings: Static<Schema>, work: Work): PreparedMethod {
      const prepared = method.create(problem, settings, work);
      return { ...prepared, refresh: (q) => updateFarField(prepared.scheme, q) };
    },
  });
}

/** The parts of a prepared method that all those on nonlinear multigrid have alike. */
export function startAndSafeguards(
  multigrid: Multigrid,
  control: Safeguard & { readonly safeguards: boolean; readonly startCycles: number },
  ladders: Ladders,
): Pick<PreparedMethod, 'start' | 'fallBack'> {
  return { start: (q) => multigrid.start(q, control.startCycles), fallBack: safeguardsOf(control, ladders) };
}
