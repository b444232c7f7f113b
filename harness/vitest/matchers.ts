/** Matchers on plain numbers. One that cannot decide throws, so that `.not` cannot turn that into a pass. */

import { ASYMPTOTIC } from '../analysis/band.js';
import { type OrderInput, type OrderResult, order } from '../api/convergence/order.js';
import { type RateInput, rate } from '../api/convergence/rate.js';
import { requireKeys, validNumber } from '../support/arguments.js';
import { fixed, show } from '../support/words.js';

/** The matchers that `eulerbench/vitest` adds. Wrong or undecidable input fails each of them, with `.not` too. */
export interface ConvergenceMatchers {
  /** The errors of `{ h, errors }` fall at this order on the finest pair of grids, to within `tolerance`: a tenth of the order if left out. */
  toConvergeAtOrder(order: number, options?: { readonly tolerance?: number }): void;
  /** The history `{ residuals }` is still falling, and has fallen three orders or more by a mean factor of at most this for each step. */
  toConvergeAtRate(atMost: number): void;
}

interface Outcome {
  readonly pass: boolean;
  message(): string;
}

/** Vitest shows the message of a pass only under `.not`. */
function outcome(pass: boolean, subject: string, claim: string, evidence: readonly string[]): Outcome {
  return { pass, message: () => [`expected ${subject} ${pass ? 'not ' : ''}to ${claim}`, ...evidence].join('\n') };
}

function undecided(subject: string, claim: string, evidence: readonly string[]): Error {
  return new Error([`cannot tell whether ${subject} ${claim}`, ...evidence].join('\n'));
}

function tableOf({ table }: OrderResult): string[] {
  const rows = table.map((row) => [
    show(row.h),
    row.error.toExponential(3),
    row.order === undefined ? '' : fixed(row.order, 3),
  ]);
  return [['h', 'error', 'order'], ...rows].map((row) =>
    row
      .map((cell) => cell.padStart(12))
      .join('')
      .trimEnd(),
  );
}

function toConvergeAtOrder(received: OrderInput, expected: number, options: { tolerance?: number } = {}): Outcome {
  validNumber('the expected order', expected, 'a finite number above 0', (value) => value > 0);
  requireKeys('the options of toConvergeAtOrder', options, ['tolerance']);
  const { tolerance = ASYMPTOTIC * expected } = options;
  validNumber('tolerance', tolerance, `above 0 and below the order ${expected}`, (own) => own > 0 && own < expected);
  const found = order(received);
  const claim = `converge at order ${show(expected)} ± ${show(tolerance)}`;
  const observed = found.order === undefined ? [] : [`the observed order is ${show(found.order, 6)}`];
  const evidence = [...observed, ...found.warnings, '', ...tableOf(found)];
  if (['exact', 'abrupt', 'oscillating'].includes(found.kind)) throw undecided('the errors', claim, evidence);
  const pass = found.order !== undefined && Math.abs(found.order - expected) <= tolerance;
  return outcome(pass, 'the errors', claim, evidence);
}

function toConvergeAtRate(received: RateInput, atMost: number): Outcome {
  validNumber('the expected rate', atMost, 'above 0 and below 1', (value) => value > 0 && value < 1);
  const { status, steps, orders, meanRate, asymptoticRate, taken, warnings } = rate(received);
  const claim = `converge at a mean rate of at most ${atMost}`;
  const evidence = [
    `${status}: ${show(orders, 3)} orders in ${steps} steps, mean rate ${show(meanRate, 6)}, asymptotic rate ${show(asymptoticRate, 6)}`,
    ...warnings,
    ...taken,
  ];
  // A history that is not converging has one warning to say so. Any other warning is a doubt.
  if (warnings.length > Number(status !== 'converging')) throw undecided('the residuals', claim, evidence);
  return outcome(status === 'converging' && meanRate <= atMost, 'the residuals', claim, evidence);
}

export const matchers = { toConvergeAtOrder, toConvergeAtRate };
