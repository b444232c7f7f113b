/** The CSV files of `bench`. */
import type { Benchmark, GateVerdict, KernelTime, SolveTime, Spread, TimeWithin } from '../../references/bench.js';
import { csv } from '../csv.js';

/** By their headings. */
type Columns<Row> = Record<string, (row: Row) => string | number | undefined>;

function keys<Row>(...names: (keyof Row & string)[]): Columns<Row> {
  return Object.fromEntries(names.map((name) => [name, (row: Row) => row[name] as string | number | undefined]));
}

function spread<Row>(name: string, of: (row: Row) => Spread | undefined): Columns<Row> {
  return {
    [name]: (row) => of(row)?.median,
    [`${name}Low`]: (row) => of(row)?.low,
    [`${name}High`]: (row) => of(row)?.high,
  };
}

const KERNELS: Columns<KernelTime> = {
  kernel: ({ name }) => name,
  ...spread('nanosecondsPerCell', ({ nanosecondsPerCell }) => nanosecondsPerCell),
  ...keys('cost', 'counted'),
};

const SOLVES: Columns<SolveTime> = {
  ...keys('study', 'method', 'level', 'cells', 'steps', 'work', 'cl', 'cd'),
  ...spread('seconds', ({ seconds }) => seconds),
  ...spread('wallSeconds', ({ wallSeconds }) => wallSeconds),
  ...spread('warmSeconds', ({ warmSeconds }) => warmSeconds),
  ...spread('megabytes', ({ megabytes }) => megabytes),
  ...spread('ratio', ({ ratio }) => ratio),
  ...spread('settledSeconds', ({ accuracy }) => accuracy?.seconds),
  settledSteps: ({ accuracy }) => accuracy?.steps,
  settledWork: ({ accuracy }) => accuracy?.work,
  settledTimedWork: ({ accuracy }) => accuracy?.timedWork,
  failure: ({ failure }) => failure,
  quantity: ({ truth }) => truth?.quantity,
  expected: ({ truth }) => truth?.expected,
  error: ({ error }) => error,
  stoppedResidual: ({ stopped }) => stopped?.residual,
  stoppedSteps: ({ stopped }) => stopped?.steps,
  stoppedError: ({ stopped }) => stopped?.error,
  ...spread('stoppedSeconds', ({ stopped }) => stopped?.seconds),
};

const WITHIN: Columns<TimeWithin> = {
  ...keys('study', 'method', 'quantity', 'expected', 'tolerance', 'level'),
  ...spread('seconds', ({ seconds }) => seconds),
};

const GATE = keys<GateVerdict>(
  'study',
  'method',
  'level',
  'status',
  'ratio',
  'low',
  'high',
  'limit',
  'trials',
  'message',
);

function file<Row>(name: string, columns: Columns<Row>, rows: readonly Row[]): [string, string][] {
  const cells = rows.map((row) => Object.values(columns).map((cell) => cell(row)));
  return rows.length > 0 ? [[`bench-${name}.csv`, csv(Object.keys(columns), cells)]] : [];
}

export function benchTables({ kernels, solves, within, gate }: Benchmark): [string, string][] {
  return [
    ...file('kernels', KERNELS, kernels),
    ...file('solves', SOLVES, solves),
    ...file('within', WITHIN, within),
    ...file('gate', GATE, gate),
  ];
}
