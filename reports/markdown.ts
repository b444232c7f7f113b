import type { Results } from '../references/results.js';
import { escapeMarkdown } from './escape.js';
import { failed, headline, verdictTitle } from './verdicts.js';

/** A summary for a CI job's page or a merge request: failures in view, passes folded away. */
export function markdown(results: Results): string {
  const all = results.studies.flatMap(({ name, checks }) => checks.map((verdict) => ({ name, verdict })));
  const table = (failures: boolean): string =>
    markdownTable(
      ['Status', 'Study', 'Check', 'Finding'],
      all
        .filter(({ verdict }) => failed(verdict) === failures)
        .map(({ name, verdict }) => [verdict.status, name, verdictTitle(verdict), verdict.message]),
    );
  const passes = table(false);
  const folded = passes && `<details>\n<summary>Checks that passed</summary>\n\n${passes}\n\n</details>`;
  return `${['## eulerbench', `**${headline(results)}**`, table(true), folded].filter(Boolean).join('\n\n')}\n`;
}

/** Empty if there are no rows. */
export function markdownTable(headings: readonly string[], rows: readonly (readonly string[])[]): string {
  const lines = [headings, headings.map(() => '---'), ...rows].map(
    (row) => `| ${row.map(escapeMarkdown).join(' | ')} |`,
  );
  return rows.length > 0 ? lines.join('\n') : '';
}
