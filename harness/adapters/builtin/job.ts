/** Making and validating jobs of the built-in solver, for studies and for `solve` alike. */

import { defineFlow, type Flow } from '../../../cases/case.js';
import type { Settings } from '../../../solver/index.js';
import {
  flowMethods,
  type MethodName,
  methods,
  SettingError,
  scalarMethods,
  spectralMethods,
} from '../../../solver/index.js';
import { measure } from '../../measure/measure.js';
import type { Estimate } from '../../model/adapter.js';
import type { FlowChoice, Job } from '../../model/job.js';
import { DEFAULTS } from '../../model/job.js';
import { caseOf, cellCount, hasElements, hasOwnMesh, is3d, whyNoLevel } from '../../problem/cases.js';
import type { MemoryLimit } from '../../support/memory.js';
import type { Issue } from '../../support/schema.js';
import { setUp } from './set-up.js';

export interface MethodChoice {
  readonly method: MethodName;
  /** Every default is filled in. */
  readonly settings: Settings;
}

export interface BuiltinJob extends Job<MethodChoice> {
  readonly flow: FlowChoice;
  readonly stopping: Required<Job['stopping']>;
}

/** The methods that can solve a flow, with the default first. */
export function methodsFor({ geometry, parameters }: FlowChoice): MethodName[] {
  const definition = caseOf(geometry);
  const names = Object.keys(
    'flow' in definition ? { ...flowMethods, ...spectralMethods } : scalarMethods,
  ) as MethodName[];
  const { force, disk, axisymmetric, viscous } =
    'flow' in definition ? defineFlow(definition, parameters) : ({} as Partial<Flow>);
  if (viscous || is3d({ geometry, parameters }))
    return names.filter((name) => methods[name].general).sort((a, b) => methods[a].effort - methods[b].effort);
  const structured = !hasElements({ geometry, parameters });
  return names.filter(
    (name) => (structured || methods[name].meshes) && !(name in spectralMethods && (force || disk || axisymmetric)),
  );
}

/** The first of `methodsFor`. For a viscous or 3D flow, a setting that only its stand-in has chooses that one, which solves the same equations. */
export function defaultMethod(flow: FlowChoice, settings: object = {}): MethodName {
  const [first] = methodsFor(flow);
  const { general, standIn } = methods[first];
  if (!general || !standIn) return first;
  const plain = standIn.method as MethodName;
  const has = (method: MethodName, key: string): boolean => Object.hasOwn(methods[method].settings.properties, key);
  return Object.keys(settings).some((key) => has(plain, key) && !has(first, key)) ? plain : first;
}

/** Why a method cannot solve a flow, if it cannot. Its parameters must be sound. */
export function methodProblem(flow: FlowChoice, method: MethodName): string | undefined {
  if (caseOf(flow.geometry).addedTerms)
    return `${method} does not solve the "terms" or "eddyViscosity" of this case, whose source holds them; it needs an outside solver`;
  if (flow.parameters.mesh && (flow.parameters.physics ?? 'inviscid') !== 'inviscid')
    return 'our methods solve a viscous flow only on a structured grid; leave out "mesh"';
  const definition = caseOf(flow.geometry);
  if ('flow' in definition && defineFlow(definition, flow.parameters).viscous?.spalartAllmaras)
    return `${method} does not have this case's turbulence model, Spalart-Allmaras; it needs an outside solver`;
  const known = methodsFor(flow);
  if (known.includes(method)) return undefined;
  const isFlow = 'flow' in definition;
  const cause =
    isFlow === method in scalarMethods
      ? `does not solve ${isFlow ? 'the Euler equations' : 'a scalar law'}`
      : methods[known[0]].general
        ? 'takes no viscous flow and no 3D grid'
        : method in spectralMethods
          ? 'takes no body force, actuator disk or axisymmetric flow'
          : 'needs a structured grid';
  return `${method} ${cause}; take ${known.join(', ')}`;
}

