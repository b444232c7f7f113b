/** The figures of `bench`. */
import type { GateVerdict, KernelTime, SolveTime, Spread } from '../../references/bench.js';
import type { Chart, ChartPoint, Line } from '../figures/chart.js';

/** A marker and a bar in each named row. */
function ranges(rows: readonly (Omit<Spread, 'samples'> & { colour: number })[]): Line[] {
  return rows.flatMap(({ median, low, high, colour }, y): Line[] => [
    { style: 'error', colour, points: [low, high].map((x) => ({ x, y })) },
    { style: 'markers', colour, points: [{ x: median, y }] },
  ]);
}

export function kernelChart(kernels: readonly KernelTime[]): Chart {
  return {
    title: 'Kernels',
    x: { title: 'Nanoseconds a cell: median and quartiles', log: true },
    y: { title: '', names: kernels.map(({ name }) => name) },
    lines: ranges(kernels.map(({ nanosecondsPerCell }) => ({ ...nanosecondsPerCell, colour: 0 }))),
  };
}

export function gateChart(gate: readonly GateVerdict[]): Chart {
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

const gaps = (solves: readonly SolveTime[]): string =>
  solves.some(({ failure }) => failure) ? '; runs that failed are left out' : '';

export function solveCharts(study: string, solves: readonly SolveTime[]): Chart[] {
  const methods = [...new Set(solves.map(({ method }) => method))];
  const byCells = solves.every(({ cells, failure }) => cells || failure);
  const x = { title: (byCells ? 'Cells' : 'Refinement from level 0') + gaps(solves), log: true };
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
        ({ x, low, high }): Line => ({ style: 'error', colour, points: [low, high].map((y) => ({ x, y })) }),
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
        ...curves(({ seconds, wallSeconds }) => (cpu ? seconds : wallSeconds)),
        ...curves(({ accuracy }) => accuracy?.seconds, ', forces settled'),
      ],
    },
    { title: `${study}: memory`, x, y: { title: 'Peak MB', log: true }, lines: curves(({ megabytes }) => megabytes) },
  ];
}

/** A line for each solver through its levels, and a dashed one for its runs that stop early. */
export function errorChart(study: string, solves: readonly SolveTime[]): Chart {
  const { quantity = '', expected = 0, tolerance } = solves.find(({ truth }) => truth)?.truth ?? {};
  const pointOf = ({ seconds, error }: Pick<SolveTime, 'seconds' | 'error'>): ChartPoint[] =>
    seconds && error !== undefined ? [{ x: seconds.median, y: error }] : [];
  const lines = [...new Set(solves.map(({ method }) => method))].flatMap((name, colour): Line[] => {
    const own = solves.filter(({ method }) => method === name).sort((a, b) => a.level - b.level);
    const early = own.some(({ stopped }) => stopped) ? own.flatMap((solve) => pointOf(solve.stopped ?? solve)) : [];
    return [
      { label: name, style: 'measured', colour, points: own.flatMap(pointOf) },
      { label: `${name}, stopped early`, style: 'dashed', colour, points: early },
    ];
  });
  const times = lines.flatMap(({ points }) => points.map(({ x }) => x));
  const limit = tolerance && [Math.min(...times), Math.max(...times)].map((x) => ({ x, y: tolerance }));
  const offset = expected === 0 ? '' : ` ${expected > 0 ? '−' : '+'} ${Math.abs(expected)}`;
  return {
    title: `${study}: error`,
    x: { title: `CPU seconds${gaps(solves)}`, log: true },
    y: { title: `|${quantity}${offset}|`, log: true },
    lines: limit ? [...lines, { label: 'Tolerance', style: 'dotted', points: limit }] : lines,
  };
}
