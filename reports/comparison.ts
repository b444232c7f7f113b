/** The files that `compare` writes. */

import type { ComparedStudy, Comparison, Difference } from '../references/comparison.js';
import { FIGURE_FORMATS, type FigureFormat } from '../references/figure-formats.js';
import { FileNames } from '../references/file-names.js';
import { quantityOf } from '../references/quantities.js';
import type { Run, StudyResult } from '../references/results.js';
import { csv } from './csv.js';
import { escapeMarkdown, escapeMarkup as text } from './escape.js';
import { type Chart, type ChartPoint, isTelling, type Line } from './figures/chart.js';
import { SPACING, wallChart } from './figures/charts.js';
import { addImage, drawCharts, type Files } from './figures/images.js';
import { residualChart } from './figures/residuals.js';
import { markdownTable } from './markdown.js';
import { type Names, namesOf } from './names.js';
import { gallery, page, table } from './page.js';
import { addTables } from './paper/index.js';

/** The pages show this many differences of a study, finest grid first. The CSV has every figure. */
const SHOWN = 30;

const HEADINGS = ['Level', 'Figure', 'Base', 'Value', 'Other', 'Value', 'Difference', 'Relative', 'Direction'];

function change({ was, now }: Difference): { absolute?: number; relative?: number } {
  const absolute = (now ?? Number.NaN) - (was ?? Number.NaN);
  const [a, b] = [absolute, absolute / Math.abs(was ?? 0)].map((value) => (Number.isFinite(value) ? value : undefined));
  return { absolute: a, relative: b };
}

function shownRows({ differences }: ComparedStudy): string[][] {
  const number = (value: number | undefined): string =>
    value === undefined ? 'missing' : String(Number(value.toPrecision(8)));
  return differences
    .filter(({ differs }) => differs)
    .slice(0, SHOWN)
    .map((row) => {
      const { absolute, relative } = change(row);
      const percent = relative === undefined ? '' : `${Number((100 * relative).toPrecision(3))}%`;
      return [
        String(row.level),
        row.figure,
        row.base,
        number(row.was),
        row.other,
        number(row.now),
        absolute?.toExponential(2) ?? '',
        percent,
        row.direction ?? '',
      ];
    });
}

/** What a reader must know of a study besides its table. */
export function comparisonSummary({ differences, contenders, quantities }: ComparedStudy): string[] {
  const differing = differences.filter(({ differs }) => differs).length;
  return [
    `${differing} of ${differences.length} figures differ by more than their noise${differing > SHOWN ? `; comparison.csv has all, the pages the first ${SHOWN}` : ''}.`,
    ...contenders.flatMap(({ label, runs }) =>
      runs
        .filter(({ status }) => status !== 'converged')
        .map(({ level, status }) => `${label} ${status} on level ${level}, which is left out.`),
    ),
    ...quantities.flatMap(({ name, limit }) =>
      limit ? [] : `No error of ${name} is drawn: it has no expected value and no monotone sequence.`,
    ),
  ];
}

/** The compared studies as one, with a solver for each contender, named by its set and its own label. */
function asOneStudy({ name, contenders }: ComparedStudy): StudyResult {
  const parts = contenders.map(({ label, runs, study }) => {
    const [{ method }] = runs;
    const own = <Item extends { method?: string }>(items: readonly Item[] = []): Item[] =>
      items.flatMap((item) => (item.method === method ? { ...item, method: label } : []));
    const called = label.slice(0, label.length - method.length) + namesOf(study.labels).solver(method);
    return { label, called, runs: own(runs), checks: own(study.checks), comparisons: own(study.comparisons) };
  });
  return {
    name,
    labels: Object.fromEntries([
      ...contenders.toReversed().flatMap(({ study }) => Object.entries(study.labels ?? {})),
      ...parts.flatMap(({ label, called }) => (called === label ? [] : [[label, called]])),
    ]),
    runs: parts.flatMap(({ runs }) => runs),
    checks: parts.flatMap(({ checks }) => checks),
    comparisons: parts.flatMap(({ comparisons }) => comparisons),
  };
}

