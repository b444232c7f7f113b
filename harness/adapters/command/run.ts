import { join, resolve } from 'node:path';
import { finite } from '../../analysis/finite.js';
import { spacing } from '../../analysis/refinement.js';
import type { TableHistory } from '../../formats/history/histories.js';
import { tellingLines } from '../../formats/log.js';
import { findColumn } from '../../formats/table/table.js';
import type { FieldSnapshot } from '../../measure/field/snapshot.js';
import { standardOf } from '../../measure/quantity.js';
import type { RunContext, SolverOutput } from '../../model/adapter.js';
import type { BareRun } from '../../model/job.js';
import { failure, LOG, OUTPUT_FOLLOWS } from '../../model/job.js';
import type { CaseMesh } from '../../problem/meshes.js';
import { InputError } from '../../support/errors.js';
import { execute } from '../../support/process.js';
import type { Warn } from '../../support/text.js';
import { unknown } from '../../support/words.js';
import { missingNorms, readCellValues } from './cell-values.js';
import { configurationOf, versionIn } from './configuration.js';
import { watchField } from './field.js';
import type { HistoryVerdict } from './history.js';
import { columnApproaches, columnError, judgeHistory, readHistory } from './history.js';
import { fill, placeholders, writeInputs } from './inputs.js';
import { commandsOf } from './known.js';
import { Outputs } from './outputs.js';
import { fromPatterns, fromTable, pointTable, type Reported, readLines } from './quantities.js';
import type { CommandJob } from './schema.js';

/** Runs an outside solver in the context's folder, which must be empty: no file can then be left from an earlier run. */
export async function runCommand(job: CommandJob, context: RunContext): Promise<SolverOutput> {
  const { folder = '', signal, onProcess, withMesh } = context;
  const values = placeholders(job);
  const filled = (text: string): string => fill(text, values);
  const log = join(folder, LOG);
  const [taken, warnings] = [new Set<string>(), new Set<string>()];
  const warn: Warn = (text, level) => (level ? taken : warnings).add(text);
  let output: SolverOutput;
  let configuration: string[] | undefined;
  try {
    const { grid, settings } = writeInputs(job, folder, warn);
    configuration = configurationOf(job, settings);
    const env = Object.fromEntries(Object.entries(job.solver.env ?? {}).map(([name, value]) => [name, filled(value)]));
    const outputs = new Outputs(folder, job.solver, filled, warn);
    const { field: spec, friction } = job.solver;
    const readField =
      spec && (await watchField({ spec, folder, fill: filled, grid, doubtAge: (name) => outputs.doubtAge(name) }));
    const started = performance.now();
    let problem: string | undefined;
    let append = false;
    for (const command of commandsOf(job, folder)) {
      problem = await execute(command.map(filled), { cwd: resolve(folder), env, log, append, signal, onProcess });
      if (problem) break;
      append = true;
    }
    const seconds = (performance.now() - started) / 1000;
    let found: SolverOutput = problem ? failure(problem) : readRun(job, outputs, grid);
    if (readField && !['failed', 'diverged'].includes(found.run.status))
      found = withField(
        job,
        found.run,
        await readField({
          flow: job.flow,
          friction: friction ? pointTable(friction, outputs) : undefined,
          withMesh,
          withOthers: job.probes?.includes('sketch'),
          warn: outputs.warn,
        }),
        outputs.warn,
      );
    output = { ...found, run: { ...found.run, seconds } };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    output = failure(error.message);
  }
  const { run, snapshot } = output;
  const said = run.status === 'converged' ? '' : tellingLines(log);
  const solverVersion = versionIn(log, job.solver, run.status === 'failed' ? () => undefined : warn);
  return {
    run: {
      ...run,
      ...(solverVersion && { solverVersion }),
      ...(configuration && { configuration }),
      message: said ? run.message + OUTPUT_FOLLOWS + said : run.message,
      takenAtWord: true,
      ownStopping: true,
      ...(taken.size > 0 && { taken: [...taken] }),
      ...(warnings.size > 0 && { warnings: [...warnings] }),
    },
    snapshot: snapshot && !withMesh ? { ...snapshot, mesh: undefined } : snapshot,
  };
}

