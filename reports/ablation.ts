/** What each method costs beside the one that a `ratio` check holds it against. */

import { stepCount, totalWork } from '../references/quantities.js';
import type { Results, Run, StudyResult } from '../references/results.js';
import { observations } from '../references/verdicts.js';
import { csv } from './csv.js';
import { escapeMarkup as text } from './escape.js';
import type { Chart } from './figures/chart.js';
import { namesOf } from './names.js';
import { table } from './page.js';

const COSTS = ['steps', 'work', 'seconds'] as const;

interface AblationRow {
  readonly run: Run;
  /** Nothing for a method that others are only held against. */
  readonly against?: Run;
}

function costs(run: Run): (number | undefined)[] {
  return [run.residuals && stepCount({ ...run, residuals: run.residuals }), totalWork(run), run.seconds];
}

function ratios({ run, against }: AblationRow): (number | undefined)[] {
  const base = against ? costs(against) : [];
  return costs(run).map((cost, k) => (cost !== undefined && base[k] ? cost / base[k] : undefined));
}

/** On the finest grid of each check. */
function rowsOf(study: StudyResult): AblationRow[] {
  const { runs } = study;
  const rows = new Map<string, AblationRow>();
  for (const { kind, method, against: other, figures = {} } of observations(study)) {
    if (kind !== 'ratio' || !('steps' in figures || 'work' in figures)) continue;
    const [run, against] = [method, other].map((label) =>
      runs.find((each) => each.method === label && each.level === figures.level),
    );
    if (!run || !against) continue;
    const all = [...rows.values()];
    if (!all.some((row) => row.run === against)) rows.set(JSON.stringify([other, run.level]), { run: against });
    rows.set(JSON.stringify([method, run.level, other]), { run, against });
  }
  return [...rows.values()];
}

export function ablationCsv({ studies }: Results): string | undefined {
  const rows = studies.flatMap((study) =>
    rowsOf(study).map((row) => [
      study.name,
      row.run.method,
      row.run.level,
      row.against?.method,
      ...costs(row.run),
      ...ratios(row),
    ]),
  );
  return rows.length > 0
    ? csv(['study', 'method', 'level', 'against', ...COSTS, ...COSTS.map((cost) => `${cost}Ratio`)], rows)
    : undefined;
}

export function ablationTable(study: StudyResult): string {
  const rows = rowsOf(study).map((row) => {
    const shares = ratios(row).map((share) =>
      share === undefined ? '' : ` <span class="quiet">×${Number(share.toPrecision(2))}</span>`,
    );
    const cells = costs(row.run).map((cost, k) => (cost?.toFixed(k === 2 ? 2 : 0) ?? '') + shares[k]);
    return [text(row.run.method), text(row.against?.method ?? ''), String(row.run.cells ?? ''), ...cells];
  });
  return rows.length > 0 ? table(['Method', 'Against', 'Cells', 'Steps', 'Work', 'Seconds'], rows) : '';
}

export function ablationCharts(study: StudyResult): Chart[] {
  const rows = rowsOf(study).filter(({ against }) => against);
  const lines = COSTS.map((label, colour): Chart['lines'][number] => ({
    label,
    points: rows.flatMap((row, k) => {
      const share = ratios(row)[colour];
      return share === undefined ? [] : { x: share, y: k + 0.15 * (colour - 1) };
    }),
    colour,
    style: 'markers',
  }));
  const even = [-0.5, rows.length - 0.5].map((y) => ({ x: 1, y }));
  const { solver } = namesOf(study.labels);
  const names = rows.map(({ run, against }) => `${solver(run.method)} / ${solver(against?.method ?? '')}`);
  const x = { title: 'ratio of the cost to converge', log: true };
  return rows.length > 0
    ? [
        {
          title: `${study.name}: cost`,
          x,
          y: { title: '', names },
          lines: [...lines, { points: even, style: 'dashed' }],
        },
      ]
    : [];
}
