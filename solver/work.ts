/**
 * The cost per cell of each kernel, in first-order residuals, rounded from `npm run benchmark`. Work is counted
 * with these weights rather than timed, so that it is the same on every machine.
 */
export const COST = { firstOrderResidual: 1, secondOrderResidual: 2.7, relaxation: 5 } as const;

/** The work that a run has done, on the scale of `COST`. */
export class Work {
  total = 0;
}
