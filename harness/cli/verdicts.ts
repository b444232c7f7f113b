import { join } from 'node:path';
import type { Results } from '../../references/results.js';
import { failuresFirst, headline, verdictTitle } from '../../reports/verdicts.js';
import { print, table } from './terminal.js';

/** Failures come last, where a terminal leaves them in view. */
export function printVerdicts(results: Results, out: string, preface = ''): void {
  const studies = failuresFirst(results);
  const passed = studies.filter(({ checks }) => checks[0].status === 'pass');
  const rows = [...passed, ...studies.filter((study) => !passed.includes(study))].map(({ name, checks }) => {
    const lines = checks.map((verdict) => [
      `  ${verdict.status === 'pass' ? 'pass' : verdict.status.toUpperCase()}`,
      verdictTitle(verdict),
      verdict.message,
    ]);
    return `${name}\n${table(lines)}`;
  });
  print(`\n${rows.join('\n')}\n\n${preface}${headline(results)}\nReport: ${join(out, 'report.html')}`);
}
