import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { type Static, Type } from '@sinclair/typebox';
import type { Benchmark } from '../../references/bench.js';
import { closed, Text } from '../../references/parts.js';
import { Level } from '../adapters/study-keys.js';
import { environment } from '../support/environment.js';
import { InputError } from '../support/errors.js';
import { validOptions } from '../support/options.js';
import { BENCH_PREFIX, type OutputFolder } from '../support/output-folder.js';
import { gateAll } from './against.js';
import { contenders, missingProgram } from './contenders.js';
import { withoutOverrun } from './overrun.js';
import type { Tell } from './rounds.js';
import { libraryEntry, sampleRun } from './sample.js';
import { timeSolves } from './solves.js';
import { timesWithin } from './within.js';

export const BENCH_DEFAULTS = { rounds: 3, slowdown: 20 } as const;

const BenchOptions = closed({
  levels: Type.Optional(Type.Array(Level, { minItems: 1, uniqueItems: true })),
  only: Type.Optional(Type.Array(Text)),
  rounds: Type.Optional(Type.Integer({ minimum: 1, maximum: 1000 })),
  kernels: Type.Optional(Type.Boolean()),
  against: Type.Optional(Text),
  slowdown: Type.Optional(Type.Number({ minimum: 1, maximum: 1000 })),
  out: Text,
});
export type BenchOptions = Static<typeof BenchOptions>;

/** With `against` it gates this build's speed. Else it times the studies named, or the kernels, or with neither, all. */
export async function bench(
  names: readonly string[],
  given: BenchOptions,
  output: OutputFolder,
  tell: Tell,
): Promise<Benchmark> {
  const options = validOptions(BenchOptions, given);
  // Even if an input proves wrong, no earlier pass may be left.
  output.clear((name) => !name.startsWith(BENCH_PREFIX));
  const { against, kernels, rounds = BENCH_DEFAULTS.rounds, slowdown = BENCH_DEFAULTS.slowdown } = options;
  const kernelsAlone = kernels && names.length === 0;
  refuseIdle(
    options,
    against === undefined ? ['slowdown'] : ['rounds', 'kernels'],
    `${against ? 'with' : 'without'} --against`,
  );
  refuseIdle(options, kernelsAlone ? ['levels', 'only'] : [], 'for the kernels');
  if (against !== undefined && !existsSync(libraryEntry(against))) {
    throw new InputError(
      `${against}: there is no dist/index.js; give a built checkout or an installed package of eulerbench`,
    );
  }
  const chosen = kernelsAlone ? [] : contenders(names, options, (message) => tell(`warning: ${message}`));
  const runnable = chosen.filter((contender) => (against ? contender.options : !missingProgram(contender)));
  const skipped = against ? [] : [...new Set(chosen.flatMap((contender) => missingProgram(contender) ?? []))];
  if ((runnable.length === 0 && !kernelsAlone) || (options.only && runnable.length < chosen.length)) {
    throw new InputError(
      against ? '--against times only the built-in solver' : `${skipped.join(', ')}: not found on the PATH`,
    );
  }
  for (const program of skipped) tell(`warning: ${program} is not on the PATH, so it is left out`);

  const none = { environment: environment(), kernels: [], solves: [], within: [], gate: [], skipped };
  if (against) {
    const verdicts = await gateAll(runnable, resolve(against), 1 + slowdown / 100, output, tell);
    return { ...none, gate: verdicts, passed: verdicts.every(({ status }) => status === 'pass') };
  }
  const withKernels = kernels || names.length === 0;
  if (withKernels) tell('Timing the kernels');
  // Loaded here, so that no other command waits for tinybench.
  const kernelTimes = withKernels ? (await import('./kernels.js')).timeKernels(rounds) : [];
  const sample = withoutOverrun((contender) => sampleRun(contender, output));
  const solves = await timeSolves(runnable, { rounds, sample, tell });
  return {
    ...none,
    kernels: kernelTimes,
    solves,
    within: timesWithin(solves),
    passed: solves.every(({ failure }) => !failure),
  };
}

function refuseIdle(options: BenchOptions, keys: readonly (keyof BenchOptions)[], why: string): void {
  const idle = keys.find((key) => key in options);
  if (idle) throw new InputError(`--${idle} has no meaning ${why}`);
}
