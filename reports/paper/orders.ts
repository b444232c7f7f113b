/** The table of grids, errors and observed orders of a study. */
import type { StudyResult } from '../../references/results.js';
import { hasSeveralSolvers } from '../../references/verdicts.js';
import { type ConvergenceRow, type ConvergenceTable, convergenceTables, ROUND_OFF } from '../convergence.js';
import { groupBy, REFINED } from '../figures/series.js';
import { namesOf } from '../names.js';
import { math, mathNumber } from '../notation.js';
import { digits, digitsFor, doubtsOf, type Grid, inGroups, NOTHING, Notes, type PaperTable, widthOf } from './table.js';

/** The widths, in digits, of the columns of a grid's size and of a column of orders. */
const WIDTHS = { size: 18, order: 7 };

/** The quantities that checks judged, side by side, with a block of rows for each solver. */
export function ordersTable(study: StudyResult): PaperTable {
  const names = namesOf(study.labels);
  const notes = new Notes();
  const tables = convergenceTables(study).filter(({ judged }) => judged);
  const methods = [...new Set(tables.map(({ method }) => method))];
  const [first] = tables[0]?.rows ?? [];
  const byDegree = first?.refined?.name === 'degree';
  const hasCells = tables.every(({ rows }) => rows.every(({ cells }) => cells !== undefined));
  const size = ({ refined, h }: ConvergenceRow): string =>
    mathNumber(String(Number((refined?.value ?? h).toPrecision(4))));

  const columns = groupBy(tables, ({ quantity, kind, exact }) => JSON.stringify([quantity, kind, exact])).map(
    ([, own]) => ({
      heading: names.error(own[0].quantity, own[0].exact),
      rowsOf: (method: string) => own.flatMap((table) => (table.method === method ? table.rows : [])),
      cells: new Map(
        groupBy(own, ({ method }) => method).map(([method, parts]) => [method, cellsOf(study, parts, notes)]),
      ),
    }),
  );
  const width = ({ heading, cells }: (typeof columns)[number]): number =>
    WIDTHS.order +
    widthOf([heading, ...[...cells.values()].flatMap((own) => [...own.values()].map(([value]) => value))]);
  const grids = inGroups(columns, WIDTHS.size, width).map((group): Grid => {
    const blocks = methods.flatMap((method) => {
      const rows = group.flatMap(({ rowsOf }) => rowsOf(method));
      const levels = [...new Map(rows.map((row) => [row.level, row])).values()].sort((a, b) => b.h - a.h);
      const line = (row: ConvergenceRow): string[] => [
        ...(hasCells ? [math(String(row.cells))] : []),
        size(row),
        ...group.flatMap(({ cells }) => (cells.get(method)?.get(row.level) ?? ['', '']).slice(0, byDegree ? 1 : 2)),
      ];
      const heading = hasSeveralSolvers(study) ? names.solver(method) : undefined;
      return levels.length > 0 ? { heading, rows: levels.map(line) } : [];
    });
    const headings = group.flatMap(({ heading }) => (byDegree ? [heading] : [heading, 'order']));
    const sizes = [...(hasCells ? [math('N')] : []), first.refined ? REFINED[first.refined.name] : math('h')];
    return { headings: [...sizes, ...headings], blocks };
  });
  return { grids, notes: notes.all() };
}

/** The value and the order on each level. Several checks may judge one quantity, each on its own levels. */
function cellsOf(study: StudyResult, tables: readonly ConvergenceTable[], notes: Notes): Map<number, string[]> {
  const cells = new Map<number, string[]>();
  const ordered = new Set<number>();
  for (const { method, quantity, kind, rows } of tables) {
    const count = kind === 'value' ? digitsFor(rows.flatMap(({ value }) => value ?? [])) : 3;
    const number = (value: number): string =>
      kind === 'value' || value === 0 ? digits(value, count) : mathNumber(value.toExponential(count - 1));
    const doubts = doubtsOf(study, method, quantity);
    for (const [k, { level, status, value, order, oscillates }] of rows.entries()) {
      if (ordered.has(level)) continue;
      const shown = value === undefined ? NOTHING : number(value);
      const isDue = k >= (kind === 'error' ? 1 : 2) && rows[k].refined?.name !== 'degree';
      const missing = kind === 'error' && Math.abs(value ?? 1) <= ROUND_OFF.error ? IS_ROUND_OFF : NO_ORDER;
      const why = oscillates ? [OSCILLATES[kind]] : order === undefined && isDue ? [missing] : [];
      const text = oscillates ? 'osc.' : order === undefined ? NOTHING : math(order.toFixed(2));
      const unsettled = status === 'converged' ? [] : [`The run did not converge (${status}).`];
      // A table by degree has no column of orders for the doubts to stand in.
      const [onValue, onOrder] = rows[k].refined?.name === 'degree' ? [doubts, []] : [[], doubts];
      const isLast = k === rows.length - 1;
      cells.set(level, [
        (unsettled.length > 0 ? `(${shown})` : shown) + notes.mark(...unsettled, ...(isLast ? onValue : [])),
        text + notes.mark(...why, ...(isLast ? onOrder : [])),
      ]);
      if (order !== undefined) ordered.add(level);
    }
  }
  return cells;
}

const NO_ORDER = 'No order follows from these grids.';
const IS_ROUND_OFF = 'The error is round-off, so it has no order.';
const OSCILLATES = {
  error: 'The error changes sign, so these grids show no true order.',
  value: 'The values oscillate, so these grids show no true order.',
  change: 'The change between grids turns round, so they show no true order.',
};
