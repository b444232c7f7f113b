/** Tidy tables: one observation in a row. */
import { stringify } from 'csv-stringify/sync';
import type { Results, Run } from '../references/results.js';

type Row = readonly (string | number | undefined)[];

/** Text that a spreadsheet would run as a formula gets a leading quote. Numbers are left as they are. */
export function csv(columns: readonly string[], rows: readonly Row[]): string {
  return stringify([columns, ...rows], {
    cast: { string: (text) => (/^\s*[=+\-@＝＋－＠]|^[\t\r]/.test(text) ? `'${text}` : text) },
  });
}

function byRun({ studies }: Results, columns: readonly string[], rowsOf: (run: Run) => Row[]): string {
  const rows = studies.flatMap(({ name, runs }) =>
    runs.flatMap((run) => rowsOf(run).map((row) => [name, run.method, run.level, ...row])),
  );
  return csv(['study', 'method', 'level', ...columns], rows);
}

export function runsCsv(results: Results): string {
  return byRun(results, ['cells', 'h', 'status', 'residual', 'work', 'seconds', 'message'], (run) => [
    [run.cells, run.h, run.status, run.residuals?.at(-1), run.work?.at(-1), run.seconds, run.message],
  ]);
}

export function quantitiesCsv(results: Results): string {
  return byRun(results, ['cells', 'h', 'status', 'quantity', 'value', 'iterativeError'], (run) =>
    Object.entries(run.quantities).map(([name, value]) => [
      run.cells,
      run.h,
      run.status,
      name,
      value,
      run.iterativeErrors?.[name],
    ]),
  );
}

export function residualsCsv(results: Results): string {
  return byRun(results, ['step', 'work', 'residual'], ({ residuals = [], steps, work }) =>
    residuals.map((residual, entry) => [steps?.[entry] ?? Math.max(0, entry - 1), work?.[entry], residual]),
  );
}

export function wallsCsv(results: Results): string {
  return byRun(results, ['x', 'y', 'cp'], ({ wall }) => wall?.cp.map((cp, k) => [wall.x[k], wall.y[k], cp]) ?? []);
}

const CHECK_COLUMNS = ['study', 'check', 'kind', 'method', 'quantity'];

export function checksCsv({ studies }: Results): string {
  const rows = studies.flatMap(({ name, checks }) =>
    checks.map(({ kind, method, quantity, status, message }, k) => [name, k, kind, method, quantity, status, message]),
  );
  return csv([...CHECK_COLUMNS, 'status', 'message'], rows);
}

export function figuresCsv({ studies }: Results): string {
  const rows = studies.flatMap(({ name, checks }) =>
    checks.flatMap(({ kind, method, quantity, figures = {} }, k) =>
      Object.entries(figures).map((figure) => [name, k, kind, method, quantity, ...figure]),
    ),
  );
  return csv([...CHECK_COLUMNS, 'figure', 'value'], rows);
}

export function changesCsv({ studies }: Results): string {
  const rows = studies.flatMap(({ name, checks }) =>
    checks
      .flatMap(({ changes = [] }) => changes)
      .map(({ figure, was, now, tolerance, direction }) => [name, figure, was, now, tolerance, direction]),
  );
  return csv(['study', 'figure', 'was', 'now', 'tolerance', 'direction'], rows);
}
