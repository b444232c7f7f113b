/** The library. All that is exported here keeps working in every later version. */
import { availableParallelism } from 'node:os';
import { Type } from '@sinclair/typebox';
import { validOptions } from './harness/options.js';
import { OutputFolder } from './harness/output.js';
import type { Progress } from './harness/run/pool.js';
import { runCase } from './harness/run/run-case.js';
import { type SolveOptions, type SolveResult, solveJob, solveResult } from './harness/solve.js';
import { fieldReader } from './harness/stored.js';
import { selectStudies } from './harness/study/find.js';
import { SUITES, type Suite } from './harness/study/schema.js';
import { allPassed, runStudies } from './harness/verify.js';
import { closed, Text } from './references/parts.js';
import type { Results } from './references/results.js';
import { renderReports } from './reports/index.js';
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
  /** Later versions may add kinds of event. */
  readonly onProgress?: (progress: Progress) => void;
}

const VerifyOptions = closed({
  studies: Type.Optional(Type.Array(Text)),
  suite: Type.Optional(choice(SUITES)),
  out: Type.Optional(Text),
  jobs: Type.Optional(Type.Integer({ minimum: 1, maximum: 1024 })),
});

/** What `eulerbench verify` does. It rejects with an `InputError` if an option or a study is wrong. */
export async function verify({
  onProgress,
  ...given
}: VerifyOptions = {}): Promise<{ passed: boolean; results: Results }> {
  const { studies: names = [], suite, out = 'out', jobs = availableParallelism() } = validOptions(VerifyOptions, given);
  const { studies, summary } = selectStudies(names, suite);
  const output = new OutputFolder(out);
  onProgress?.({ event: 'plan', summary });
  const results = await runStudies(studies, jobs, output, (progress) => onProgress?.(progress));
  output.writeAll(renderReports(results, fieldReader(out)));
  return { passed: allPassed(results), results };
}

/** What `eulerbench solve` does, on this thread. It throws an `InputError` if an option is wrong. */
export function solve(options: SolveOptions): SolveResult {
  const job = solveJob(options);
  return solveResult(job, runCase(job, false));
}
