/** What the tests of `testStudies` have to say. This file knows nothing of vitest, and is part of the main bundle. */

import '../api/built-ins.js';
import { basename, join } from 'node:path';
import { FileNames } from '../../references/file-names.js';
import { wentWrong } from '../../references/quantities.js';
import type { Results, StudyResult } from '../../references/results.js';
import { failed, findingText, notRun, verdictTitle } from '../../references/verdicts.js';
import { allWarnings, warningText } from '../../references/warnings.js';
import { studyNames, type VerifyOptions, verify } from '../api/verify.js';
import { unconverged } from '../checks/judge.js';
import { printable } from '../cli/terminal.js';
import { requireObject } from '../support/arguments.js';
import { InputError } from '../support/errors.js';

/** The outcome of a study by its name. Without a name, it is the outcome of all that no planned study answers for. */
export type StudyOutcomes = (study?: string) => { readonly failure?: string; readonly warnings: readonly string[] };

export interface StudyPlan {
  readonly names: readonly string[];
  /** The test file and an id that no other call has give the default folder its name. */
  run(testFile: string, id: string): Promise<StudyOutcomes>;
}

export function planStudies(options: VerifyOptions): StudyPlan {
  requireObject('the argument of testStudies', options, '"studies"');
  // With no study, `verify` would run the shipped suite, which passes whatever the user's solver does.
  if (!Array.isArray(options.studies) || options.studies.length === 0)
    throw new InputError('studies: must be a list of one or more studies');
  if (options.shard !== undefined) throw new InputError('shard: a shard is not judged, so it cannot be a test');
  let names: string[] = [];
  try {
    names = studyNames(options);
  } catch (error) {
    // `verify` refuses the same input, and it also marks the last report as out of date.
    if (!(error instanceof InputError)) throw error;
  }
  return {
    names,
    async run(testFile, id) {
      const stem = basename(testFile).split('.')[0].slice(0, 50);
      const { out = new FileNames().make('out/vitest', `${stem} ${id}`) } = options;
      try {
        return outcomesOf((await verify({ ...options, out })).results, names, out);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        return () => ({ failure: printable(error.message), warnings: [] });
      }
    },
  };
}

function faultsOf({ checks, runs }: StudyResult): string[] {
  const verdicts = checks
    .filter(failed)
    .map((verdict) => `${verdict.status.toUpperCase()} ${verdictTitle(verdict)}: ${verdict.message}`);
  if (verdicts.length > 0) return verdicts;
  if (checks.length === 0) return ['it ran no checks'];
  return runs.filter(wentWrong).map((run) => `${run.method}, ${unconverged([run]).message}`);
}

export function outcomesOf(results: Results, planned: readonly string[], out: string): StudyOutcomes {
  const { studies, findings = [] } = results;
  return (name) => {
    const isOwn = (study?: string): boolean => (name === undefined ? !planned.includes(study ?? '') : study === name);
    const own = studies.filter((study) => isOwn(study.name));
    const faults = own.flatMap((study) => faultsOf(study).map((text) => (name ? text : `${study.name}: ${text}`)));
    if (name !== undefined && own.length === 0) faults.push('it was not run');
    // The studies of a battery fail for one cause, which the finding lays at only one of them.
    const relatives = studies.filter(
      ({ battery }) => battery && faults.length > 0 && battery.of === own[0]?.battery?.of,
    );
    const causes = findings
      .filter(({ study }) => isOwn(study) || relatives.some((other) => other.name === study))
      .map((finding) => `Likely cause: ${findingText(finding)}`);
    const lines = [...faults, ...causes];
    const warnings = [
      ...allWarnings(results).flatMap((warning) =>
        isOwn(warning.study?.name) ? `warning: ${warningText(warning)}` : [],
      ),
      ...notRun({ studies: own }).map((problem) => `not run: ${problem.name}: ${problem.message}`),
    ];
    return {
      failure: lines.length > 0 ? printable([...lines, `Report: ${join(out, 'report.html')}`].join('\n')) : undefined,
      warnings: warnings.map(printable),
    };
  };
}
