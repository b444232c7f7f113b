/** The entry `eulerbench/vitest`. Importing it adds the matchers to `expect`. */

import { expect } from 'vitest';
import { type ConvergenceMatchers, matchers } from './harness/vitest/matchers.js';

export type { ConvergenceMatchers } from './harness/vitest/matchers.js';
export { type StudyTestOptions, testStudies } from './harness/vitest/studies.js';

declare module 'vitest' {
  interface Matchers extends ConvergenceMatchers {}
}

expect.extend(matchers);
