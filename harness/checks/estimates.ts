/** All that a grid sequence says of one quantity, for the checks that judge it. */
import type { Plot } from '../../references/plots.js';
import { type SequenceFigures, sequenceFigures } from '../analysis/sequence.js';
import type { Sample } from '../analysis/series.js';
import { curve } from './evidence.js';

export interface Estimates extends SequenceFigures {
  /** The least-squares uncertainty, on four or more grids. */
  readonly uncertainty?: number;
  readonly plot: Extract<Plot, { type: 'extrapolation' }>;
}

export function estimate(quantity: string, series: readonly Sample[], formalOrder?: number): Estimates {
  const { figures, ...found } = sequenceFigures(series, formalOrder);
  const { recommended } = found;
  const { extrapolated, order = formalOrder, band, uncertainty } = figures as Partial<typeof figures>;
  const limit = extrapolated !== undefined && order !== undefined ? { value: extrapolated, order } : undefined;
  return {
    ...found,
    uncertainty,
    figures,
    plot: { type: 'extrapolation', curve: curve(quantity, series), limit, recommended, band, uncertainty },
  };
}
