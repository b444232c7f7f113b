import { FileNames } from '../references/file-names.js';
import type { Field, Results } from '../references/results.js';
import { changesCsv, checksCsv, figuresCsv, quantitiesCsv, residualsCsv, runsCsv, wallsCsv } from './csv.js';
import { drawStudy, type Figure } from './figures/index.js';
import { html } from './html.js';
import { junit } from './junit.js';
import { markdown } from './markdown.js';

type Reporter = (results: Results, figuresOf: (study: string) => readonly Figure[]) => string;

const reporters = {
  'junit.xml': junit,
  'summary.md': markdown,
  'checks.csv': checksCsv,
  'figures.csv': figuresCsv,
  'changes.csv': changesCsv,
  'runs.csv': runsCsv,
  'quantities.csv': quantitiesCsv,
  'residuals.csv': residualsCsv,
  'walls.csv': wallsCsv,
  'report.html': html,
} satisfies Record<string, Reporter>;

/** The reports that state a pass or a failure. */
export const VERDICT_FILES: readonly string[] = ['junit.xml', 'summary.md', 'checks.csv', 'report.html'];

/** The figures of each study, by its name. `readField` gets the names that the results give. */
export function drawResults({ studies }: Results, readField: (name: string) => Field): Map<string, Figure[]> {
  return new Map(studies.map((study) => [study.name, drawStudy(study, readField)]));
}

/** The content of every report, by its file's name. */
export function renderReports(
  results: Results,
  figures: ReadonlyMap<string, readonly Figure[]>,
): Map<string, string | Uint8Array> {
  const files = new Map<string, string | Uint8Array>();
  const names = new FileNames();
  for (const { title, png } of [...figures.values()].flat()) files.set(names.make('figures', title, '.png'), png);
  for (const [name, reporter] of Object.entries<Reporter>(reporters)) {
    files.set(
      name,
      reporter(results, (study) => figures.get(study) ?? []),
    );
  }
  return files;
}
