import type { MessagePort } from 'node:worker_threads';
import type { CaseJob, Product } from './job.js';
import { runCase } from './run-case.js';

export interface Order {
  readonly job: CaseJob;
  readonly withField: boolean;
  /** Receives a `StepReport` now and then. */
  readonly port: MessagePort;
}

const REPORT_INTERVAL_MS = 200;

export default function work({ job, withField, port }: Order): Product {
  let reported = performance.now();
  const { run, field } = runCase(job, withField, (step) => {
    if (performance.now() - reported < REPORT_INTERVAL_MS) return;
    reported = performance.now();
    port.postMessage(step);
  });
  return { run, field };
}
