/** The process of a `WorkerProcess`. It ends with its parent, whose id is its argument, however that ends. */

import { setFlagsFromString } from 'node:v8';
import type { WorkerRequest } from '../../execute/executor.js';
import type { WorkerMessage } from '../../execute/worker.js';
import { answerRequest } from '../../execute/worker.js';
import '../built-ins.js';

// Over many small jobs, Node 20 spends nearly half its time on optimising code that each job runs only briefly. With six times
// its usual budget it waits for the code that is hot. Later versions have no such flag.
if (process.versions.node.startsWith('20.')) setFlagsFromString('--interrupt-budget=400000');

function send(message: WorkerMessage): void {
  // A busy process hears of no disconnection.
  if (message.type === 'step' && process.ppid !== Number(process.argv[2])) process.exit(1);
  process.send?.(message, () => undefined);
}

process.on('message', (request: WorkerRequest) => answerRequest(request, send));
process.on('disconnect', () => process.exit(1));
