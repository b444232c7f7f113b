/** What each kind of chart shows of a study. */

import type { Plot } from '../../references/plots.js';
import type { Run, StudyResult } from '../../references/results.js';
import { ablationCharts } from '../ablation.js';
import { amplificationCharts } from './amplification.js';
import { bandCharts } from './bands.js';
import { changeCharts } from './changes.js';
import type { Axis, Chart, ChartPoint, Line } from './chart.js';
import { costCharts } from './costs.js';
import { distributionCharts } from './distributions.js';
import { residualCharts } from './residuals.js';
import { groupBy, plots, REFINED, runLabel, zip } from './series.js';
import { correctionCharts, limiterCharts } from './theory.js';

export const SPACING: Axis = { title: 'grid spacing h', log: true };

/** The axis of what a study refines, and the place on it of a run's `h`. */
function refinementOf({ runs: [{ refined } = {}] }: { runs: readonly Partial<Run>[] }): {
  axis: Axis;
  place(h: number): number;
} {
  if (refined?.name === 'degree')
    return { axis: { title: REFINED.degree, label: String }, place: (h) => Math.round(1 / h - 1) };
  return { axis: refined ? { title: REFINED.timeStep, log: true } : SPACING, place: (h) => h };
}

/** Picks the curve with the most grids, where several checks give one under the same label. */
function longest<Item extends { h: readonly number[] }>(
  items: readonly Item[],
  labelOf: (item: Item) => string,
): Item[] {
  return groupBy(items, labelOf).map(([, group]) => group.toSorted((a, b) => b.h.length - a.h.length)[0]);
}

/** Error against h: one chart for the norms of one error, with the slopes that the checks ask for. */
function errorCharts(study: StudyResult): Chart[] {
  const { axis, place } = refinementOf(study);
  const curves = plots(study, 'errors').flatMap(({ method, plot }) =>
    plot.curves.map((curve) => ({ ...curve, method, slope: plot.slope, fit: plot.fit })),
  );
  return groupBy(curves, ({ name }) => name.replace(/(?<=.)(L1|L2|Max)$/, '')).map(([family, group]) => {
    const lines = longest(group, ({ name, method }) => `${name} ${method}`).map(
      ({ name, method, h, values }, colour): Line => ({
        label: `${name}, ${method}`,
        points: zip(h.map(place), values.map(Math.abs)),
        colour,
        style: 'measured',
      }),
    );
    const slopes = longest(
      group.filter(({ slope }) => slope !== undefined),
      ({ slope }) => String(slope),
    ).map(({ slope = 0, h, values }, k): Line => {
      const anchor = 0.6 * Math.abs(values[values.length - 1]);
      const points = h.map((x) => ({ x, y: anchor * (x / h[h.length - 1]) ** slope }));
      return { label: `slope ${slope}`, points, style: k % 2 === 0 ? 'dashed' : 'dotted' };
    });
    const fits = group.flatMap(({ fit, h }): Line | [] =>
      fit
        ? {
            label: `÷ ${fit.factor.toPrecision(3)} for each degree`,
            points: zip(h.map(place), fit.values),
            style: 'dashed',
          }
        : [],
    );
    return {
      title: `${study.name}: ${family} error`,
      x: axis,
      y: { title: '|error|', log: true },
      lines: [...lines, ...slopes, ...fits],
    };
  });
}

export type ExtrapolationPlot = Extract<Plot, { type: 'extrapolation' }>;

/** A quantity against h, with Richardson's curve to h = 0, the bands of the finest value and the expected range. */
export function extrapolationChart(
  title: string,
  { curve, limit, recommended, band, uncertainty, accepted, published = [] }: ExtrapolationPlot,
  size = 'h',
): Chart {
  const relative = (value: number): number => value / curve.h[curve.h.length - 1];
  const h = curve.h.map(relative);
  const finest = curve.values[curve.values.length - 1];
  const width = 1.05 * h[0];
  const lines: Line[] = [{ label: 'computed', points: zip(h, curve.values), colour: 0, style: 'markers' }];
  if (limit) {
    // The curve passes through the third grid only if the sequence is monotone.
    const [a, b, c] = curve.values.slice(-3);
    const reach = h[h.length - ((b - a) * (c - b) > 0 ? 3 : 2)];
    const xs = Array.from({ length: 61 }, (_, k) => (k / 60) * reach);
    const points = xs.map((x) => ({ x, y: limit.value + (finest - limit.value) * x ** limit.order }));
    lines.push(
      { label: `order ${limit.order.toFixed(2)}`, points, colour: 0, style: 'solid' },
      {
        label: `extrapolated ${Number(limit.value.toPrecision(6))}`,
        points: points.slice(0, 1),
        colour: 2,
        style: 'markers',
      },
    );
  }
  for (const [k, { name, h: own, values }] of published.entries()) {
    const points = zip(own.map(relative), values).filter(({ x }) => x <= width);
    lines.push({ label: name, points, colour: 5 + k, style: 'measured' });
  }
  const bar = (x: number, half: number): ChartPoint[] => zip([x, x], [finest - half, finest + half]);
  if (recommended !== undefined)
    lines.push({ label: 'recommended band', points: bar(1, recommended), colour: 4, style: 'bar' });
  if (band !== undefined)
    lines.push({ label: 'GCI band', points: bar(1 + 0.025 * width, band), colour: 1, style: 'bar' });
  if (uncertainty !== undefined) {
    lines.push({
      label: 'least-squares band',
      points: bar(1 + 0.05 * width, uncertainty),
      colour: 3,
      style: 'bar',
    });
  }
  if (accepted) {
    const { low, high } = accepted;
    lines.push({
      label: 'expected',
      points: zip([0, width, width, 0, 0], [low, low, high, high, low]),
      style: 'area',
    });
  }
  return {
    title,
    x: { title: `${size} / finest ${size}`, min: 0, max: width },
    y: { title: curve.name },
    lines,
  };
}

