/** Studies as tests. The solver is loaded only when a test file has studies. */

import { describe, type TestContext, test } from 'vitest';
import type { VerifyOptions } from '../api/verify.js';
import type { StudyOutcomes } from './outcomes.js';

/** The options of `verify`. A shard is never judged, so it cannot be a test. */
export interface StudyTestOptions extends Omit<VerifyOptions, 'studies' | 'shard'> {
  /** One or more studies, as `verify` takes them. */
  readonly studies: NonNullable<VerifyOptions['studies']>;
  /** The folder for results and reports. If left out, each call has its own under `out/vitest`. */
  readonly out?: string;
}

/** Each run has the time limit of its study, and a test has none of its own. */
const NO_TIMEOUT = { timeout: 0 };

/**
 * Adds a test for each study, and one for the call as a whole. All share one call of `verify`, which the first of them to
 * run makes. A test fails for any check that did not pass, any run that went wrong and any finding.
 */
export function testStudies(options: StudyTestOptions): void {
  describe('eulerbench', async () => {
    const { planStudies } = await import('./outcomes.js');
    const { names, run } = planStudies(options);
    let outcomes: Promise<StudyOutcomes> | undefined;
    const judge = async (task: TestContext['task'], study?: string): Promise<void> => {
      // The id of a suite is made of its project, its file and its place in that file.
      outcomes ??= run(task.file.name, task.suite?.id ?? '');
      const { failure, warnings } = (await outcomes)(study);
      for (const warning of warnings) console.warn(warning);
      // A stack would show only this file, and nothing of the study.
      if (failure) throw Object.assign(new Error(failure), { stack: '' });
    };
    for (const name of names) test(name, NO_TIMEOUT, ({ task }) => judge(task, name));
    test('the call as a whole', NO_TIMEOUT, ({ task }) => judge(task));
  });
}
