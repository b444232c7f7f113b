import { expect, test } from 'vitest';
import { solve } from '../../../index.js';
import { timeless } from '../../../testing/helpers.js';
import { flowChoice } from '../../problem/cases.js';
import { builtinJob, estimateJob } from './job.js';

test('only a large 3D run takes threads', () => {
  const threads = (name, level) => Math.min(8, estimateJob(builtinJob(flowChoice(name), { level })).threads);
  expect([threads('naca0012', 6), ...[0, 1, 2].map((level) => threads('onera-m6', level))]).toEqual([1, 1, 2, 8]);
});

test.each([
  ['rk-implicit', 1, { startCycles: 1 }],
  ['fast-central', 6, {}],
])(
  'a viscous wing by %s gives the same results on two threads as on one, to the last bit',
  (method, maxSteps, settings) => {
    const options = { case: 'onera-m6', level: 1, method, maxSteps, settings };
    const [one, two] = [1, 2].map((threads) => timeless(solve({ ...options, threads })));
    expect(one.residuals).toHaveLength(maxSteps + 2);
    expect(two).toEqual(one);
  },
);
