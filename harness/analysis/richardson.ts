import { solveOrder } from '../../references/three-grid-order.js';
import { RELATIVE_ROUND_OFF, type Sample } from './series.js';

export const SEQUENCE_KINDS = ['monotone', 'oscillatory', 'divergent', 'flat'] as const;

/** A figure that does not exist is left out. */
export interface Extrapolation {
  readonly kind: (typeof SEQUENCE_KINDS)[number];
  readonly order?: number;
  readonly extrapolated?: number;
  /** The grid-convergence index of the finest value, as a fraction of it. */
  readonly gci?: number;
  /** The same, in the quantity's units. */
  readonly band?: number;
}

/**
 * Richardson extrapolation and the GCI from the three finest grids, at any ratios (Celik et al. 2008). Two grids
 * need the formal order, and get Roache's safety factor of 3 for 1.25.
 */
export function richardson(series: readonly Sample[], formalOrder?: number): Extrapolation {
  const [fine, medium, coarse] = series.slice(-3).reverse();
  const noise = RELATIVE_ROUND_OFF * Math.max(...series.slice(-3).map(({ value }) => Math.abs(value)));
  const e21 = medium.value - fine.value;
  if (Math.abs(e21) <= noise) return { kind: 'flat' };
  if (!coarse) {
    if (formalOrder === undefined) throw new RangeError('two grids need the formal order');
    return { kind: 'monotone', ...errorBand(series, formalOrder, 3) };
  }
  const e32 = coarse.value - medium.value;
  if (Math.abs(e32) <= noise) return { kind: 'divergent' };
  const sign = Math.sign(e32) * Math.sign(e21);
  const order = solveOrder(Math.abs(e32 / e21), medium.h / fine.h, coarse.h / medium.h, sign);
  if (order === undefined) return { kind: sign > 0 ? 'divergent' : 'oscillatory' };
  return { kind: sign > 0 ? 'monotone' : 'oscillatory', order, ...errorBand(series, order, 1.25) };
}

/** The limit and the GCI that the two finest grids give at a known order. */
export function errorBand(series: readonly Sample[], order: number, safety: number): Omit<Extrapolation, 'kind'> {
  const [medium, fine] = series.slice(-2);
  const error = (medium.value - fine.value) / ((medium.h / fine.h) ** order - 1);
  const band = safety * Math.abs(error);
  const gci = band / Math.abs(fine.value);
  return { extrapolated: fine.value - error, band, ...(Number.isFinite(gci) && { gci }) };
}
