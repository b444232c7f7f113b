import type { Command } from 'commander';
import type { Benchmark, SolveTime, Spread, TimeWithin } from '../../references/bench.js';
import { benchToFiles } from '../api/render.js';
import { BENCH_DEFAULTS, type BenchOptions } from '../bench/bench.js';
import { show } from '../support/words.js';
import { collect, parseNumber, print, printable, printJson, table, warn } from './terminal.js';

export function addBench(program: Command): void {
  program
    .command('bench')
    .description('time the kernels and whole solves, or gate the speed of this build against another')
    .argument(
      '[study...]',
      'files, folders, shipped studies, or benchmarks such as laminar (default: transonic, subsonic, channel and the kernels)',
    )
    .option('--levels <list>', "levels such as 3,5, in place of the studies' own", (text) =>
      text.split(',').map(parseNumber),
    )
    .option('--only <label>', 'time just this method or outside solver; may be repeated', collect)
    .option('--rounds <n>', `the timings of each run (default: ${BENCH_DEFAULTS.rounds})`, parseNumber)
    .option('--kernels', 'time the kernels, and no study unless one is named')
    .option('--against <folder>', 'fail if this build is slower than that one')
    .option(
      '--slowdown <percent>',
      `the slowdown that --against must catch (default: ${BENCH_DEFAULTS.slowdown})`,
      parseNumber,
    )
    .option('--out <dir>', 'where the tables and figures go', 'out')
    .option('--json', 'print one JSON object')
    .action(async (names: string[], { json, ...options }: BenchOptions & { json?: true }) => {
      const tell = (line: string): unknown => process.stderr.write(`${printable(line)}\n`);
      const { found, files } = await benchToFiles(names, options, tell, warn);
      if (json) printJson(found);
      else print([...describe(found), `In ${options.out}: ${files.join(', ')}`].join('\n\n'));
      process.exitCode = found.passed ? 0 : 1;
    });
}

const number = (value: number | undefined, digits = 3): string => (value === undefined ? '' : show(value, digits));

/** The median, and half the distance between the quartiles. */
function withSpread(figure?: Spread): string {
  if (!figure) return '';
  const { median, low, high, samples } = figure;
  return samples === 1 ? number(median) : `${number(median)} ±${Math.round((50 * (high - low)) / median)}%`;
}

function describe({ kernels, solves, within, gate, passed }: Benchmark): string[] {
  const ofKernels = kernels.map(({ name, nanosecondsPerCell, cost, counted }) => [
    name,
    withSpread(nanosecondsPerCell),
    number(cost, 2),
    number(counted, 2),
  ]);
  const studies = [...new Set(solves.map(({ study }) => study))];
  const ofGate = gate.map(({ status, study, method, level, message }) => [
    status.toUpperCase(),
    `${study} ${method} level ${level}`,
    message,
  ]);
  return [
    ...(kernels.length > 0 ? [table([['kernel', 'ns a cell', 'cost', 'counted as'], ...ofKernels])] : []),
    ...studies.flatMap((name) => {
      const own = solves.filter(({ study }) => study === name);
      return [
        describeStudy(name, own),
        ...describeErrors(
          own,
          within.filter(({ study }) => study === name),
        ),
      ];
    }),
    ...(gate.length > 0 ? [table(ofGate), passed ? 'PASSED' : 'FAILED'] : []),
  ];
}

const COLUMNS: Record<string, (solve: SolveTime) => string> = {
  cells: ({ cells }) => String(cells ?? ''),
  steps: ({ steps }) => String(steps ?? ''),
  'CPU s': ({ seconds }) => withSpread(seconds),
  'wall s': ({ seconds, wallSeconds }) => (seconds ? '' : withSpread(wallSeconds)),
  ratio: ({ ratio }) => withSpread(ratio),
  MB: ({ megabytes }) => number(megabytes?.median),
  'warm µs a cell': ({ warmSeconds, cells }) => number(warmSeconds && cells && (1e6 * warmSeconds.median) / cells),
  'settled: s': ({ accuracy }) => number(accuracy?.seconds.median),
  work: ({ accuracy }) => number(accuracy?.work, 2),
  cl: ({ cl }) => number(cl, 6),
  cd: ({ cd }) => number(cd, 5),
};

const ERROR_COLUMNS: typeof COLUMNS = {
  error: ({ error }) => number(error),
  'CPU s': COLUMNS['CPU s'],
  'can stop at': ({ stopped }) => stopped?.residual.toExponential() ?? '',
  'then: error': ({ stopped }) => number(stopped?.error),
  steps: ({ stopped }) => String(stopped?.steps ?? ''),
  s: ({ stopped }) => withSpread(stopped?.seconds),
};

/** A column with no figure is left out. */
function solvesTable(title: string, all: typeof COLUMNS, solves: readonly SolveTime[]): string {
  const columns = Object.entries(all).filter(([, cell]) => solves.some(cell));
  const rows = solves.map((solve) => [
    `${solve.method} level ${solve.level}`,
    ...columns.map(([, cell]) => cell(solve)),
  ]);
  return table([[title, ...columns.map(([heading]) => heading)], ...rows]);
}

function describeStudy(name: string, solves: readonly SolveTime[]): string {
  const failures = solves.flatMap(({ method, level, failure }) =>
    failure ? `FAILED ${method} level ${level}: ${failure}` : [],
  );
  return [
    solvesTable(
      name,
      COLUMNS,
      solves.filter(({ failure }) => !failure),
    ),
    ...failures,
  ].join('\n');
}

function describeErrors(solves: readonly SolveTime[], within: readonly TimeWithin[]): string[] {
  const measured = solves.filter(({ truth }) => truth);
  const truth = measured[0]?.truth;
  if (!truth) return [];
  const title = `${truth.quantity} against ${show(truth.expected, 10)}`;
  return [[solvesTable(title, ERROR_COLUMNS, measured), ...within.map(describeWithin)].join('\n')];
}

function describeWithin({ method, tolerance, level, seconds }: TimeWithin): string {
  const aim = `within ${number(tolerance)}`;
  if (level === undefined) return `${method} was never ${aim} to stay, on these levels`;
  return `${method} is ${aim} on level ${level}${seconds ? `, in ${withSpread(seconds)} CPU s` : '; its CPU time is not known'}`;
}
