/** The charts of the checks `defect-correction` and `monotonicity`. */

import type { StudyResult } from '../../references/results.js';
import { namesOf } from '../names.js';
import { math } from '../notation.js';
import type { Chart, Line } from './chart.js';
import { plots, zip } from './series.js';

export function correctionCharts(study: StudyResult): Chart[] {
  const all = plots(study, 'correction');
  if (all.length === 0) return [];
  const { solver } = namesOf(study.labels);
  const symbols = all.flatMap(({ method, plot: { predicted, observed } }, colour): Line[] => {
    const waves = predicted.map((_, k) => (k + 1) / predicted.length);
    return [
      { label: `${solver(method)}, theory`, points: zip(waves, predicted), colour, style: 'solid' },
      {
        label: solver(method),
        points: zip(waves, observed).filter((_, k) => (k + colour) % 8 === 7),
        colour,
        style: 'markers',
      },
    ];
  });
  const circle = Array.from({ length: 91 }, (_, k) => ({
    x: Math.cos((k * Math.PI) / 45) / 2,
    y: Math.sin((k * Math.PI) / 45) / 2,
  }));
  const spectra = all.flatMap(({ method, plot: { eigenvalues, theory } }, colour): Line[] => [
    { points: zip(theory.x, theory.y).slice(2), colour, style: 'solid' },
    { label: solver(method), points: zip(eigenvalues.x, eigenvalues.y), colour, style: 'markers' },
  ]);

  const finest = all.map(({ method }) => study.runs.findLast((run) => run.method === method));
  const n = Math.sqrt(finest[0]?.cells ?? 1);
  const shown = (residuals: readonly number[] = []): Line['points'] =>
    residuals.slice(1, 4 * n + 2).flatMap((y, x) => (y > 1e-20 ? { x, y } : []));
  const histories = finest.map(
    (run, colour): Line => ({
      label: run && solver(run.method),
      points: shown(run?.residuals),
      colour,
      style: 'solid',
    }),
  );
  return [
    {
      title: `${study.name}: symbol, theory (lines) and solver (marks)`,
      x: { title: `wave number ${math('θ/π')}, in each direction`, min: 0, max: 1 },
      y: { title: 'factor of one step', min: 0 },
      lines: symbols,
    },
    {
      title: `${study.name}: eigenvalues on 10 cells a side`,
      x: { title: 'real part', min: -1.1, max: 1.1 },
      y: { title: 'imaginary part', min: -0.75, max: 0.75 },
      lines: [...spectra, { label: 'radius 1/2', points: circle, style: 'dashed' }],
    },
    {
      title: `${study.name}: first steps, N = ${n}`,
      x: { title: 'step', min: 0, max: 4 * n },
      y: { title: 'relative residual', log: true },
      lines: [
        ...histories,
        { label: 'factor 1/2', points: zip([0, 66], [1, 2 ** -66]), style: 'dashed' },
        { label: math('2N'), points: zip([2 * n, 2 * n], [1, 1e-20]), style: 'dotted' },
      ],
    },
  ];
}

/** Over the region for α = −1/4 and M = 2. Each limiter is judged against the one that suits it best. */
export function limiterCharts(study: StudyResult): Chart[] {
  const curves = plots(study, 'limiter').map(
    ({ method, plot }, colour): Line => ({
      label: namesOf(study.labels).solver(method),
      points: zip(plot.ratios, plot.values),
      colour,
      style: 'solid',
    }),
  );
  if (curves.length === 0) return [];
  const edge = zip(
    [-5, -1, 0, 8 / 7, 5, 5, 1 / 8, 0, -1 / 7, -5, -5],
    [2, 2, 0, 2, 2, -0.25, -0.25, 0, -0.25, -0.25, 2],
  );
  return [
    {
      title: `${study.name}: limiters`,
      x: { title: math('R'), min: -5, max: 5 },
      y: { title: math('ψ(R)'), min: -1.5, max: 3 },
      lines: [...curves, { label: `monotone for ${math('α = -1/4')}, ${math('M = 2')}`, points: edge, style: 'area' }],
    },
  ];
}
