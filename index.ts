/** The library. All that is exported here keeps working in every later version. */

import './harness/api/built-ins.js';

export * from './analysis.js';
export { exactSolution } from './harness/api/exact.js';
export { type Measurement, type MeasureOptions, measure, readField } from './harness/api/measure-field.js';
export { type MergeOptions, merge } from './harness/api/merge.js';
export { type CaseOptions, type SolveOptions, type SolveResult, solve } from './harness/api/solve.js';
export type { Study } from './harness/api/study.js';
export { type VerifyOptions, verify } from './harness/api/verify.js';
export type { Field } from './harness/measure/field/plain.js';
export type { Progress } from './harness/model/progress.js';
export type {
  Plugin,
  PluginAdapter,
  PluginCase,
  PluginCheck,
  PluginFlow,
  PluginFormat,
} from './harness/plugins/types.js';
export type { Results, Run, StudyResult, Verdict } from './references/results.js';
