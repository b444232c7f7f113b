/** An outside solver that is started by a command, and read from the files that it writes. */

import type { Adapter, CoordinateUse, PlanContext } from '../../model/adapter.js';
import { DEFAULTS, type FlowChoice, type Series } from '../../model/job.js';
import { cellCount, is3d, whyNoLevel } from '../../problem/cases.js';
import type { MemoryLimit } from '../../support/memory.js';
import { type Issue, under } from '../../support/schema.js';
import { idleKeys, missingKeys, NO_DIMENSION } from '../study-keys.js';
import { whyUnable } from './abilities.js';
import { templatesHold } from './inputs.js';
import { commandOf, whyProgramUnable } from './known.js';
import { programs } from './programs.js';
import { runCommand } from './run.js';
import type { CommandJob, CommandSpec, ProgramSpec } from './schema.js';
import { commandSchema } from './schema.js';
import { mentionedSources, namedSources, namedVariables, onPath, programNames, programSources } from './sources.js';
import { dependencyIssues, solverIssues } from './validate.js';

/** What it is taken to be: as slow as a usual implicit code, and without a case, this large on level 0. */
const ASSUMED = { effort: 30, cells: 1000 };
/** The memory that making and writing its grid takes for each cell. */
const GRID_BYTES = { 2: 1000, 3: 1700 };

function whyNoGrid({ flow, level }: CommandJob, memory: MemoryLimit): string | undefined {
  return flow && whyNoLevel(flow, level, GRID_BYTES[is3d(flow) ? 3 : 2] * cellCount(flow, level), memory);
}

/** Refuses a study that a known program cannot run. */
function programCommand(entry: ProgramSpec, { flow, folder, refuse }: PlanContext, tolerance: number): CommandSpec {
  refuse(flow ? [] : [{ path: ['solver', 'adapter'], message: 'needs a "case", "shape" or "grid" in the study' }]);
  refuse(under(['solver', 'options'], programs.get(entry.adapter).optionIssues?.(entry.options ?? {}) ?? []));
  const unable = whyProgramUnable(entry, flow as FlowChoice);
  refuse(unable ? [{ path: ['solver', 'adapter'], message: `cannot run this case: ${unable}` }] : []);
  return commandOf(entry, flow as FlowChoice, tolerance, folder);
}

/** A battery always hands over the problem, and needs the flow back. */
function ownCommand(entry: CommandSpec, { study, flow, refuse }: PlanContext): CommandSpec {
  const unable = flow && whyUnable(entry.cannot ?? [], flow);
  refuse(unable ? [{ path: ['solver', 'cannot'], message: `cannot run this case: ${unable}` }] : []);
  if (!('battery' in study)) return entry;
  const lacking = 'a battery needs the solver\'s flow, such as "field": { "file": "flow.vtu" }';
  refuse(entry.field || entry.cellValues ? [] : [{ path: ['solver'], message: lacking }]);
  return { ...entry, env: { EULERBENCH_PROBLEM: '{problem}', ...entry.env } };
}

type SolverEntry = CommandSpec | ProgramSpec;

function seriesOf(entry: SolverEntry, context: PlanContext): Series {
  const { study, flow, levels, folder, memory, refuse } = context;
  const { dimension = flow && is3d(flow) ? 3 : 2, tolerance = DEFAULTS.tolerance } = study;
  const solver = 'adapter' in entry ? programCommand(entry, context, tolerance) : ownCommand(entry, context);
  const jobs = levels.map((level) => ({
    adapter: 'command',
    solver,
    flow,
    level,
    dimension,
    bringsMesh: solver.field && true,
    stopping: { tolerance },
    folder,
  }));
  const tooLarge = whyNoGrid(jobs[jobs.length - 1], memory);
  if (tooLarge) refuse([{ path: ['levels'], message: tooLarge }]);
  const undimensioned = solver.cells && !study.dimension && !flow ? [{ path: ['cells'], message: NO_DIMENSION }] : [];
  refuse(under(['solver'], [...solverIssues(jobs[0]), ...dependencyIssues(jobs), ...undimensioned]));
  return { label: solver.label ?? 'solver', jobs, timeout: solver.timeout, coarsestFirst: solver.field !== undefined };
}

/** The parameters that leave the grid as it is. */
const OF_FLOW = ['mach', 'alpha', 'gamma', 'reynolds', 'viscosity', 'physics'];

/** Whether a solver learns of a coordinate: by its placeholder, or if it is a parameter, by the problem or the grid. */
function reaches(entry: SolverEntry, { key, isParameter, study, folder }: CoordinateUse): boolean {
  if (isParameter && ('adapter' in entry || 'battery' in study)) return true;
  const names = isParameter
    ? [key, 'problem', ...(OF_FLOW.includes(key) ? [] : ['grid', 'cells', 'ni', 'nj', 'nk'])]
    : [key];
  const templates = 'templates' in entry ? entry.templates : undefined;
  return names.some(
    (name) =>
      JSON.stringify({ ...entry, label: undefined }).includes(`{${name}}`) ||
      templatesHold(templates, folder, `{${name}}`),
  );
}

/** The paths of its faults lead to one solver of a list. */
function forEntry(context: PlanContext, k: number): PlanContext {
  const placed = ({ path, message }: Issue): Issue => ({
    path: path[0] === 'solver' ? path.toSpliced(1, 0, k) : path,
    message,
  });
  return { ...context, refuse: (issues) => context.refuse(issues.map(placed)) };
}

export const commandAdapter: Adapter<SolverEntry | SolverEntry[], CommandSpec> = {
  key: 'solver',
  startsPrograms: true,
  schema: commandSchema,
  validateKeys: (entry, study) => [
    ...missingKeys(study, ['levels']),
    ...idleKeys(study, 'methods' in study ? [] : ['maxSteps'], 'without "methods"'),
    ...idleKeys(
      study,
      'methods' in study || [entry].flat().some((own) => 'adapter' in own || own.history) ? [] : ['tolerance'],
      'for a solver with no "history"',
    ),
  ],
  plan: (entry, context) =>
    Array.isArray(entry) ? entry.map((own, k) => seriesOf(own, forEntry(context, k))) : [seriesOf(entry, context)],
  withCoordinate(given, coordinate) {
    const { key, value } = coordinate;
    const placed = (own: SolverEntry): SolverEntry => ({ ...own, placeholders: { ...own.placeholders, [key]: value } });
    const isUsed = [given].flat().some((own) => reaches(own, coordinate));
    return { entry: Array.isArray(given) ? given.map(placed) : placed(given), isUsed };
  },
  estimate: ({ flow, level, dimension }: CommandJob) => ({
    cost: ASSUMED.effort * (flow ? cellCount(flow, level) : ASSUMED.cells * 2 ** (dimension * level)),
    bytes: 0,
    threads: 1,
  }),
  // It may read any file, so its inputs are known only if its study names them. A known program reads only ours.
  inputs: (job: CommandJob) => ({
    complete:
      job.solver.known && !programs.get(job.solver.known.adapter).pluginFolder
        ? programSources(job).length === programNames(job).length
        : job.solver.dependsOn !== undefined,
    files: namedSources(job),
    programs: programSources(job),
    mentioned: mentionedSources(job),
    variables: namedVariables(job),
  }),
  run: runCommand,
  whyUnable: (entry, flow) =>
    'adapter' in entry ? whyProgramUnable(entry, flow) : whyUnable(entry.cannot ?? [], flow),
  whyTooLarge: whyNoGrid,
  missingProgram: (job: CommandJob) => programNames(job).find((name) => !/[\\/{]/.test(name) && !onPath(job, name)),
};
