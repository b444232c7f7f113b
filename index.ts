/** The library. All that is exported here keeps working in every later version. */

import './harness/api/built-ins.js';

export { type MergeOptions, merge } from './harness/api/merge.js';
export { type SolveOptions, type SolveResult, solve } from './harness/api/solve.js';
export type { Study } from './harness/api/study.js';
export { type VerifyOptions, verify } from './harness/api/verify.js';
export type { Progress } from './harness/model/progress.js';
export type {
  Plugin,
  PluginAdapter,
  PluginCase,
  PluginCheck,
  PluginFlow,
  PluginFormat,
} from './harness/plugins/types.js';
export { InputError } from './harness/support/errors.js';
export type { Results, Run, StudyResult, Verdict } from './references/results.js';
