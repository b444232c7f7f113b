/** The tables and figures of `bench`. */
import type { Benchmark, GateVerdict, KernelTime, SolveTime, Spread } from '../references/bench.js';
import { FileNames } from '../references/file-names.js';
import { csv } from './csv.js';
import type { Chart, Line } from './figures/chart.js';
import { drawCharts } from './figures/index.js';

const SPREADS: Record<string, (solve: SolveTime) => Spread | undefined> = {
  seconds: ({ seconds }) => seconds,
  wallSeconds: ({ wallSeconds }) => wallSeconds,
  warmSeconds: ({ warmSeconds }) => warmSeconds,
  megabytes: ({ megabytes }) => megabytes,
  ratio: ({ ratio }) => ratio,
  settledSeconds: ({ accuracy }) => accuracy?.seconds,
};

const headings = (name: string): string[] => [name, `${name}Low`, `${name}High`];
const cellsOf = (figure?: Spread): (number | undefined)[] => [figure?.median, figure?.low, figure?.high];

export function renderBenchmark({ kernels, solves, gate }: Benchmark): Map<string, string | Uint8Array> {
  const files = new Map<string, string | Uint8Array>();
  if (kernels.length > 0) {
    const rows = kernels.map(({ name, nanosecondsPerCell, cost, counted }) => [
      name,
      ...cellsOf(nanosecondsPerCell),
      cost,
      counted,
    ]);
    files.set('bench-kernels.csv', csv(['kernel', ...headings('nanosecondsPerCell'), 'cost', 'counted'], rows));
  }
  if (solves.length > 0) files.set('bench-solves.csv', solvesCsv(solves));
  if (gate.length > 0) {
    const columns = [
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
    ] as const;
    files.set(
      'bench-gate.csv',
      csv(
        columns,
        gate.map((verdict) => columns.map((column) => verdict[column])),
      ),
    );
  }
  const studies = [...new Set(solves.map(({ study }) => study))];
  const charts = [
    kernelChart(kernels),
    ...studies.flatMap((name) =>
      solveCharts(
        name,
        solves.filter(({ study }) => study === name),
      ),
    ),
    gateChart(gate),
  ];
  const names = new FileNames();
  for (const { title, png } of drawCharts(charts)) files.set(names.make('bench', title, '.png'), png);
  return files;
}

function solvesCsv(solves: readonly SolveTime[]): string {
  const plain = ['study', 'method', 'level', 'cells', 'steps', 'work', 'cl', 'cd'] as const;
  const columns = [
    ...plain,
    ...Object.keys(SPREADS).flatMap(headings),
    'settledSteps',
    'settledWork',
    'settledTimedWork',
    'failure',
  ];
  const rows = solves.map((solve) => [
    ...plain.map((column) => solve[column]),
    ...Object.values(SPREADS).flatMap((of) => cellsOf(of(solve))),
    ...[solve.accuracy?.steps, solve.accuracy?.work, solve.accuracy?.timedWork, solve.failure],
  ]);
  return csv(columns, rows);
}

/** A marker and a bar in each named row. */
function ranges(rows: readonly (Omit<Spread, 'samples'> & { colour: number })[]): Line[] {
  return rows.flatMap(({ median, low, high, colour }, y): Line[] => [
    { style: 'solid', colour, points: [low, high].map((x) => ({ x, y })) },
    { style: 'markers', colour, points: [{ x: median, y }] },
  ]);
}

function kernelChart(kernels: readonly KernelTime[]): Chart {
  return {
    title: 'Kernels',
    x: { title: 'Nanoseconds a cell: median and quartiles', log: true },
    y: { title: '', names: kernels.map(({ name }) => name) },
    lines: ranges(kernels.map(({ nanosecondsPerCell }) => ({ ...nanosecondsPerCell, colour: 0 }))),
  };
}

function gateChart(gate: readonly GateVerdict[]): Chart {
  const rows = gate.map(({ ratio = Number.NaN, low = ratio, high = ratio, status }) => ({
    median: ratio,
    low,
    high,
    colour: status === 'pass' ? 0 : 1,
  }));
  const upright = (label: string, x: number, style: Line['style']): Line => ({
    label,
    style,
    points: [-0.5, gate.length - 0.5].map((y) => ({ x, y })),
  });
  return {
    title: 'Speed gate',
    x: { title: "Time over the other build's, and its 99.8% interval" },
    y: { title: '', names: gate.map(({ study, method, level, status }) => `${study} ${method} ${level}: ${status}`) },
    lines:
      gate.length > 0
        ? [upright('Equal speed', 1, 'dotted'), upright('Must not pass', gate[0].limit, 'dashed'), ...ranges(rows)]
        : [],
  };
}

function solveCharts(study: string, solves: readonly SolveTime[]): Chart[] {
  const methods = [...new Set(solves.map(({ method }) => method))];
  const byCells = solves.every(({ cells, failure }) => cells || failure);
  const gaps = solves.some(({ failure }) => failure) ? '; runs that failed are left out' : '';
  const x = { title: (byCells ? 'Cells' : 'Refinement from level 0') + gaps, log: true };
  const curves = (of: (solve: SolveTime) => Spread | undefined, suffix = ''): Line[] =>
    methods.flatMap((name, k): Line[] => {
      const colour = suffix ? methods.length + k : k;
      const points = solves
        .flatMap((solve) => {
          const figure = solve.method === name && of(solve);
          return figure ? { x: byCells ? Number(solve.cells) : 2 ** solve.level, ...figure } : [];
        })
        .sort((a, b) => a.x - b.x);
      const bars = points.map(
        ({ x, low, high }): Line => ({ style: 'solid', colour, points: [low, high].map((y) => ({ x, y })) }),
      );
      return [
        { label: name + suffix, style: 'measured', colour, points: points.map(({ x, median }) => ({ x, y: median })) },
        ...bars,
      ];
    });
  const cpu = solves.every(({ seconds, failure }) => seconds || failure);
  return [
    {
      title: `${study}: time`,
      x,
      y: { title: `${cpu ? 'CPU' : 'Wall'} seconds: median and quartiles`, log: true },
      lines: [
        ...curves(cpu ? SPREADS.seconds : SPREADS.wallSeconds),
        ...curves(SPREADS.settledSeconds, ', forces settled'),
      ],
    },
    { title: `${study}: memory`, x, y: { title: 'Peak MB', log: true }, lines: curves(SPREADS.megabytes) },
  ];
}
