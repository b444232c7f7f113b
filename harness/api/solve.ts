import { availableParallelism } from 'node:os';
import { type Static, Type } from '@sinclair/typebox';
import type { FormulaCaseName } from '../../cases/by-formulas.js';
import type { CommonParameters, Parameters } from '../../cases/parameters.js';
import { closed, dictionary } from '../../references/parts.js';
import type { Run } from '../../references/results.js';
import { methods } from '../../solver/index.js';
import { MethodNames } from '../adapters/builtin/adapter.js';
import type { BuiltinJob } from '../adapters/builtin/job.js';
import { builtinJob, defaultMethod, methodProblem, settingIssues, whyTooLarge } from '../adapters/builtin/job.js';
import { runBuiltin } from '../adapters/builtin/run.js';
import { Level } from '../adapters/study-keys.js';
import { type Field, fieldOfSolution } from '../measure/field/plain.js';
import { meshValuesOf } from '../measure/picture.js';
import { measureOutput } from '../measure/run.js';
import type { FlowChoice, JobOutput } from '../model/job.js';
import { pluginsForJobs } from '../plugins/scope.js';
import { cellCount, flowChoice } from '../problem/cases.js';
import type { DESIGNED_CASES } from '../problem/designed/all.js';
import { loadGeometry } from '../problem/geometry.js';
import { parameterIssues, parameterKeys, parametersSchema } from '../problem/parameters.js';
import { caseNames, geometryKeys, stoppingKeys } from '../study/schema.js';
import { fromCatalogs } from '../support/catalog.js';
import { InputError } from '../support/errors.js';
import { localMemory } from '../support/memory.js';
import { refuse, validOptions } from '../support/options.js';
import { schemaIssues, under } from '../support/schema.js';
import type { Warn } from '../support/text.js';
import { underPlugins, type WithPlugins } from './plugin-scope.js';

const CaseKeys = Type.Object({
  ...geometryKeys,
  parameters: Type.Optional(dictionary(Type.Number(), { description: 'Those of a case file, by name' })),
});

const RunKeys = Type.Object({
  method: Type.Optional(MethodNames),
  settings: Type.Optional(dictionary(Type.Union([Type.String(), Type.Number(), Type.Boolean()]))),
  level: Type.Optional(Level),
  ...stoppingKeys,
  threads: Type.Optional(
    Type.Integer({ minimum: 1, maximum: 1024, description: 'For a large 3D grid; one for each core if left out' }),
  ),
});

type ShippedCases = typeof import('../../cases/all.js');
type Defaults = ShippedCases[keyof ShippedCases]['parameters'];
type KeysOfAny<Union> = Union extends unknown ? keyof Union : never;
/** The parameters that any shipped case declares as its own. */
type OwnParameters = {
  [Key in Exclude<KeysOfAny<Defaults>, keyof Parameters>]?: Extract<Defaults, Record<Key, unknown>>[Key];
};

/** A case with its parameters, such as `{ case: 'naca0012', mach: 0.5 }`. */
export type CaseOptions = {
  case: keyof ShippedCases | FormulaCaseName | keyof typeof DESIGNED_CASES | 'airfoil' | `${string}.case.json`;
} & Static<typeof CaseKeys> &
  Partial<Static<typeof CommonParameters>> &
  OwnParameters;

/** The flags of `eulerbench solve`. */
export type SolveOptions = CaseOptions &
  Static<typeof RunKeys> & {
    /** Also return the grid and the flow. */
    snapshot?: boolean;
  };

export const caseSchema = fromCatalogs(() => closed({ case: caseNames(), ...CaseKeys.properties, ...parameterKeys() }));

export const solveSchema = fromCatalogs(() =>
  closed({ ...caseSchema().properties, ...RunKeys.properties, snapshot: Type.Optional(Type.Boolean()) }),
);

