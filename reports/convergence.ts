/** The convergence tables of a study, as data that each report writes in its own markup. */
import { quantityOf } from '../references/quantities.js';
import type { Observation, Run, StudyResult } from '../references/results.js';
import { solveOrder } from '../references/three-grid-order.js';
import { observations } from '../references/verdicts.js';

export interface ConvergenceRow {
  readonly level: number;
  readonly cells?: number;
  readonly h: number;
  /** The time step or the degree, if the study refines that in place of the grid. */
  readonly refined?: Run['refined'];
  /** A run that has not converged takes part in no order. */
  readonly status: Run['status'];
  /** An error keeps its sign. The coarsest row of a `change` has no value. */
  readonly value?: number;
  /** The order that this grid shows with the one before it, or for a `value` with the two before it. */
  readonly order?: number;
  /** The error, or the step between values, changes sign here, so that the order is no true one. */
  readonly oscillates?: boolean;
}

export interface ConvergenceTable {
  /** The solver's label in the study. */
  readonly method: string;
  readonly quantity: string;
  /** An `error` tends to 0, and a `value` to an unknown limit. A `change` is a field's distance from the grid before. */
  readonly kind: 'error' | 'value' | 'change';
  /** The exact value that was subtracted from the quantity, unless that is 0. */
  readonly exact?: number;
  /** False for an error norm that no check judged. */
  readonly judged: boolean;
  /** Two or more, coarsest first. A rising degree has no orders. */
  readonly rows: readonly ConvergenceRow[];
}

type Entry = Pick<ConvergenceRow, 'value' | 'order' | 'oscillates'>;
type Grid = Run & { h: number };

const ERROR_NORM = /.(?:L1|L2|Max)$/;
/** The checks that read a sequence of grids. One that could not be judged still gets its values, without orders. */
const OF_SEQUENCE = ['order', 'grid-convergence', 'decay'];
/** The checks take an error of this size, or a difference of this relative size, for round-off. */
export const ROUND_OFF = { error: 1e-12, relative: 1e-13 };

/** For each solver in turn: the tables of what its checks judged, and then those of its other error norms. */
export function convergenceTables(study: StudyResult): ConvergenceTable[] {
  const all = observations(study);
  return [...new Set(study.runs.map(({ method }) => method))].flatMap((method) => {
    const grids = study.runs.filter((run): run is Grid => run.method === method && run.h !== undefined);
    if (grids.length < 2) return [];
    const judged = withoutRepeats(all.filter((own) => own.method === method).flatMap((own) => ofCheck(own, grids)));
    const seen = new Set(judged.map(({ quantity }) => quantity.toLowerCase()));
    const norms = [...new Set(grids.flatMap(({ quantities }) => Object.keys(quantities)))]
      .filter((name) => ERROR_NORM.test(name) && !seen.has(name.toLowerCase()))
      .map((name) => ofRuns(name, grids, false));
    return [...judged, ...norms].filter(({ rows }) => rows.length > 1);
  });
}

function ofCheck({ kind, plot, quantity, target, figures = {} }: Observation, grids: Grid[]): ConvergenceTable[] {
  const gridsAt = (h: readonly number[]): Grid[] => h.flatMap((own) => grids.find((grid) => grid.h === own) ?? []);
  if (plot?.type !== 'errors' && plot?.type !== 'extrapolation')
    return quantity && OF_SEQUENCE.includes(kind) ? [ofRuns(quantity, grids, true)] : [];
  return (plot.type === 'errors' ? plot.curves : [plot.curve]).flatMap(({ name, h, values }): ConvergenceTable[] => {
    const own = gridsAt(h);
    // The check of a plug-in may draw a curve over sizes that are not those of the runs.
    if (own.length !== h.length || own.length === 0) return [];
    const named = { method: own[0].method, quantity: name, judged: true };
    if (plot.type === 'extrapolation') return [{ ...named, kind: 'value', rows: rowsOf(own, ofValues(own, values)) }];
    if (kind === 'field-order') {
      const coarsest = grids.slice(0, grids.indexOf(own[0])).slice(-1);
      const entries = [{ value: values[0] }, { value: values[1], order: figures.order }];
      const oscillates = figures.likeness <= 0;
      const rows = [...rowsOf(coarsest, []), ...rowsOf(own, [entries[0], { ...entries[1], oscillates }])];
      return [{ ...named, kind: 'change', rows }];
    }
    // The check "order" has a round-off of its own, and records each pair that lies above it.
    const entries =
      kind === 'order'
        ? ofErrors(own, values, 0).map((entry, k) => ({ ...entry, order: figures[`order.level${own[k].level}`] }))
        : ofErrors(own, values, kind === 'formal-order' ? 0 : ROUND_OFF.error);
    return [{ ...named, kind: 'error', ...(target?.value && { exact: target.value }), rows: rowsOf(own, entries) }];
  });
}

