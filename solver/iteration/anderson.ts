import { allocate, VARIABLES } from '../core/fields.js';
import { solveCholesky } from '../linear/cholesky.js';
import { Heap } from '../linear/heap.js';
import type { Iteration } from './iteration.js';
import { addLimited } from './step-limit.js';

/** What one step changed: in the plain iteration's change, and in its result. */
interface Secant {
  readonly change: Float32Array;
  readonly result: Float32Array;
  /** The product of `change` with the latest plain change. */
  overlap: number;
  /** The products of `change` with those of the secants up to this one. */
  products: number[];
}

/** Added to the diagonal of the normal equations, relatively, as single precision leaves them that uncertain. */
const RIDGE = 1e-5;

/**
 * Anderson mixing (Walker and Ni 2011): the next state is the combination of the last results of an iteration whose
 * combined change is least. On a linear problem it is akin to GMRES, and it can reach a solution that repels the plain
 * iteration. It keeps only differences of states, so single precision does not limit the solution's.
 */
export class Anderson {
  /** The step to take. A caller who takes another writes it here. */
  readonly step: Float32Array;
  private readonly lastChange: Float32Array;
  private readonly secants: Secant[] = [];
  private readonly spare: Secant[] = [];
  private started = false;

  private readonly quads: number;

  static bytes(length: number, depth: number): number {
    return 2 * (4 * length + 64) * (depth + 1);
  }

  constructor(
    private readonly heap: Heap,
    private readonly length: number,
  ) {
    // The kernels take numbers in fours, and the heap pads each vector with zeros.
    this.quads = Math.ceil(length / 4);
    this.step = this.vector();
    this.lastChange = this.vector();
  }

  /** The number of earlier steps in the last mix. */
  get depth(): number {
    return this.secants.length;
  }

  forget(): void {
    this.spare.push(...this.secants.splice(0));
    this.started = false;
  }

  /** Sets `step` from the change that the plain iteration would make, and from up to `depth` earlier ones. */
  mix(change: Float32Array, depth: number): void {
    const { secants, step, quads } = this;
    if (this.started && depth > 0) this.remember(change, depth);
    this.started = true;
    for (const copy of [this.lastChange, step]) this.heap.kernels.combine(quads, 1, change, 0, change, copy);
    const weights = solveCholesky(
      secants.map(({ products }, i) =>
        products.slice(-1 - i).map((value, j) => (i === j ? value * (1 + RIDGE) : value)),
      ),
      secants.map(({ overlap }) => overlap),
    );
    if (!weights.every(Number.isFinite)) return;
    for (const [k, { result }] of secants.entries())
      this.heap.kernels.combine(quads, 1, step, -weights[k], result, step);
  }

  private remember(change: Float32Array, depth: number): void {
    const { secants, spare, quads } = this;
    const { combine, dot } = this.heap.kernels;
    spare.push(...secants.splice(0, secants.length + 1 - depth));
    const latest = spare.pop() ?? { change: this.vector(), result: this.vector(), overlap: 0, products: [] };
    combine(quads, 1, change, -1, this.lastChange, latest.change);
    combine(quads, 1, this.step, 1, latest.change, latest.result);
    secants.push(latest);
    latest.products = secants.map((secant) => dot(quads, secant.change, latest.change));
    for (const [k, secant] of secants.entries()) secant.overlap += latest.products[k];
    latest.overlap = dot(quads, latest.change, change);
  }

  private vector(): Float32Array {
    return this.heap.floats(this.length);
  }
}

/** Mixes the steps of any iteration. `control.mixing` is the depth; at 0 the iteration is left as it is. */
export function andersonMixing(
  plain: Iteration,
  control: { readonly mixing?: number },
  variables = VARIABLES,
): Iteration {
  let mixer: { depth: number; anderson: Anderson; change: Float32Array; before: Float64Array } | undefined;
  return {
    ...plain,
    forget: (): void => mixer?.anderson.forget(),
    step(q: Float64Array): void {
      const depth = control.mixing;
      if (!depth) {
        plain.step(q);
        return;
      }
      if (mixer?.depth !== depth) {
        const heap = new Heap(Anderson.bytes(q.length, depth + 1));
        mixer = {
          depth,
          anderson: new Anderson(heap, q.length),
          change: heap.floats(q.length),
          before: allocate(q.length),
        };
      }
      const { anderson, change, before } = mixer;
      const { step } = anderson;
      before.set(q);
      plain.step(q);
      for (let k = 0; k < q.length; k++) change[k] = q[k] - before[k];
      anderson.mix(change, depth);
      for (let k = 0; k < q.length; k++) step[k] -= change[k];
      for (let at = 0; at < q.length; at += variables) addLimited(q, at, step, at, variables);
      for (let k = 0; k < q.length; k++) step[k] = q[k] - before[k];
    },
  };
}
