/** A way to solve one system of equations, step by step. */
export interface Iteration {
  /** Called once, before the first residual. */
  begin?(q: Float64Array): void;
  /** The residual of the equations at `q`. The array is the iteration's own, and the next `step` may use it. */
  residual(q: Float64Array): Float64Array;
  step(q: Float64Array): void;
  /** Drops what it remembers of earlier steps, because the state or the settings have been changed. */
  forget?(): void;
}
