import { mathNumber } from '../notation.js';

const FACTORS: readonly (readonly [gap: number, factors: readonly number[]])[] = [
  [0.12, [1, 1.5, 2, 3, 5, 7]],
  [0.3, [1, 2, 5]],
  [0.47, [1, 3]],
];

/** Multiples of 1, 2 or 5 times a power of ten, about `count` of them, from `low` to `high`. */
export function linearTicks(low: number, high: number, count: number): number[] {
  const rough = (high - low) / count;
  const decade = 10 ** Math.floor(Math.log10(rough));
  const step = decade * ([1, 2, 5].find((factor) => factor * decade * 1.45 >= rough) ?? 10);
  const first = Math.ceil(low / step - 1e-9);
  const length = Math.floor(high / step + 1e-9) - first + 1;
  return Array.from({ length: Number.isFinite(length) ? length : 0 }, (_, k) =>
    Number(((first + k) * step).toPrecision(12)),
  );
}

/** Whole decades, with round numbers between them on a short axis and only some of them on a long one. */
export function logTicks(low: number, high: number, most: number): number[] {
  const ticksOf = (factors: readonly number[], stride = 1): number[] => {
    const ticks: number[] = [];
    for (let power = stride * Math.floor(Math.log10(low) / stride); power <= Math.log10(high); power += stride)
      ticks.push(...factors.map((factor) => Number(`${factor}e${power}`)));
    return ticks.filter((tick) => tick >= low && tick <= high);
  };
  const decades = Math.log10(high) - Math.log10(low);
  const sparse = ticksOf([1], Math.ceil(decades / most));
  if (sparse.length >= 3 || decades > 3) return sparse;
  // The nearest two of each set lie so many decades apart.
  const [, factors] = FACTORS.find(([gap]) => gap >= decades / most) ?? [];
  return factors ? ticksOf(factors) : sparse;
}

/**
 * Labels in one style: all as decimals if none is very large or very small, and else all with powers of ten. Those of a
 * linear axis have equally many decimals.
 */
export function tickLabels(ticks: readonly number[], log = false): string[] {
  const rounded = ticks.map((tick) => Number(tick.toPrecision(13)));
  const sizes = rounded.flatMap((tick) => Math.abs(tick) || []);
  const isDecades = log && sizes.length > 2 && rounded.every((tick) => tick.toExponential().startsWith('1e'));
  if (isDecades || Math.min(...sizes) < 1e-4 || Math.max(...sizes) >= 1e6)
    return rounded.map((tick) => mathNumber(tick === 0 ? '0' : tick.toExponential()));
  const decimals = Math.max(...rounded.map((tick) => String(tick).split('.')[1]?.length ?? 0));
  return rounded.map((tick) => mathNumber(log ? String(tick) : tick.toFixed(decimals)));
}
