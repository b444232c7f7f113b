/** The files that `gci` and `rate` write. */
import type { FigureFormat } from '../references/figure-formats.js';
import { FileNames } from '../references/file-names.js';
import type { Run, StudyResult } from '../references/results.js';
import { csv } from './csv.js';
import type { Chart, ChartPoint } from './figures/chart.js';
import { type ExtrapolationPlot, extrapolationChart } from './figures/charts.js';
import { addImage, drawCharts, type Files } from './figures/images.js';
import { groupBy } from './figures/series.js';
import { type Labels, namesOf } from './names.js';
import { addTables } from './paper/index.js';

type TableEntry = { readonly name: string } & Readonly<Record<string, string | number | readonly string[] | undefined>>;

export interface Presentation {
  readonly formats: readonly FigureFormat[];
  readonly labels: Labels;
}

interface FoundSequence {
  readonly entry: TableEntry & { readonly zone?: string };
  /** The warnings that the tables would not give by themselves. */
  readonly doubts: readonly string[];
  readonly plot: ExtrapolationPlot;
  readonly cells?: readonly number[];
}

function entriesCsv(columns: readonly string[], found: readonly { entry: TableEntry }[]): string {
  return csv(
    columns,
    found.map(({ entry }) =>
      columns.map((column) => entry[column]).map((cell) => (typeof cell === 'object' ? cell.join('; ') : cell)),
    ),
  );
}

export function renderSequences(found: readonly FoundSequence[], { formats, labels }: Presentation): Files {
  const columns = [
    'name',
    'zone',
    'quantity',
    'grids',
    'kind',
    'order',
    'finest',
    'extrapolated',
    'gci',
    'band',
    'uncertainty',
    'recommended',
    'warnings',
  ];
  const files: Files = new Map([['gci.csv', entriesCsv(columns, found)]]);
  const names = new FileNames();
  for (const { entry, plot } of found) {
    const chart = extrapolationChart(`${entry.name} (${entry.kind})`, plot, namesOf(labels));
    for (const image of drawCharts([chart], formats)) addImage(files, names.make('gci', entry.name), image, formats);
  }
  addTables(files, asStudy(found, labels), (kind) => `gci/${kind}`);
  return files;
}

/** The sequences as a study with a solver for each zone, so that they get the tables of a study. */
function asStudy(found: readonly FoundSequence[], labels: Labels): StudyResult {
  const runs = groupBy(found, ({ entry }) => entry.zone ?? '').flatMap(([method, own]) => {
    const grids = new Map(own.flatMap(({ plot, cells }) => plot.curve.h.map((h, k) => [h, cells?.[k]] as const)));
    return [...grids]
      .sort(([a], [b]) => b - a)
      .map(([h, cells], level): Run => ({ method, level, h, cells, status: 'converged', quantities: {} }));
  });
  const checks = found.map(({ entry: { zone = '' }, plot, doubts }): StudyResult['checks'][number] => ({
    kind: 'grid-convergence',
    status: 'pass',
    message: '',
    method: zone,
    quantity: plot.curve.name,
    warnings: [...doubts],
    plot,
  }));
  return { name: 'gci', labels, runs, checks };
}

export function renderHistories(
  found: readonly { entry: TableEntry; points: readonly ChartPoint[] }[],
  { formats, labels }: Presentation,
): Files {
  // A residual is often named after its variable, but is not that variable.
  const { solver: labelOf } = namesOf(labels);
  const chart: Chart = {
    title: 'Residual history',
    x: { title: 'step' },
    y: { title: 'residual', log: true },
    lines: found.map(({ entry, points }, colour) => ({ label: labelOf(entry.name), points, colour, style: 'solid' })),
  };
  const files: Files = new Map();
  for (const image of drawCharts([chart], formats)) addImage(files, 'rate', image, formats);
  // The table of rates has the name that the figure's data would take.
  const data = files.get('rate.csv');
  if (data) files.set('rate-data.csv', data);
  return files.set('rate.csv', entriesCsv(['name', 'status', 'steps', 'orders', 'meanRate', 'asymptoticRate'], found));
}
