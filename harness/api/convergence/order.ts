import { ASYMPTOTIC } from '../../analysis/band.js';
import { ERROR_ROUND_OFF, hasBetterCoarseGrid, ORDER_TROUBLE, observedOrder } from '../../analysis/order.js';
import { requireKeys, validNumber } from '../../support/arguments.js';
import { InputError } from '../../support/errors.js';
import { fixed, show } from '../../support/words.js';
import { seriesOf } from './grids.js';

/** The errors against an exact solution on a sequence of grids. */
export interface OrderInput {
  /** The spacing of each grid, falling or rising. Only its ratios matter. */
  readonly h: ArrayLike<number>;
  /** Norms of the error, or signed differences from the exact value. */
  readonly errors: ArrayLike<number>;
  /** Errors up to this count as 0; 1e-12 if left out. Without it, an error of exactly 0 is refused. */
  readonly roundOff?: number;
}

/** What the check `order` finds. */
export interface OrderResult {
  /** `exact` means round-off on the finer grids, and `abrupt` a drop to round-off that no order explains. */
  readonly kind: 'converging' | 'flat' | 'diverging' | 'oscillating' | 'exact' | 'abrupt';
  /** The order of the finest pair of grids whose errors exceed round-off. Left out unless the kind is `converging`. */
  readonly order?: number;
  /** The grids, coarsest first, each with the order between it and the grid before. */
  readonly table: readonly { readonly h: number; readonly error: number; readonly order?: number }[];
  /** Why there is no order, or why it is doubtful. */
  readonly warnings: readonly string[];
}

/** The observed order of accuracy. It throws an `InputError` if an argument is wrong. */
export function order(input: OrderInput): OrderResult {
  requireKeys('the argument of order', input, ['h', 'errors', 'roundOff']);
  const errors = seriesOf(input.h, 'errors', input.errors);
  const { roundOff = ERROR_ROUND_OFF } = input;
  validNumber('roundOff', roundOff, 'a finite number of 0 or more', (value) => value >= 0);
  const zero = Array.from(input.errors).indexOf(0);
  if (zero >= 0 && input.roundOff === undefined)
    throw new InputError(`errors[${zero}]: an error of 0 shows no order; if the scheme is exact here, give "roundOff"`);

  const observed = observedOrder(errors, roundOff);
  const table = errors.map(({ h, value }, k) => {
    const own = observed.pairs[k - 1];
    return { h, error: value, ...(own !== undefined && { order: own }) };
  });
  const { kind } = observed;
  if (kind === 'exact') return { kind, table, warnings: [`the error is round-off, about ${show(roundOff)} or less`] };
  if (kind !== 'converging') return { kind, table, warnings: [ORDER_TROUBLE[kind]] };
  if (hasBetterCoarseGrid(errors, observed.finer, roundOff))
    return { kind: 'diverging', table, warnings: [ORDER_TROUBLE.betterCoarseGrid] };
  return { kind, order: observed.order, table, warnings: doubts(observed.order, observed.pairs[observed.finer - 2]) };
}

function doubts(last: number, before: number | undefined): string[] {
  if (before === undefined) return ['only one pair of grids shows an order, so nothing confirms it'];
  if (Math.abs(last - before) <= ASYMPTOTIC * last) return [];
  return [`the order is ${fixed(last, 2)} after ${fixed(before, 2)}, so the grids are outside the asymptotic range`];
}
