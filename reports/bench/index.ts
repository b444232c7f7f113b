/** The tables and figures of `bench`. */
import type { Benchmark } from '../../references/bench.js';
import { FileNames } from '../../references/file-names.js';
import { drawCharts } from '../figures/images.js';
import { groupBy } from '../figures/series.js';
import { errorChart, gateChart, kernelChart, solveCharts } from './charts.js';
import { benchTables } from './tables.js';

export function renderBenchmark(benchmark: Benchmark): Map<string, string | Uint8Array> {
  const { kernels, solves, gate } = benchmark;
  const files = new Map<string, string | Uint8Array>(benchTables(benchmark));
  const charts = [
    kernelChart(kernels),
    ...groupBy(solves, ({ study }) => study).flatMap(([name, own]) => [
      ...solveCharts(name, own),
      errorChart(name, own),
    ]),
    gateChart(gate),
  ];
  const names = new FileNames();
  for (const { title, png } of drawCharts(charts)) files.set(names.make('bench', title, '.png'), png);
  return files;
}
