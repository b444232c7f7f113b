/** Making and vetting jobs of the built-in solver, for studies and for `solve` alike. */

import { totalmem } from 'node:os';
import {
  blockSizes,
  buildProblem,
  defaultParameters,
  defineFlow,
  ParameterError,
  type Parameters,
} from '../../cases/case.js';
import { DEFAULT_METHOD, type MethodName, methods } from '../../solver/methods/index.js';
import type { Settings } from '../../solver/methods/method.js';
import { SettingError } from '../../solver/setting-error.js';
import { Work } from '../../solver/work.js';
import type { Issue } from '../formats/schema.js';
import { caseOf, type Geometry } from '../geometry.js';
import { DEFAULTS } from '../study/schema.js';
import { show } from '../words.js';
import type { CaseJob, FlowChoice } from './job.js';
import { measureSolution } from './measure.js';

export function flowChoice(geometry: Geometry, parameters: Partial<Parameters> = {}): FlowChoice {
  return { geometry, parameters: { ...defaultParameters(caseOf(geometry)), ...parameters } };
}

export function caseJob(
  flow: FlowChoice,
  options: { method?: MethodName; settings?: Settings; level?: number; tolerance?: number; maxSteps?: number } = {},
): CaseJob {
  const { method = DEFAULT_METHOD, level = caseOf(flow.geometry).level } = options;
  const { tolerance = DEFAULTS.tolerance, maxSteps = methods[method].maxSteps ?? DEFAULTS.maxSteps } = options;
  const settings = methods[method].complete(options.settings ?? {});
  return { type: 'case', ...flow, method, settings, level, tolerance, maxSteps };
}

export function cellCount(geometry: Geometry, level: number): number {
  return blockSizes(caseOf(geometry), level).reduce((sum, [ni, nj]) => sum + ni * nj, 0);
}

/** Paths are relative to the parameters. */
export function parameterIssues(geometry: Geometry, parameters: Partial<Parameters>): Issue[] {
  const definition = caseOf(geometry);
  const known = Object.keys(defaultParameters(definition));
  const foreign = Object.keys(parameters).filter((key) => !known.includes(key));
  if (foreign.length > 0) {
    return foreign.map((key) => ({
      path: [key],
      message: `this case has no such parameter; it has ${known.join(', ')}`,
    }));
  }
  try {
    defineFlow(definition, parameters);
    return [];
  } catch (error) {
    if (error instanceof ParameterError) return [{ path: [], message: error.message }];
    throw error;
  }
}

export function availableMemory(): number {
  return Math.min(totalmem(), process.constrainedMemory() || Infinity);
}

export function memoryNeeded({ geometry, level, method }: CaseJob): number {
  return methods[method].bytesPerCell * cellCount(geometry, level);
}

/** Why a level cannot be run, if it cannot. Without a method it is an outside solver's, for which we only make the grid. */
export function levelProblem(geometry: Geometry, level: number, method?: MethodName): string | undefined {
  const { finest = Infinity } = caseOf(geometry);
  if (level > finest) return `there is no level ${level}: the grid itself is level ${finest}`;
  const cells = cellCount(geometry, level);
  const { bytesPerCell, mostCells = Infinity } = methods[method ?? 'osher-fas'];
  const [needed, available] = [bytesPerCell * cells, availableMemory()];
  if (cells > mostCells && methods['osher-dec'].bytesPerCell * cells <= available) {
    return `level ${level} has ${cells} cells and ${method} can take ${mostCells}; osher-dec solves the same equations`;
  }
  if (needed <= available && cells <= mostCells) return undefined;
  const gigabytes = (bytes: number): string => `${show(bytes / 1e9, 2)} GB`;
  return `level ${level} has ${cells} cells and needs about ${gigabytes(needed)} of memory; this machine has ${gigabytes(available)}`;
}

/** What is wrong with the settings together, or for this flow. Paths are relative to the settings. */
export function settingIssues(job: CaseJob): Issue[] {
  try {
    methods[job.method].create(buildProblem(caseOf(job.geometry), 0, job.parameters), job.settings, new Work());
    return [];
  } catch (error) {
    if (error instanceof SettingError) return [{ path: [error.setting], message: error.message }];
    throw error;
  }
}

/** The names of the quantities that a job will measure. */
export function quantityNames(job: CaseJob): string[] {
  const problem = buildProblem(caseOf(job.geometry), 0, job.parameters);
  const { scheme } = methods[job.method].create(problem, job.settings, new Work());
  return Object.keys(measureSolution(problem, { scheme, q: scheme.domain.uniformFlow() }));
}
