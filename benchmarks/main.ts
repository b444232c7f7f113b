/** The cost of the kernels, and how memory and reading time grow. Every figure is a ratio or a size. */

import { execFileSync } from 'node:child_process';
import { Bench } from 'tinybench';
import { buildProblem } from '../cases/case.js';
import { cases } from '../cases/index.js';
import { parseTable } from '../harness/formats/table/index.js';
import { caseJob, cellCount, flowChoice } from '../harness/run/case-job.js';
import { runCase } from '../harness/run/run-case.js';
import { findHistories } from '../harness/tables/histories.js';
import { allocate } from '../solver/fields.js';
import { GaussSeidel } from '../solver/iteration/gauss-seidel.js';
import { methods } from '../solver/methods/index.js';
import { UpwindScheme } from '../solver/schemes/upwind.js';
import { solve } from '../solver/solve.js';
import { COST, Work } from '../solver/work.js';

async function kernels(): Promise<void> {
  const problem = buildProblem(cases.naca0012, 4);
  const { q, scheme } = solve(problem, methods['osher-dec'], {}, { tolerance: 1e-4, maxSteps: 100 });
  const low = new UpwindScheme(scheme.domain, 'P', new Work());
  const smoother = new GaussSeidel(low, { cfl: Infinity }, new Work());
  const [rhs, out] = [allocate(q.length), allocate(q.length)];
  low.residual(q, rhs);
  const bench = new Bench({ time: 2000 })
    .add('firstOrderResidual', () => low.residual(q, out))
    .add('secondOrderResidual', () => scheme.residual(q, out))
    .add('relaxation', () => smoother.relax(q, rhs, 'before'));
  const tasks = await bench.run();
  const times = tasks.map(({ name, result }) => {
    // A symmetric sweep relaxes each cell twice.
    return 'latency' in result ? result.latency.p50 / (name === 'relaxation' ? 2 : 1) : Number.NaN;
  });
  console.log('Cost per cell on naca0012, 128×128, in first-order residuals');
  console.table(
    tasks.map(({ name }, k) => ({
      kernel: name,
      measured: +(times[k] / times[0]).toFixed(2),
      counted: COST[name as keyof typeof COST],
    })),
  );
}

/** Each level runs in a process of its own, so that the peak is its own. */
function memory(): void {
  const levels = [4, 5, 6, 7];
  const peaks = [0, ...levels].map((level) =>
    Number(execFileSync(process.execPath, [process.argv[1], String(level)], { encoding: 'utf8' })),
  );
  const cells = [0, ...levels].map((level) => cellCount('naca0012', level));
  console.log('Peak memory of osher-dec on naca0012');
  console.table(
    levels.map((_, k) => ({
      cells: cells[k + 1],
      MB: Math.round(peaks[k + 1] / 1e6),
      'bytes per added cell': Math.round((peaks[k + 1] - peaks[k]) / (cells[k + 1] - cells[k])),
    })),
  );
}

function histories(): void {
  const rows = [250_000, 500_000, 1_000_000];
  const times = [50_000, ...rows].map((length) => {
    const text = `iter,res,cl\n${Array.from({ length }, (_, k) => `${k},${(0.99999 ** k).toExponential(7)},0.3\n`).join('')}`;
    const started = performance.now();
    findHistories(parseTable('history', text), {}, console.warn);
    return (performance.now() - started) / length;
  });
  console.log('Time per row to read a history, against the first');
  console.table(rows.map((length, k) => ({ rows: length, ratio: +(times[k + 1] / times[1]).toFixed(2) })));
}

if (process.argv[2]) {
  runCase(caseJob(flowChoice('naca0012'), { level: Number(process.argv[2]), maxSteps: 1 }), false);
  console.log(1024 * process.resourceUsage().maxRSS);
} else {
  await kernels();
  memory();
  histories();
}
