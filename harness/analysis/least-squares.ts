import { solveCholesky } from '../../solver/index.js';
import { RELATIVE_ROUND_OFF, type Sample } from './series.js';

export interface Uncertainty {
  /** The half-width of the band round the finest value. */
  readonly uncertainty: number;
  /** The chosen fit at h = 0. */
  readonly extrapolated: number;
  /** The order of the best free fit, if one has a positive order. */
  readonly order?: number;
}

interface Fit {
  readonly limit: number;
  readonly finest: number;
  readonly sigma: number;
  readonly order: number;
}

/**
 * The least-squares uncertainty of Eça and Hoekstra (2014), for four or more grids and a scheme of at most second
 * order. docs/reference/checks.md gives the rules. Nothing if the numbers are too large for any fit.
 */
export function leastSquares(samples: readonly Sample[]): Uncertainty | undefined {
  const finest = samples[samples.length - 1];
  const values = samples.map(({ value }) => value);
  const range = Math.max(...values) - Math.min(...values);
  if (range <= RELATIVE_ROUND_OFF * Math.abs(finest.value)) return { uncertainty: range, extrapolated: finest.value };

  // In these units the finest sample is (1, 0) and the range is 1.
  const series = samples.map(({ h, value }) => ({ h: h / finest.h, value: (value - finest.value) / range }));
  const weightings = [series.map(() => 1), series.map(({ h }) => 1 / h)].map((weights) => {
    const sum = weights.reduce((a, b) => a + b);
    return weights.map((weight) => weight / sum);
  });
  const free = best(weightings.map((weights) => freeFit(series, weights)).filter(({ order }) => order > 0));
  const order = free?.order ?? 0;
  const models = order > 2 ? [[1], [2]] : [[1], [2], [1, 2]];
  const fixed = models.flatMap((powers) =>
    weightings.map((weights) => linearFit(series, weights, powers, powers.length + 1)),
  );
  const chosen = order >= 0.5 && order <= 2 ? free : best(fixed);
  if (!chosen) return undefined;

  const spread = 1 / (series.length - 1);
  const error = Math.abs(chosen.finest - chosen.limit);
  const scatter = chosen.sigma + Math.abs(chosen.finest);
  const safety = order >= 0.5 && order < 2.1 ? 1.25 : 3;
  const uncertainty =
    chosen.sigma < spread ? safety * error + scatter : ((3 * chosen.sigma) / spread) * (error + scatter);
  return {
    uncertainty: range * uncertainty,
    extrapolated: finest.value + range * chosen.limit,
    ...(free && { order }),
  };
}

function best(fits: readonly Fit[]): Fit | undefined {
  return fits.filter(({ sigma }) => Number.isFinite(sigma)).sort((a, b) => a.sigma - b.sigma)[0];
}

/** φ₀ + Σ αₖ h^powers[k], with σ = √(Σ n wᵢ resᵢ²/(n − parameters)). */
function linearFit(
  series: readonly Sample[],
  weights: readonly number[],
  powers: readonly number[],
  parameters: number,
): Fit {
  const mean = (values: readonly number[]): number => values.reduce((sum, value, i) => sum + weights[i] * value, 0);
  const product = (a: readonly number[], b: readonly number[]): number => mean(a.map((value, i) => value * b[i]));
  // Columns with their means taken out keep the normal equations well conditioned, even for a power near 0.
  const raw = [series.map(({ value }) => value), ...powers.map((power) => series.map(({ h }) => h ** power))];
  const [meanValue, ...means] = raw.map(mean);
  const [data, ...columns] = raw.map((column, k) => column.map((value) => value - (k ? means[k - 1] : meanValue)));
  const alpha = solveCholesky(
    columns.map((a) => columns.map((b) => product(a, b))),
    columns.map((column) => product(column, data)),
  );
  const residuals = data.map((value, i) => columns.reduce((rest, column, k) => rest - alpha[k] * column[i], value));
  const limit = alpha.reduce((rest, a, k) => rest - a * means[k], meanValue);
  const n = series.length;
  const sigma = Math.sqrt((n * product(residuals, residuals)) / (n - parameters));
  return { limit, finest: -residuals[n - 1], sigma, order: powers[0] };
}

/** φ₀ + αhᵖ with the best p from −10 to 10: a scan finds its neighbourhood, and finer scans close in. */
function freeFit(series: readonly Sample[], weights: readonly number[]): Fit {
  let found = linearFit(series, weights, [0.025], 3);
  for (let step = 0.05, reach = 200; step > 1e-12; step /= 4, reach = 4) {
    const orders = Array.from({ length: 2 * reach + 1 }, (_, k) => found.order + (k - reach) * step);
    found = best(orders.map((order) => linearFit(series, weights, [order], 3))) ?? found;
  }
  // Data that grow as ln h have order 0, which the scan can only approach.
  return Math.abs(found.order) < 1e-4 ? { ...found, order: 0 } : found;
}
