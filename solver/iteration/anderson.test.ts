import { expect, test } from 'vitest';
import { expectClose } from '../../testing/helpers.js';
import { andersonMixing } from './anderson.js';

const solution = [1, 0.5, 0.2, 1];
const factors = [-1.2, 1.1, 0.5, 0.9];
const repelling = {
  residual: (q) => q,
  step(q) {
    for (let k = 0; k < 4; k++) q[k] = solution[k] + factors[k] * (q[k] - solution[k]);
  },
};

function iterate(mixing) {
  const q = Float64Array.from(solution, (value) => value + 0.01);
  const iteration = andersonMixing(repelling, { mixing });
  for (let k = 0; k < 25; k++) iteration.step(q);
  return q;
}

test('mixing reaches a fixed point that repels the plain iteration, and stays there', () => {
  expect(Math.abs(iterate(0)[0] - solution[0])).toBeGreaterThan(0.5);
  expectClose(iterate(6), solution, 1e-10);
});
