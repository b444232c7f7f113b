import type { FigureFormat } from '../references/figure-formats.js';
import { FileNames } from '../references/file-names.js';
import type { Trends } from '../references/history.js';
import type { Results } from '../references/results.js';
import { ablationCsv } from './ablation.js';
import { annotations } from './annotations.js';
import { changesCsv, checksCsv, figuresCsv, matrixCsv, quantitiesCsv, residualsCsv, runsCsv, wallsCsv } from './csv.js';
import { addImage, drawCharts, type Files, type Image } from './figures/images.js';
import { drawTrends } from './history/charts.js';
import { shiftsCsv } from './history/events.js';
import { html } from './html.js';
import { junit } from './junit.js';
import { markdown } from './markdown.js';
import { matrixCharts } from './matrix/charts.js';
import { matricesOf } from './matrix/rows.js';
import { addTables } from './paper/index.js';
import { publishedCsv } from './published.js';

export interface Reporter {
  /** A report that gives nothing is not written. */
  render(
    results: Results,
    more: { imagesOf: (study: string) => readonly Image[]; trends?: Trends },
  ): string | undefined;
  /** It states a pass or a failure, so it must not outlast a call that went wrong. */
  readonly statesVerdict?: boolean;
}

/** The built-in reports, by the names of their files. */
export const builtInReporters: Record<string, Reporter> = {
  'junit.xml': { render: junit, statesVerdict: true },
  'summary.md': { render: (results, { trends }) => markdown(results, trends), statesVerdict: true },
  'annotations.txt': { render: (results, { trends }) => annotations(results, trends), statesVerdict: true },
  'shifts.csv': { render: (_, { trends }) => trends && shiftsCsv(trends) },
  'checks.csv': { render: checksCsv, statesVerdict: true },
  'figures.csv': { render: figuresCsv },
  'changes.csv': { render: changesCsv },
  'ablation.csv': { render: ablationCsv },
  'published.csv': { render: publishedCsv, statesVerdict: true },
  'matrix.csv': { render: matrixCsv },
  'runs.csv': { render: runsCsv },
  'quantities.csv': { render: quantitiesCsv },
  'residuals.csv': { render: residualsCsv },
  'walls.csv': { render: wallsCsv },
  'report.html': { render: (results, { imagesOf, trends }) => html(results, imagesOf, trends), statesVerdict: true },
};

/** The content of every report, table and image, by its file's name. Without `drawn`, the images of each study, there are none. */
export function renderReports(
  reporters: Iterable<[name: string, reporter: Reporter]>,
  results: Results,
  drawn?: ReadonlyMap<string, readonly Image[]>,
  trends?: Trends,
  formats: readonly FigureFormat[] = ['png'],
): Files {
  const figures = new Map(drawn);
  if (drawn)
    for (const matrix of matricesOf(results)) figures.set(matrix.name, drawCharts(matrixCharts(matrix), formats));
  if (drawn && trends) {
    const labels = new Map(results.studies.map((study) => [study.name, study.labels]));
    for (const study of trends.studies) {
      const own = drawTrends(study, trends.nights, formats, labels.get(study.name));
      figures.set(study.name, [...(drawn.get(study.name) ?? []), ...own]);
    }
  }
  const files: Files = new Map();
  const names = new FileNames();
  for (const [study, own] of figures) {
    const named = own.map((image) => addImage(files, names.make('figures', image.title), image, formats));
    figures.set(study, named);
  }
  for (const study of results.studies) addTables(files, study, (kind) => names.make('tables', `${study.name} ${kind}`));
  for (const [name, reporter] of reporters) {
    const content = reporter.render(results, { imagesOf: (study) => figures.get(study) ?? [], trends });
    if (content !== undefined) files.set(name, content);
  }
  return files;
}
