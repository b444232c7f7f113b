import { methods } from '../../solver/methods/index.js';
import type { Study } from '../study/study.js';
import { cellCount } from './case-job.js';
import type { Job } from './job.js';

/** A job, and how to run it. */
export interface Task {
  readonly job: Job;
  /** Names it after the first study that needs it. */
  readonly title: string;
  readonly timeout: number;
  withField: boolean;
}

export interface Plan {
  /** Longest first, so that no worker is left with a long task at the end. */
  readonly tasks: readonly Task[];
  readonly taskOf: ReadonlyMap<Job, Task>;
}

/** Studies that ask for the same run of a built-in case share one task. */
export function plan(studies: readonly Study[]): Plan {
  const shared = new Map<string | Job, Task>();
  const taskOf = new Map<Job, Task>();
  for (const { about, series, timeout } of studies) {
    for (const { label, jobs } of series) {
      const pictured = picturedJob(jobs);
      for (const job of jobs) {
        const key =
          job.type === 'case' && typeof job.geometry === 'string'
            ? JSON.stringify([timeout, { ...job, settings: Object.entries(job.settings).sort() }])
            : job;
        const task = shared.get(key) ?? {
          job,
          title: `${about.name} ${label} level ${job.level}`,
          timeout,
          withField: false,
        };
        task.withField ||= job === pictured;
        shared.set(key, task);
        taskOf.set(job, task);
      }
    }
  }
  return { tasks: [...shared.values()].sort((a, b) => effort(b.job) - effort(a.job)), taskOf };
}

/** The cost of an outside solver is unknown, so it is taken to be large. */
function effort(job: Job): number {
  if (job.type === 'case') return methods[job.method].effort * cellCount(job.geometry, job.level);
  return job.type === 'command' ? 1e15 + job.level : 0;
}

/** A finer grid than this shows no more in a picture, and its field file would be huge. */
const MOST_PICTURED_CELLS = 300_000;

/** The job of a series whose flow field is kept. */
export function picturedJob(jobs: readonly Job[]): Job | undefined {
  return jobs.findLast((job) => job.type === 'case' && cellCount(job.geometry, job.level) <= MOST_PICTURED_CELLS);
}
