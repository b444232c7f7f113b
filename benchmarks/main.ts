/** The measurements of docs/solver/performance.md and docs/evidence/gate.md that `eulerbench bench` does not make: `npm run benchmark -- NAME`. */

import { cpSync, renameSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { planted } from './planted.js';
import '../harness/api/built-ins.js';
import { spread } from '../harness/analysis/timing.js';
import { findHistories } from '../harness/formats/history/histories.js';
import { parseTable } from '../harness/formats/table/index.js';
import { packageRoot } from '../harness/support/package.js';
import type { Benchmark } from '../references/bench.js';
import { stepCount } from '../references/quantities.js';
import { bands } from './bands.js';
import { matrices, sketches } from './campaigns.js';
import { eulerbench, scratch } from './command.js';
import { exact } from './exact.js';
import { fields } from './fields.js';
import { faults, harmless, mutants } from './mutation/index.js';
import { jobs, nights, shards } from './overhead.js';
import { page } from './page.js';
import { shifts } from './shifts.js';
import { solveSwept, sweptFlows } from './sweep.js';

function sweep(seed = '1'): void {
  const runs = sweptFlows(Number(seed), 200).map((flow) => ({ ...flow, ...solveSwept(flow) }));
  const steps = runs.map(stepCount);
  const unusual = runs.filter(({ status, notes }) => status !== 'converged' || notes.length > 0);
  console.table(
    unusual.map(({ shape, mach, alpha, status, notes }) => ({ shape, mach, alpha, status, safeguards: notes.length })),
  );
  const converged = runs.filter(({ status }) => status === 'converged').length;
  console.log(`${converged} of 200 converged. Steps: median ${spread(steps).median}, most ${Math.max(...steps)}.`);
}

/** Runs the speed gate on a copy of this build, and on one whose every solve takes a fifth longer. */
function gate(): void {
  const [same, slow] = ['same', 'slow'].map((copy) => {
    cpSync(join(packageRoot, 'dist'), join(scratch, copy, 'dist'), { recursive: true });
    for (const name of ['package.json', 'node_modules', 'cases', 'benchmarks', 'references']) {
      symlinkSync(join(packageRoot, name), join(scratch, copy, name));
    }
    return join(scratch, copy);
  });
  renameSync(join(slow, 'dist', 'index.js'), join(slow, 'dist', 'unchanged.js'));
  writeFileSync(
    join(slow, 'dist', 'index.js'),
    `import { solve as unchanged } from './unchanged.js';
    const used = () => process.cpuUsage().user + process.cpuUsage().system;
    export function solve(options) {
      const started = used();
      const result = unchanged(options);
      for (const end = started + 1.2 * (used() - started); used() < end; );
      return result;
    }`,
  );
  for (let rerun = 1; rerun <= 10; rerun++) {
    for (const [name, build] of Object.entries({ same, '20% slower': slow })) {
      const { status, stdout } = eulerbench(
        ['bench', 'transonic', '--levels', '3', '--against', packageRoot, '--json'],
        { build },
      );
      const [verdict] = (JSON.parse(stdout) as Benchmark).gate;
      console.log(`${name}: exit ${status}, ${verdict.status}, ${verdict.message}`);
    }
  }
}

function pool(rounds = '2'): void {
  for (let round = 0; round < Number(rounds); round++) {
    const [one, two] = ['1', '2'].map((jobs) => {
      const started = performance.now();
      if (eulerbench(['verify', '--suite', 'nightly', '--fresh', '--jobs', jobs]).status !== 0)
        throw new Error('The suite failed.');
      return (performance.now() - started) / 1000;
    });
    console.log(
      `The nightly suite: ${one.toFixed(1)} s on one worker, ${two.toFixed(1)} s on two, ratio ${(one / two).toFixed(2)}`,
    );
  }
}

function histories(): void {
  const rows = [250_000, 500_000, 1_000_000];
  const times = [50_000, ...rows].map((length) => {
    const text = `iter,res,cl\n${Array.from({ length }, (_, k) => `${k},${(0.99999 ** k).toExponential(7)},0.3\n`).join('')}`;
    const started = performance.now();
    findHistories(parseTable('history', text).zones, {}, String, console.warn);
    return (performance.now() - started) / length;
  });
  console.log('Time per row to read a history, against the first');
  console.table(rows.map((length, k) => ({ rows: length, ratio: +(times[k + 1] / times[1]).toFixed(2) })));
}

const benchmarks = new Map<string, (...args: string[]) => void | Promise<void>>(
  Object.entries({
    sweep,
    gate,
    pool,
    histories,
    jobs,
    nights,
    shards,
    shifts,
    mutants,
    exact,
    faults,
    harmless,
    bands,
    fields,
    planted,
    matrices,
    sketches,
    page,
  }),
);
const chosen = benchmarks.get(process.argv[2]);
if (chosen) await chosen(...process.argv.slice(3));
else {
  console.error(`Name one of: ${[...benchmarks.keys()].join(', ')}`);
  process.exitCode = 2;
}
