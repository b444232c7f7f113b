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

/** Whole decades, with 2 and 5 between them on a short axis and only some of them on a long one. */
export function logTicks(low: number, high: number): number[] {
  const decades = Math.log10(high) - Math.log10(low);
  const factors = decades < 0.8 ? [1, 1.5, 2, 3, 5, 7] : decades < 2.2 ? [1, 2, 5] : [1];
  const stride = Math.ceil(decades / 8);
  const ticks: number[] = [];
  for (let power = stride * Math.floor(Math.log10(low) / stride); power <= Math.log10(high); power += stride) {
    ticks.push(...factors.map((factor) => Number(`${factor}e${power}`)));
  }
  return ticks.filter((tick) => tick >= low && tick <= high);
}

/** 3×10⁻⁴ */
export function powerLabel(value: number): string {
  const [factor, power] = value.toExponential().split('e');
  const raised = [...String(Number(power))]
    .map((digit) => (digit === '-' ? '⁻' : '⁰¹²³⁴⁵⁶⁷⁸⁹'[Number(digit)]))
    .join('');
  return `${factor === '1' ? '' : `${factor}×`}10${raised}`;
}

export function plainLabel(value: number): string {
  const rounded = Number(value.toPrecision(10));
  const size = Math.abs(rounded);
  return (size !== 0 && (size < 1e-4 || size >= 1e6) ? powerLabel(rounded) : String(rounded)).replace('-', '−');
}
