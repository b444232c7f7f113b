import type { GateVerdict } from '../../references/bench.js';
import { type RatioTest, testRatios } from '../analysis/timing.js';
import { show } from '../words.js';

/** One timing of this build or of the other, in seconds, or why there is none. */
export type Stopwatch = (build: 'this' | 'other') => Promise<number | string>;

const LEAST_PAIRS = 6;
export const MOST_PAIRS = 60;

/** Times the builds in pairs, each first in turn, until the test of their ratio decides. `limit` is a factor, such as 1.2. */
export async function gate(time: Stopwatch, limit: number): Promise<Omit<GateVerdict, 'study' | 'method' | 'level'>> {
  const ratios: number[] = [];
  for (;;) {
    const seconds = { this: 0, other: 0 };
    for (const build of ratios.length % 2 === 0 ? (['other', 'this'] as const) : (['this', 'other'] as const)) {
      const taken = await time(build);
      if (typeof taken === 'string') {
        return {
          status: 'failed',
          pairs: ratios.length,
          message: `${build === 'this' ? 'this' : 'the other'} build: ${taken}`,
        };
      }
      seconds[build] = taken;
    }
    const pairs = ratios.push(seconds.this / seconds.other);
    if (pairs < LEAST_PAIRS || pairs % 2 === 1) continue;
    const test = testRatios(ratios, limit);
    if (test.status !== 'undecided' || pairs >= MOST_PAIRS) return { ...test, pairs, message: describe(test, pairs) };
  }
}

function describe({ status, ratio, low, high }: RatioTest, pairs: number): string {
  const found = `${ratio.toFixed(2)} times the other build's time (${show(low, 3)} to ${show(high, 3)}, ${pairs} pairs)`;
  return status === 'undecided' ? `${found}; the machine is too noisy to tell` : found;
}
