import { Type } from '@sinclair/typebox';
import type { Run } from '../../references/results.js';
import { choice } from '../../solver/index.js';

import { show } from '../support/words.js';
import { type CheckKind, checkSchema, Unmeasurable } from './check.js';
import { type Clause, conclude } from './evidence.js';
import { historyOf } from './rate.js';

const schema = checkSchema(
  'fails-to-converge',
  {
    as: Type.Optional(
      choice(['stalled', 'diverged'], { description: 'How the runs must fail. By default either passes' }),
    ),
    above: Type.Optional(
      Type.Number({
        exclusiveMinimum: 0,
        description:
          'The relative residual must never fall to this, so that round-off is no stall. The default is 1e-6',
      }),
    ),
  },
  "Turn off the method's safeguards, and leave these runs out of the other checks. A crash, a time-out or the step limit is an error.",
);

/** Half of a shorter history shows nothing. */
const LEAST_STEPS = 100;

/**
 * A solver that runs to the study's limits names a stall itself. The history of one that stops on its own must show it:
 * its second half gains less than a tenth on its first. A run that round-off holds up has not failed.
 */
function failure(run: Run, as: string | undefined, above: number): Clause {
  const { level, status, ownStopping } = run;
  const { residuals, steps } = historyOf(run);
  if (status === 'converged') return { passed: false, text: `level ${level} converged, but should not` };
  const best = (part: readonly number[]): number => part.reduce((a, b) => Math.min(a, b), Infinity);
  const least = best(residuals);
  if (least <= above)
    return {
      passed: false,
      text: `level ${level} ${status}, but only after it had reached ${show(least, 2)} (needs above ${show(above)})`,
    };
  if (status === 'capped' && !ownStopping)
    throw new Unmeasurable(`level ${level} ran out of steps before it had stalled or diverged; raise "maxSteps"`);
  if (status !== 'diverged' && ownStopping) {
    if ((steps?.at(-1) ?? residuals.length) < LEAST_STEPS)
      throw new Unmeasurable(`level ${level} ends within ${LEAST_STEPS} steps, which cannot show a stall`);
    if (least < 0.9 * best(residuals.slice(0, residuals.length >> 1)))
      return { passed: false, text: `level ${level} was still converging when it ended` };
  }
  const how = status === 'diverged' ? status : 'stalled';
  const passed = how === (as ?? how);
  const reached = Number.isFinite(least) ? `, with ${show(least, 2)} as its least residual` : '';
  return { passed, text: `level ${level} ${how}${passed ? ', as expected' : ` (needs ${as})`}${reached}` };
}

export const failsToConverge: CheckKind<typeof schema> = {
  summary: 'Every run stalls or diverges, as it is expected to',
  schema,
  prepare: ({ as, above = 1e-6 }) => ({
    leastGrids: 1,
    quantities: [],
    expectsFailure: true,
    judge: (runs) => conclude(runs.map((run) => failure(run, as, above))),
  }),
};
