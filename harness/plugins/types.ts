/** What a user's plug-in may hold. These types are public, so each key keeps its meaning for ever. */

import type { ProblemFile } from '../../references/problem.js';
import type { Results, Run } from '../../references/results.js';
import type { CommandKeys } from '../adapters/command/schema.js';
import type { Field } from '../measure/field/plain.js';
import type { DeepReadonly } from '../support/types.js';

type Named<Entry> = Readonly<Record<string, Entry>>;

/** The default export of a plug-in's file. No function of a plug-in may be `async`. */
export interface Plugin {
  readonly cases?: Named<PluginCase>;
  /** Each is measured of every solver's flow. It gives `undefined` where it does not apply. */
  readonly quantities?: Named<(flow: PluginFlow) => number | undefined>;
  readonly checks?: Named<PluginCheck>;
  readonly formats?: Named<PluginFormat>;
  readonly adapters?: Named<PluginAdapter>;
  /** Each gives the text of the file `reports/NAME` in the output, or `undefined` for no file. */
  readonly reporters?: Named<(results: Results) => string | undefined>;
  /** The files that it reads without importing them, from its own folder. A change to one empties its cached runs. */
  readonly dependsOn?: readonly string[];
}

type Place = { readonly x: number; readonly y: number; readonly z: number };
type State = {
  readonly density: number;
  readonly u: number;
  readonly v: number;
  readonly w?: number;
  readonly pressure: number;
};
type Side = 'west' | 'east' | 'south' | 'north' | 'back' | 'front';
type Condition =
  'exact' | 'wall' | 'symmetry' | 'far-field' | 'supersonic-inflow' | 'supersonic-outflow' | 'pressure-outflow';

/** The JSON Schema of each key that a study may give. A key with no `default` is required. */
type Options = Named<object>;
// biome-ignore lint/suspicious/noExplicitAny: The schemas of `Options` decide these types when the study is read.
type Chosen = Named<any>;

/** A flow of the Euler equations without sources, on one mapped block. */
export interface PluginCase {
  readonly summary?: string;
  /** The cells of level 0 along each of two or three directions. */
  readonly cells: readonly number[];
  /** Numbers that a study can set, with their defaults. The functions also get `gamma`. */
  readonly parameters?: Named<number>;
  /** Maps the unit square or cube to the domain. West is at `xi` 0, south at `eta` 0 and back at `zeta` 0. */
  grid(at: { xi: number; eta: number; zeta: number }, parameters: Named<number>): readonly number[];
  /** It must satisfy the Euler equations, which is checked. */
  exact?(at: Place, parameters: Named<number>): State;
  /** The reference state of forces and entropy. If it is left out, it is the exact solution in the middle of the west side. */
  freeStream?(parameters: Named<number>): State;
  /** An open boundary takes its outer state from the exact solution, or else from the free stream. */
  readonly boundaries: Readonly<Partial<Record<Side, Condition>>>;
  /** The wall whose forces are measured. */
  readonly body?: Side;
}

/** A solution in the units of its case. */
export interface PluginFlow {
  /** The solver's cells, nodes or quadrature points, each with the volume that it stands for. A missing variable is NaN. */
  readonly points: readonly (Place & Required<State> & { readonly volume: number })[];
  readonly gamma: number;
  readonly freeStream: State;
  /** The case's exact solution, if it has one. */
  readonly exact?: (at: Place) => State;
}

export interface PluginCheck {
  readonly summary?: string;
  readonly options?: Options;
  /** The fewest grids that it can judge; 1 if left out. */
  readonly leastGrids?: number;
  /** Gets the converged runs of one solver, coarsest first. Reading a quantity that a run lacks makes the verdict an error. */
  judge(runs: readonly Run[], options: Chosen): { passed: boolean; message: string; figures?: Named<number> };
}

export interface PluginFormat {
  /** The end of its files' names, such as `.flow`. */
  readonly extension: string;
  /** With no `points` and `cells`, the values are on the grid that the solver was given, in its order. */
  readField?(bytes: Uint8Array): Partial<Omit<Field, 'name' | 'taken' | 'warnings'>>;
  /** Gives the text of the grid that a solver gets. Each boundary is a list of faces, and each face a list of corners. */
  writeGrid?(grid: { points: number[][]; cells: number[][]; boundaries: Record<string, number[][]> }): string;
}

/** A solver that a study names as `"solver": { "adapter": NAME }`. */
export interface PluginAdapter {
  /** A name on the PATH, or a path such as `{plugin}/solver`. A study may name another program. */
  readonly program: string;
  /** The format of its grid; `plot3d` if left out. */
  readonly grid?: string;
  readonly options?: Options;
  /** Says how to start it and what it writes, in the keys of a study's `solver`. `{plugin}` stands for the plug-in's folder. */
  solver(request: {
    program: string;
    processes: number;
    tolerance: number;
    options: Chosen;
  }): DeepReadonly<Omit<CommandKeys, 'label' | 'timeout' | 'placeholders' | 'cannot' | 'grid'>>;
  /** Gives its input files by name. They are written beside `problem.json`, whose content is `problem`. */
  files?(problem: ProblemFile, request: { tolerance: number; options: Chosen }): Named<string>;
  /** Says why it cannot take a problem, if it cannot. A battery then lists that problem as not run. */
  whyUnable?(problem: ProblemFile, options: Chosen): string | undefined;
}
