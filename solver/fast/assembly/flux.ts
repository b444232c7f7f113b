/** The second-order residual of `UpwindScheme`, two faces at a time, in double precision. */
import { density, STATE } from '../../linear/assembly/gas';
import { entry } from '../../linear/assembly/quad';
import { add, firsts, mul, NOWHERE, passOn, pick, seconds, sub } from './pair';

/** Two variables of the cell at `at`, on its face towards `ahead`: the limiter `psi-kappa`. */
function faceValue(behind: usize, at: usize, ahead: usize, back: v128, front: v128, twoEps: v128, byEnd: v128): v128 {
  const q = v128.load(at);
  const a = sub(q, v128.load(behind));
  const b = sub(v128.load(ahead), q);
  const size = add(mul(a, a), mul(b, b));
  const fade = f64x2.pmax(f64x2.splat(0), sub(f64x2.splat(1), mul(size, byEnd)));
  const smoothing = mul(twoEps, mul(fade, fade));
  const agreement = f64x2.div(add(mul(add(a, a), b), smoothing), add(size, smoothing));
  return add(q, mul(add(mul(back, a), mul(front, b)), agreement));
}

/** Adds a face's flux to its cells, unless it is hard or its grid line ends. It then stands at `next`, and the result is 1. */
function deliver(cells: usize, hard: i32, out: usize, low: v128, high: v128, next: usize, face: i32): i32 {
  const isListed = hard | ((entry(cells, 0) | entry(cells, 3)) >>> 31);
  const from = select(NOWHERE, out + STATE * entry(cells, 1), isListed);
  passOn(from, select(NOWHERE, out + STATE * entry(cells, 2), isListed), low, high);
  store<i32>(next, face);
  return isListed;
}

/**
 * Adds Osher's flux through the first `faces` faces, an even number, to `out`. `stencils` holds four cells for each
 * face: beyond left, left, right, beyond right.
 *
 * Where no wave changes direction within itself, the flux is the Euler flux of one state: the left, the right, or that
 * on the upwind side of the contact. The few other faces, and those whose grid line ends, are not added but listed in
 * `rest`. Returns their number.
 */
