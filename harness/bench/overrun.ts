/**
 * A program's own test of convergence may let it run on after its residual has reached the study's tolerance. Those steps
 * must not count against it, so a first run shows where the tolerance is reached, and later runs are told to end there.
 */

import type { Stopwatch } from './rounds.js';
import { failureOf, type Trial, titleOf } from './sample.js';

export function withoutOverrun(sample: Stopwatch['sample']): Stopwatch['sample'] {
  /** The first run of each outside solver on each level. It is dropped if the solver does not end where it is told. */
  const firstRuns = new Map<string, Trial | undefined>();
  return async (contender) => {
    if (contender.options) return sample(contender);
    const [title, { job }] = [titleOf(contender), contender];
    const fresh = firstRuns.has(title) ? undefined : await sample(contender);
    if (fresh) firstRuns.set(title, fresh);
    const first = firstRuns.get(title);
    const maxSteps = first && stepReaching(first, job.stopping.tolerance);
    if (maxSteps === undefined || maxSteps === first?.steps) return fresh ?? sample(contender);
    const trial = await sample({ ...contender, job: { ...job, stopping: { ...job.stopping, maxSteps } } });
    if (!failureOf(trial) && trial.steps === maxSteps) return trial;
    firstRuns.set(title, undefined);
    return fresh ?? sample(contender);
  };
}

function stepReaching({ run }: Trial, tolerance: number): number | undefined {
  const { residuals = [], steps = [] } = run;
  return failureOf({ run }) ? undefined : steps[residuals.findIndex((residual) => residual <= tolerance)];
}
