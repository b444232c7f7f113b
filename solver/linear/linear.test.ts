import fc from 'fast-check';
import { expect, test } from 'vitest';
import { between, expectClose } from '../../testing/helpers.js';
import { solveBlock } from './block.js';
import { solveCholesky } from './cholesky.js';

const numbers = (length) => fc.array(between(-1, 1), { minLength: length, maxLength: length });
const rows = (a) => [0, 4, 8, 12].map((start) => [...a.slice(start, start + 4)]);
const times = (matrix, x) => matrix.map((row) => row.reduce((sum, value, k) => sum + value * x[k], 0));

test('a block is solved, even with zeros on its diagonal', () => {
  fc.assert(
    fc.property(numbers(16), numbers(4), (entries, x) => {
      const a = Float64Array.from(entries, (value, k) =>
        k % 5 === 0 ? 0 : value + ([1, 6, 11, 12].includes(k) ? 4 : 0),
      );
      const found = new Float64Array(4);
      solveBlock(a, Float64Array.from(times(rows(a), x)), found);
      expectClose(found, x, 1e-12);
    }),
  );
});

test('a singular block gives no finite step', () => {
  const x = new Float64Array(4);
  solveBlock(new Float64Array(16).fill(1), Float64Array.of(1, 2, 3, 4), x);
  expect(x.some(Number.isFinite)).toBe(false);
});

test('a positive definite system is solved', () => {
  fc.assert(
    fc.property(numbers(16), numbers(4), (entries, x) => {
      const matrix = rows(entries).map((row, i) =>
        times(rows(entries), row).map((value, j) => value + (i === j ? 0.1 : 0)),
      );
      expectClose(solveCholesky(matrix, times(matrix, x)), x, 1e-11);
    }),
  );
});
