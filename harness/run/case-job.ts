/** Making and vetting jobs of the built-in solver, for studies and for `solve` alike. */
import { totalmem } from 'node:os';
import { buildProblem, cellsAt, defaultParameters, ParameterError, type Parameters } from '../../cases/case.js';
import { type CaseName, cases } from '../../cases/index.js';
import { DEFAULT_METHOD, type MethodName, methods } from '../../solver/methods/index.js';
import type { Settings } from '../../solver/methods/method.js';
import { Work } from '../../solver/work.js';
import type { Issue } from '../formats/schema.js';
import { DEFAULTS } from '../study/schema.js';
import { show } from '../words.js';
import type { CaseJob } from './job.js';
import { meter } from './measure.js';

/** Rounded up from the peak that `npm run benchmark` measures. */
const BYTES_PER_CELL = 1000;

export function caseJob(options: {
  case: CaseName;
  parameters?: Partial<Parameters>;
  method?: MethodName;
  settings?: Settings;
  level?: number;
  tolerance?: number;
  maxSteps?: number;
}): CaseJob {
  const definition = cases[options.case];
  const { method = DEFAULT_METHOD, level = definition.level } = options;
  const { tolerance = DEFAULTS.tolerance, maxSteps = DEFAULTS.maxSteps } = options;
  const parameters = { ...defaultParameters(definition), ...options.parameters };
  const settings = methods[method].complete(options.settings ?? {});
  return { type: 'case', case: options.case, parameters, method, settings, level, tolerance, maxSteps };
}

export function cellCount({ case: name, level }: Pick<CaseJob, 'case' | 'level'>): number {
  const [ni, nj] = cellsAt(cases[name], level);
  return ni * nj;
}

/** Paths are relative to the parameters. */
export function parameterIssues(name: CaseName, parameters: Partial<Parameters>): Issue[] {
  const known = Object.keys(defaultParameters(cases[name]));
  const foreign = Object.keys(parameters).filter((key) => !known.includes(key));
  if (foreign.length > 0) {
    return foreign.map((key) => ({
      path: [key],
      message: `${name} has no such parameter; it has ${known.join(', ')}`,
    }));
  }
  try {
    buildProblem(cases[name], 0, parameters);
    return [];
  } catch (error) {
    if (error instanceof ParameterError) return [{ path: [], message: error.message }];
    throw error;
  }
}

export function memoryProblem(job: Pick<CaseJob, 'case' | 'level'>): string | undefined {
  const cells = cellCount(job);
  const memory = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  if (cells * BYTES_PER_CELL <= memory) return undefined;
  const gigabytes = (bytes: number): string => `${show(bytes / 1e9, 2)} GB`;
  return `level ${job.level} has ${cells} cells and needs about ${gigabytes(cells * BYTES_PER_CELL)}; this machine has ${gigabytes(memory)}`;
}

/** The names of the quantities that a job will measure. */
export function quantityNames(job: CaseJob): string[] {
  const problem = buildProblem(cases[job.case], 0, job.parameters);
  const { scheme } = methods[job.method].create(problem, job.settings, new Work());
  return Object.keys(meter(problem)({ scheme, q: scheme.domain.uniformFlow() }));
}
