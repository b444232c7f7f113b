export interface Rate {
  readonly steps: number;
  /** The orders of magnitude by which the residual fell in those steps. */
  readonly orders: number;
  /** The geometric mean of the factor per step. */
  readonly mean: number;
  /** The same over the last quarter of the steps, and at least two. */
  readonly asymptotic: number;
}

/**
 * The rate of a history from its first entry until it has fallen by `orders`, or to its end if that is not given.
 * Nothing if it has no step, or never falls so far. A residual of 0 counts as a fall of 16 orders in its step.
 */
export function convergenceRate(history: readonly number[], orders?: number): Rate | undefined {
  const steps = orders === undefined ? history.length - 1 : history.findIndex((r) => r <= history[0] * 10 ** -orders);
  if (steps < 1 || !history.slice(0, steps).every((residual) => residual > 0)) return undefined;
  const last = history[steps] || 1e-16 * history[steps - 1];
  const factor = (from: number): number => (last / history[from]) ** (1 / (steps - from));
  const tail = Math.min(steps, Math.max(2, Math.round(steps / 4)));
  return { steps, orders: Math.log10(history[0] / last), mean: factor(0), asymptotic: factor(steps - tail) };
}

/**
 * The factor by which the steps per order grow when h is halved: 1 for ideal multigrid, and 2 for an explicit scheme.
 * Both rates must be below 1.
 */
export function rateGrowth(coarse: { h: number; mean: number }, fine: { h: number; mean: number }): number {
  return (Math.log(coarse.mean) / Math.log(fine.mean)) ** (1 / Math.log2(coarse.h / fine.h));
}
