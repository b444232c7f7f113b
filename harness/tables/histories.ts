/** Finding the residual histories in a table. */
import type { History } from '../analysis/rate.js';
import { InputError } from '../errors.js';
import { isAbsent, readNumber } from '../formats/number.js';
import {
  type Column,
  describeCell,
  isNumeric,
  listColumns,
  plainName,
  requireColumn,
  type Table,
  type Zone,
} from '../formats/table/table.js';
import type { Warn } from '../formats/text.js';

export interface TableHistory extends History {
  readonly name: string;
  readonly zone: Zone;
  /** The row of each residual. */
  readonly rows: readonly number[];
  /** Where the residual stopped being finite, if it did. The history ends before that. */
  readonly breakdown?: string;
}

export interface HistoryOptions {
  readonly columns?: readonly string[];
  /** Whether the values are logarithms, if that is not to be told from the column. */
  readonly log10?: boolean;
}

/** SU2's residuals, such as `rms[Rho]`, and any name with "log" in it. */
const LOGARITHM = /^(?:rel)?(?:rms|max|bgs)\[|(?:^|[^a-z])log/i;
const RESIDUAL =
  /^(?:rel)?(?:max|bgs)\[|(?:^|[^a-z])(?:log(?:10)?|l2|max|rel|abs)?(?:res(?!ult|ol|erv|tart|idence|ist|p)|rms)|residual|_initial$|^r_?\d$/i;
const COUNTER =
  /^(?:(?:inner|outer|time|n|i)?(?:n|i|it|itr|iter|iteration|cyc|cycle|step)s?(?:no|num|number|count)?|time)$/;
/** Columns that histories often have, and that are no residuals. */
const OTHER =
  /^(?:c[ldmfp]\w{0,2}|lift|drag|.*(?:time|cfl|seconds|cpu|iters?|iterations|final|converged)|dt|work|level|cells|linsolres)$/;

export function findHistories(table: Table, options: HistoryOptions, warn: Warn): TableHistory[] {
  const histories = table.zones.flatMap((zone) => {
    const counter = findCounter(zone, warn);
    const columns = options.columns?.map((name) => requireColumn(zone, name)) ?? residualColumns(zone, counter, warn);
    return columns.flatMap((column) => {
      const history = readHistory(zone, column, counter, options, warn);
      if (history.residuals.length > 1 || history.breakdown) return history;
      warn(`${zone.file}: "${history.name}" has fewer than two residuals above 0, and is left out`);
      return [];
    });
  });
  if (histories.length > 0) return histories;
  const [zone] = table.zones;
  throw new InputError(
    `${zone.file}: none of ${listColumns(zone)} is a residual history of two or more rows; if one is, name its column`,
  );
}

/** The column that counts iterations, so that a history written every tenth step gives the rate of one step. */
function findCounter(zone: Zone, warn: Warn): Column | undefined {
  const named = zone.columns.filter(
    ({ name }, k) => COUNTER.test(plainName(name)) || (k === 0 && zone.columns.length > 1 && !RESIDUAL.test(name)),
  );
  const whole = named.filter(({ values }) => values.every(Number.isInteger));
  const fall = ({ values }: Column): number => values.findIndex((value, row) => row > 0 && value <= values[row - 1]);
  const counter = whole.find((column) => fall(column) < 0);
  const restarted = whole.find(({ values }) => values.some((value) => value !== values[0]));
  if (!counter && restarted) {
    warn(
      `${zone.file}:${zone.lines[fall(restarted)]}: "${restarted.name}" does not rise here, so each row counts as one step`,
    );
  }
  return counter;
}

/** Those named as residuals. Failing that, as in OpenFOAM's files, or beside Fluent's `continuity`, all that could be. */
function residualColumns(zone: Zone, counter: Column | undefined, warn: Warn): Column[] {
  const numeric = zone.columns.filter((column) => column !== counter && isNumeric(column));
  const isNamed = ({ name }: Column): boolean => RESIDUAL.test(name) && !/_final$/i.test(name);
  const takeAll = !numeric.some(isNamed) || numeric.some(({ name }) => plainName(name) === 'continuity');
  return numeric.filter((column) => {
    const { name, values } = column;
    if (isNamed(column)) return true;
    if (COUNTER.test(plainName(name)) || OTHER.test(plainName(name))) return false;
    const positive = !values.some((value) => value < 0);
    if (takeAll && (positive || LOGARITHM.test(name))) return true;
    const travels = positive && Math.abs(Math.log10(values[0] / values[values.length - 1])) > 2;
    if (takeAll || travels) warn(`${zone.file}: "${name}" is not taken for a residual; if it is one, name its column`);
    return false;
  });
}

function readHistory(
  zone: Zone,
  column: Column,
  counter: Column | undefined,
  options: HistoryOptions,
  warn: Warn,
): TableHistory {
  const name = zone.name === undefined ? column.name : `${zone.name}: ${column.name}`;
  const negative = column.values.findIndex((value) => value < 0);
  const declared = options.log10 ?? (LOGARITHM.test(column.name) || undefined);
  if (negative >= 0 && !declared) {
    const place = `${zone.file}:${zone.lines[negative]}: "${column.name}" is negative`;
    if (declared === false) throw new InputError(`${place}, which a residual cannot be`);
    warn(`${place}, so the column is read as log10 of the residual`);
  }
  const logarithm = declared ?? negative >= 0;
  const rows: number[] = [];
  const residuals: number[] = [];
  let breakdown: string | undefined;
  for (let row = 0; row < column.values.length && !breakdown; row++) {
    const cell = column.text.get(row);
    if (cell !== undefined && isAbsent(cell)) continue;
    if (cell !== undefined && readNumber(cell) === undefined) throw new InputError(describeCell(zone, column, row));
    const residual = logarithm ? 10 ** column.values[row] : column.values[row];
    if (!Number.isFinite(residual)) {
      breakdown = `${zone.file}:${zone.lines[row]}: "${column.name}" is not finite`;
    } else if (residual > 0) {
      rows.push(row);
      residuals.push(residual);
    }
  }
  // A printed 0 is a variable that has not moved yet, or a value too small for its format. It shows no further fall.
  if (!logarithm && rows.length > 0 && column.values.at(-1) === 0) {
    warn(
      `${zone.file}:${zone.lines[rows[rows.length - 1]]}: "${column.name}" is printed as 0 after this line, so its history ends here`,
    );
  }
  return { name, zone, rows, residuals, steps: rows.map((row) => counter?.values[row] ?? row), breakdown };
}
