/** The derivative of the first-order residual by the unknowns of `advance`, in single precision. */
import { density, STATE } from '../../linear/assembly/gas';
import { add, addTo, entry, quad, scale, sub } from '../../linear/assembly/quad';
import { BLOCK } from '../../linear/assembly/row';

/** A flux's derivative by one side's state goes into that cell's diagonal block, and its opposite into the other's row. */
function addSide(own: usize, other: usize, byC: v128, byU: v128, byV: v128, byW: v128, nx: f64, ny: f64): void {
  const byX = sub(scale(byU, nx), scale(byV, ny));
  const byY = add(scale(byU, ny), scale(byV, nx));
  addTo(own, byC);
  addTo(own + 16, byX);
  addTo(own + 32, byY);
  addTo(own + 48, byW);
  addTo(other, f32x4.neg(byC));
  addTo(other + 16, f32x4.neg(byX));
  addTo(other + 32, f32x4.neg(byY));
  addTo(other + 48, f32x4.neg(byW));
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
  const g = 2 / (gamma - 1);
  const none = f32x4.splat(0);
  let listed = 0;
  for (let face = 0; face < faces; face++) {
    const left = q + STATE * entry(stencils, 4 * face + 1);
    const right = q + STATE * entry(stencils, 4 * face + 2);
    const nx = load<f64>(normals + 16 * face);
    const ny = load<f64>(normals + 16 * face, 8);
    const uL = nx * load<f64>(left, 8) + ny * load<f64>(left, 16);
    const uR = nx * load<f64>(right, 8) + ny * load<f64>(right, 16);
    const bySum = 1 / (load<f64>(left, 24) + load<f64>(right, 24));
    const shareL = load<f64>(left, 24) * bySum;
    const shareR = 1 - shareL;
    const psiL = uL + g * load<f64>(left);
    const gap = psiL - uR + g * load<f64>(right);
    const cSum = gap * (0.5 * (gamma - 1));
    const uContact = psiL - shareL * gap;
    const before = uContact > shareL * cSum;
    const after = uContact > -shareR * cSum;
    const inShock = entry(stencils, 4 * face) === -2;
    if (before !== uL > load<f64>(left) || after !== uR > -load<f64>(right) || gap <= 0 || inShock) {
      store<i32>(rest + 4 * listed++, face);
      continue;
    }

    // The state whose Euler flux it is, and that flux's derivatives by it.
    const subsonic = after && !before;
    const fromLeft = uContact > 0;
    const upwind = fromLeft ? left : right;
    const share = fromLeft ? shareL : shareR;
    const c = subsonic ? share * cSum : load<f64>(upwind);
    const u = subsonic ? uContact : fromLeft ? uL : uR;
    const v = nx * load<f64>(upwind, 16) - ny * load<f64>(upwind, 8);
    const w = load<f64>(upwind, 24);
    const rho = load<f64>(areas + 8 * face) * density(c, w, gamma);
    const mass = rho * u;
    const carried = quad(1, nx * u - ny * v, ny * u + nx * v, 0.5 * (g * c * c + u * u + v * v));
    const normal = quad(0, nx, ny, 0);
    const heat = f32x4(0, 0, 0, 1);
    const byC = add(scale(carried, (g * mass) / c), add(scale(normal, g * rho * c), scale(heat, g * mass * c)));
    const byU = add(scale(carried, rho), scale(add(normal, scale(heat, u)), mass));
    const byV = scale(quad(0, -ny, nx, v), mass);
    const byW = scale(sub(scale(heat, g * c * c), add(carried, carried)), mass / w);

    // The chain rule, through the invariants u ± gc. A side's w acts as its c does, times the step in c/w across its sound wave.
    let uOfL = fromLeft ? byU : none;
    let uOfR = fromLeft ? none : byU;
    let cOfL = fromLeft ? byC : none;
    let cOfR = fromLeft ? none : byC;
    let wOfL = fromLeft ? byW : none;
    let wOfR = fromLeft ? none : byW;
    if (subsonic) {
      const byGap = scale(byC, share * (0.5 * (gamma - 1)));
      uOfL = add(scale(byU, shareR), byGap);
      uOfR = sub(scale(byU, shareL), byGap);
      cOfL = scale(uOfL, g);
      cOfR = scale(uOfR, -g);
      wOfL = add(wOfL, scale(cOfL, load<f64>(left) / load<f64>(left, 24) - cSum * bySum));
      wOfR = add(wOfR, scale(cOfR, load<f64>(right) / load<f64>(right, 24) - cSum * bySum));
    }
    const at = slots + 16 * face;
    addSide(
      blocks + BLOCK * entry(at, 0),
      blocks + BLOCK * entry(at, 1),
      cOfL,
      uOfL,
      fromLeft ? byV : none,
      wOfL,
      nx,
      ny,
    );
    addSide(
      blocks + BLOCK * entry(at, 2),
      blocks + BLOCK * entry(at, 3),
      cOfR,
      uOfR,
      fromLeft ? none : byV,
      wOfR,
      nx,
      ny,
    );
  }
  return listed;
}
