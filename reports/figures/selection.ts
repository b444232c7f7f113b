/** Which figures a call draws. */
import type { Run, StudyResult } from '../../references/results.js';
import { studyWarnings } from '../../references/warnings.js';
import { groupBy } from './series.js';

/** `judged` is the charts of what a study's verdicts judge, and `flow` is those with one picture of its flow. */
export type Detail = 'none' | 'judged' | 'flow' | 'all';

/** The reader of a call with no more studies than this has asked for each of them. */
const FEW = 10;

/**
 * A study gets every figure if it fails or warns, or is one of a few. Otherwise it gets the charts of what its verdicts
 * judge, and each case gets one picture of its flow, on the finest grid. The parts of a battery or a matrix are many, so
 * one that passed gets its charts only if they are `forPaper`.
 */
export function chooseDetail(studies: readonly StudyResult[], forPaper: boolean): Detail[] {
  const whole = studies.filter(({ battery, matrix }) => !battery && !matrix);
  const size = ({ runs }: StudyResult): number => finestPictured(runs)?.cells ?? 0;
  const pictured = new Set(
    groupBy(whole, (study) => study.case ?? study.name).map(([, own]) =>
      own.reduce((best, study) => (size(study) > size(best) ? study : best)),
    ),
  );
  return studies.map((study) => {
    if (study.checks.some(({ status }) => status !== 'pass') || studyWarnings(study).length > 0) return 'all';
    if (study.battery || study.matrix) return forPaper ? 'judged' : 'none';
    if (whole.length <= FEW) return 'all';
    return pictured.has(study) ? 'flow' : 'judged';
  });
}

/** The runs whose flow can be drawn. What is left of the model problem's noise shows nothing. */
export function picturedRuns(runs: readonly Run[]): Run[] {
  return runs.filter(({ field, modelAngle }) => field && modelAngle === undefined);
}

export function finestPictured(runs: readonly Run[]): Run | undefined {
  return picturedRuns(runs)
    .toSorted((a, b) => (a.cells ?? 0) - (b.cells ?? 0))
    .at(-1);
}
