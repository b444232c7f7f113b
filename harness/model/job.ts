import type { GridFamily } from '../../cases/grid-file/family.js';
import type { UserMesh } from '../../cases/grid-file/tags.js';
import type { Parameters } from '../../cases/parameters.js';
import type { Field, ProbeName, Run } from '../../references/results.js';
import type { Grid, Point } from '../../solver/index.js';
import type { CaseGeometry } from './case-file.js';

/** A registered case, on the user's grid in place of its own. */
export interface CaseOnGrid {
  readonly name: string;
  readonly grid: Grid;
}

/** The name of a case, or a user's shape, grid or case file. It is plain data, so that it can go to a worker. */
export type Geometry =
  | string
  | { readonly naca: string }
  | { readonly points: readonly Point[] }
  | GridFamily
  | UserMesh
  | CaseGeometry
  | CaseOnGrid;

/** A case with every parameter filled in. */
export interface FlowChoice {
  readonly geometry: Geometry;
  readonly parameters: Partial<Parameters>;
}

export const DEFAULTS = { tolerance: 1e-8, maxSteps: 2000, timeout: 3600, suite: 'quick' } as const;

/** One solver on one level. With the files that its adapter names, it holds all that decides the result. */
export interface Job<Solver = unknown> {
  readonly adapter: string;
  /** The solver and its settings, in the adapter's own form. */
  readonly solver: Solver;
  /** The case, unless the solver brings a problem of its own. */
  readonly flow?: FlowChoice;
  readonly level: number;
  /** The level under which its study lists it, if that is not the level of its grid: in a family of meshes, or with `refined`. */
  readonly listedLevel?: number;
  readonly refined?: Run['refined'];
  readonly dimension?: number;
  /** Without a case: whether the solver gives a mesh of its own, on which its flow can be drawn. */
  readonly bringsMesh?: boolean;
  /** The grid spacing, where the study gives it outright. */
  readonly h?: number;
  readonly stopping: { readonly tolerance: number; readonly maxSteps?: number };
  /** The run is timed, so its solver is to stop at the tolerance, with no margin. */
  readonly timed?: boolean;
  /** Experiments on the solver that a check needs beside the run. An adapter makes those that it can. */
  readonly probes?: readonly ProbeName[];
  /** The study's folder as an absolute path, if the solver has files there. */
  readonly folder?: string;
  /** The absolute paths of the plug-ins that it runs with. */
  readonly plugins?: readonly string[];
}

export const levelOf = ({ listedLevel, level }: Job): number => listedLevel ?? level;

/** The jobs of one solver in a study, coarsest first. */
export interface Series {
  readonly label: string;
  readonly jobs: readonly Job[];
  /** The parameters in which its flow differs from the study's. */
  readonly parameters?: FlowChoice['parameters'];
  /** The names of its quantities, where they are known before the run. */
  readonly quantities?: readonly string[];
  /** The coarsest level is to run before the others, which are spared if it fails. */
  readonly coarsestFirst?: boolean;
  /** Seconds for each of its runs, and for those of the study's other solvers that give none. */
  readonly timeout?: number;
  /** Options of the library's `solve` that make these runs, if any do. With them, `bench` can time another build. */
  readonly solveOptions?: object;
}

/** A run before a study labels it. Several studies may share one. */
export type BareRun = Omit<Run, 'method' | 'level' | 'field'>;

/** What a job gives, and the cache keeps. */
export interface JobOutput {
  readonly run: BareRun;
  readonly field?: Field;
  /** The end of what the solver printed. */
  readonly log?: Uint8Array;
}

export function failure(message: string): JobOutput {
  return { run: { status: 'failed', message, quantities: {} } };
}

/** In a run's message, what stands between the cause and the telling lines of the solver's output. */
export const OUTPUT_FOLLOWS = '; its output ends:\n';

/** The file in a job's folder that holds what the solver printed. */
export const LOG = 'eulerbench.log';
