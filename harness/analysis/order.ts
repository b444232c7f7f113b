import type { Sample } from './series.js';

export type ObservedOrder = {
  /** For each pair of neighbouring grids, coarsest first; nothing where either error is round-off. */
  readonly pairs: readonly (number | undefined)[];
} & (
  | { readonly kind: 'exact' }
  /** The error falls to round-off far faster than it had been falling: more likely lost output than accuracy. */
  | { readonly kind: 'abrupt' }
  /** `finer` is the index of the finer grid of the pair that was judged. */
  | {
      readonly kind: 'converging' | 'flat' | 'diverging' | 'oscillating';
      readonly order: number;
      readonly finer: number;
    }
);

/** Why a series of errors shows no order. */
export const ORDER_TROUBLE = {
  flat: 'flat: the error does not fall',
  diverging: 'diverging: the error grows',
  oscillating: 'oscillating: the error changes sign, so this is no true order',
  abrupt: 'the error drops abruptly to 0, which no order explains',
  betterCoarseGrid: 'diverging: a coarser grid has a smaller error',
};

/** The error of a quantity of size 1 is round-off up to this, unless the user gives another limit. */
export const ERROR_ROUND_OFF = 1e-12;

/** An error within this factor of round-off may be round-off on the next grid. */
const NEAR_ROUND_OFF = 100;

/** The order ln(e₂/e₁)/ln(h₂/h₁) of signed errors, from the finest pair of grids on which they exceed `roundOff`. */
export function observedOrder(errors: readonly Sample[], roundOff: number): ObservedOrder {
  const real = errors.map(({ value }) => Math.abs(value) > roundOff);
  const logs = errors.map(({ value }) => Math.log(Math.abs(value)));
  const pairs = errors
    .slice(1)
    .map(({ h }, k) => (real[k] && real[k + 1] ? (logs[k] - logs[k + 1]) / Math.log(errors[k].h / h) : undefined));
  const finer = real.lastIndexOf(true);
  if (finer < 0) return { kind: 'exact', pairs };

  const order = pairs[finer - 1];
  const size = Math.abs(errors[finer].value);
  if (finer < errors.length - 1) {
    const expected = size * (errors[finer + 1].h / errors[finer].h) ** (order ?? 0);
    if (expected > NEAR_ROUND_OFF * roundOff) return { kind: 'abrupt', pairs };
    if (order === undefined) return { kind: finer === 0 ? 'exact' : 'abrupt', pairs };
  }
  if (order === undefined) {
    const coarser = errors[finer - 1];
    const rise = Math.log(size / Math.max(roundOff, Number.MIN_VALUE));
    return { kind: 'diverging', order: -Math.min(rise, 1e3) / Math.log(coarser.h / errors[finer].h), finer, pairs };
  }
  if (errors[finer].value < 0 !== errors[finer - 1].value < 0) return { kind: 'oscillating', order, finer, pairs };
  if (Math.abs(order) < 1e-9) return { kind: 'flat', order: 0, finer, pairs };
  return { kind: order > 0 ? 'converging' : 'diverging', order, finer, pairs };
}

/** Whether a grid before the one at index `finer` has a smaller error that is more than round-off. */
export function hasBetterCoarseGrid(errors: readonly Sample[], finer: number, roundOff: number): boolean {
  const size = Math.abs(errors[finer].value);
  return errors.slice(0, finer).some(({ value }) => Math.abs(value) > roundOff && Math.abs(value) < size);
}

/** The order between each two neighbouring grids, of errors that are positive. */
export function pairOrders(errors: readonly Sample[]): number[] {
  return errors.slice(1).map(({ h, value }, k) => Math.log(errors[k].value / value) / Math.log(errors[k].h / h));
}
