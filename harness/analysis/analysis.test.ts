import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { between, expectClose } from '../../testing/helpers.js';
import { iterativeError } from './iterative-error.js';
import { leastSquares } from './least-squares.js';
import { norms } from './norms.js';
import { observedOrder } from './order.js';
import { convergenceRate, rateGrowth, trend } from './rate.js';
import { richardson } from './richardson.js';

/** From values that run fine to coarse, as papers list them. */
const series = (values, h = values.map((_, k) => 2 ** k)) => values.map((value, k) => ({ h: h[k], value })).reverse();
const sampled = (f, h) => series(h.map(f), h);
const grids = (length) =>
  fc
    .array(between(1.1, 3), { minLength: length, maxLength: length })
    .map((ratios) => ratios.map((_, k) => ratios.slice(0, k + 1).reduce((a, b) => a * b, 0.1)));
const anyValues = (minLength) =>
  fc.array(fc.oneof(fc.integer({ min: -2, max: 2 }), fc.double({ min: -1e100, max: 1e100, noNaN: true })), {
    minLength,
    maxLength: 6,
  });

describe('Richardson extrapolation', () => {
  test('recovers the order and limit of a power law at any ratios', () => {
    fc.assert(
      fc.property(grids(3), between(0.3, 4), between(-5, 5), fc.constantFrom(-1, 2), (h, p, limit, a) => {
        const found = richardson(sampled((x) => limit + a * x ** p, h));
        expect(found.kind).toBe('monotone');
        expectClose([found.order, found.extrapolated, found.band], [p, limit, 1.25 * Math.abs(a) * h[0] ** p], 1e-7);
      }),
    );
  });

  test.each([
    [[1, 1.04, 1.05], 'divergent'],
    [[1, 2, 3], 'divergent'],
    [[1, 1.1, 1.1], 'divergent'],
    [[1, 1, 1.1], 'flat'],
    [[0, 0, 0], 'flat'],
    [[1, 1 + 2e-16, 1 + 9e-16], 'flat'],
    [[1, 2, 1], 'oscillatory'],
  ])('names %j as %s, and gives it no figures', (values, kind) => {
    expect(richardson(series(values))).toEqual({ kind });
  });

  test('gives a band but no GCI for a finest value of 0', () => {
    expect(richardson(series([0, 0.003, 0.015]))).toEqual({
      kind: 'monotone',
      order: expect.closeTo(2, 10),
      extrapolated: expect.closeTo(-0.001, 12),
      band: expect.closeTo(0.00125, 12),
    });
  });

  test('takes the formal order and a safety factor of 3 on two grids', () => {
    expect(richardson(series([2, 5]), 2)).toEqual({ kind: 'monotone', extrapolated: 1, band: 3, gci: 1.5 });
  });

  test('never gives a figure that is not finite', () => {
    fc.assert(
      fc.property(anyValues(3), (values) => {
        const { kind, ...figures } = richardson(series(values));
        expect(Object.values(figures).every(Number.isFinite)).toBe(true);
      }),
    );
  });
});

describe('the least-squares uncertainty', () => {
  test('is 1.25 times the error of a power law of order 0.5 to 2', () => {
    fc.assert(
      fc.property(grids(5), between(0.55, 1.95), between(-5, 5), (h, p, limit) => {
        const { uncertainty, extrapolated, order } = leastSquares(sampled((x) => limit - x ** p, h));
        expectClose([uncertainty, extrapolated, order], [1.25 * h[0] ** p, limit, p], 1e-7);
      }),
      { numRuns: 30 },
    );
  });

  test('falls back on h² with a factor of 3 above second order', () => {
    // φ = h³ on h = 1…4. The fit weighted by 1/h is the better one; solved by hand in fractions.
    const w = [12, 6, 4, 3].map((k) => k / 25);
    const mean = (f) => w.reduce((sum, weight, k) => sum + weight * f(k + 1), 0);
    const a =
      (mean((h) => h ** 5) - mean((h) => h ** 2) * mean((h) => h ** 3)) /
      (mean((h) => h ** 4) - mean((h) => h ** 2) ** 2);
    const limit = mean((h) => h ** 3) - a * mean((h) => h ** 2);
    const sigma = Math.sqrt(2 * mean((h) => (h ** 3 - limit - a * h * h) ** 2));
    const found = leastSquares(sampled((h) => h ** 3, [1, 2, 3, 4]));
    expectClose(
      [found.order, found.extrapolated, found.uncertainty],
      [3, limit, 3 * a + sigma + Math.abs(1 - limit - a)],
      1e-7,
    );
  });

  test('uses both terms when the order is low', () => {
    const found = leastSquares(sampled((h) => 1 + h - 0.09 * h * h, [1, 2, 4, 8]));
    expectClose([found.extrapolated, found.uncertainty], [1, 3 * 0.91], 1e-9);
  });

  test('exceeds the range of data that only scatter', () => {
    expect(leastSquares(series([1, 1.1, 1, 1.1, 1])).uncertainty).toBeGreaterThan(0.1);
  });

  test('does not exist for a range that overflows', () => {
    expect(leastSquares(series([1e308, -1e308, 1e308, -1e308]))).toBeUndefined();
  });

  test('is finite for any data', () => {
    fc.assert(
      fc.property(anyValues(4), (values) => {
        expect(Object.values(leastSquares(series(values))).every(Number.isFinite)).toBe(true);
      }),
      { numRuns: 60 },
    );
  });
});

