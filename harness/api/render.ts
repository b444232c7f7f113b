/** The commands that draw stored results or a history, and those that write what they found as reports. */

import { basename, dirname, resolve } from 'node:path';
import type { Benchmark } from '../../references/bench.js';
import type { Trends } from '../../references/history.js';
import type { Results } from '../../references/results.js';
import { renderBenchmark } from '../../reports/bench/index.js';
import { comparisonSummary, renderComparison } from '../../reports/comparison.js';
import { renderAmplification } from '../../reports/figures/amplification.js';
import { summariseTrends } from '../../reports/history/events.js';
import { renderHistory } from '../../reports/history/page.js';
import { renderReports } from '../../reports/index.js';
import { renderHistories, renderSequences } from '../../reports/tables.js';
import type { Settings } from '../../solver/index.js';
import { probeAmplification } from '../adapters/builtin/wave-probe.js';
import type { BenchOptions } from '../bench/bench.js';
import { bench } from '../bench/bench.js';
import type { Tell } from '../bench/rounds.js';
import type { Judgement } from '../checks/check.js';
import { analyseStep } from '../checks/fourier.js';
import { readResults, resultsFile, storedTrends } from '../formats/stored.js';
import { InputError } from '../support/errors.js';
import { OutputFolder } from '../support/output-folder.js';
import type { Warn } from '../support/text.js';
import { compare } from '../track/compare.js';
import { readTrends } from '../track/history/trends.js';
import { drawStudies } from './drawing.js';
import { reporters } from './registry.js';
import { solveJob } from './solve.js';

export { matrixSummaries } from '../../reports/matrix/summary.js';

export function report(path: string, out: string, all: boolean, warn: Warn): Promise<Results> {
  const folder = dirname(resultsFile(path));
  return OutputFolder.use(out, warn, async (output) => {
    const { results } = readResults(path);
    // Everything is drawn before anything is cleared, so that a broken field file loses no report.
    const images = await drawStudies(results, folder, { all });
    output.replace('figures/', renderReports(reporters.entries(), results, images, storedTrends(results, folder)));
    return results;
  });
}

/** `lines` sum up the steps and drifts. */
export async function history(folder: string, out: string, warn: Warn): Promise<{ trends: Trends; lines: string[] }> {
  const trends = readTrends(folder, warn);
  await OutputFolder.use(out, warn, (output) => output.replace('history', renderHistory(trends)));
  return { trends, lines: summariseTrends(trends, 20) };
}

/** Resolves to the lines that sum up the differences. */
export async function compareSets(
  paths: readonly string[],
  labels: readonly string[] | undefined,
  out: string,
  warn: Warn,
): Promise<string[]> {
  const read = paths.map((path) => readResults(path, warn));
  if (labels && labels.length !== read.length)
    throw new InputError(`give one --label for each of the ${read.length} sets`);
  const names =
    labels ??
    read.map(({ file }) =>
      basename(file) === 'results.json' ? basename(dirname(resolve(file))) : basename(file, '.json'),
    );
  const distinct = new Set(names).size === names.length;
  const comparison = compare(
    read.map(({ results }, k) => ({ label: distinct ? names[k] : `${names[k]} ${k + 1}`, results })),
  );
  await OutputFolder.use(out, warn, (output) => output.replace('comparison', renderComparison(comparison)));
  return [
    ...comparison.studies.map((study) => `${study.name}: ${comparisonSummary(study).join('\n  ')}`),
    ...comparison.alone.map(({ set, study }) => `${study}: only in ${set}`),
  ];
}

export function benchToFiles(
  names: readonly string[],
  options: BenchOptions,
  tell: Tell,
  warn: Warn,
): Promise<{ found: Benchmark; files: string[] }> {
  return OutputFolder.use(options.out, warn, async (output) => {
    const found = await bench(names, options, output, tell);
    const files = renderBenchmark(found);
    output.writeAll(files);
    return { found, files: [...files.keys()] };
  });
}

/** The Runge-Kutta step that these settings give `jst`, probed and held against its Fourier analysis. */
export async function fourier(given: Settings | undefined, out: string | undefined, warn: Warn): Promise<Judgement> {
  const { settings } = solveJob({ case: 'sine-bump', method: 'jst', settings: given }, warn).solver;
  const finding = analyseStep({ settings, probes: { amplification: probeAmplification(settings) } });
  const { plot } = finding;
  if (out && plot?.type === 'amplification')
    await OutputFolder.use(out, warn, (output) => output.replace('fourier', renderAmplification(plot)));
  return finding;
}

export function writeSequences(
  found: Parameters<typeof renderSequences>[0],
  file: string,
  out: string,
  warn: Warn,
): Promise<void> {
  return OutputFolder.use(out, warn, (output) => output.replace('gci', renderSequences(found), [file]));
}

export function writeHistories(
  found: Parameters<typeof renderHistories>[0],
  file: string,
  out: string,
  warn: Warn,
): Promise<void> {
  return OutputFolder.use(out, warn, (output) => output.replace('rate', renderHistories(found), [file]));
}
