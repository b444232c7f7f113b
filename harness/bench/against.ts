/** Putting each run through the speed gate, against another build. */

import type { GateVerdict } from '../../references/bench.js';
import { builtinJob } from '../adapters/builtin/job.js';
import type { OutputFolder } from '../support/output-folder.js';
import type { Contender } from './contenders.js';
import { gate } from './gate.js';
import type { Tell } from './rounds.js';
import { sampleRatio, titleOf } from './sample.js';

const LACKS_METHOD = /^the other build: failed: InputError: method: unknown name/;

export async function gateAll(
  all: readonly Contender[],
  other: string,
  limit: number,
  output: OutputFolder,
  tell: Tell,
): Promise<GateVerdict[]> {
  const verdictOn = (contender: Contender): ReturnType<typeof gate> =>
    gate((thisFirst) => sampleRatio(contender, output, other, thisFirst), limit);
  const verdicts: GateVerdict[] = [];
  for (const contender of all) {
    const { study, method, level } = contender;
    tell(`[${verdicts.length + 1}/${all.length}] ${titleOf(contender)}`);
    let verdict = await verdictOn(contender);
    const unnamed = LACKS_METHOD.test(verdict.message) && asDefault(contender);
    if (unnamed) {
      verdict = await verdictOn(unnamed);
      verdict = {
        ...verdict,
        message: `${verdict.message}; the other build lacks this method, and ran its own default`,
      };
    }
    verdicts.push({ study, method, level, limit, ...verdict });
  }
  return verdicts;
}

/** The contender with its method left out, if that method is the default for its flow and has no settings. */
function asDefault(contender: Contender): Contender | undefined {
  const { flow, level } = contender.job;
  const { method, settings, ...options } = contender.options as { method?: string; settings?: object };
  return flow && !settings && method === builtinJob(flow, { level }).solver.method
    ? { ...contender, options }
    : undefined;
}