export function builtinJob(
  flow: FlowChoice,
  options: { method?: MethodName; settings?: Settings; level?: number; tolerance?: number; maxSteps?: number } = {},
): BuiltinJob {
  const { method = defaultMethod(flow, options.settings), level = caseOf(flow.geometry).level } = options;
  const { tolerance = DEFAULTS.tolerance, maxSteps = methods[method].maxSteps ?? DEFAULTS.maxSteps } = options;
  const settings = methods[method].complete(options.settings ?? {});
  const cut = methods[method].meshes === 'elements' && !hasOwnMesh(flow.geometry);
  const parameters = cut ? { mesh: 'triangles' as const, ...flow.parameters } : flow.parameters;
  return {
    adapter: 'builtin',
    solver: { method, settings },
    flow: { ...flow, parameters },
    level,
    stopping: { tolerance, maxSteps },
  };
}

/** The volume round a vertex has more faces than a cell has, and takes twice the room. */
function mostCells(method: MethodName, flow: FlowChoice): number {
  const { mostCells: onGrids = Infinity } = methods[method];
  return hasElements(flow) ? Math.floor(onGrids / 2) : onGrids;
}

/** The job as it is run. One with too many cells for its method goes to that method's stand-in, and a note says so. */
export function withinReach(job: BuiltinJob): { job: BuiltinJob; notes: string[] } {
  const { method, settings } = job.solver;
  const { standIn } = methods[method];
  const [cells, most] = [cellCount(job.flow, job.level), mostCells(method, job.flow)];
  if (!standIn || cells <= most) return { job, notes: [] };
  const plain = standIn.method as MethodName;
  const shared = Object.fromEntries(Object.entries(settings).filter(([key]) => standIn.shares.includes(key)));
  return {
    job: { ...job, solver: { method: plain, settings: methods[plain].complete(shared) } },
    notes: [
      `${method} can take ${most} cells and this level has ${cells}, so the run is by ${plain}, which solves the same equations`,
    ],
  };
}

/** What a 3D cell takes against a 2D one. */
const COST_IN_3D = { bytes: 1.7, time: 4 };
/** With fewer cells, a thread would take longer to start than it saves. */
const CELLS_PER_THREAD = 2000;

export function estimateJob(job: BuiltinJob): Estimate {
  const { flow, level } = job;
  const { method, settings } = withinReach(job).job.solver;
  const { effort, bytesPerCell, bytesWith, complete, mostKept = Infinity } = methods[method];
  const cells = cellCount(flow, level);
  const { bytes, time } = is3d(flow) ? COST_IN_3D : { bytes: 1, time: 1 };
  return {
    cost: time * effort * cells,
    bytes: bytes * (bytesWith?.(complete(settings)) ?? bytesPerCell) * Math.min(cells, mostKept),
    threads: is3d(flow) ? Math.max(1, Math.floor(cells / CELLS_PER_THREAD)) : 1,
  };
}

export function whyTooLarge(job: BuiltinJob, memory: MemoryLimit): string | undefined {
  const { flow, level } = job;
  const { method } = withinReach(job).job.solver;
  const [cells, most] = [cellCount(flow, level), mostCells(method, flow)];
  if (cells <= most || level > (caseOf(flow.geometry).finest ?? Infinity))
    return whyNoLevel(flow, level, estimateJob(job).bytes, memory);
  return `level ${level} would have ${cells} cells if uniform, and ${method} can take ${most}`;
}

function coarsest(job: BuiltinJob): BuiltinJob {
  return withinReach({ ...job, level: 0 }).job;
}

/** What is wrong with the settings together, or for this flow. Paths are relative to the settings. */
export function settingIssues(job: BuiltinJob): Issue[] {
  try {
    setUp(coarsest(job)).create();
    return [];
  } catch (error) {
    if (error instanceof SettingError) return [{ path: [error.setting], message: error.message }];
    throw error;
  }
}

/** The names of the quantities that a job will measure. */
export function quantityNames(job: BuiltinJob): string[] {
  const { create, snapshot, standard, details } = setUp(coarsest(job));
  const { scheme } = create();
  const start = { scheme, q: scheme.domain.startingState() };
  return Object.keys({ ...measure(snapshot(start), standard).quantities, ...details?.(start).quantities });
}
