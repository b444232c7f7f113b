import fc from 'fast-check';
import { expect, test } from 'vitest';
import { between } from '../../testing/helpers.js';
import '../../vitest.js';

const h = [0.4, 0.2, 0.1];
const powerLaw = (p) => ({ h, errors: h.map((own) => own ** p) });
const falling = (factor, length = 30) => ({ residuals: Array.from({ length }, (_, k) => factor ** k) });

/** Whether a claim passes as it stands, and whether it passes under `.not`. */
function passes(received, matcher, ...args) {
  return [expect(received), expect(received).not].map((subject) => {
    try {
      subject[matcher](...args);
      return true;
    } catch {
      return false;
    }
  });
}

test('an order passes within a tenth of the expected one, or within the tolerance, and else its negation does', () => {
  fc.assert(
    fc.property(between(0.5, 4), between(-0.3, 0.3), (expected, off) => {
      const received = powerLaw(expected * (1 + off));
      fc.pre(Math.abs(Math.abs(off) - 0.1) > 1e-9);
      expect(passes(received, 'toConvergeAtOrder', expected)).toEqual([Math.abs(off) < 0.1, Math.abs(off) > 0.1]);
      expect(received).toConvergeAtOrder(expected, { tolerance: 0.31 * expected });
    }),
    { numRuns: 60 },
  );
});

test.each([
  ['toConvergeAtOrder', powerLaw(-2), 2],
  ['toConvergeAtOrder', powerLaw(0), 2],
  ['toConvergeAtOrder', { h, errors: [0.001, 0.04, 0.01] }, 2],
  ['toConvergeAtRate', falling(0.6), 0.5],
  ['toConvergeAtRate', falling(1.5), 0.9],
  ['toConvergeAtRate', { residuals: [...falling(0.1, 9).residuals, ...Array(9).fill(1e-8)] }, 0.9],
])('%s fails, and passes only with not: %#', (matcher, received, limit) => {
  expect(passes(received, matcher, limit)).toEqual([false, true]);
});

test('a rate below the limit passes', () => {
  expect(passes(falling(0.4), 'toConvergeAtRate', 0.5)).toEqual([true, false]);
});

test.each([
  ['toConvergeAtOrder', { h, errors: [0.16, Number.NaN, 0.01] }, 2],
  ['toConvergeAtOrder', { h, errors: [0.16, 0.04] }, 2],
  ['toConvergeAtOrder', { h, errors: [0, 0, 0] }, 2],
  ['toConvergeAtOrder', { h, errors: [16e-16, 4e-16, 1e-16] }, 2],
  ['toConvergeAtOrder', { h, errors: [0.16, 0.04, 1e-16] }, 2],
  ['toConvergeAtOrder', { h, errors: [0.16, -0.04, 0.01] }, 2],
  ['toConvergeAtOrder', undefined, 2],
  ['toConvergeAtOrder', Promise.resolve(powerLaw(2)), 2],
  ['toConvergeAtOrder', powerLaw(2), Number.NaN],
  ['toConvergeAtOrder', powerLaw(2), undefined],
  ['toConvergeAtOrder', powerLaw(2), 2, { tolerance: Infinity }],
  ['toConvergeAtOrder', powerLaw(2), 2, { tolerence: 0.1 }],
  ['toConvergeAtOrder', powerLaw(2), 2, 0.1],
  ['toConvergeAtRate', { residuals: [1, 1e-4, Number.NaN] }, 0.5],
  ['toConvergeAtRate', falling(0.4, 4), 0.5],
  ['toConvergeAtRate', { residuals: [1, 0.9, 0.8, 1e-9, 0.9e-9, 0.8e-9] }, 0.5],
  ['toConvergeAtRate', falling(0.4), 1],
])('%s passes wrong or undecidable input neither way: %#', (matcher, received, ...args) => {
  expect(passes(received, matcher, ...args)).toEqual([false, false]);
});

test('a failure shows the table of h, error and order', () => {
  expect(() => expect({ h, errors: [0.16, 0.04, 0.02] }).toConvergeAtOrder(2)).toThrow(
    [
      'expected the errors to converge at order 2 ± 0.2',
      'the observed order is 1',
      'the order is 1.00 after 2.00, so the grids are outside the asymptotic range',
      '',
      '           h       error       order',
      '         0.4    1.600e-1',
      '         0.2    4.000e-2       2.000',
      '         0.1    2.000e-2       1.000',
    ].join('\n'),
  );
  expect(() => expect(powerLaw(2)).not.toConvergeAtOrder(2)).toThrow('expected the errors not to converge');
});
