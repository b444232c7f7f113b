import { convergenceRate, LEAST_ORDERS, type Rate, trend } from '../../analysis/rate.js';
import { findHistories, type TableHistory } from '../../formats/history/histories.js';
import type { Spell } from '../../formats/history/reading.js';
import { described, requireKeys, requireSameLength, validNumbers } from '../../support/arguments.js';
import { InputError } from '../../support/errors.js';
import { show } from '../../support/words.js';

/** The history of one residual. */
export interface RateInput {
  /** The residuals themselves, not their logarithms. */
  readonly residuals: ArrayLike<number>;
  /** The step of each residual, if not every step has one. */
  readonly steps?: ArrayLike<number>;
  /** Take every value for a residual, even a first one that looks like a placeholder or a last one that looks like a clamp. */
  readonly literal?: boolean;
}

/** The figures of one series of `eulerbench rate --json`. */
export interface RateResult {
  /** Where the last quarter of the history is heading. */
  readonly status: 'converging' | 'stalled' | 'diverging';
  readonly steps: number;
  /** The orders of magnitude by which the residual fell. */
  readonly orders: number;
  /** The geometric mean of the factor for each step. */
  readonly meanRate: number;
  /** The factor for each step over the last quarter of the history. */
  readonly asymptoticRate: number;
  /** The values that were left out, and why. */
  readonly taken: readonly string[];
  /** Why the rates are doubtful. It is never empty unless the status is `converging`. */
  readonly warnings: readonly string[];
}

/** How fast a residual falls. It throws an `InputError` if an argument is wrong. */
export function rate(input: RateInput): RateResult {
  const history = historyOf(input);
  const { steps, orders, mean: meanRate, asymptotic: asymptoticRate } = convergenceRate(history) as Rate;
  const status = trend(history);
  const warnings = history.remarks.doubts.map(({ message }) => byIndex(message));
  if (status !== 'converging') warnings.push(`the residual is ${status}, so its rates are none of convergence`);
  else if (orders < LEAST_ORDERS)
    warnings.push(`the residual fell ${show(orders, 3)} orders, and a rate needs a fall of ${LEAST_ORDERS}`);
  return { status, steps, orders, meanRate, asymptoticRate, taken: history.remarks.taken.map(byIndex), warnings };
}

/** Reads the numbers as the command reads a table, with their indices as its lines. The history has two residuals or more. */
function historyOf(input: RateInput): TableHistory {
  requireKeys('the argument of rate', input, ['residuals', 'steps', 'literal']);
  const { literal = false } = input;
  if (typeof literal !== 'boolean')
    throw new InputError(`literal: must be true or false, but is ${described(literal)}`);
  const residuals = validNumbers('residuals', input.residuals);
  const negative = residuals.findIndex((value) => value < 0);
  if (negative >= 0)
    throw new InputError(
      `residuals[${negative}]: is negative, which no residual is; for a logarithm, give 10 ** value`,
    );
  const lines = [...residuals.keys()];
  const steps = input.steps === undefined ? lines : validNumbers('steps', input.steps, 'whole', Number.isInteger);
  requireSameLength({ residuals, steps });
  const halt = steps.findIndex((step, k) => step <= steps[k - 1]);
  if (halt >= 0) throw new InputError(`steps[${halt}]: must be above ${steps[halt - 1]}, but is ${steps[halt]}`);
  if (residuals.filter((value) => value > 0).length < 2)
    throw new InputError('residuals: must have two or more that are above 0');

  const columns = Object.entries({ step: steps, residual: residuals }).map(([name, values]) => ({
    name,
    values,
    text: new Map(),
  }));
  const reading = { columns: ['residual'], counter: 'step', log10: false, literal };
  try {
    return findHistories([{ file: 'residuals', columns, lines }], reading, spell, () => {})[0];
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError('residuals: all but one look like placeholders; if they are real, give "literal": true');
  }
}

const spell: Spell = (key, value) =>
  key === 'literal' || value === 1 ? '"literal": true' : 'a list that opens at the true start';

function byIndex(message: string): string {
  return message.replace(/^residuals:(\d+): "residual"/, 'residuals[$1]: the residual').replace('this line', 'here');
}
