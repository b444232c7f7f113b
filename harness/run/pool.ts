import { join } from 'node:path';
import { MessageChannel } from 'node:worker_threads';
import { Piscina } from 'piscina';
import { causeOf, InputError } from '../errors.js';
import type { OutputFolder } from '../output.js';
import { runCommand } from '../outside/run.js';
import { packageRoot } from '../package.js';
import { availableMemory, memoryNeeded } from './case-job.js';
import { type CaseJob, failure, type Product } from './job.js';
import type { Task } from './plan.js';
import type { StepReport } from './run-case.js';
import { withTimeLimit } from './time-limit.js';
import type { Order } from './worker.js';

export type Progress =
  | { readonly event: 'plan'; readonly summary: string }
  | { readonly event: 'warning'; readonly message: string }
  | { readonly event: 'start'; readonly job: string }
  | ({ readonly event: 'step'; readonly job: string } & StepReport)
  | {
      readonly event: 'end';
      readonly job: string;
      readonly status: Product['run']['status'];
      readonly seconds: number;
      readonly done: number;
      readonly total: number;
    };

/** Runs tasks in their order, `jobs` at a time. A task that crashes or runs out of time fails alone. */
export async function runTasks(
  tasks: readonly Task[],
  jobs: number,
  output: OutputFolder,
  report: (progress: Progress) => void,
): Promise<Map<Task, Product>> {
  const products = new Map<Task, Product>();
  const threads = new Piscina<Order, Product>({
    filename: join(packageRoot, 'dist', 'worker.js'),
    minThreads: 0,
    maxThreads: jobs,
    idleTimeout: 60_000,
  });

  async function inWorker(job: CaseJob, { withField, title }: Task, signal: AbortSignal): Promise<Product> {
    const { port1, port2 } = new MessageChannel();
    port1.on('message', (step: StepReport) => report({ event: 'step', job: title, ...step }));
    try {
      return await threads.run({ job, withField, port: port2 }, { signal, transferList: [port2] as never });
    } finally {
      port1.close();
    }
  }

  async function run(task: Task): Promise<Product> {
    const { job, timeout } = task;
    if (job.type === 'data') return { run: job.run };
    return withTimeLimit(timeout, async (signal) => {
      try {
        if (job.type === 'case') return await inWorker(job, task, signal);
        return await runCommand(job, output.freshFolder('jobs', task.title), output.path, signal);
      } catch (error) {
        if (error instanceof InputError) throw error;
        return failure(signal.aborted ? signal.reason : `crashed: ${causeOf(error)}`);
      }
    });
  }

  const waiting = [...tasks];
  const total = tasks.filter(({ job }) => job.type !== 'data').length;
  let done = 0;
  async function lane(): Promise<void> {
    for (let task = waiting.shift(); task; task = waiting.shift()) {
      const tell = task.job.type === 'data' ? undefined : report;
      const started = performance.now();
      tell?.({ event: 'start', job: task.title });
      const product = await run(task);
      products.set(task, product);
      const seconds = (performance.now() - started) / 1000;
      tell?.({ event: 'end', job: task.title, status: product.run.status, seconds, done: ++done, total });
    }
  }
  try {
    await Promise.all(Array.from({ length: Math.min(jobs, mostAtOnce(tasks)) }, lane));
  } finally {
    waiting.length = 0;
    await threads.destroy();
  }
  return products;
}

/** How many tasks fit in memory together, even if they are the largest. */
function mostAtOnce(tasks: readonly Task[]): number {
  const needs = tasks.map(({ job }) => (job.type === 'case' ? memoryNeeded(job) : 0)).sort((a, b) => b - a);
  let free = availableMemory();
  const over = needs.findIndex((need) => {
    free -= need;
    return free < 0;
  });
  return over < 0 ? tasks.length : Math.max(1, over);
}
