import { resolve } from 'node:path';
import { token } from '../digest.js';
import { availableMemory, memoryNeeded } from './case-job.js';
import { type Assignment, type Executor, orderOf } from './executor.js';
import { attemptName } from './job-folder.js';
import { WorkerProcess } from './worker-process.js';

/** Runs assignments on this machine, in their order, `jobs` at a time. */
export function localExecutor(jobs: number): Executor {
  return async (assignments, { output, report, finish }) => {
    const attempt = token();
    const waiting = assignments.toReversed();
    const workers = Array.from({ length: Math.min(jobs, mostAtOnce(assignments)) }, () => new WorkerProcess());
    let over = false;
    async function lane(worker: WorkerProcess): Promise<void> {
      for (let next = waiting.pop(); next; next = waiting.pop()) {
        const { job, name, title } = next;
        const folder = job.type === 'command' ? resolve(output.claim(attemptName(name, attempt))) : '';
        report({ event: 'start', job: title });
        const product = await worker.run(orderOf(next, folder), (step) =>
          report({ event: 'step', job: title, ...step }),
        );
        if (over) return;
        finish(next, product, folder);
      }
    }
    try {
      await Promise.all(workers.map(lane));
    } finally {
      over = true;
      await Promise.all(workers.map((worker) => worker.end()));
    }
  };
}

/** How many jobs fit in memory together, even if they are the largest. */
function mostAtOnce(assignments: readonly Assignment[]): number {
  const needs = assignments.map(({ job }) => (job.type === 'case' ? memoryNeeded(job) : 0)).sort((a, b) => b - a);
  let free = availableMemory();
  const over = needs.findIndex((need) => {
    free -= need;
    return free < 0;
  });
  return over < 0 ? assignments.length : Math.max(1, over);
}
