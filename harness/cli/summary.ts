/** What `verify`, `merge` and `report` print at the end without `--verbose`: all that went wrong, and one line for each study that passed. */

import type { Results, StudyResult, Verdict } from '../../references/results.js';
import { failed, hasSeveralSolvers, tally } from '../../references/verdicts.js';
import { headline, studyWarnings } from '../../references/warnings.js';
import { count } from '../support/words.js';
import { print } from './terminal.js';
import { caveatLines, findingLines, noteLister, passesFirst, reportLine, verdictTable } from './verdicts.js';

/** A longer name pushes only its own line to the right. */
const WIDEST_NAME = 32;
/** These kinds of check tell the least about a flow, so any other speaks for its study. */
const PLAIN_KINDS = ['converges', 'baseline', 'history'];

export function printSummary(results: Results, out: string, preface = ''): void {
  print(summaryLines(results, process.stdout.columns || Infinity).join('\n'));
  print(`${preface}${reportLine(out)}\n${headline(results)}`);
}

/**
 * What matters most comes last, where a terminal leaves it in view. The line of a study that passed is cut to `width`,
 * but never within its reservations.
 */
export function summaryLines(results: Results, width: number): string[] {
  const notesOf = noteLister();
  const widest = results.studies.reduce((most, { name }) => Math.max(most, name.length), 0);
  const studies = passesFirst(results).flatMap((study) => [
    study.checks.some(failed) ? failure(study) : pass(study, Math.min(widest, WIDEST_NAME), width),
    ...notesOf(study),
  ]);
  const [findings, caveats] = [findingLines(results), caveatLines(results)];
  const hasFailed = results.studies.some(({ checks }) => checks.some(failed));
  return [...studies, ...(caveats.length > 0 ? ['', ...caveats] : []), ...(hasFailed ? [''] : []), ...findings];
}

function failure({ name, checks }: StudyResult): string {
  const [wrong, undecided] = [tally(checks, 'fail'), tally(checks, 'error')];
  const counts = [wrong > 0 && `${wrong} failed`, undecided > 0 && `${undecided} could not be judged`].filter(Boolean);
  const heading = `${wrong > 0 ? 'FAIL' : 'ERROR'}  ${name}: of ${count(checks.length, 'check')}, ${counts.join(' and ')}`;
  return `\n${heading}\n${verdictTable(checks.filter(failed))}`;
}

function pass(study: StudyResult, nameWidth: number, width: number): string {
  const { name, checks } = study;
  const lead = checks.find(({ kind, knownDifference }) => !PLAIN_KINDS.includes(kind) && !knownDifference) ?? checks[0];
  const gates = checks.filter((verdict) => verdict !== lead && ['baseline', 'history'].includes(verdict.kind));
  const others = checks.length - gates.length - 1;
  const doubts = reservations(study).map((text) => `${text}; `);
  const start = `pass  ${name.padEnd(nameWidth)}  ${doubts.join('')}`;
  const rest = [
    gist(lead) + (lead.method && hasSeveralSolvers(study) ? ` [${lead.method}]` : ''),
    ...(others > 0 ? [count(others, 'more check')] : []),
    ...gates.map(({ message }) => message.split('\n')[0]),
  ].join('; ');
  return start + shortened(rest.replace(/\s+/g, ' '), width - 1 - start.length);
}

/** What a reader must not take for a plain pass. */
function reservations(study: StudyResult): string[] {
  const { checks, comparisons = [] } = study;
  const compared = (outcome: string): number => comparisons.filter((own) => own.outcome === outcome).length;
  const counts: [number, string, string?][] = [
    [studyWarnings(study).length, 'warning'],
    [checks.filter(({ knownDifference }) => knownDifference).length, 'known difference'],
    [compared('differs'), 'published figure differs', 'published figures differ'],
    [compared('not comparable'), 'published figure not comparable', 'published figures not comparable'],
  ];
  return counts.filter(([number]) => number > 0).map((entry) => count(...entry));
}

/** The first clause of a verdict's message that states a limit, with what it is about. */
function gist({ kind, quantity, message }: Verdict): string {
  const clauses = message.split('\n')[0].split(/; (?![^()]*\))/);
  const clause = clauses.find((text) => /\((?:at most|at least|expected) /.test(text)) ?? clauses[0];
  const subject = quantity ?? (PLAIN_KINDS.includes(kind) ? undefined : kind);
  return `${subject && !clause.startsWith(subject) ? `${subject}: ` : ''}${clause}`;
}

/** Cuts between words, so that no number loses its digits or its exponent. */
function shortened(text: string, room: number): string {
  if (text.length <= room) return text;
  return `${text.slice(0, Math.max(0, text.lastIndexOf(' ', room - 2) + 1))}…`;
}
