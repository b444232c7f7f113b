/** The library. All that is exported here keeps working in every later version. */
import { availableParallelism } from 'node:os';
import { Type } from '@sinclair/typebox';
import { readBaseline } from './harness/baseline/file.js';
import { gate } from './harness/baseline/gate.js';
import { drawStudies } from './harness/cli/drawing.js';
import { validOptions } from './harness/options.js';
import { OutputFolder } from './harness/output.js';
import type { Progress } from './harness/run/pool.js';
import { runCase } from './harness/run/run-case.js';
import { type SolveOptions, type SolveResult, solveJob, solveResult } from './harness/solve.js';
import { selectStudies } from './harness/study/find.js';
import { allPassed, runStudies, storeResults } from './harness/verify.js';
import { closed, SUITES, type Suite, Text } from './references/parts.js';
import type { Results } from './references/results.js';
import { renderReports, VERDICT_FILES } from './reports/index.js';
import { choice } from './solver/choice.js';

export { InputError } from './harness/errors.js';
export type { Run, StudyResult, Verdict } from './references/results.js';
export type { Progress, Results, SolveOptions, SolveResult };

export interface VerifyOptions {
  /** Study files, folders of them, or names of shipped studies. */
  readonly studies?: readonly string[];
  readonly suite?: Suite;
  /** The folder for results and reports; `out` if left out. */
  readonly out?: string;
  /** Runs at a time; one for each core if left out. */
  readonly jobs?: number;
  /** A file that `eulerbench accept` wrote, to compare every figure with. */
  readonly baseline?: string;
  /** Do not fail for the baseline's studies that this call leaves out. */
  readonly partial?: boolean;
  /** Later versions may add kinds of event. */
  readonly onProgress?: (progress: Progress) => void;
}

const VerifyOptions = closed({
  studies: Type.Optional(Type.Array(Text)),
  suite: Type.Optional(choice(SUITES)),
  out: Type.Optional(Text),
  baseline: Type.Optional(Text),
  partial: Type.Optional(Type.Boolean()),
  jobs: Type.Optional(Type.Integer({ minimum: 1, maximum: 1024 })),
});

/** What `eulerbench verify` does. It rejects with an `InputError` if an option or a study is wrong. */
export async function verify({
  onProgress,
  ...given
}: VerifyOptions = {}): Promise<{ passed: boolean; results: Results }> {
  const options = validOptions(VerifyOptions, given);
  const { studies: names = [], out = 'out', jobs = availableParallelism(), partial = false } = options;
  const report = (progress: Progress): void => onProgress?.(progress);
  // If an input proves wrong, CI must not publish the last run's pass. Its results stay, and `report` can redraw them.
  OutputFolder.existing(out)?.clear((name) => !VERDICT_FILES.includes(name));
  const { studies, suite, summary } = selectStudies(names, options.suite, (message) =>
    report({ event: 'warning', message }),
  );
  const baseline = options.baseline === undefined ? undefined : readBaseline(options.baseline);
  const output = new OutputFolder(out);
  report({ event: 'plan', summary });
  const judged = await runStudies(studies, jobs, output, report);
  const results = storeResults(baseline ? gate(judged, baseline, { suite, partial }) : judged, output);
  output.writeAll(renderReports(results, await drawStudies(results, out, jobs)));
  return { passed: allPassed(results), results };
}

/** What `eulerbench solve` does, on this thread. It throws an `InputError` if an option is wrong. */
export function solve(options: SolveOptions): SolveResult {
  const warnings: string[] = [];
  const job = solveJob(options, (message) => warnings.push(message));
  return solveResult(job, runCase(job, false), warnings);
}
