/** What a task of an array runs on its node. Its argument is the folder of its `Batch`. */

import type { WorkerRequest } from '../../execute/executor.js';
import { taskFile } from '../../execute/slurm/batch.js';
import { WorkerProcess } from '../../execute/worker-process.js';
import { causeOf } from '../../support/errors.js';
import { readSealed, writeSealed } from '../../support/sealed.js';

async function runTask(folder: string, index: string): Promise<void> {
  const worker = new WorkerProcess();
  try {
    const file = taskFile(folder, index, 'order');
    const order = readSealed<WorkerRequest>(file);
    if (!order) throw new Error(`${file}: cannot read it; the nodes must share this folder`);
    writeSealed(taskFile(folder, index, 'product'), await worker.run(order));
  } catch (error) {
    process.stderr.write(`${causeOf(error)}\n`);
    process.exitCode = 1;
  } finally {
    await worker.end();
  }
}

const [folder, index = process.env.SLURM_ARRAY_TASK_ID as string] = process.argv.slice(2);
export const finished = runTask(folder, index);
