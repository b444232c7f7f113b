import { join } from 'node:path';
import type { Results, StudyResult } from '../../references/results.js';
import {
  allPassed,
  failuresFirst,
  findingText,
  groundsCounts,
  groundsText,
  notRun,
  observations,
  verdictTitle,
} from '../../references/verdicts.js';
import { allWarnings, headline, studyNotes, warningText } from '../../references/warnings.js';
import { matrixSummaries } from '../api/render.js';
import { print, table } from './terminal.js';

/** Prints every check of every study. Failures come last, where a terminal leaves them in view. */
export function printVerdicts(results: Results, out: string, preface = ''): void {
  const notesOf = noteLister();
  const rows = passesFirst(results).map((study) =>
    [study.name, verdictTable(observations(study)), ...notesOf(study)].join('\n'),
  );
  print(
    [
      '',
      ...findingLines(results),
      ...rows,
      ...matrixSummaries(results).flatMap(({ name, tables }) =>
        tables.map((own) => `\n${name}\n${table(own.map((row) => ['', ...row]))}`),
      ),
      '',
      ...groundsCounts(results),
      ...caveatLines(results),
      ...causeInBrief(results),
      `${preface}${headline(results)}`,
      reportLine(out),
    ].join('\n'),
  );
}

export function passesFirst(results: Results): StudyResult[] {
  const studies = failuresFirst(results);
  const hasPassed = (study: StudyResult): boolean => allPassed({ studies: [study] });
  return [...studies.filter(hasPassed), ...studies.filter((study) => !hasPassed(study))];
}

export function verdictTable(verdicts: ReturnType<typeof observations>): string {
  return table(
    verdicts.map((found) => [
      `  ${found.status === 'pass' ? 'pass' : (found.status?.toUpperCase() ?? found.outcome)}`,
      verdictTitle(found),
      found.basis && found.basis !== found.kind
        ? found.message.replace(/$/m, ` [${groundsText(found)}]`)
        : found.message,
    ]),
  );
}

/** Gives the lines of a study's notes. The studies of a battery or a matrix read their files alike, so they give each note once. */
export function noteLister(): (study: StudyResult) => string[] {
  const noted = new Set<string>();
  return (study) =>
    studyNotes(study)
      .filter((text) => {
        const key = `${study.matrix?.of ?? study.battery?.of ?? study.name}\n${text.replace(/, level \d+:/, '')}`;
        return !noted.has(key) && noted.add(key);
      })
      .map((text) => `  note: ${text}`);
}

export function findingLines({ findings = [] }: Results): string[] {
  return findings.map((finding, k) => `${k === 0 ? 'Likeliest cause' : 'Also'}: ${findingText(finding)}\n`);
}

/** The problems that were not run, and the warnings. */
export function caveatLines(results: Results): string[] {
  return [
    ...notRun(results).map(({ name, message }) => `not run: ${name}: ${message}`),
    ...allWarnings(results).map((warning) => `warning: ${warningText(warning)}`),
  ];
}

/** The first sentence of the likeliest cause, for the end of a list so long that its start has left the screen. */
function causeInBrief({ findings = [] }: Results): string[] {
  return findings
    .slice(0, 1)
    .map((finding) => `Likeliest cause: ${findingText(finding).split(/(?<=\.) (?=[A-Z])/)[0]}`);
}

export function reportLine(out: string): string {
  return `Report: ${join(out, 'report.html')}`;
}
