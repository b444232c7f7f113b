/** A study's table of grid, error and order. */
import type { StudyResult } from '../../references/results.js';
import { hasSeveralSolvers } from '../../references/verdicts.js';
import { type ConvergenceRow, type ConvergenceTable, convergenceTables } from '../convergence.js';
import { groupBy, REFINED } from '../figures/series.js';
import { fold, orderText, small, splitTable } from '../page.js';
import { labelOf } from './entries.js';
import { text } from './text.js';

export function gridTables(study: StudyResult): string {
  const all = convergenceTables(study);
  const judged = all.filter((own) => own.judged);
  if (judged.length > 0) return `<h5>Grid, error and order</h5>${sideBySide(study, judged)}`;
  const squares = all.filter(({ quantity }) => quantity.endsWith('L2'));
  return fold('Error norms by grid, which no check judges', sideBySide(study, squares.length > 0 ? squares : all));
}

/** The quantities of a solver stand side by side, and solvers with the same quantities stand one below the other. */
function sideBySide(study: StudyResult, tables: readonly ConvergenceTable[]): string {
  const blocks = groupBy(tables, ({ method, rows }) => JSON.stringify([method, rows.map(({ level }) => level)]));
  const headingOf = ({ quantity, kind, exact }: ConvergenceTable): string =>
    `${labelOf(study, quantity)}${kind === 'error' && exact !== undefined ? ` − ${Number(exact.toPrecision(10))}` : ''}`;
  const isNamed = hasSeveralSolvers(study);
  const parts = groupBy(
    blocks.map(([, block]) => block),
    (block) => JSON.stringify(block.map(headingOf)),
  ).map(([, alike]) => {
    const { refined } = alike[0][0].rows[0];
    const hasCells = !refined && alike.some(([{ rows }]) => rows.some(({ cells }) => cells !== undefined));
    const grid = ({ level, cells, h, status, refined: own }: ConvergenceRow): string[] => [
      `${own?.value ?? level}${status === 'converged' ? '' : ` (${status})`}`,
      ...(own ? [] : [...(hasCells ? [`${cells ?? ''}`] : []), h.toPrecision(3)]),
    ];
    const keys = [
      ...(isNamed ? ['Solver'] : []),
      ...(refined ? [REFINED[refined.name]] : ['Level', ...(hasCells ? ['Cells'] : []), 'h']),
    ];
    const hasOrders = refined?.name !== 'degree';
    const rows = alike.flatMap((block) => {
      const columns = block.flatMap((own) => (hasOrders ? [valuesOf(own), ordersOf(own)] : [valuesOf(own)]));
      return block[0].rows.map((row, k) => [
        ...(isNamed ? [k === 0 ? text(labelOf(study, block[0].method)) : ''] : []),
        ...grid(row),
        ...columns.map((column) => column[k]),
      ]);
    });
    const headings = alike[0].flatMap((own) => (hasOrders ? [headingOf(own), 'Order'] : [headingOf(own)]));
    return splitTable([...keys, ...headings], rows, { keys: keys.length, most: 6 });
  });
  const notes = [
    tables.some(({ kind }) => kind === 'value') &&
      'A quantity with no exact value has an order only from the third grid on, and only if its steps shrink.',
    tables.some(({ rows }) => rows.some(({ oscillates }) => oscillates)) &&
      'An order in brackets is no true one: the error, or the step between grids, changes sign.',
  ];
  return parts.join('\n') + small(notes.map((note) => note || ''));
}

/** A value gets the digits that tell it from its neighbours. */
function valuesOf({ kind, rows }: ConvergenceTable): string[] {
  const values = rows.map(({ value }) => value);
  const tellsApart = (digits: number): boolean =>
    new Set(values.map((value) => value?.toPrecision(digits - 2))).size === new Set(values).size;
  const digits = [7, 9, 11].find(tellsApart) ?? 13;
  return values.map((value) => (kind === 'value' ? value?.toPrecision(digits) : value?.toExponential(3)) ?? '');
}

function ordersOf({ rows }: ConvergenceTable): string[] {
  return rows.map(({ order, oscillates }, k) => {
    const stated = oscillates ? `(${orderText(order)})` : orderText(order);
    return stated && k === rows.length - 1 ? `<strong>${stated}</strong>` : stated;
  });
}