function charts({ name, contenders, quantities }: ComparedStudy, names: Names): Chart[] {
  const lines = (pointOf: (run: Run) => Partial<ChartPoint>): Line[] =>
    contenders.map(({ label, runs }, colour) => {
      const points = runs.filter(({ status }) => status === 'converged').map(pointOf);
      return {
        label: names.solver(label),
        colour,
        style: 'measured',
        points: points.map(({ x = Number.NaN, y = Number.NaN }) => ({ x, y })),
      };
    });
  const finest = contenders.map(({ label, runs }) => [names.solver(label), runs[runs.length - 1]] as const);
  return [
    ...quantities.flatMap(({ name: quantity, limit }): Chart[] => {
      const error = (run: Run): number =>
        Math.abs((quantityOf(run, quantity) ?? Number.NaN) - (limit?.value ?? Number.NaN));
      const y = {
        title: limit?.value
          ? `${names.error(quantity, limit.value)}, from the ${limit.origin.split(' ')[0]} ${Number(limit.value.toPrecision(6))}`
          : names.error(quantity),
        log: true,
      };
      const isError = limit?.value === 0;
      const byWork = contenders.every(({ runs }) => runs.some(({ work }) => work));
      return [
        {
          title: `${name}: ${quantity}`,
          x: SPACING,
          y: isError ? y : { title: names.quantity(quantity) },
          lines: lines((run) => ({ x: run.h, y: isError ? error(run) : quantityOf(run, quantity) })),
        },
        {
          title: `${name}: ${quantity} error against time`,
          x: { title: 'seconds', log: true },
          y,
          lines: lines((run) => ({ x: run.seconds, y: error(run) })),
        },
        {
          title: `${name}: ${quantity} error against work`,
          x: { title: 'work units × cells', log: true },
          y,
          lines: byWork ? lines((run) => ({ x: totalWork(run), y: error(run) })) : [],
        },
      ];
    }),
    residualChart(`${name}: residual on the finest grid`, finest),
    wallChart(`${name}: wall pressure on the finest grid`, finest, names),
  ];
}

function totalWork({ work, cells }: Run): number | undefined {
  return work && cells && cells * work[work.length - 1];
}

function costsCsv({ studies }: Comparison): string {
  const rows = studies.flatMap(({ name, contenders, quantities }) =>
    quantities.flatMap(({ name: quantity, limit }) =>
      contenders.flatMap(({ label, runs }) =>
        runs.map((run) => {
          const value = run.status === 'converged' ? quantityOf(run, quantity) : undefined;
          const error = limit && value !== undefined ? Math.abs(value - limit.value) : undefined;
          return [
            name,
            label,
            run.level,
            run.cells,
            run.status,
            quantity,
            value,
            limit?.value,
            limit?.origin,
            error,
            run.seconds,
            totalWork(run),
          ];
        }),
      ),
    ),
  );
  return csv(
    ['study', 'series', 'level', 'cells', 'status', 'quantity', 'value', 'limit', 'origin', 'error', 'seconds', 'work'],
    rows,
  );
}

function differencesCsv({ studies }: Comparison): string {
  const rows = studies.flatMap(({ name, differences }) =>
    differences.map((row) => {
      const { absolute, relative } = change(row);
      return [
        name,
        row.level,
        row.figure,
        row.base,
        row.was,
        row.other,
        row.now,
        absolute,
        relative,
        row.differs ? 'yes' : 'no',
        row.direction,
      ];
    }),
  );
  return csv(
    [
      'study',
      'level',
      'figure',
      'base',
      'baseValue',
      'other',
      'otherValue',
      'difference',
      'relative',
      'differs',
      'direction',
    ],
    rows,
  );
}

export function renderComparison(comparison: Comparison, formats: readonly FigureFormat[]): Files {
  const { sets, studies, alone } = comparison;
  const files: Files = new Map([
    ['comparison.csv', differencesCsv(comparison)],
    ['comparison-costs.csv', costsCsv(comparison)],
  ]);
  const names = new FileNames();
  const setHeadings = ['Set', 'Checks', 'Commit', 'Date', 'Machine'];
  const setRows = sets.map(({ label, passed, environment: { commit = '', date, cpu } }) => [
    label,
    passed ? 'passed' : 'FAILED',
    commit,
    date,
    cpu,
  ]);
  const notes = alone.map(({ set, study }) => `Only ${set} has ${study}.`);
  const paragraphs = (lines: readonly string[]): string[] => lines.map((line) => `<p>${text(line)}</p>`);
  const html = [
    '<h1>eulerbench comparison</h1>',
    table(
      setHeadings,
      setRows.map((row) => row.map(text)),
    ),
    ...paragraphs(notes),
  ];
  const markdown = ['## eulerbench comparison', markdownTable(setHeadings, setRows), ...notes.map(escapeMarkdown)];
  for (const study of studies) {
    const [summary, rows, whole] = [comparisonSummary(study), shownRows(study), asOneStudy(study)];
    const figures = drawCharts(charts(study, namesOf(whole.labels)).filter(isTelling), formats);
    const images = figures.map((image) => {
      const stem = names.make('comparison', image.title);
      addImage(files, stem, image, formats);
      const format = FIGURE_FORMATS.find((own) => formats.includes(own));
      return `${format === 'pdf' ? '' : '!'}[${escapeMarkdown(image.title)}](${stem}.${format})`;
    });
    addTables(files, whole, (kind) => names.make('comparison', `${study.name} ${kind}`));
    html.push(
      `<h2>${text(study.name)}</h2>`,
      ...paragraphs(summary),
      gallery(figures),
      rows.length > 0
        ? table(
            HEADINGS,
            rows.map((row) => row.map(text)),
          )
        : '',
    );
    markdown.push(
      `### ${escapeMarkdown(study.name)}`,
      ...summary.map(escapeMarkdown),
      markdownTable(HEADINGS, rows),
      images.join('\n'),
    );
  }
  return files
    .set('comparison.md', `${markdown.filter(Boolean).join('\n\n')}\n`)
    .set('comparison.html', page('eulerbench comparison', html.join('\n')));
}
