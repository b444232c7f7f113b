/** Repeated timings of several runs. */

import type { Spread } from '../../references/bench.js';
import { spread } from '../analysis/timing.js';
import type { Contender } from './contenders.js';
import { failureOf, type Trial, titleOf } from './sample.js';

export type Tell = (line: string) => void;

export interface Stopwatch {
  readonly rounds: number;
  sample(contender: Contender): Promise<Trial>;
  readonly tell: Tell;
}

/** Times each contender once in each round, so that a drift in the machine's speed falls on all alike. */
export async function inRounds(
  contenders: readonly Contender[],
  { rounds, sample, tell }: Stopwatch,
  success = 'converged',
): Promise<Trial[][]> {
  const samples = contenders.map((): Trial[] => []);
  for (let round = 1; round <= rounds; round++) {
    for (const [k, contender] of contenders.entries()) {
      if (samples[k].some(failureOf)) continue;
      const trial = await sample(contender);
      samples[k].push(trial);
      const time = trial.wallSeconds === undefined ? '' : `, ${trial.wallSeconds.toFixed(1)} s`;
      tell(`[${round}/${rounds}] ${titleOf(contender)}: ${failureOf(trial) ? 'failed' : success}${time}`);
    }
  }
  return samples;
}

/** Nothing, unless every sample has the figure. */
export function spreadOf(values: readonly (number | undefined)[]): Spread | undefined {
  return values.every(Number.isFinite) ? spread(values as number[]) : undefined;
}
