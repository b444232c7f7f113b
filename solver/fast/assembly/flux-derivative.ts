/** The derivatives of Osher's flux by the unknowns of `advance` on the two sides of a face, in single precision. */
import { density } from '../../linear/assembly/gas';
import { add, quad, scale, sub } from '../../linear/assembly/quad';
import { BLOCK } from '../../linear/assembly/row';

/** Where `differentiate` leaves a flux's derivatives by its left state, and by its right one. */
export const BY_LEFT = memory.data(2 * BLOCK, 16);
export const BY_RIGHT = BY_LEFT + BLOCK;

function storeSide(block: usize, byC: v128, byU: v128, byV: v128, byW: v128, nx: f64, ny: f64): void {
  v128.store(block, byC);
  v128.store(block, sub(scale(byU, nx), scale(byV, ny)), 16);
  v128.store(block, add(scale(byU, ny), scale(byV, nx)), 32);
  v128.store(block, byW, 48);
}

/** Returns false, and writes nothing, for a flux that `addFluxes` does not know. */
export function differentiate(left: usize, right: usize, direction: usize, area: f64, gamma: f64): bool {
  const g = 2 / (gamma - 1);
  const none = f32x4.splat(0);
  const nx = load<f64>(direction);
  const ny = load<f64>(direction, 8);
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
  if (before !== uL > load<f64>(left) || after !== uR > -load<f64>(right) || gap <= 0) return false;

  // The state whose Euler flux it is, and that flux's derivatives by it.
  const subsonic = after && !before;
  const fromLeft = uContact > 0;
  const upwind = fromLeft ? left : right;
  const share = fromLeft ? shareL : shareR;
  const c = subsonic ? share * cSum : load<f64>(upwind);
  const u = subsonic ? uContact : fromLeft ? uL : uR;
  const v = nx * load<f64>(upwind, 16) - ny * load<f64>(upwind, 8);
  const w = load<f64>(upwind, 24);
  const rho = area * density(c, w, gamma);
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
  storeSide(BY_LEFT, cOfL, uOfL, fromLeft ? byV : none, wOfL, nx, ny);
  storeSide(BY_RIGHT, cOfR, uOfR, fromLeft ? none : byV, wOfR, nx, ny);
  return true;
}
