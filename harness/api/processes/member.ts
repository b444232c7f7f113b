/** A further thread of one run of the built-in solver. */
import { serveAsMember } from '../../adapters/builtin/threads.js';
import { withPluginsOf } from '../../plugins/scope.js';
import '../built-ins.js';
import { workerData } from 'node:worker_threads';

withPluginsOf(workerData.job, () => serveAsMember(workerData));
