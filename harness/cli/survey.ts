import { type Command, Option } from 'commander';
import { SUITES } from '../../references/parts.js';
import type { Reference } from '../../references/reference.js';
import { shippedReference } from '../checks/target.js';
import { shippedStudyFiles } from '../study/find.js';
import type { StudyFile } from '../study/schema.js';
import { readShipped } from '../support/package.js';
import { parseNumber } from './terminal.js';
import { runVerify } from './verify.js';

const isPublished = (name: unknown): boolean =>
  typeof name === 'string' && readShipped<Reference>(shippedReference(name)).source.kind === 'published';

const PARTS: Record<string, (study: StudyFile) => boolean> = {
  flows: ({ name }) => name.startsWith('survey-'),
  papers: ({ checks = [] }) => checks.some((check) => 'reference' in check && isPublished(check.reference)),
};

/** The files of the shipped studies in one part of the survey, or in both. */
export function surveyFiles(only?: string): string[] {
  const parts = only ? [PARTS[only]] : Object.values(PARTS);
  return parts.flatMap((has) => shippedStudyFiles().filter((file) => has(readShipped<StudyFile>(file))));
}

export function addSurvey(program: Command): void {
  program
    .command('survey')
    .description('compare all built-in methods on four flows, and set published figures beside ours (minutes)')
    .addOption(new Option('--only <part>', 'run one of the two parts').choices(Object.keys(PARTS)))
    .option('--suite <name>', `the largest suite to draw on: ${SUITES.join(', ')}`, 'nightly')
    .option('--out <dir>', 'where results and reports go', 'out')
    .option('--jobs <n>', 'runs at a time (default: one for each core)', parseNumber)
    .option('--fresh', 'run every job, whatever the cache holds')
    .option('--json', 'print the results as JSON in place of the table')
    .action(({ only, ...options }: { only?: string; out: string }) =>
      runVerify(surveyFiles(only), { ...options, verbose: true }),
    );
}
