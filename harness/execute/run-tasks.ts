import { join } from 'node:path';
import { adapterOf, runJob } from '../adapters/adapters.js';
import type { JobOutput } from '../model/job.js';
import type { Report } from '../model/progress.js';
import { InputError } from '../support/errors.js';
import { BENCH_PREFIX, type OutputFolder } from '../support/output-folder.js';
import type { Cache } from './cache.js';
import type { Executor } from './executor.js';
import type { Fingerprints } from './fingerprints.js';
import { isMarked, settle } from './job-folder.js';
import type { Task } from './tasks.js';

export interface TaskRunner {
  readonly executor: Executor;
  readonly cache: Cache;
  readonly fingerprints: Fingerprints;
  /** Drop what the cache has of these tasks. */
  readonly fresh: boolean;
  /** The results will claim to be of the files as they were at the start, so a change to one is an error. */
  readonly vouching: boolean;
  readonly output: OutputFolder;
  readonly report: Report;
}

/** Clears the output, takes what the cache has, and has the rest run. Each result is stored as soon as it is there. */
export async function runTasks(all: readonly Task[], runner: TaskRunner): Promise<Map<Task, JobOutput>> {
  const { executor, cache, fingerprints, fresh, vouching, output, report } = runner;
  const results = new Map<Task, JobOutput>();
  for (const task of all) if (adapterOf(task.job).instant) results.set(task, await runJob(task.job));
  const tasks = all.filter((task) => !results.has(task));
  // An entry that is in doubt must not come back if its job now fails, or the call is killed.
  if (fresh) for (const { key } of tasks) cache.drop(key);
  const kept = new Set(tasks.filter(({ name, key }) => isMarked(join(output.path, name), key)).map(({ name }) => name));
  output.clear((name) => name.startsWith(BENCH_PREFIX) || kept.has(name));

  let done = 0;
  function deliver(task: Task, result: JobOutput, folder?: string): void {
    const { name, key, title } = task;
    results.set(task, name ? settle(output, name, key, result, folder) : result);
    const { status, seconds = 0 } = result.run;
    report({
      event: 'end',
      job: title,
      status,
      seconds,
      cached: folder === undefined,
      done: ++done,
      total: tasks.length,
    });
  }

  const changed = new Set<string>();
  function finish(task: Task, result: JobOutput, folder: string): void {
    const { job } = task;
    const { complete } = fingerprints.inputs(job);
    const file = complete || vouching ? fingerprints.changed(job) : undefined;
    if (file !== undefined && vouching)
      throw new InputError(`${file} changed during the run, so this shard would not fit the others`);
    if (complete && file === undefined && !fingerprints.mentionedChanged(job)) cache.put(task, result);
    if (file !== undefined && !changed.has(file)) {
      changed.add(file);
      report({ event: 'warning', message: `${file} changed during the run, so the jobs that use it are not cached` });
    }
    deliver(task, result, folder);
  }

  const missing = tasks.filter((task) => {
    const result = task.reusable ? cache.get(task) : undefined;
    if (result) deliver(task, result);
    return !result;
  });
  report({ event: 'queue', jobs: missing.map(({ title, cost }) => ({ job: title, cost })) });
  await executor(missing, { output, report, finish });
  cache.prune();
  return results;
}
