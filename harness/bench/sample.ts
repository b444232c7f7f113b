/** Timing one run, in a process of its own. */
import { readFileSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Run } from '../../references/results.js';
import type { OutputFolder } from '../output.js';
import { execute, lastLines } from '../outside/process.js';
import { runCommand } from '../outside/run.js';
import { packageRoot } from '../package.js';
import type { CommandJob } from '../run/job.js';
import type { Contender, OwnContender } from './contenders.js';
import type { Probe } from './probe.js';
import { watchChildren } from './usage.js';

export interface Sample extends Partial<Omit<Probe, 'result'>> {
  readonly run: Pick<Run, 'status' | 'message' | 'cells' | 'quantities'>;
  readonly steps?: number;
}

export function titleOf({ study, method, level }: Contender): string {
  return `${study} ${method} level ${level}`;
}

export function failureOf({ run }: Sample): string | undefined {
  return run.status === 'converged' ? undefined : `${run.status}: ${run.message}`;
}

export function libraryEntry(build: string): string {
  return join(build, 'dist', 'index.js');
}

/** Node runs without its helper threads, so that compiling and collecting garbage count on the one thread. */
export async function sampleOwn(contender: OwnContender, output: OutputFolder, build = packageRoot): Promise<Sample> {
  const folder = resolve(output.freshFolder('bench', titleOf(contender)));
  const [file, log] = ['probe.json', 'probe.log'].map((name) => join(folder, name));
  const entry = pathToFileURL(libraryEntry(build)).href;
  const probe = [join(packageRoot, 'dist', 'probe.js'), entry, JSON.stringify(contender.options), file];
  const signal = timeLimit(contender);
  try {
    const problem = await execute([process.execPath, '--single-threaded', ...probe], {
      cwd: resolve(),
      env: {},
      log,
      signal,
    });
    if (problem) return { run: { status: 'failed', message: lastLines(log) || problem, quantities: {} } };
    const { result, ...usage }: Probe = JSON.parse(readFileSync(file, 'utf8'));
    return { run: result, steps: Math.max(0, result.residuals.length - 2), ...usage };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Its grid is written before the clock starts. */
export async function sampleOutside(contender: Contender & { job: CommandJob }, output: OutputFolder): Promise<Sample> {
  const folder = output.freshFolder('bench', titleOf(contender));
  const stop = watchChildren();
  const { run } = await runCommand(contender.job, folder, output.path, timeLimit(contender)).catch((error) => {
    stop();
    throw error;
  });
  return { run, steps: run.steps?.at(-1), wallSeconds: run.seconds, ...stop() };
}

function timeLimit({ timeout }: Contender): AbortSignal {
  const clock = new AbortController();
  setTimeout(() => clock.abort(`timed out after ${timeout} s`), 1000 * timeout).unref();
  return clock.signal;
}
