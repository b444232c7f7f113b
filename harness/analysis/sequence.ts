import { type RecommendedBand, recommendedBand } from './band.js';
import { finite } from './finite.js';
import { leastSquares } from './least-squares.js';
import { type Extrapolation, richardson } from './richardson.js';
import type { Sample } from './series.js';

export interface SequenceFigures extends Extrapolation, RecommendedBand {
  /** Every figure that exists, under the name that it has in results. */
  readonly figures: Record<string, number>;
}

/** The extrapolation and the uncertainty bands of one quantity on a sequence of grids. */
export function sequenceFigures(series: readonly Sample[], formalOrder?: number): SequenceFigures {
  const { value: finest } = series[series.length - 1];
  const { kind, ...found } = richardson(series, formalOrder);
  const fit = series.length >= 4 ? leastSquares(series) : undefined;
  const { recommended, warnings } = recommendedBand(series, formalOrder);
  const figures = finite({
    finest,
    recommended,
    ...found,
    uncertainty: fit?.uncertainty,
    fitOrder: fit?.order,
    fitExtrapolated: fit?.extrapolated,
  });
  return { kind, ...found, recommended, warnings, figures };
}
