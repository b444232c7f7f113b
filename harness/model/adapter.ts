import type { TSchema } from '@sinclair/typebox';
import type { Coordinates } from '../../references/matrix.js';
import type { MemoryLimit } from '../support/memory.js';
import type { Issue } from '../support/schema.js';
import type { BareRun, FlowChoice, Job, Series } from './job.js';
import type { StepReport } from './progress.js';
import type { Snapshot } from './snapshot.js';

/** What runs a job. Nothing outside an adapter knows what kind of solver stands behind it. */
export interface Adapter<Entry = unknown, Solver = unknown> {
  /** The key under which a study describes its solvers, and the schema of that entry. */
  readonly key: string;
  schema(): TSchema;
  /** The other keys of the study that the entry needs and lacks, or that would mean nothing. */
  validateKeys(entry: Entry, study: object): Issue[];
  /** Turns the entry into jobs, and refuses all that can be found wrong without running them. */
  plan(entry: Entry, context: PlanContext): Series[];
  estimate(job: Job<Solver>): Estimate;
  inputs(job: Job<Solver>): JobInputs;
  run(job: Job<Solver>, context: RunContext): SolverOutput | Promise<SolverOutput>;

  /** The entry at a point of a matrix. `isUsed` says that the value changes a run even where the study does not mention it. */
  withCoordinate?(entry: Entry, coordinate: CoordinateUse): { entry: Entry; isUsed: boolean };
  /** The adapter's jobs start other programs, so each needs a folder, a log and a process group of its own. */
  readonly startsPrograms?: boolean;
  /** The adapter's jobs take no time, and need no worker and no cache. */
  readonly instant?: boolean;
  /** What one solver of the entry lacks for a flow, such as "it takes no sources". A battery then lists that flow as not run. */
  whyUnable?(entry: Entry extends readonly (infer One)[] ? One : Entry, flow: FlowChoice): string | undefined;
  /** Why the job's level is too large to run, if it is. */
  whyTooLarge?(job: Job<Solver>, memory: MemoryLimit): string | undefined;
  /** The program that the job would start, if that is not installed. */
  missingProgram?(job: Job<Solver>): string | undefined;
  /** The counted work of the job, and when its forces settle. */
  settling?(job: Job<Solver>): Settling;
}

export interface CoordinateUse {
  readonly key: string;
  readonly value: Coordinates[string];
  /** Whether the study's flow takes it as a parameter. */
  readonly isParameter: boolean;
  readonly study: object;
  readonly folder: string;
}

export interface PlanContext {
  readonly study: Pick<Job, 'dimension'> & Partial<Job['stopping']>;
  readonly flow?: FlowChoice;
  /** The study's case, or its shape or grid, as options of `solve`. */
  readonly flowOptions: object;
  /** The study's levels, coarsest first. */
  readonly levels: readonly number[];
  readonly folder: string;
  readonly memory: MemoryLimit;
  /** Throws if there are issues. Their paths start at the top of the study. */
  refuse(issues: readonly Issue[]): void;
}

/** What a job will take, from the study alone. */
export interface Estimate {
  /** The job's time, in cells of the method `fast`. */
  readonly cost: number;
  readonly bytes: number;
  /** The most threads that it can put to use. */
  readonly threads: number;
}

/** A file or folder that a job reads. */
export interface InputFile {
  /** The name as the study writes it, which is the same on every machine. */
  readonly name: string;
  readonly path: string;
  /** It holds settings or a plug-in, and is no part of the solver's program. */
  readonly isTemplate?: boolean;
}

/** What decides a job's result, besides the job itself and eulerbench's own code. */
export interface JobInputs {
  /** Whether nothing else does, so that the result may be cached. */
  readonly complete: boolean;
  /** The files that the study names. */
  readonly files?: readonly InputFile[];
  readonly programs?: readonly InputFile[];
  /** Further files that the job may read, or write. */
  readonly mentioned?: readonly InputFile[];
  /** Environment variables, with their values here. */
  readonly variables?: Readonly<Record<string, string | undefined>>;
}

export interface RunContext {
  /** Whether the snapshot will be drawn or written, and so needs its mesh. */
  readonly withMesh?: boolean;
  /** Whether the run is to say where its error lies. */
  readonly withBreakdown?: boolean;
  /** Whether the run is to estimate its iterative errors, for which it measures states on its way; true if left out. */
  readonly withIterativeErrors?: boolean;
  /** The threads on offer; 1 if left out. */
  readonly threads?: number;
  /** For an adapter that starts programs: an empty folder, and the signal that ends them. */
  readonly folder?: string;
  readonly signal?: AbortSignal;
  readonly onStep?: (step: StepReport) => void;
  /** Hears the id of a program when it starts, and nothing when it has ended. */
  readonly onProcess?: (pid?: number) => void;
}

/** The quantities and lines of one snapshot. Values that are not finite are kept. */
export type Measured = Pick<BareRun, 'quantities' | 'wall' | 'lines'>;

export interface SolverOutput {
  /** The run's status and history, and the quantities that the solver reports itself. */
  readonly run: BareRun;
  readonly snapshot?: Snapshot;
  /** What was measured of earlier iterates, from which the iterative errors follow. Empty if it took no step. */
  readonly earlier?: readonly { readonly residual: number; readonly measured: Measured }[];
}

export interface Settling {
  /** The work of the whole solve. */
  readonly work: number;
  /** `tolerance` is that of the run in which the forces had settled after `steps`. */
  readonly settled?: Readonly<Record<'steps' | 'work' | 'timedWork' | 'tolerance', number>>;
}
