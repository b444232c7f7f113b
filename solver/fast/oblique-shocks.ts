import { norm, VARIABLES } from '../core/fields.js';
import type { Work } from '../core/work.js';
import type { Iteration } from '../iteration/iteration.js';
import { PatchNewton } from './patch-newton.js';
import type { SimdUpwindScheme } from './scheme.js';

/** Defect correction is slow when its residual falls by less than this factor in this many steps. */
const SLOW_FALL = 2;
const SLOW_STEPS = 6;
/** Incomplete factors with no coarse grid are close to exact only while the subsonic cells are at most this share. */
const SUBSONIC = 0.07;
/** How often Newton's method is started in one run. */
const TRIES = 2;

/**
 * Along an oblique shock the limiter makes the solution repel defect correction. So when `correction` turns slow in a
 * supersonic flow, `PatchNewton` takes over for as long as it makes progress. Its Jacobian knows the SIMD limiters on
 * grid lines, and not the switch of `shockFix`.
 */
export function withPatchNewton(correction: Iteration, scheme: SimdUpwindScheme, work: Work): Iteration {
  if (!scheme.limiter || scheme.domain.mesh.dual) return correction;
  let newton: PatchNewton | undefined;
  let tries = 0;
  let residuals: number[] = [];
  const forget = (): void => {
    newton = undefined;
    residuals = [];
    correction.forget?.();
  };
  return {
    residual: (q) => correction.residual(q),
    anatomy: (q) => correction.anatomy?.(q),
    forget,
    step(q: Float64Array): void {
      if (!newton && tries < TRIES) {
        residuals = [...residuals.slice(-SLOW_STEPS), norm(scheme.defect)];
        const slow = residuals.length > SLOW_STEPS && residuals[0] < SLOW_FALL * residuals[SLOW_STEPS];
        if (slow && !scheme.fixesShock && subsonicShare(q) <= SUBSONIC) {
          newton = new PatchNewton(scheme, work);
          tries++;
        }
      }
      if (newton) {
        if (newton.step(q)) return;
        forget();
        correction.residual(q);
      }
      correction.step(q);
    },
  };
}

function subsonicShare(q: Float64Array): number {
  let subsonic = 0;
  for (let at = 0; at < q.length; at += VARIABLES) {
    if (q[at + 1] * q[at + 1] + q[at + 2] * q[at + 2] < q[at] * q[at]) subsonic++;
  }
  return (VARIABLES * subsonic) / q.length;
}