/** How one run ended, and what was measured of it. */
export interface SolveResult {
  readonly case: string;
  readonly method: string;
  readonly level: number;
  readonly cells: number;
  readonly status: Run['status'];
  /** Why and where a run did not converge. */
  readonly message?: string;
  /** What was changed in a shape, and the safeguards that were called on. */
  readonly notes: readonly string[];
  /** On a user's grid, the walls that the forces are of: tags of a mesh, or stretches of the sides of blocks. */
  readonly walls?: readonly string[];
  readonly quantities: Readonly<Record<string, number>>;
  /** Fractions of the uniform flow's residual: 1, then the first guess's, then one for each step. */
  readonly residuals: readonly number[];
  readonly seconds: number;
  /** The grid and the flow, if `snapshot` asks and the flow is finite. A method of high order gives values at the nodes of a finer mesh. */
  readonly snapshot?: Field;
}

/** The case that the options choose, with its parameters. */
export function chosenFlow(given: SolveOptions, warn: Warn): { flow: FlowChoice; options: SolveOptions } {
  const options = validOptions(solveSchema(), given) as SolveOptions;
  const geometry = loadGeometry(options, '.', warn);
  const named = Object.fromEntries(Object.entries(options).filter(([key]) => key in parameterKeys()));
  const twice = Object.keys(options.parameters ?? {}).filter((key) => Object.hasOwn(named, key));
  refuse(twice.map((key) => ({ path: [key], message: 'is given twice' })));
  if (options.parameters) refuse(schemaIssues(parametersSchema(), options.parameters));
  const parameters = { ...named, ...options.parameters };
  refuse(parameterIssues(geometry, parameters));
  return { flow: flowChoice(geometry, parameters), options };
}

/** Throws an `InputError` for any option that is wrong. */
export function solveJob(given: SolveOptions, warn: Warn): BuiltinJob {
  const { flow, options } = chosenFlow(given, warn);
  const { settings = {}, method = defaultMethod(flow, settings) } = options;
  const unfit = methodProblem(flow, method);
  if (unfit) throw new InputError(unfit);
  if (Object.keys(settings).length > 0)
    refuse(under([method], schemaIssues(Type.Partial(methods[method].settings), settings)));
  const job = { ...builtinJob(flow, options), plugins: pluginsForJobs() };
  const problem = whyTooLarge(job, localMemory());
  if (problem) throw new InputError(problem);
  if (Object.keys(settings).length > 0) refuse(under([method], settingIssues(job)));
  return job;
}

/** `warnings` are those of reading the geometry. */
export function solveResult(job: BuiltinJob, { run }: JobOutput, warnings: readonly string[] = []): SolveResult {
  const { status, message, quantities, residuals = [], seconds = 0 } = run;
  const {
    solver: { method },
    flow,
    level,
  } = job;
  const { geometry } = flow;
  const notes = [...warnings, ...(run.warnings ?? []), ...(run.notes ?? [])];
  const name = typeof geometry === 'string' ? geometry : 'formulas' in geometry ? geometry.formulas.name : 'airfoil';
  const walls = typeof geometry !== 'string' && 'walls' in geometry ? geometry.walls.counted : [];
  return {
    case: name,
    method,
    level,
    cells: run.cells ?? cellCount(flow, level),
    status,
    ...(message && { message }),
    notes,
    ...(walls.length > 0 && { walls }),
    quantities,
    residuals,
    seconds,
  };
}

/** What `eulerbench solve` does. It returns when the run has ended. It throws an `InputError` if an option is wrong. */
export function solve(options: SolveOptions | WithPlugins<SolveOptions>): SolveResult {
  return underPlugins(options, solveHere);
}

function solveHere(options: SolveOptions): SolveResult {
  const warnings: string[] = [];
  const job = solveJob(options, (message) => warnings.push(message));
  const { threads = availableParallelism(), snapshot: withMesh } = options;
  const solved = runBuiltin(job, { threads, withMesh, withIterativeErrors: false });
  const result = solveResult(job, measureOutput(job, solved), warnings);
  const solution = solved.snapshot && meshValuesOf(solved.snapshot, {});
  return solution ? { ...result, snapshot: fieldOfSolution(solution) } : result;
}
