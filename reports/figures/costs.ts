/** What another grid or a higher order buys: each checked quantity against unknowns, work and time. */

import { quantityOf, totalWork } from '../../references/quantities.js';
import type { Run, StudyResult } from '../../references/results.js';
import { namesOf } from '../names.js';
import type { Chart, Line } from './chart.js';
import { groupBy } from './series.js';

const COSTS: Record<string, { title: string; of(run: Run): number | undefined }> = {
  unknowns: { title: 'cells, or unknowns for each variable', of: ({ cells, unknowns = cells }) => unknowns },
  time: { title: 'seconds', of: ({ seconds }) => seconds },
  work: {
    title: 'work (first-order residuals of one cell)',
    of: (run) => (totalWork(run) ?? Number.NaN) * (run.uniformCells ?? run.cells ?? Number.NaN),
  },
};

/** It is adapted or unstructured. */
export function hasOwnGrid({ uniformCells }: Run): boolean {
  return uniformCells !== undefined;
}

export function costCharts({ name, runs, checks, labels }: StudyResult): Chart[] {
  const names = namesOf(labels);
  if (!runs.some(hasOwnGrid)) return [];
  const byMethod = groupBy(
    runs.filter(({ status }) => status === 'converged'),
    ({ method }) => method,
  );
  return [...new Set(checks.flatMap(({ quantity }) => quantity ?? []))].flatMap((quantity) => {
    const aim = checks.find((verdict) => verdict.quantity === quantity && verdict.target)?.target?.value;
    const shown = (value = Number.NaN): number => (aim === undefined ? value : Math.abs(value - aim));
    const isNorm = /(?:L1|L2|Max)$/.test(quantity);
    return Object.entries(COSTS).map(([cost, { title, of }]) => ({
      title: `${name}: ${quantity}${aim === undefined || isNorm ? '' : ' error'} against ${cost}`,
      x: { title, log: true },
      y: {
        title: aim === undefined ? names.quantity(quantity) : names.error(quantity, aim),
        log: isNorm || aim !== undefined,
      },
      lines: byMethod.map(
        ([label, own], colour): Line => ({
          label: names.solver(label),
          points: own.map((run) => ({ x: of(run) ?? Number.NaN, y: shown(quantityOf(run, quantity)) })),
          colour,
          style: 'measured',
        }),
      ),
    }));
  });
}
