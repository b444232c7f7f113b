/** Timing one run, in a process of its own. */

import { readFileSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { stepCount } from '../../references/quantities.js';
import type { Run } from '../../references/results.js';
import { runJob } from '../adapters/adapters.js';
import { tellingLines } from '../formats/log.js';
import { withPluginsOf } from '../plugins/scope.js';
import type { OutputFolder } from '../support/output-folder.js';
import { packageRoot } from '../support/package.js';
import { execute } from '../support/process.js';
import { withTimeLimit } from '../support/time-limit.js';
import type { Contender } from './contenders.js';
import type { Duel, Timing } from './probe.js';
import { watchChildren } from './usage.js';

export interface Trial extends Partial<Omit<Timing, 'result'>> {
  readonly run: Pick<Run, 'status' | 'message' | 'cells' | 'quantities' | 'unreadable' | 'residuals' | 'steps'>;
  readonly steps?: number;
}

export function titleOf({ study, method, level }: Contender): string {
  return `${study} ${method} level ${level}`;
}

export function failureOf({ run }: { run: Pick<Run, 'status' | 'message' | 'unreadable'> }): string | undefined {
  if (run.status !== 'converged') return `${run.status}: ${run.message}`;
  return Object.values(run.unreadable ?? {}).find(({ broken }) => broken)?.problem;
}

export function libraryEntry(build: string): string {
  return join(build, 'dist', 'index.js');
}

export function sampleRun(contender: Contender, output: OutputFolder): Promise<Trial> {
  return (contender.options ? sampleLibrary : sampleProgram)(contender, output);
}

async function sampleLibrary(contender: Contender, output: OutputFolder): Promise<Trial> {
  const answer = await runProbe<Timing>(contender, output, [packageRoot]);
  if (typeof answer === 'string') return { run: { status: 'failed', message: answer, quantities: {} } };
  const { result, ...usage } = answer;
  return { run: result, steps: stepCount(result), ...usage };
}

/** This build's time over that of `other`, or why there is none. */
export async function sampleRatio(
  contender: Contender,
  output: OutputFolder,
  other: string,
  thisFirst: boolean,
): Promise<number | string> {
  const answer = await runProbe<Duel>(contender, output, thisFirst ? [packageRoot, other] : [other, packageRoot]);
  if (typeof answer === 'string') return answer;
  if (answer.ratio) return thisFirst ? answer.ratio : 1 / answer.ratio;
  const names = thisFirst ? ['this', 'the other'] : ['the other', 'this'];
  return answer.results
    .flatMap((run, k) => (failureOf({ run }) ? `${names[k]} build: ${failureOf({ run })}` : []))
    .join('; ');
}

/** Node runs without its helper threads, so that compiling and collecting garbage count on the one thread. */
async function runProbe<Answer>(
  contender: Contender,
  output: OutputFolder,
  builds: readonly string[],
): Promise<Answer | string> {
  const folder = resolve(output.freshFolder('bench', titleOf(contender)));
  const [file, log] = ['probe.json', 'probe.log'].map((name) => join(folder, name));
  const entries = builds.map((build) => pathToFileURL(libraryEntry(build)).href);
  const probe = [
    join(packageRoot, 'dist', 'probe.js'),
    file,
    JSON.stringify(contender.options),
    contender.isShortened ? 'cold' : 'warm',
    ...entries,
  ];
  try {
    const problem = await withTimeLimit(contender.timeout, (signal) =>
      execute([process.execPath, '--single-threaded', ...probe], { cwd: resolve(), env: {}, log, signal }),
    );
    return problem ? tellingLines(log) || problem : JSON.parse(readFileSync(file, 'utf8'));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** The solver's grid is written before the clock starts. */
async function sampleProgram(contender: Contender, output: OutputFolder): Promise<Trial> {
  const folder = output.freshFolder('bench', titleOf(contender));
  const stop = watchChildren();
  const { run } = await withTimeLimit(contender.timeout, (signal) =>
    withPluginsOf(contender.job, () => runJob(contender.job, { folder, signal })),
  ).catch((error) => {
    stop();
    throw error;
  });
  const usage = stop();
  if (contender.isShortened) rmSync(folder, { recursive: true, force: true });
  return { run, steps: run.steps?.at(-1), wallSeconds: run.seconds, ...usage };
}
