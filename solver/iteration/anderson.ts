import { allocate, VARIABLES } from '../fields.js';
import { solveCholesky } from '../linear/cholesky.js';
import type { Iteration } from './iteration.js';
import { addLimited } from './step-limit.js';

/** What one step did: the state that it gave, and the change that it made. */
interface Step {
  readonly result: Float64Array;
  readonly change: Float64Array;
}

/**
 * Anderson mixing (Walker and Ni 2011) of any iteration: the next state is the combination of the last results, with
 * weights that sum to 1, whose combined change is least. It can reach a solution that repels the plain iteration.
 * `control.mixing` is the number of earlier steps to combine; at 0 the iteration is left as it is.
 */
export function andersonMixing(plain: Iteration, control: { readonly mixing?: number }): Iteration {
  let steps: Step[] = [];
  let gram: number[][] = [];
  return {
    ...plain,
    forget(): void {
      [steps, gram] = [[], []];
    },
    step(q: Float64Array): void {
      if (!control.mixing) {
        plain.step(q);
        return;
      }
      let oldest: Step | undefined;
      if (steps.length > control.mixing) {
        oldest = steps.shift();
        gram = gram.slice(1).map((row) => row.slice(1));
      }
      const { result, change } = oldest ?? { result: allocate(q.length), change: allocate(q.length) };
      change.set(q);
      plain.step(q);
      result.set(q);
      for (let k = 0; k < q.length; k++) change[k] = q[k] - change[k];
      steps.push({ result, change });
      const products = steps.map((step) => dot(step.change, change));
      gram = [...gram.map((row, i) => [...row, products[i]]), products];
      mix(q, steps, leastCombination(gram));
    },
  };
}

/** The weights with sum 1 that minimise wᵀ G w. A little is added to the diagonal, so that G may be singular. */
function leastCombination(gram: readonly number[][]): number[] {
  const regular = gram.map((row, i) => row.map((value, j) => (i === j ? value * (1 + 1e-10) : value)));
  const weights = solveCholesky(regular, Array(gram.length).fill(1));
  const sum = weights.reduce((a, b) => a + b);
  return weights.map((weight) => weight / sum);
}

function mix(q: Float64Array, steps: readonly Step[], weights: readonly number[]): void {
  if (!weights.every(Number.isFinite)) return;
  const shift = new Float64Array(VARIABLES);
  for (let at = 0; at < q.length; at += VARIABLES) {
    for (let k = 0; k < VARIABLES; k++) {
      shift[k] = 0;
      for (let i = 0; i < steps.length; i++) shift[k] += weights[i] * (steps[i].result[at + k] - q[at + k]);
    }
    addLimited(q, at, shift, 0);
  }
}

function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < a.length; k++) sum += a[k] * b[k];
  return sum;
}
