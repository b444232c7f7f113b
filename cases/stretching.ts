import { bisect } from '../solver/index.js';

/** The map (e^(βt) − 1)/(e^β − 1) of 0 to 1 that starts with this slope. At 1 or above it is even. */
export function startingAt(slope: number): (t: number) => number {
  if (slope >= 1) return (t) => t;
  const [, high] = bisect((beta) => beta / Math.expm1(beta) > slope, [0, 100], { halvings: 60 });
  const whole = Math.expm1(high);
  return (t) => Math.expm1(high * t) / whole;
}
