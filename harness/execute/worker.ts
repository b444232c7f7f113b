/** What a `WorkerProcess` does with a request. */

import { join } from 'node:path';
import { MeshError } from '../../solver/index.js';
import { runJob } from '../adapters/adapters.js';
import { lastBytes } from '../formats/log.js';
import type { JobOutput } from '../model/job.js';
import { failure, LOG } from '../model/job.js';
import type { StepReport } from '../model/progress.js';
import { withPluginsOf } from '../plugins/scope.js';
import { PluginError } from '../plugins/site.js';
import { causeOf, InputError } from '../support/errors.js';
import { emptyFolder } from '../support/files.js';
import { withTimeLimit } from '../support/time-limit.js';
import type { WorkerRequest } from './executor.js';
import { mark } from './job-folder.js';

export type WorkerMessage =
  | { readonly type: 'step'; readonly step: StepReport }
  | { readonly type: 'command'; readonly pid?: number }
  | { readonly type: 'output'; readonly output: JobOutput }
  /** No job can go on, as when the disk is full. */
  | { readonly type: 'fault'; readonly message: string };

const REPORT_INTERVAL_MS = 200;
const KEPT_LOG_BYTES = 1e6;

/** Sends the signs of life of a job, and at last its output or a fault. */
export async function answerRequest(request: WorkerRequest, send: (message: WorkerMessage) => void): Promise<void> {
  try {
    send({ type: 'output', output: await withPluginsOf(request.job, () => runRequest(request, send)) });
  } catch (error) {
    const isExplained = error instanceof MeshError || error instanceof PluginError;
    if (error instanceof InputError && !isExplained) send({ type: 'fault', message: error.message });
    else send({ type: 'output', output: failure(`${isExplained ? '' : 'crashed: '}${causeOf(error)}`) });
  }
}

async function runRequest(request: WorkerRequest, send: (message: WorkerMessage) => void): Promise<JobOutput> {
  const { job, withField: withMesh, threads, folder, timeout, key, variables = {} } = request;
  for (const [name, value] of Object.entries(variables)) {
    if (value === undefined) delete process.env[name];
    else process.env[name] = value;
  }
  if (folder) emptyFolder(folder);
  let reported = performance.now();
  const onStep = (step: StepReport): void => {
    if (performance.now() - reported < REPORT_INTERVAL_MS) return;
    reported = performance.now();
    send({ type: 'step', step });
  };
  const onProcess = (pid?: number): void => send({ type: 'command', pid });
  const output = await withTimeLimit(timeout, (signal) =>
    runJob(job, { withMesh, withBreakdown: true, threads, folder, signal, onStep, onProcess }),
  );
  if (!folder) return output;
  mark(folder, key);
  return { ...output, log: lastBytes(join(folder, LOG), KEPT_LOG_BYTES) };
}
