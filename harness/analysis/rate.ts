/** Residuals above 0, though the last may be 0. */
export interface History {
  readonly residuals: readonly number[];
  /** The step at which each was taken, if not every step has one. */
  readonly steps?: readonly number[];
}

export interface Rate {
  /** The index of the last residual that was used. */
  readonly end: number;
  readonly steps: number;
  /** The orders of magnitude by which the residual fell in those steps. */
  readonly orders: number;
  /** The geometric mean of the factor per step. */
  readonly mean: number;
  /** The factor for each step over the last quarter of the history, and at least two steps. */
  readonly asymptotic: number;
}

/** Over a smaller fall, a run is still shedding its first errors, and its rate flatters it. */
export const LEAST_ORDERS = 3;

/** A residual of 0 counts as a fall of 16 orders in its step. */
function logAt({ residuals }: History, k: number): number {
  return residuals[k] > 0 ? Math.log10(residuals[k]) : Math.log10(residuals[k - 1]) - 16;
}

function tailStart(end: number): number {
  return Math.max(0, end - Math.max(2, Math.round(end / 4)));
}

/**
 * The rate of a history from its first entry until it has fallen by `orders`, or to its end if that is not given.
 * Nothing if it has no step, or never falls so far.
 */
export function convergenceRate(history: History, orders?: number): Rate | undefined {
  const { residuals, steps } = history;
  const end =
    orders === undefined ? residuals.length - 1 : residuals.findIndex((r) => r <= residuals[0] * 10 ** -orders);
  if (end < 1 || !residuals.slice(0, end).every((residual) => residual > 0)) return undefined;
  const span = (from: number): number => (steps ? steps[end] - steps[from] : end - from);
  const fall = (from: number): number => logAt(history, from) - logAt(history, end);
  const factor = (from: number): number => 10 ** Math.min(300, -fall(from) / span(from));
  return { end, steps: span(0), orders: fall(0), mean: factor(0), asymptotic: factor(tailStart(end)) };
}

/**
 * Where a history of two or more residuals is heading, by a straight line through the logarithms of its last quarter.
 * A change within the scatter about that line, or under a twentieth of the mean pace, is a stall.
 */
export function trend(history: History): 'converging' | 'stalled' | 'diverging' {
  const logs = history.residuals.map((_, k) => logAt(history, k));
  const end = logs.length - 1;
  const tail = logs.slice(tailStart(end));
  const middle = (tail.length - 1) / 2;
  const mean = tail.reduce((a, b) => a + b) / tail.length;
  const slope =
    tail.reduce((sum, y, k) => sum + (k - middle) * (y - mean), 0) /
    tail.reduce((sum, _, k) => sum + (k - middle) ** 2, 0);
  const scatter = Math.sqrt(tail.reduce((sum, y, k) => sum + (y - mean - slope * (k - middle)) ** 2, 0) / tail.length);
  const clear = Math.abs(slope * 2 * middle) > 2 * scatter + 1e-4;
  const fall = logs[0] - logs[end];
  const rise = logs[end] - logs.reduce((a, b) => Math.min(a, b));
  if (logs[end] - mean > 2) return 'diverging';
  if (clear && slope < 0) return -slope > (0.05 * fall) / end ? 'converging' : 'stalled';
  return (clear && (fall < 0 || rise > 1)) || fall < -2 ? 'diverging' : 'stalled';
}

/**
 * The factor by which the steps per order grow when h is halved: 1 for ideal multigrid, and 2 for an explicit scheme.
 * Both rates must be below 1.
 */
export function rateGrowth(coarse: { h: number; mean: number }, fine: { h: number; mean: number }): number {
  return (Math.log(coarse.mean) / Math.log(fine.mean)) ** (1 / Math.log2(coarse.h / fine.h));
}

/** At most about `most` of the indices 0 to length − 1, evenly spread, with both ends. */
export function thin(length: number, most: number): number[] {
  const stride = Math.ceil(length / most);
  return Array.from({ length: Math.ceil((length - 1) / stride) + 1 }, (_, k) => Math.min(k * stride, length - 1));
}
