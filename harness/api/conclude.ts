/** The common end of `verify` and `merge`: the gate, the history, the results and the reports. */

import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { Type } from '@sinclair/typebox';
import type { Baseline } from '../../references/baseline.js';
import { FIGURE_FORMATS } from '../../references/figure-formats.js';
import type { Trends } from '../../references/history.js';
import type { Suite } from '../../references/parts.js';
import { choice, closed, Text } from '../../references/parts.js';
import type { Results, StudyResult } from '../../references/results.js';
import { allPassed } from '../../references/verdicts.js';
import { summariseTrends } from '../../reports/history/events.js';
import { renderReports } from '../../reports/index.js';
import { explain } from '../checks/findings/explain.js';
import { setComparisonsAside } from '../checks/grounds.js';
import { failOnWarnings } from '../checks/strict.js';
import { isShard, storeResults } from '../formats/stored.js';
import type { Progress, Report } from '../model/progress.js';
import { PLUGIN_REPORTS } from '../plugins/reporter.js';
import { OutputFolder } from '../support/output-folder.js';
import { markStale } from '../support/stale.js';
import type { Warn } from '../support/text.js';
import { gate } from '../track/baseline/gate.js';
import { gateShifts } from '../track/history/gate.js';
import { addRecord } from '../track/history/records.js';
import { readTrends } from '../track/history/trends.js';
import { withMatrixFigures } from '../track/matrix-figures.js';
import { drawStudies } from './drawing.js';
import { allReporters } from './registry.js';

export interface JudgingOptions {
  /** The folder for results and reports; `out` if left out. */
  readonly out?: string;
  /** A file that `eulerbench accept` wrote, to compare every figure with. */
  readonly baseline?: string;
  /** Do not fail for the baseline's studies that this call leaves out. */
  readonly partial?: boolean;
  /** Fail for any warning. A shard passes this on to `merge`. */
  readonly strict?: boolean;
  /** A folder to add a record of the figures to. The report then shows them over time. */
  readonly history?: string;
  /** The formats of the figures; `png` if left out. `none` draws none, which `eulerbench report` can still do later. */
  readonly figures?: 'png' | 'svg' | 'pdf' | 'none' | readonly ('png' | 'svg' | 'pdf')[];
  /** Later versions may add kinds of event. */
  readonly onProgress?: (progress: Progress) => void;
}

export const OutputOption = closed({ out: Type.Optional(Text) });

export const judgingKeys = {
  ...OutputOption.properties,
  baseline: Type.Optional(Text),
  partial: Type.Optional(Type.Boolean()),
  strict: Type.Optional(Type.Boolean()),
  history: Type.Optional(Text),
  figures: Type.Optional(
    Type.Unsafe<NonNullable<JudgingOptions['figures']>>({
      if: { type: 'array' },
      // biome-ignore lint/suspicious/noThenProperty: `then` is a keyword of JSON Schema.
      then: Type.Array(choice(FIGURE_FORMATS)),
      else: choice([...FIGURE_FORMATS, 'none']),
    }),
  ),
};

export interface Conclusion {
  readonly passed: boolean;
  readonly results: Results;
}

export interface Closing {
  readonly baseline?: Baseline;
  readonly suite: Suite;
  readonly partial: boolean;
  readonly strict: boolean;
  readonly history?: string;
  readonly jobs?: number;
  readonly figures?: JudgingOptions['figures'];
}

/** One call of `verify` or `merge`. */
export interface Call {
  readonly output: OutputFolder;
  /** Passes progress on, and keeps each warning for the results. */
  readonly report: Report;
  readonly warn: Warn;
  readonly warnings: readonly string[];
}

/**
 * Marks the results in a folder as out of date, and removes the reports that state their verdict. A shard is spared by
 * `merge`, whose input it is.
 */
export function outdate(output: OutputFolder, spareShard: boolean): void {
  if (spareShard && isShard(join(output.path, 'results.json'))) return;
  const verdictFiles = allReporters().flatMap(([name, { statesVerdict }]) => (statesVerdict ? name : []));
  output.clear((name) => !verdictFiles.includes(name) && !name.startsWith(PLUGIN_REPORTS));
  markStale(output.path);
}

/** Does `work` alone in the folder. If an input proves wrong, the last call's pass must not stand for this one's, so that goes first. */
export function inOutput(
  out: string,
  command: 'verify' | 'merge',
  onProgress: Report | undefined,
  work: (call: Call) => Promise<Conclusion>,
): Promise<Conclusion> {
  const warnings: string[] = [];
  const report: Report = (progress) => {
    if (progress.event === 'warning') warnings.push(progress.message);
    onProgress?.(progress);
  };
  const warn: Warn = (message, level) => report({ event: level ?? 'warning', message });
  return OutputFolder.use(out, warn, (output) => {
    outdate(output, command === 'merge');
    output.requireFree(['results.json', ...allReporters().map(([name]) => name)]);
    return work({ output, report, warn, warnings });
  });
}

export async function conclude(
  { environment, studies: judged }: Pick<Results, 'environment' | 'studies'>,
  { baseline, suite, partial, strict, history, jobs = Infinity, figures = 'png' }: Closing,
  { output, report, warn, warnings: said }: Call,
): Promise<Conclusion> {
  if (partial && !baseline) warn('--partial has no effect without --baseline, so no figure was compared');
  const { studies: explained, findings } = explain(judged);
  const summed = explained.map(withMatrixFigures).map(setComparisonsAside);
  let gated = baseline ? gate(summed, baseline, { suite, partial }) : summed;
  const final = (): StudyResult[] => (strict ? failOnWarnings({ studies: gated, warnings: [...said] }) : [...gated]);
  let trends: Trends | undefined;
  if (history !== undefined) {
    addRecord(history, { environment, studies: final() });
    const names = gated.map(({ name }) => name);
    trends = readTrends(history, warn, names);
    gated = gateShifts(gated, trends, baseline);
    output.write('trends.json', JSON.stringify(trends));
    report({ event: 'note', message: summariseTrends(trends).join('\n  ') });
  }
  const warnings = said.length > 0 ? [...new Set(said)] : undefined;
  const results = storeResults(
    { environment, findings, studies: final(), warnings, trends: trends && 'trends.json' },
    output,
  );
  const formats = figures === 'none' ? [] : [figures].flat();
  const images = await drawStudies(results, output.path, { formats, jobs: Math.min(jobs, availableParallelism()) });
  output.writeAll(renderReports(allReporters(), results, images, trends, formats));
  return { passed: allPassed(results), results };
}
