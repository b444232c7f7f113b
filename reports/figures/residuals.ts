/** Residual histories. */

import type { Run, StudyResult } from '../../references/results.js';
import { namesOf } from '../names.js';
import type { Chart } from './chart.js';
import { hasOwnGrid } from './costs.js';
import { groupBy, runLabel, zip } from './series.js';

/** Histories whose lengths differ by more than this get a logarithmic axis. */
const SPAN = 30;

/** Against work units if every run counts them, else against steps. Methods whose residuals differ in cost get one unit. */
export function residualChart(title: string, runs: readonly (readonly [label: string, run: Run])[]): Chart {
  const byWork = runs.every(([, { work, residuals }]) => work || !residuals);
  const shared =
    byWork && runs.every(([, run]) => run.workUnit) && new Set(runs.map(([, run]) => run.workUnit)).size > 1;
  const lines = runs.map(([label, { work = [], workUnit = 1, steps, residuals = [] }], colour) => {
    const costs = shared ? work.map((value) => value * workUnit) : work;
    const points = zip(byWork ? costs : (steps ?? residuals.map((_, k) => Math.max(0, k - 1))), residuals);
    return { label, points, colour, style: 'solid' as const };
  });
  const ends = lines.flatMap(({ points }) => points.at(-1)?.x || []);
  const unit = shared ? 'first-order residuals, uniform grid' : 'residual evaluations';
  return {
    title,
    x: {
      title: byWork ? `work units (${unit})` : 'step',
      min: 0,
      log: byWork && Math.max(...ends) > SPAN * Math.min(...ends),
    },
    y: { title: 'relative residual', log: true },
    lines,
  };
}

/** One chart if each method has one run, or for the finest level that most have if some adapt; else one for each method. */
export function residualCharts({ name, runs, labels }: StudyResult): Chart[] {
  const byMethod = groupBy(runs, ({ method }) => method);
  if (byMethod.length > 1 && (byMethod.length === runs.length || runs.some(hasOwnGrid))) {
    const shown =
      byMethod.length === runs.length
        ? runs
        : (groupBy(
            runs.toSorted((a, b) => a.level - b.level),
            ({ level }) => String(level),
          ).findLast(([, own]) => own.length >= 0.75 * byMethod.length)?.[1] ?? []);
    return [
      residualChart(
        `${name}: residual`,
        shown.map((run) => [
          `${namesOf(labels).solver(run.method)}${run.status === 'converged' ? '' : ` (${run.status})`}`,
          run,
        ]),
      ),
    ];
  }
  return byMethod.map(([method, group]) =>
    residualChart(
      `${name}: residual, ${method}`,
      group.map((run) => [runLabel(run), run]),
    ),
  );
}
