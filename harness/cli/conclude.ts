/** The common end of `verify` and `merge`: the gate, the history, the results and the reports. */
import { availableParallelism } from 'node:os';
import type { Baseline } from '../../references/baseline.js';
import type { Trends } from '../../references/history.js';
import type { Suite } from '../../references/parts.js';
import type { Results } from '../../references/results.js';
import { summariseTrends } from '../../reports/history/events.js';
import { renderReports, VERDICT_FILES } from '../../reports/index.js';
import { gate } from '../baseline/gate.js';
import { addRecord } from '../history/records.js';
import { readTrends } from '../history/trends.js';
import { OutputFolder } from '../output.js';
import type { Report } from '../run/progress.js';
import { allPassed, storeResults } from '../verify.js';
import { drawStudies } from './drawing.js';

export interface Outcome {
  readonly passed: boolean;
  readonly results: Results;
}

export interface Closing {
  readonly baseline?: Baseline;
  readonly suite: Suite;
  readonly partial: boolean;
  readonly history?: string;
  readonly jobs?: number;
}

/** Does `work` alone in the folder. If an input proves wrong, CI must not publish the last call's pass, so that goes first. */
export function inOutput(
  out: string,
  report: Report,
  work: (output: OutputFolder) => Promise<Outcome>,
): Promise<Outcome> {
  return OutputFolder.use(
    out,
    (message) => report({ event: 'warning', message }),
    (output) => {
      output.clear((name) => !VERDICT_FILES.includes(name));
      return work(output);
    },
  );
}

export async function conclude(
  { environment, studies: judged }: Pick<Results, 'environment' | 'studies'>,
  { baseline, suite, partial, history, jobs = Infinity }: Closing,
  output: OutputFolder,
  report: Report,
): Promise<Outcome> {
  const studies = baseline ? gate(judged, baseline, { suite, partial }) : judged;
  let trends: Trends | undefined;
  if (history !== undefined) {
    addRecord(history, { environment, studies });
    const names = studies.map(({ name }) => name);
    trends = readTrends(history, (message) => report({ event: 'warning', message }), names);
    output.write('trends.json', JSON.stringify(trends));
    report({ event: 'note', message: summariseTrends(trends).join('\n  ') });
  }
  const results = storeResults({ environment, studies, trends: trends && 'trends.json' }, output);
  const figures = await drawStudies(results, output.path, Math.min(jobs, availableParallelism()));
  output.writeAll(renderReports(results, figures, trends));
  return { passed: allPassed(results), results };
}
