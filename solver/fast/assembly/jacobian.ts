/** The derivative of the first-order residual by the unknowns of `advance`, in single precision. */
import { STATE } from '../../linear/assembly/gas';
import { addTo, entry, QUAD } from '../../linear/assembly/quad';
import { BLOCK } from '../../linear/assembly/row';
import { BY_LEFT, BY_RIGHT, differentiate } from './flux-derivative';

/** A flux's derivative by one side's state goes into that cell's diagonal block, and its opposite into the other's row. */
function addSide(own: usize, other: usize, derivative: usize): void {
  for (let k = 0; k < BLOCK; k += QUAD) {
    const column = v128.load(derivative + k);
    addTo(own + k, column);
    addTo(other + k, f32x4.neg(column));
  }
}

/**
 * Adds the derivatives of the fluxes that `addFluxes` knows, and lists the other faces in `rest` as it does. `slots`
 * holds four blocks for each face, by row and column: left-left, right-left, left-right, right-right.
 */
export function addJacobians(
  faces: i32,
  stencils: usize,
  normals: usize,
  areas: usize,
  q: usize,
  slots: usize,
  blocks: usize,
  rest: usize,
  gamma: f64,
): i32 {
  let listed = 0;
  for (let face = 0; face < faces; face++) {
    const left = q + STATE * entry(stencils, 4 * face + 1);
    const right = q + STATE * entry(stencils, 4 * face + 2);
    const inShock = entry(stencils, 4 * face) === -2;
    if (inShock || !differentiate(left, right, normals + 16 * face, load<f64>(areas + 8 * face), gamma)) {
      store<i32>(rest + 4 * listed++, face);
      continue;
    }
    const at = slots + 16 * face;
    addSide(blocks + BLOCK * entry(at, 0), blocks + BLOCK * entry(at, 1), BY_LEFT);
    addSide(blocks + BLOCK * entry(at, 2), blocks + BLOCK * entry(at, 3), BY_RIGHT);
  }
  return listed;
}
