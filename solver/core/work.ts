import type { CycleObserver } from '../iteration/observer.js';

/**
 * The cost per cell of each kernel, in plain first-order residuals, rounded from `eulerbench bench --kernels`. Work is
 * counted with these weights rather than timed, so that it is the same on every machine.
 */
export const COST = {
  firstOrderResidual: 1,
  secondOrderResidual: 2.7,
  relaxation: 5,
  simdResidual: 0.45,
  /** A SIMD residual for a vertex, with its gradient and its three edges. */
  dualResidual: 0.9,
  jacobian: 1.9,
  /** The central residual in SIMD, what viscosity adds to it, and its Jacobian. */
  simdCentral: 0.4,
  simdViscous: 0.4,
  centralJacobian: 2.5,
  /** The factors and the linear cycle are counted on each level. */
  factors: 0.7,
  linearCycle: 0.45,
  /** The vector work of a step, and more for each earlier step that it mixes in. */
  update: 0.15,
  secant: 0.025,
  /** For each cell of a patch: laying it out and updating it, its residual, and its second-order Jacobian. */
  patch: 1.6,
  patchResidual: 0.7,
  patchJacobian: 1.3,
  /** For each face whose four blocks come from differences of its flux. */
  differencedFace: 20,
  /** A product of two 4×4 blocks in incomplete factors, and of a block with a vector. */
  blockProduct: 0.1,
  blockTimesVector: 0.03,
  /** The central scheme. Convection includes finding the pressure, and only the finest grid has switches. */
  convection: 0.5,
  scalarDissipation: 0.7,
  matrixDissipation: 0.9,
  switches: 0.3,
  /** The viscous terms, on the finest grid and on the others. A 3D cell counts as a 2D one. */
  viscousFlux: 2,
  thinLayer: 1,
  eddyViscosity: 0.3,
  /** The fixed part of a Runge-Kutta step, and the part for each stage. */
  timeStep: 0.3,
  stage: 0.1,
  residualSmoothing: 0.2,
  lowMach: 0.05,
  upwindOperator: 1.7,
  upwindVariables: 0.15,
  upwindSweep: 0.42,
  lineOperator: 3.5,
  lineSweep: 0.7,
  /** Extrapolation by minimal residual, for each weight and each pair of weights. */
  conversion: 0.55,
  projection: 0.02,
  /** A residual of a scalar law. Linearising it costs twice as much. */
  scalar: 0.2,
  limitedScalar: 0.5,
  /** Spectral Difference, for each flux point of an element and for each mode there. Its Jacobian costs `spectralJacobian` residuals. */
  spectralPoint: 0.25,
  spectralMode: 0.04,
  spectralJacobian: 8,
  /** For each number of a dense block in a product with a vector, and of a Krylov vector in a sum. */
  denseEntry: 0.001,
} as const;

/** The work that a run has done, on the scale of `COST`. It goes to every part of a method, and so carries the observer. */
export class Work {
  total = 0;

  constructor(readonly observeCycle?: CycleObserver) {}
}