/** Without a history, exit status 0 is taken as the solver's word that it converged. */
function readRun(job: CommandJob, outputs: Outputs, grid?: CaseMesh): SolverOutput {
  const {
    solver,
    flow,
    stopping: { tolerance },
  } = job;
  const residuals = solver.history && readHistory(solver.history, outputs, tolerance);
  const outcome: HistoryVerdict = residuals ? judgeHistory(residuals.history, tolerance) : { status: 'converged' };
  // A run that blew up rarely leaves readable results, and its history is the better explanation.
  if (outcome.status === 'diverged' && !residuals?.doubts.length) return { run: { ...outcome, quantities: {} } };

  const table = fromTable(solver, outputs);
  const others = fromPatterns(solver, outputs);
  const cells =
    solver.cells === undefined
      ? grid?.volumes.cells
      : cellCount(solver.cells, new Map([...table.reported, ...others]), job, outputs);
  const snapshot = solver.cellValues && readCellValues(solver.cellValues, outputs, { flow, grid, cells });

  const entries = [...new Map([...table.reported, ...others])];
  const valuesOf = (own: Iterable<[string, Reported]>): BareRun['quantities'] =>
    finite(Object.fromEntries([...own].map(([name, { value }]) => [name, value])));
  const errorsBy = (history?: TableHistory): Pick<BareRun, 'iterativeErrors' | 'approaches'> => {
    const beside = entries.flatMap(([name, { source }]) =>
      source && source.zone === history?.entries.at(-1)?.zone
        ? [[name, columnError(history, source.zone, source.column)]]
        : [],
    );
    return {
      ...(beside.length > 0 && { iterativeErrors: finite(Object.fromEntries(beside)) }),
      ...(history && job.probes?.includes('approaches') && { approaches: columnApproaches(history, solver.columns) }),
    };
  };
  const reported = entries.map(([name]) => name);
  const unreadable = [
    ...entries.flatMap(([name, { problem, broken = false }]) => (problem ? [[name, { problem, broken }]] : [])),
    ...(snapshot && standardOf(flow).flow ? missingNorms(snapshot, reported) : []),
  ];
  const doubts = [
    ...(residuals?.doubts ?? []).map(({ history, ...doubt }) => ({
      ...doubt,
      otherwise: { ...judgeHistory(history, tolerance), ...errorsBy(history) },
    })),
    ...table.doubts.map(({ reported, ...doubt }) => ({
      ...doubt,
      otherwise: { quantities: valuesOf([...reported, ...others]) },
    })),
  ];
  const run: BareRun = {
    cells,
    h: cells === undefined ? 2 ** -job.level : spacing(cells, job.dimension),
    ...outcome,
    quantities: valuesOf(entries),
    reported,
    ...(solver.lines && { lines: readLines(solver.lines, outputs) }),
    ...errorsBy(residuals?.history),
    ...(unreadable.length > 0 && { unreadable: Object.fromEntries(unreadable) }),
    ...(doubts.length > 0 && { doubts }),
  };
  return { run, snapshot };
}

/** The file's own cells give the spacing, so that a solver which used another mesh cannot show a false order. */
function withField(
  job: CommandJob,
  run: BareRun,
  { snapshot, cells, dimension, rounding }: FieldSnapshot,
  warn: Warn,
): SolverOutput {
  if (job.solver.cells !== undefined) return { run: { ...run, rounding, fromField: true }, snapshot };
  if (cells !== (run.cells ?? cells) && dimension > 1)
    warn(`${snapshot.file}: it has ${cells} cells, and the case's grid ${run.cells}; h is taken from the file`, 'note');
  return { run: { ...run, cells, h: spacing(cells, dimension), rounding, fromField: true }, snapshot };
}

function cellCount(
  name: string,
  reported: ReadonlyMap<string, Reported>,
  { solver }: CommandJob,
  outputs: Outputs,
): number {
  const zones = solver.table === undefined ? [] : outputs.table(solver.table).zones;
  const cells =
    reported.get(name)?.value ?? zones.flatMap((zone) => findColumn(zone, name)?.values.at(-1) ?? []).at(-1);
  if (cells === undefined) throw new InputError(`"cells": ${unknown('quantity', name, [...reported.keys()])}`);
  if (!(cells >= 1)) throw new InputError(reported.get(name)?.problem ?? `"${name}" does not hold a cell count`);
  return cells;
}
