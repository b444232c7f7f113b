/** An outside solver's residuals: whether it converged, and how far its quantities still move. */
import { iterativeError } from '../analysis/iterative-error.js';
import { thin, trend } from '../analysis/rate.js';
import { type Column, type Table, ZoneBuilder } from '../formats/table/table.js';
import type { Product } from '../run/job.js';
import { findHistories, type TableHistory } from '../tables/histories.js';
import { show } from '../words.js';
import { LOG, type Outputs } from './outputs.js';
import type { Solver } from './schema.js';

/** A longer history is thinned, evenly, before it is stored. */
const MOST_ENTRIES = 2000;

/** A first residual this many times the second is a variable's initial value, such as 1e30, and no residual. */
const PLACEHOLDER = 1e10;

/** The first residual is judged. If another is diverging, that one is. */
export function readHistory(
  { file = LOG, column, pattern, log10 }: NonNullable<Solver['history']>,
  outputs: Outputs,
): TableHistory {
  let table: Table;
  if (pattern === undefined) {
    table = outputs.table(file);
  } else {
    const zone = new ZoneBuilder(`the matches of /${pattern}/`, ['residual']);
    for (const [k, text] of outputs.matches(pattern, file).entries()) zone.add([text], k + 1);
    table = { zones: [zone.finish()] };
  }
  // A column may be in just one zone, as in Fluent's plots.
  const zones = table.zones.filter(({ columns }) =>
    columns.some(({ name }) => name.toLowerCase() === column?.toLowerCase()),
  );
  const options = { columns: column === undefined ? undefined : [column], log10 };
  const histories = findHistories(zones.length > 0 ? { zones } : table, options, outputs.warn);
  return (
    histories.find((history) => history.breakdown ?? trend(history) === 'diverging') ??
    histories.findLast(({ name }) => name === histories[0].name) ??
    histories[0]
  );
}

export function judgeHistory(
  history: TableHistory,
  tolerance: number,
): Pick<Product['run'], 'status' | 'message' | 'residuals' | 'steps'> {
  const { name, residuals, steps = [], breakdown } = history;
  const start = residuals[0] > PLACEHOLDER * residuals[1] ? residuals[1] : residuals[0];
  const relative = residuals.map((residual, k) => (k === 0 ? 1 : Math.min(residual / start, Number.MAX_VALUE)));
  // Like ours, the stored history opens with 1 for the start and then has the first guess, which here is the same.
  const kept = residuals.length > 0 ? [0, ...thin(residuals.length, MOST_ENTRIES)] : [];
  const stored = { residuals: kept.map((k) => relative[k]), steps: kept.map((k) => steps[k] - steps[0]) };
  if (breakdown) return { status: 'diverged', message: breakdown, ...stored };
  const last = relative[relative.length - 1];
  if (last <= tolerance) return { status: 'converged', ...stored };
  const status = ({ converging: 'capped', stalled: 'stalled', diverging: 'diverged' } as const)[
    trend({ residuals: relative.map((value) => Math.max(value, Number.MIN_VALUE)) })
  ];
  return {
    status,
    message: `"${name}" ends at ${show(last, 2)} of its first value, and the study's tolerance is ${show(tolerance)}`,
    ...stored,
  };
}

/** For a column that stands beside the residuals, row by row. */
export function columnError({ residuals, rows }: TableHistory, { values }: Column): number | undefined {
  return iterativeError(residuals.map((residual, k) => ({ residual, value: values[rows[k]] })));
}