export function addFluxes(
  faces: i32,
  stencils: usize,
  normals: usize,
  areas: usize,
  q: usize,
  out: usize,
  rest: usize,
  gamma: f64,
  kappa: f64,
  epsilon2: f64,
): i32 {
  const zero = f64x2.splat(0);
  const back = f64x2.splat(0.25 * (1 - kappa));
  const front = f64x2.splat(0.25 * (1 + kappa));
  const twoEps = f64x2.splat(2 * epsilon2);
  const byEnd = f64x2.splat(1 / (25 * epsilon2));
  const g = f64x2.splat(2 / (gamma - 1));
  const byG = f64x2.splat((gamma - 1) / 2);
  const byGamma = f64x2.splat(1 / gamma);
  let listed = 0;
  for (let face = 0; face < faces; face += 2) {
    const cells = stencils + 16 * face;
    // A missing cell, −1, or the mark of a shock, −2, reads whatever lies before q; that face is listed below.
    let a = q + STATE * entry(cells, 0);
    let l = q + STATE * entry(cells, 1);
    let r = q + STATE * entry(cells, 2);
    let b = q + STATE * entry(cells, 3);
    const cuL0 = faceValue(a, l, r, back, front, twoEps, byEnd);
    const cuR0 = faceValue(b, r, l, back, front, twoEps, byEnd);
    const vwL0 = faceValue(a + 16, l + 16, r + 16, back, front, twoEps, byEnd);
    const vwR0 = faceValue(b + 16, r + 16, l + 16, back, front, twoEps, byEnd);
    a = q + STATE * entry(cells, 4);
    l = q + STATE * entry(cells, 5);
    r = q + STATE * entry(cells, 6);
    b = q + STATE * entry(cells, 7);
    const cuL1 = faceValue(a, l, r, back, front, twoEps, byEnd);
    const cuR1 = faceValue(b, r, l, back, front, twoEps, byEnd);
    const vwL1 = faceValue(a + 16, l + 16, r + 16, back, front, twoEps, byEnd);
    const vwR1 = faceValue(b + 16, r + 16, l + 16, back, front, twoEps, byEnd);

    // From here on a pair holds one quantity of both faces.
    const nx = firsts(v128.load(normals + 16 * face), v128.load(normals + 16 * face, 16));
    const ny = seconds(v128.load(normals + 16 * face), v128.load(normals + 16 * face, 16));
    const cL = firsts(cuL0, cuL1);
    const cR = firsts(cuR0, cuR1);
    const wL = seconds(vwL0, vwL1);
    const wR = seconds(vwR0, vwR1);
    const uL = add(mul(nx, seconds(cuL0, cuL1)), mul(ny, firsts(vwL0, vwL1)));
    const uR = add(mul(nx, seconds(cuR0, cuR1)), mul(ny, firsts(vwR0, vwR1)));
    const vL = sub(mul(nx, firsts(vwL0, vwL1)), mul(ny, seconds(cuL0, cuL1)));
    const vR = sub(mul(nx, firsts(vwR0, vwR1)), mul(ny, seconds(cuR0, cuR1)));

    const psiL = add(uL, mul(g, cL));
    const gap = sub(psiL, sub(uR, mul(g, cR)));
    const leftGap = mul(gap, f64x2.div(wL, add(wL, wR)));
    const uContact = sub(psiL, leftGap);
    const cBefore = mul(leftGap, byG);
    const cAfter = mul(sub(gap, leftGap), byG);
    const before = f64x2.gt(uContact, cBefore);
    const fromLeft = f64x2.gt(uContact, zero);
    const after = f64x2.gt(add(uContact, cAfter), zero);
    const sonic = v128.or(v128.xor(before, f64x2.gt(uL, cL)), v128.xor(after, f64x2.gt(add(uR, cR), zero)));
    const least = f64x2.pmin(f64x2.pmin(f64x2.pmin(cL, wL), f64x2.pmin(cR, wR)), gap);
    const hard = i64x2.bitmask(v128.or(sonic, f64x2.le(least, zero)));

    const subsonic = v128.andnot(after, before);
    const c = pick(subsonic, pick(fromLeft, cBefore, cAfter), pick(fromLeft, cL, cR));
    const u = pick(subsonic, uContact, pick(fromLeft, uL, uR));
    const v = pick(fromLeft, vL, vR);
    const rho = mul(densities(c, pick(fromLeft, wL, wR), gamma), v128.load(areas + 8 * face));
    const mass = mul(rho, u);
    const normal = add(mul(mass, u), mul(rho, mul(mul(c, c), byGamma)));
    const x = sub(mul(nx, normal), mul(ny, mul(mass, v)));
    const y = add(mul(ny, normal), mul(nx, mul(mass, v)));
    const energy = mul(mul(f64x2.splat(0.5), mass), add(mul(g, mul(c, c)), add(mul(u, u), mul(v, v))));

    listed += deliver(cells, hard & 1, out, firsts(mass, x), firsts(y, energy), rest + 4 * listed, face);
    listed += deliver(cells + 16, hard >> 1, out, seconds(mass, x), seconds(y, energy), rest + 4 * listed, face + 1);
  }
  return listed;
}

function densities(c: v128, w: v128, gamma: f64): v128 {
  if (gamma !== 1.4) {
    const first = density(f64x2.extract_lane(c, 0), f64x2.extract_lane(w, 0), gamma);
    return f64x2(first, density(f64x2.extract_lane(c, 1), f64x2.extract_lane(w, 1), gamma));
  }
  const byW = f64x2.div(f64x2.splat(1), w);
  const r = mul(c, byW);
  return mul(mul(mul(mul(r, r), mul(r, r)), r), mul(byW, byW));
}
