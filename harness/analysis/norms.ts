export interface Norms {
  readonly L1: number;
  readonly L2: number;
  readonly Max: number;
}

/** The weighted mean of |e|, the weighted root mean square of e, and the largest |e|. One NaN makes all three NaN. */
export function norms(errors: ArrayLike<number>, weights: ArrayLike<number>): Norms {
  let total = 0;
  let sum = 0;
  let squares = 0;
  let largest = 0;
  for (let k = 0; k < errors.length; k++) {
    const size = Math.abs(errors[k]);
    total += weights[k];
    sum += weights[k] * size;
    squares += weights[k] * size * size;
    largest = Math.max(largest, size);
  }
  return { L1: sum / total, L2: Math.sqrt(squares / total), Max: largest };
}

/** The norms as quantities: `densityL1`, `densityL2` and `densityMax` for the name `density`. */
export function namedNorms(
  name: string,
  errors: ArrayLike<number>,
  weights: ArrayLike<number>,
): Record<string, number> {
  return Object.fromEntries(Object.entries(norms(errors, weights)).map(([norm, size]) => [name + norm, size]));
}
