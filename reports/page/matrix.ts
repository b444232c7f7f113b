/** The tables and charts that set the points of a matrix side by side. */

import { differenceTable } from '../matrix/differences.js';
import { type Matrix, matrixTable } from '../matrix/rows.js';
import { fold, splitTable, table } from '../page.js';
import { addressOf, type Entry, labelOf } from './entries.js';
import { badge, gravest } from './status.js';
import { text } from './text.js';

/** A longer table is folded. The list of studies below it shows what failed. */
const MOST_ROWS = 40;

export function matrixSection(matrix: Matrix, byName: ReadonlyMap<string, Entry>, figures: string): string {
  const [{ study }] = matrix.rows;
  const label = (name: string): string =>
    name.replace(/^(order of )?(.*)$/s, (_, lead = '', rest) => lead + labelOf(study, rest));
  const [[changes, ...differences], [headings, ...rows]] = [differenceTable(matrix), matrixTable(matrix)];
  const keys = headings.length - matrix.figures.length;
  const cells = rows.map((row, k) => {
    const { study: own, method } = matrix.rows[k];
    const verdicts = own.checks.filter((verdict) => (verdict.method ?? method) === method);
    const status = gravest(['pass', ...verdicts.map((verdict) => verdict.status)]);
    const mark = `<a href="#${byName.get(own.name)?.id}">${badge(status)}</a>`;
    return row.map((cell, column) => (column === keys - 1 ? mark : text(cell === method ? label(cell) : cell)));
  });
  const points = splitTable(headings.map(label), cells, { keys, most: Math.max(3, 9 - keys) });
  const differing = differences.map(([change, figure, ...rest]) => [change, label(figure), ...rest].map(text));
  return `<section id="matrix-${addressOf(matrix.name)}" class="matrix">${[
    study.subject ? `<h4>Matrix ${text(matrix.name)}</h4>` : '',
    fold(`All points (${rows.length})`, points, rows.length <= MOST_ROWS),
    changes ? fold('What differs', table(changes, differing), differences.length <= MOST_ROWS) : '',
    figures,
  ].join('\n')}</section>`;
}
