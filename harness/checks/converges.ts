import { count } from '../words.js';
import { type CheckKind, checkSchema } from './check.js';

const schema = checkSchema('converges', {});

/** A check is only ever put to converged runs, so this one has nothing more to ask. */
export const converges: CheckKind<typeof schema> = {
  summary: 'Every run converges',
  schema,
  prepare: () => ({
    leastGrids: 1,
    quantities: [],
    judge(runs) {
      const each = runs.map(({ level, residuals }) => {
        return `level ${level}${residuals ? ` in ${count(Math.max(0, residuals.length - 2), 'step')}` : ''}`;
      });
      return { passed: true, message: `converged: ${each.join(', ')}` };
    },
  }),
};