function extrapolationCharts(study: StudyResult): Chart[] {
  return groupBy(plots(study, 'extrapolation'), ({ method, plot }) => `${plot.curve.name}, ${method}`).map(
    ([name, group]) => {
      const [{ plot }] = group.toSorted((a, b) => b.plot.curve.h.length - a.plot.curve.h.length);
      const { accepted, published } = group.find((other) => other.plot.accepted)?.plot ?? {};
      return extrapolationChart(
        `${study.name}: ${name}`,
        { ...plot, accepted, published },
        study.runs[0]?.refined && REFINED.timeStep,
      );
    },
  );
}

function rateCharts(study: StudyResult): Chart[] {
  const curves = plots(study, 'rates').flatMap(({ method, plot }) =>
    plot.curves.map((curve) => ({ ...curve, method })),
  );
  const methods = [...new Set(curves.map(({ method }) => method))];
  const lines = longest(curves, ({ name, method }) => `${name} ${method}`)
    .filter(({ h }) => h.length > 1)
    .map(
      ({ name, method, h, values }): Line => ({
        label: `${name}, ${method}`,
        points: zip(h.map(refinementOf(study).place), values),
        colour: methods.indexOf(method),
        style: name === 'mean' ? 'measured' : 'dashed',
      }),
    );
  return [
    {
      title: `${study.name}: convergence factor`,
      x: refinementOf(study).axis,
      y: { title: 'residual factor per step', min: 0, max: 1 },
      lines,
    },
  ];
}

/** A line for each wall. A step far longer than those round it leads to another. */
function wallLines(label: string, colour: number, wall: Run['wall'], values: readonly number[] = []): Line[] {
  const { x = [], y = [] } = wall ?? {};
  const steps = x.map((_, k) => (k === 0 ? 0 : Math.hypot(x[k] - x[k - 1], y[k] - y[k - 1])));
  const starts = [...x.keys()].filter(
    (k) => k === 0 || (x.length > 4 && steps[k] > 8 * Math.max(...[-2, -1, 1, 2].map((j) => steps[k + j] ?? 0))),
  );
  const points = zip(x, values);
  return starts.map((start, k) => ({
    label: k === 0 ? label : undefined,
    points: points.slice(start, starts[k + 1]),
    colour,
    style: 'solid',
  }));
}

/** The cp axis points down, as is the custom. */
export function wallChart(title: string, runs: readonly (readonly [label: string, run: Run])[]): Chart {
  const lines = runs.flatMap(([label, { wall }], colour) => wallLines(label, colour, wall, wall?.cp));
  const { x = [], theory } = runs.at(-1)?.[1].wall ?? {};
  if (theory) lines.push({ label: 'incompressible theory', points: zip(x, theory), style: 'dashed' });
  return { title, x: { title: 'x' }, y: { title: 'pressure coefficient cp', reverse: true }, lines };
}

/** The finest run of each method, or every run of a single method. */
function wallCharts({ name, runs, checks }: StudyResult): Chart[] {
  const byMethod = groupBy(runs, ({ method }) => method);
  const shown = (byMethod.length === 1 ? runs : byMethod.flatMap(([, group]) => group.slice(-1))).map(
    (run) => [`${byMethod.length === 1 ? '' : `${run.method}, `}${runLabel(run)}`, run] as const,
  );
  const pressure = wallChart(`${name}: wall pressure`, shown);
  if (!checks.some(({ quantity }) => quantity === 'wallEntropy')) return [pressure];
  const lines = shown.flatMap(([label, { wall }], colour) => wallLines(label, colour, wall, wall?.entropy));
  return [pressure, { title: `${name}: wall entropy`, x: { title: 'x' }, y: { title: 's/s∞ − 1' }, lines }];
}

/** How far a force lies from its last value, where a check asks when it settles. */
function settlingCharts({ name, runs, checks }: StudyResult): Chart[] {
  return (['cl', 'cd'] as const)
    .filter((force) => checks.some(({ kind, quantity }) => kind === 'settling' && quantity === force))
    .map((force) => ({
      title: `${name}: settling of ${force}`,
      x: { title: 'Newton step', min: 0 },
      y: { title: `|${force} − last ${force}|`, log: true },
      lines: runs.map((run, colour): Line => {
        const values = run.forces?.[force].slice(1) ?? [];
        const points = values.map((value, x) => ({ x, y: Math.abs(value - values[values.length - 1]) }));
        return { label: `${run.method}, ${runLabel(run)}`, points, colour, style: 'solid' };
      }),
    }));
}

function fourierCharts(study: StudyResult): Chart[] {
  return plots(study, 'amplification').flatMap(({ method, plot }) =>
    amplificationCharts(`${study.name}, ${method}`, plot),
  );
}

/** The charts of what the study's verdicts judge, and if `withContext` those of its costs, residuals and walls too. */
export function studyCharts(study: StudyResult, withContext = true): Chart[] {
  const judged = [
    changeCharts,
    errorCharts,
    extrapolationCharts,
    fourierCharts,
    correctionCharts,
    limiterCharts,
    ablationCharts,
    rateCharts,
    settlingCharts,
    distributionCharts,
    bandCharts,
  ];
  return [...judged, ...(withContext ? [costCharts, residualCharts, wallCharts] : [])].flatMap((charts) =>
    charts(study),
  );
}