describe('the observed order', () => {
  test('is the power of the error, on every pair', () => {
    fc.assert(
      fc.property(grids(4), between(0.2, 5), (h, p) => {
        const { order, pairs } = observedOrder(
          sampled((x) => -(x ** p), h),
          1e-12,
        );
        expectClose([order, ...pairs], [p, p, p, p], 1e-10);
      }),
    );
  });

  test.each([
    [[3e-15, 0, 1e-16], 'exact'],
    [[0.1, 0.1, 0.1], 'flat'],
    [[0.2, 0.1, 0.4], 'diverging'],
    [[1e-3, 0, 0], 'diverging'],
    [[-0.01, 0.1, 0.4], 'oscillating'],
    [[0, 0.1, 0.4], 'abrupt'],
    [[0, 0, 0.4], 'abrupt'],
    [[0, 9e-11, 0], 'abrupt'],
    [[1e-14, 1e-11, 1e-8], 'converging'],
  ])('of %j is %s', (values, kind) => {
    expect(observedOrder(series(values), 1e-12).kind).toBe(kind);
  });
});

test('norms are weighted means, and do not hide a NaN', () => {
  expect(norms([-2, 1], [1, 3])).toEqual({ L1: 1.25, L2: Math.sqrt(1.75), Max: 2 });
  expect(Object.values(norms([1, Number.NaN, 2], [1, 1, 1]))).toEqual([Number.NaN, Number.NaN, Number.NaN]);
});

describe('the convergence rate', () => {
  test('of a geometric history is its factor', () => {
    fc.assert(
      fc.property(between(0.01, 0.8), (factor) => {
        const rate = convergenceRate({ residuals: Array.from({ length: 120 }, (_, k) => 7 * factor ** k) }, 10);
        expectClose(
          [rate.mean, rate.asymptotic, rate.steps],
          [factor, factor, Math.ceil(-10 / Math.log10(factor))],
          1e-12,
        );
      }),
    );
  });

  test('tells a fast start from a slow tail', () => {
    const rate = convergenceRate({ residuals: [1, 1e-2, 1e-4, 0.9e-4, 0.81e-4] });
    expectClose([rate.mean, rate.asymptotic], [0.81e-4 ** 0.25, 0.9], 1e-14);
  });

  test('does not exist without a step or without the fall', () => {
    expect([
      convergenceRate({ residuals: [1] }),
      convergenceRate({ residuals: [1, 0.1] }, 2),
      convergenceRate({ residuals: [0, 0] }),
    ]).toEqual([undefined, undefined, undefined]);
  });

  test('grows by 2 when each halving of h doubles the steps', () => {
    expect(rateGrowth({ h: 4, mean: 0.5 }, { h: 1, mean: 0.5 ** 0.25 })).toBeCloseTo(2, 12);
  });
});

test('the iterative error is never below the true one when the error follows the residual', () => {
  fc.assert(
    fc.property(between(0.01, 0.9), fc.constantFrom(1, -1), (factor, sign) => {
      const steps = Math.ceil(-4 / Math.log10(factor));
      const snapshots = Array.from({ length: steps + 1 }, (_, k) => ({
        residual: factor ** k,
        value: 3 + (sign * factor) ** k,
      }));
      expect(iterativeError(snapshots) / factor ** steps).toBeGreaterThan(5);
      expect(iterativeError(snapshots) / factor ** steps).toBeLessThan(12);
    }),
  );
  expect(
    iterativeError([
      { residual: 1, value: 1 },
      { residual: 0.5, value: 1 },
    ]),
  ).toBeUndefined();
});

test.each([
  ['converging', (k) => 0.9 ** k],
  ['converging', (k) => 0.9999 ** k],
  ['converging', (k) => 0.9 ** k * (2 + Math.sin(k))],
  ['converging', (k) => (k < 20 ? 2 ** k : 2 ** 20 * 0.95 ** (k - 20))],
  ['stalled', () => 0.3],
  ['stalled', (k) => 1e-4 + 0.8 ** k],
  ['stalled', (k) => 1e-4 * (2 + Math.sin(k * k)) + 0.8 ** k],
  ['stalled', (k) => 1e-4 * (1 + 1 / (k + 1)) + 0.5 ** k],
  ['diverging', (k) => 1.01 ** k],
  ['diverging', (k) => (k < 197 ? 0.9 ** k : 1e3 ** (k - 199))],
  ['diverging', (k) => 0.8 ** k + 1e-12 * 1.1 ** k],
  ['diverging', (k) => Math.min(1e6, 2 ** k)],
])('the trend is %s for %s', (expected, residual) => {
  expect(trend({ residuals: Array.from({ length: 200 }, (_, k) => residual(k)) })).toBe(expected);
});
