/**
 * The cost per cell of each kernel, in plain first-order residuals, rounded from `eulerbench bench --kernels`. Work is
 * counted with these weights rather than timed, so that it is the same on every machine.
 */
export const COST = {
  firstOrderResidual: 1,
  secondOrderResidual: 2.7,
  relaxation: 5,
  simdResidual: 0.45,
  jacobian: 1.9,
  /** These two are for each level. */
  factors: 0.7,
  linearCycle: 0.45,
  /** The vector work of a step, and more for each earlier step that it mixes in. */
  update: 0.15,
  secant: 0.025,
} as const;

/** The work that a run has done, on the scale of `COST`. */
export class Work {
  total = 0;
}
