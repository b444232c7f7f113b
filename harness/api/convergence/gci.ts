import { sequenceFigures } from '../../analysis/sequence.js';
import { requireKeys, validNumber } from '../../support/arguments.js';
import { InputError } from '../../support/errors.js';
import { seriesOf } from './grids.js';

/** One quantity on a sequence of grids. */
export interface GciInput {
  /** The spacing of each grid, falling or rising. Only its ratios matter. */
  readonly h: ArrayLike<number>;
  readonly values: ArrayLike<number>;
  /** The scheme's formal order. Two grids need it; with more, it is 2 if left out. */
  readonly order?: number;
}

/** One series of `eulerbench gci --json`. A figure that does not exist is left out. */
export interface GciResult {
  readonly grids: number;
  /** How the three finest values behave. */
  readonly kind: 'monotone' | 'oscillatory' | 'divergent' | 'flat';
  /** The value on the finest grid. */
  readonly finest: number;
  /** The half-width of the band to report round `finest`. Left out if no band can be trusted. */
  readonly recommended?: number;
  /** The apparent order of the three finest grids, after Celik et al. (2008). */
  readonly order?: number;
  /** The Richardson extrapolation to h = 0. */
  readonly extrapolated?: number;
  /** The grid-convergence index, as a fraction of `finest`. */
  readonly gci?: number;
  /** The grid-convergence index in the quantity's units. */
  readonly band?: number;
  /** On four grids or more: the least-squares uncertainty of Eça and Hoekstra (2014). */
  readonly uncertainty?: number;
  /** The order of the least-squares fit. */
  readonly fitOrder?: number;
  /** The least-squares fit at h = 0. */
  readonly fitExtrapolated?: number;
  /** Why the figures are doubtful. It is empty only if the grids are in the asymptotic range. */
  readonly warnings: readonly string[];
}

/** The uncertainty of a quantity whose exact value is unknown. It throws an `InputError` if an argument is wrong. */
export function gci(input: GciInput): GciResult {
  requireKeys('the argument of gci', input, ['h', 'values', 'order']);
  const series = seriesOf(input.h, 'values', input.values);
  if (input.order !== undefined) validNumber('order', input.order, 'from 0.01 to 100', (p) => p >= 0.01 && p <= 100);
  else if (series.length === 2) throw new InputError('two grids cannot show an order; give the formal one as "order"');
  const { kind, figures, warnings } = sequenceFigures(series, input.order);
  return { grids: series.length, kind, finest: figures.finest, ...figures, warnings };
}
