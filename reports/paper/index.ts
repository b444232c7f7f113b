/** The tables of a study for a paper, each as LaTeX and as Markdown. */
import type { StudyResult } from '../../references/results.js';
import type { Files } from '../figures/images.js';
import { celikTable } from './celik.js';
import { latex } from './latex.js';
import { markdown } from './markdown.js';
import { ordersTable } from './orders.js';

const TABLES = { orders: ordersTable, gci: celikTable };

/** Adds the tables that the study has rows for. `stemOf` gives the name of their files, without the extension. */
export function addTables(files: Files, study: StudyResult, stemOf: (kind: string) => string): void {
  for (const [kind, make] of Object.entries(TABLES)) {
    const table = make(study);
    if (table.grids.length === 0) continue;
    const stem = stemOf(kind);
    files.set(`${stem}.tex`, latex(table)).set(`${stem}.md`, markdown(table));
  }
}
