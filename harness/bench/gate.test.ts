import fc from 'fast-check';
import { expect, test } from 'vitest';
import { between } from '../../testing/helpers.js';
import { spread, studentQuantile, testRatios } from '../analysis/timing.js';
import { gate, MOST_TRIALS } from './gate.js';

test.each([
  [0.025, 1, 12.706],
  [0.025, 2, 4.303],
  [0.025, 10, 2.228],
  [0.001, 5, 5.893],
  [0.001, 9, 4.297],
  [0.001, 30, 3.385],
])("Student's t for a tail of %d and %i degrees of freedom is the tabulated %d", (tail, freedom, t) => {
  expect(studentQuantile(tail, freedom)).toBeCloseTo(t, 3);
});

test('a spread is the median and the quartiles', () => {
  expect(spread([50, 1, 3, 2, 4])).toEqual({ median: 3, low: 2, high: 4, samples: 5 });
  expect(spread([2, 1])).toEqual({ median: 1.5, low: 1.25, high: 1.75, samples: 2 });
});

test('swapping the builds inverts the ratio and its interval, and no pass leaves the limit inside it', () => {
  fc.assert(
    fc.property(fc.array(between(0.8, 1.4), { minLength: 2, maxLength: 60 }), (ratios) => {
      const [forth, back] = [ratios, ratios.map((ratio) => 1 / ratio)].map((list) => testRatios(list, 1.2));
      expect(forth.ratio * back.ratio).toBeCloseTo(1, 12);
      expect(forth.low * back.high).toBeCloseTo(1, 9);
      expect(forth.status === 'pass' && forth.high >= 1.2).toBe(false);
      expect(forth.status === 'slower' && forth.low <= 1).toBe(false);
    }),
  );
});

/** A machine whose speed drifts by a third, with noise on each timing and now and then a hiccup. */
function machine(seed, slowdown, noise) {
  let [state, calls] = [seed, 0];
  const random = () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
  const time = (build) => {
    const normal = Math.sqrt(-2 * Math.log(random())) * Math.cos(2 * Math.PI * random());
    const drift = 1 + 0.3 * Math.sin(seed + calls++ / 15);
    return (build === 'this' ? slowdown : 1) * drift * Math.exp(noise * normal) * (random() < 0.03 ? 1.5 : 1);
  };
  return async (thisFirst) => (thisFirst ? time('this') / time('other') : (1 / time('other')) * time('this'));
}

async function verdicts(slowdown, noise) {
  const found = { pass: 0, slower: 0, undecided: 0 };
  for (let run = 1; run <= 500; run++) found[(await gate(machine(104729 * run, slowdown, noise), 1.2)).status]++;
  return found;
}

test('on a simulated noisy machine, 99% of equal builds pass and 99% of those a fifth slower fail', async () => {
  expect((await verdicts(1, 0.08)).pass).toBeGreaterThanOrEqual(495);
  expect((await verdicts(1.2, 0.08)).slower).toBeGreaterThanOrEqual(495);
  expect((await verdicts(0.7, 0.08)).pass).toBe(500);
});

test('noise that hides the answer is not a pass', async () => {
  const found = await verdicts(1.2, 1);
  expect(found.pass).toBeLessThanOrEqual(5);
  expect(found.undecided).toBeGreaterThan(400);
  expect(await gate(machine(7, 1, 3), 1.2)).toMatchObject({ status: 'undecided', trials: MOST_TRIALS });
});

test('each build goes first in turn, and a run that fails ends the gate', async () => {
  const order = [];
  const verdict = await gate(async (thisFirst) => (order.push(thisFirst) < 3 ? 1 : 'diverged'), 1.2);
  expect(order).toEqual([false, true, false]);
  expect(verdict).toEqual({ status: 'failed', trials: 2, message: 'diverged' });
});
