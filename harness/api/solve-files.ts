/** `solve`, with the reports and the file of the solution that the command can write. */

import { mkdirSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { basename, dirname, extname } from 'node:path';
import { renderReports } from '../../reports/index.js';
import type { BuiltinJob } from '../adapters/builtin/job.js';
import { runBuiltin } from '../adapters/builtin/run.js';
import { prepareCheck } from '../checks/check.js';
import { judge } from '../checks/judge.js';
import { findReference } from '../checks/target.js';
import { studyRuns } from '../execute/runs.js';
import { picturedJob } from '../execute/tasks.js';
import { formats } from '../formats/format.js';
import { storeResults } from '../formats/stored.js';
import { meshValuesOf } from '../measure/picture.js';
import { standardOf } from '../measure/quantity.js';
import { measureOutput } from '../measure/run.js';
import type { JobOutput } from '../model/job.js';
import type { Report } from '../model/progress.js';
import type { MeshValues } from '../model/snapshot.js';
import { caseName } from '../problem/geometry.js';
import { environment } from '../support/environment.js';
import { InputError, onFile } from '../support/errors.js';
import { writeWhole } from '../support/files.js';
import { OutputFolder } from '../support/output-folder.js';
import type { Warn } from '../support/text.js';
import { drawStudies } from './drawing.js';
import { allReporters } from './registry.js';
import type { SolveOptions, SolveResult } from './solve.js';
import { solveJob, solveResult } from './solve.js';

export interface SolveFiles {
  /** The folder for results and reports. */
  readonly out?: string;
  /** The file for the solution, whose extension says its format. */
  readonly field?: string;
}

export async function solveToFiles(
  options: SolveOptions,
  { out, field }: SolveFiles,
  report: Report,
  warn: Warn,
): Promise<SolveResult> {
  const warnings: string[] = [];
  const job = solveJob(options, (message) => warnings.push(message));
  const save = field === undefined ? undefined : fieldSaver(field, warn);
  const title = `${options.case} ${job.solver.method} level ${job.level}`;
  const run = async (output?: OutputFolder): Promise<SolveResult> => {
    const solved = runBuiltin(job, {
      withMesh: Boolean(save ?? (output && picturedJob([job]))),
      withIterativeErrors: Boolean(output),
      threads: options.threads ?? availableParallelism(),
      onStep: (step) => report({ event: 'step', job: title, ...step }),
    });
    const measured = measureOutput(job, solved);
    const result = solveResult(job, measured, warnings);
    report({ event: 'end', job: title, status: result.status, seconds: result.seconds, done: 1, total: 1 });
    if (output) await writeAsStudy(caseName(options), job, measured, output);
    save?.(solved.snapshot && meshValuesOf(solved.snapshot, standardOf(job.flow)));
    return result;
  };
  return out === undefined ? run() : OutputFolder.use(out, warn, run);
}

/** Finds a wrong name or folder before the run, not after it. */
function fieldSaver(file: string, warn: Warn): (solution?: MeshValues) => void {
  const writers = formats.values().flatMap(({ field }) => field ?? []);
  const writer = writers.find(({ extension }) => extension === extname(file).toLowerCase());
  if (!writer)
    throw new InputError(`${file}: the name must end in ${writers.map(({ extension }) => extension).join(' or ')}`);
  onFile(file, 'write', () => mkdirSync(dirname(file), { recursive: true }));
  return (solution) =>
    solution ? writeWhole(file, writer.write(solution)) : warn(`${file} is not written: the solution is not finite`);
}

/** Reports the run as a study that asks only whether it converged. */
async function writeAsStudy(name: string, job: BuiltinJob, measured: JobOutput, output: OutputFolder): Promise<void> {
  const study = {
    about: { name: basename(name), case: name, parameters: job.flow.parameters, suite: 'quick' as const },
    series: [{ label: job.solver.method, jobs: [job] }],
    checks: [prepareCheck({ kind: 'converges' }, (reference) => findReference(reference, '.'))],
  };
  output.clear();
  const runs = studyRuns(study, () => measured, output);
  const studies = [{ ...study.about, runs, checks: judge(study, runs) }];
  const results = storeResults({ environment: environment(), studies }, output);
  output.writeAll(renderReports(allReporters(), results, await drawStudies(results, output.path)));
}
