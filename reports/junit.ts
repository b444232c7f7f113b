import type { Results, StudyResult, Verdict } from '../references/results.js';
import { escapeMarkup as text } from './escape.js';
import { remarks, tally, verdictTitle } from './verdicts.js';

/** A test suite for each study, and a test case for each verdict. */
export function junit({ studies }: Results): string {
  const verdicts = studies.flatMap(({ checks }) => checks);
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites name="eulerbench" ${counts(verdicts)}>`,
    ...studies.flatMap(testSuite),
    '</testsuites>\n',
  ].join('\n');
}

function counts(verdicts: readonly Verdict[]): string {
  return `tests="${verdicts.length}" failures="${tally(verdicts, 'fail')}" errors="${tally(verdicts, 'error')}"`;
}

function testSuite({ name, runs, checks }: StudyResult): string[] {
  const time = runs.reduce((sum, { seconds = 0 }) => sum + seconds, 0).toFixed(3);
  const cases = checks.map((verdict, k) => {
    const details = text([verdict.message, ...remarks(verdict)].join('\n'));
    const element = { pass: 'system-out', fail: 'failure', error: 'error' }[verdict.status];
    const message = verdict.status === 'pass' ? '' : ` message="${text(verdict.message)}"`;
    // CI servers merge cases of one name, which could hide a failure; the number keeps them apart.
    const title = text(`${k + 1}. ${verdictTitle(verdict)}`);
    return `    <testcase classname="${text(name)}" name="${title}"><${element}${message}>${details}</${element}></testcase>`;
  });
  return [`  <testsuite name="${text(name)}" ${counts(checks)} time="${time}">`, ...cases, '  </testsuite>'];
}
