import { methods } from '../../../solver/index.js';
import { spacing } from '../../analysis/refinement.js';
import { measure } from '../../measure/measure.js';
import type { RunContext, SolverOutput } from '../../model/adapter.js';
import type { BareRun } from '../../model/job.js';
import { caseOf, cellCount, hasElements } from '../../problem/cases.js';
import { IterativeErrorTracker } from './iterative-error-tracker.js';
import type { BuiltinJob } from './job.js';
import { estimateJob, withinReach } from './job.js';
import { runProbes } from './probes.js';
import { setUp } from './set-up.js';
import { withThreads } from './threads.js';

/** Runs a job of the built-in solver in this process, and returns when it has ended. */
export function runBuiltin(asked: BuiltinJob, context: RunContext = {}): SolverOutput {
  const { withMesh, withIterativeErrors = true, threads = 1, onStep } = context;
  const { job, notes: changes } = withinReach(asked);
  const { solver, flow, level } = job;
  const started = process.uptime();
  const { outcome, own, tracker } = withThreads(job, Math.min(threads, estimateJob(job).threads), (teamFor) => {
    const own = setUp(job, teamFor);
    const tracker = new IterativeErrorTracker(
      job.stopping.tolerance,
      (iterate) => measure(own.snapshot(iterate), own.standard),
      job.probes?.includes('approaches'),
    );
    let entries = 0;
    const outcome = own.solve((iterate, residual) => {
      onStep?.({ step: Math.max(0, entries++ - 1), residual });
      if (withIterativeErrors) tracker.observe(iterate, residual);
    });
    return { outcome, own, tracker };
  });
  const { status, residuals, work, scheme, partialLevels } = outcome;
  const notes = [...changes, ...outcome.notes];
  const { nk } = flow.parameters;
  const uniformCells = cellCount(flow, level);
  const earlier =
    status !== 'converged' || !withIterativeErrors ? undefined : residuals.length === 1 ? [] : tracker.earlier();
  const snapshot = own.snapshot(outcome, withMesh);
  const run: BareRun = {
    settings: solver.settings,
    cells: scheme.domain.mesh.cells,
    ...((methods[solver.method].mostKept || hasElements(flow)) && { uniformCells }),
    partialLevels,
    layers: nk && !caseOf(flow.geometry).cells[2] ? nk * 2 ** level : undefined,
    h: spacing(uniformCells, scheme.domain.mesh.dimension),
    status,
    ...('message' in outcome && { message: outcome.message }),
    ...(notes.length > 0 && { notes }),
    ...(changes.length > 0 && { taken: changes }),
    quantities: {},
    residuals,
    work,
    workUnit: scheme.cost / uniformCells,
    ...tracker.approaches(),
    ...own.details?.(outcome),
    seconds: process.uptime() - started,
  };
  return { run: job.probes ? { ...run, probes: runProbes(job.probes, run) } : run, snapshot, earlier };
}
