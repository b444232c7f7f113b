import fc from 'fast-check';
import { expect, test } from 'vitest';
import { between } from '../../testing/helpers.js';
import { iterativeError } from '../analysis/iterative-error.js';
import { Trail } from './trail.js';

test('measuring only the last states gives the estimate that measuring all of them gives', () => {
  const steps = fc.array(fc.tuple(fc.constantFrom(0.001, 0.1, 0.3, 0.3, 4, 30), between(-1, 1)), {
    minLength: 1,
    maxLength: 40,
  });
  fc.assert(
    fc.property(steps, (history) => {
      const trail = new Trail(1e-6, ({ q }) => ({ value: q[0] }));
      const q = new Float64Array(1);
      const all = [];
      for (let k = 0, residual = 1; all.length === 0 || all.at(-1).residual > 1e-6; k++) {
        const [factor, value] = history[k] ?? [0.3, 0];
        q[0] = value;
        trail.observe({ q }, residual);
        all.push({ residual, value });
        residual *= factor;
      }
      const residuals = all.map(({ residual }) => residual);
      expect(trail.iterativeErrors(residuals, { value: q[0] }).value).toBe(iterativeError(all));
    }),
  );
});
