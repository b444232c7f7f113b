/** The figures of a Fourier analysis. */

import type { Plot } from '../../references/plots.js';
import { csv } from '../csv.js';
import { math } from '../notation.js';
import type { Chart, ChartPoint } from './chart.js';
import { drawCharts } from './images.js';

type Amplification = Extract<Plot, { type: 'amplification' }>;

/** A curve in the upper half plane, and back along its mirror image. */
function mirrored({ x, y }: Amplification['region']): ChartPoint[] {
  const upper = x.map((at, k) => ({ x: at, y: y[k] }));
  return [...upper, ...upper.toReversed().map((point) => ({ ...point, y: -point.y }))];
}

export function amplificationCharts(name: string, { cfl, predicted, observed, region, locus }: Amplification): Chart[] {
  const points = (factors: readonly number[]): ChartPoint[] =>
    factors.map((y, k) => ({ x: k / (factors.length - 1), y }));
  const at = `CFL ${Number(cfl.toPrecision(3))}`;
  return [
    {
      title: `${name}: stability region`,
      x: { title: 'dissipation (real part)', max: 0.5 },
      y: { title: 'convection (imaginary part)' },
      lines: [
        { label: math('|G| \\le 1'), points: mirrored(region), colour: 0, style: 'area' },
        { label: `the scheme's waves at ${at}`, points: mirrored(locus), colour: 1, style: 'solid' },
      ],
    },
    {
      title: `${name}: amplification factor`,
      x: { title: `wave number ${math('θ/π')}`, min: 0, max: 1 },
      y: { title: `${math('|G|')} at ${at}`, min: 0 },
      lines: [
        { label: 'predicted', points: points(predicted), colour: 0, style: 'solid' },
        { label: 'observed', points: points(observed).filter((_, k) => k % 4 === 0), colour: 1, style: 'markers' },
      ],
    },
  ];
}

/** The files that `fourier` writes. */
export function renderAmplification(plot: Amplification): Map<string, string | Uint8Array> {
  const { predicted, observed } = plot;
  const rows = predicted.map((factor, k) => [(Math.PI * k) / (predicted.length - 1), factor, observed[k]]);
  const files = new Map<string, string | Uint8Array>([['fourier.csv', csv(['theta', 'predicted', 'observed'], rows)]]);
  for (const [k, { png }] of drawCharts(amplificationCharts('jst', plot)).entries())
    files.set(`fourier-${k === 0 ? 'region' : 'factor'}.png`, png);
  return files;
}
