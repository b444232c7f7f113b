/** The coefficients of a multistage scheme w⁽ᵏ⁾ = w⁽⁰⁾ − αₖ Δt R(w⁽ᵏ⁻¹⁾). */
import { SettingError } from '../../core/settings.js';

export const FAMILIES = ['hybrid', 'standard', 'optimal', 'upwind', 'real-axis'] as const;
export const UPDATES = ['blended', 'frozen', 'every'] as const;

export interface TableauSettings {
  readonly coefficients: (typeof FAMILIES)[number];
  readonly stages?: number;
  /** ε of the real-axis coefficients. */
  readonly offAxis?: number;
  /** When the dissipation is evaluated. */
  readonly update?: (typeof UPDATES)[number];
}

export interface Tableau {
  readonly alphas: readonly number[];
  /** The share of a new evaluation in each stage's dissipation. The rest is the stage's before. */
  readonly weights: readonly number[];
}

/** The five stages of Turkel, Vatsa, Swanson and Rossow (§4), for the central scheme and for an upwind operator. */
const HYBRID: Tableau = { alphas: [1 / 4, 1 / 6, 3 / 8, 1 / 2, 1], weights: [1, 0, 0.56, 0, 0.44] };
const UPWIND = [0.0695, 0.1602, 0.2898, 0.506, 1];

export function tableau({ coefficients, stages, offAxis, update }: TableauSettings): Tableau {
  const fixed = { hybrid: HYBRID.alphas, upwind: UPWIND }[coefficients as string];
  if (fixed && (stages ?? 5) !== 5)
    throw new SettingError('stages', `the ${coefficients} coefficients have 5 stages; take standard or optimal`);
  if (offAxis !== undefined && coefficients !== 'real-axis')
    throw new SettingError('offAxis', 'has no meaning without the real-axis coefficients');
  const count = stages ?? 4;
  const polynomial =
    coefficients === 'optimal' ? optimal(count) : coefficients === 'real-axis' && realAxis(count, offAxis);
  const alphas =
    fixed ?? (polynomial ? alphasOf(polynomial) : Array.from({ length: count }, (_, k) => 1 / (count - k)));
  const when = update ?? (coefficients === 'hybrid' ? 'blended' : coefficients === 'standard' ? 'frozen' : 'every');
  if (when === 'blended' && alphas.length !== 5) throw new SettingError('update', 'blended needs 5 stages');
  return {
    alphas,
    weights: when === 'blended' ? HYBRID.weights : alphas.map((_, k) => Number(k === 0 || when === 'every')),
  };
}

/**
 * The stages whose amplification factor is this polynomial in x, lowest term first. Each α is the ratio of two of its
 * terms, with x scaled so that the last α is 1.
 */
function alphasOf(terms: readonly number[]): number[] {
  const stages = terms.length - 1;
  return Array.from({ length: stages }, (_, k) => terms[stages - k] / terms[stages - k - 1] / terms[1]);
}

/**
 * The polynomial that is stable up to N − 1 on the imaginary axis (Turkel 1984, (2.7)). With Cₙ(x) = iⁿ Tₙ(−ix), which is
 * real, it is C_{N−1} + (C_N + C_{N−2})/2 at x = z/(N − 1).
 */
function optimal(stages: number): number[] {
  const chebyshev = [[1], [0, 1]];
  for (let n = 2; n <= stages; n++)
    chebyshev.push([0, ...chebyshev[n - 1]].map((term, k) => 2 * term + (chebyshev[n - 2][k] ?? 0)));
  const [low, middle, high] = chebyshev.slice(-3);
  return high.map((term, k) => (middle[k] ?? 0) + 0.5 * (term + (low[k] ?? 0)));
}

/**
 * The polynomial (1 − ε) T_N(y) + ε y T_N′(y)/N² at y = 1 + x (Turkel 1984, (2.11) and (2.12)). With ε = 0 it is stable
 * down to z = −2N² on the real axis, but touches 1 on the way. A larger ε opens the stable region there, and shortens it.
 * Our copy of (2.12) has T_N in both terms. The second is read as its derivative, since G is otherwise not 1 at z = 0.
 */
function realAxis(stages: number, offAxis = 0): number[] {
  const square = stages * stages;
  // The Taylor series of T_N about 1, by Chebyshev's differential equation.
  const taylor = [1];
  for (let k = 0; k < stages; k++) taylor.push((taylor[k] * (square - k * k)) / ((2 * k + 1) * (k + 1)));
  return taylor.map(
    (term, k) => (1 - offAxis) * term + (offAxis * (k * term + (k + 1) * (taylor[k + 1] ?? 0))) / square,
  );
}

/** The CFL number of an explicit method where none is given: under the usual schemes' limits, which smoothing raises. */
export function explicitCfl({
  coefficients,
  stages = 4,
  residualSmoothing,
}: TableauSettings & { residualSmoothing: number }): number {
  const standard = { 3: 1.6, 4: 2.6 }[stages] ?? 1;
  const plain = { hybrid: 3, standard, optimal: 0.9 * (stages - 1), upwind: 1.1, 'real-axis': 1 }[coefficients];
  return plain * Math.sqrt(1 + 4 * residualSmoothing);
}