/** A table straight from the runs. It has orders only for a norm that no check tried to judge. */
function ofRuns(quantity: string, grids: readonly Grid[], judged: boolean): ConvergenceTable {
  const own = grids.filter((grid) => Number.isFinite(quantityOf(grid, quantity)));
  const values = own.map((grid) => quantityOf(grid, quantity) ?? 0);
  const entries = judged ? values.map((value) => ({ value })) : ofErrors(own, values, ROUND_OFF.error);
  const kind = ERROR_NORM.test(quantity) ? 'error' : 'value';
  return { method: grids[0].method, quantity, kind, judged, rows: rowsOf(own, entries) };
}

/** Whether the error of these neighbouring runs can be a power of h. */
function showOrder(grids: readonly Grid[]): boolean {
  return grids.every(
    ({ status, refined, partialLevels, unsolved, h }, k) =>
      status === 'converged' &&
      refined?.name !== 'degree' &&
      partialLevels === grids[0].partialLevels &&
      !unsolved &&
      h < (grids[k - 1]?.h ?? Infinity),
  );
}

function ofErrors(grids: readonly Grid[], errors: readonly number[], roundOff: number): Entry[] {
  return errors.map((value, k) => {
    const before = errors[k - 1];
    const isReal = k > 0 && Math.min(Math.abs(before), Math.abs(value)) > roundOff;
    if (!isReal || !showOrder(grids.slice(k - 1, k + 1))) return { value };
    const order = Math.log(Math.abs(before / value)) / Math.log(grids[k - 1].h / grids[k].h);
    return { value, order, oscillates: before < 0 !== value < 0 };
  });
}

function ofValues(grids: readonly Grid[], values: readonly number[]): Entry[] {
  return values.map((value, k) => {
    if (k < 2 || !showOrder(grids.slice(k - 2, k + 1))) return { value };
    const [e32, e21] = [values[k - 2] - values[k - 1], values[k - 1] - value];
    const noise = ROUND_OFF.relative * Math.max(...values.slice(k - 2, k + 1).map(Math.abs));
    if (Math.min(Math.abs(e32), Math.abs(e21)) <= noise) return { value };
    const sign = Math.sign(e32) * Math.sign(e21);
    const [r21, r32] = [k, k - 1].map((finer) => grids[finer - 1].h / grids[finer].h);
    return { value, order: solveOrder(Math.abs(e32 / e21), r21, r32, sign), oscillates: sign < 0 };
  });
}

function rowsOf(grids: readonly Grid[], entries: readonly Entry[]): ConvergenceRow[] {
  return grids.map(({ level, cells, h, refined, status }, k) => {
    const { value, order, oscillates } = entries[k] ?? {};
    const hasOrder = Number.isFinite(order);
    return { level, cells, h, refined, status, value, ...(hasOrder && { order, ...(oscillates && { oscillates }) }) };
  });
}

/** Several checks may judge one quantity. A table goes if another has its rows, one after the other, and its orders. */
function withoutRepeats(tables: readonly ConvergenceTable[]): ConvergenceTable[] {
  const covers = (whole: ConvergenceTable, part: ConvergenceTable): boolean => {
    const start = whole.rows.findIndex(({ level }) => level === part.rows[0]?.level);
    const hasRow = ({ level, value, order }: ConvergenceRow, k: number): boolean => {
      const row = whole.rows[start + k];
      return row?.level === level && row.value === value && (order === undefined || isClose(row.order, order));
    };
    return whole.quantity === part.quantity && whole.kind === part.kind && start >= 0 && part.rows.every(hasRow);
  };
  return tables.filter(
    (table, k) => !tables.some((other, j) => j !== k && covers(other, table) && (j < k || !covers(table, other))),
  );
}

function isClose(a: number | undefined, b: number): boolean {
  return a !== undefined && Math.abs(a - b) < 1e-9;
}
