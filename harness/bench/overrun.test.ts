import { expect, test } from 'vitest';
import { withoutOverrun } from './overrun.js';

/** The steps of a program that gains an order in each, and by itself takes two too many: in all its runs, and in those that count. */
async function stepsTaken(lastStep, tolerances) {
  const taken = [];
  const sample = withoutOverrun(async ({ job: { stopping } }) => {
    const needed = Math.round(-Math.log10(stopping.tolerance));
    const last = lastStep(stopping.maxSteps) ?? needed + 2;
    const steps = Array.from({ length: last + 1 }, (_, k) => k);
    const residuals = steps.map((k) => Number(`1e-${k}`));
    taken.push(last);
    return { run: { status: last < needed ? 'capped' : 'converged', steps, residuals }, steps: last };
  });
  const timed = [];
  for (const tolerance of tolerances) timed.push((await sample({ job: { stopping: { tolerance } } })).steps);
  return { taken, timed };
}

test.each([
  ['ends where it is told', (told) => told, { taken: [10, 8, 8, 3], timed: [8, 8, 3] }],
  ['does not listen', () => undefined, { taken: [10, 10, 10, 5], timed: [10, 10, 5] }],
  ['ends too soon', (told) => told && told - 1, { taken: [10, 7, 10, 5], timed: [10, 10, 5] }],
])('a program that %s is timed on a converged run', async (_, lastStep, expected) => {
  expect(await stepsTaken(lastStep, [1e-8, 1e-8, 1e-3])).toEqual(expected);
});
