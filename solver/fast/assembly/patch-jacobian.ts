/**
 * The derivative of the second-order residual, limiter included, on a patch of cells. Each face of the patch has four
 * blocks: the derivatives of its flux by the four cells of its stencil. `rows` holds the rows of those cells, with −1
 * for a cell outside the patch.
 */
import { STATE } from '../../linear/assembly/gas';
import { add, addTo, entry, QUAD, scale, sub, times } from '../../linear/assembly/quad';
import { BLOCK } from '../../linear/assembly/row';
import { BY_LEFT, BY_RIGHT, differentiate } from './flux-derivative';
import * as pair from './pair';

/** The states on the two sides of a face, and the derivatives of each by its cell's two differences. */
const VALUES = memory.data(2 * STATE, 16);
const WEIGHTS = memory.data(4 * QUAD, 16);

/** `faceValue` of `flux.ts` for all four variables, and its derivatives times size / (size + doubt). */
function limit(
  q: usize,
  doubts: usize,
  behind: i32,
  cell: i32,
  ahead: i32,
  side: i32,
  kappa: f64,
  epsilon2: f64,
): void {
  const back = f64x2.splat(0.25 * (1 - kappa));
  const front = f64x2.splat(0.25 * (1 + kappa));
  const one = f64x2.splat(1);
  for (let half = 0; half < STATE; half += 16) {
    const own = v128.load(q + STATE * cell + half);
    const a = pair.sub(own, v128.load(q + STATE * behind + half));
    const b = pair.sub(v128.load(q + STATE * ahead + half), own);
    const size = pair.add(pair.mul(a, a), pair.mul(b, b));
    const fade = f64x2.pmax(f64x2.splat(0), pair.sub(one, pair.mul(size, f64x2.splat(1 / (25 * epsilon2)))));
    const smoothing = pair.mul(f64x2.splat(2 * epsilon2), pair.mul(fade, fade));
    const whole = pair.add(size, smoothing);
    const agreement = f64x2.div(pair.add(pair.mul(pair.add(a, a), b), smoothing), whole);
    const slope = pair.add(pair.mul(back, a), pair.mul(front, b));
    v128.store(VALUES + STATE * side + half, pair.add(own, pair.mul(slope, agreement)));

    // The agreement's derivative by a is 2 (b + bySize × a) / whole, and likewise by b.
    const bySize = pair.sub(pair.mul(pair.mul(fade, f64x2.splat(-4.0 / 25)), pair.sub(one, agreement)), agreement);
    const share = f64x2.div(
      one,
      pair.add(whole, f64x2.promote_low_f32x4(v128.load64_zero(doubts + QUAD * cell + (half >> 1)))),
    );
    const direct = pair.mul(pair.mul(agreement, whole), share);
    const indirect = pair.mul(pair.add(slope, slope), share);
    const byA = pair.add(pair.mul(back, direct), pair.mul(indirect, pair.add(b, pair.mul(bySize, a))));
    const byB = pair.add(pair.mul(front, direct), pair.mul(indirect, pair.add(a, pair.mul(bySize, b))));
    const weights = WEIGHTS + 2 * QUAD * side + (half >> 1);
    v128.store64_lane(weights, f32x4.demote_f64x2_zero(byA), 0);
    v128.store64_lane(weights + QUAD, f32x4.demote_f64x2_zero(byB), 0);
  }
}

/** Turns a derivative by w at a fixed pressure into that at a fixed c, since the limiter takes each variable by itself. */
function holdSoundSpeed(block: usize, state: usize): void {
  addTo(block + 3 * QUAD, scale(v128.load(block), -load<f64>(state) / load<f64>(state, 24)));
}

/** Writes the blocks of the faces that `addFluxes` knows. Lists the others in `rest`, and returns their number. */
export function differentiateFaces(
  faces: i32,
  stencils: usize,
  normals: usize,
  areas: usize,
  q: usize,
  doubts: usize,
  blocks: usize,
  rest: usize,
  gamma: f64,
  kappa: f64,
  epsilon2: f64,
): i32 {
  let listed = 0;
  for (let face = 0; face < faces; face++) {
    const a = entry(stencils, 4 * face);
    const l = entry(stencils, 4 * face + 1);
    const r = entry(stencils, 4 * face + 2);
    const b = entry(stencils, 4 * face + 3);
    const whole = (a | r | b) >= 0;
    if (whole) {
      limit(q, doubts, a, l, r, 0, kappa, epsilon2);
      limit(q, doubts, b, r, l, 1, kappa, epsilon2);
    }
    if (!whole || !differentiate(VALUES, VALUES + STATE, normals + 16 * face, load<f64>(areas + 8 * face), gamma)) {
      store<i32>(rest + 4 * listed++, face);
      continue;
    }
    holdSoundSpeed(BY_LEFT, VALUES);
    holdSoundSpeed(BY_RIGHT, VALUES + STATE);
    for (let k = 0; k < 4; k++) {
      const byLeft = v128.load(BY_LEFT + QUAD * k);
      const byRight = v128.load(BY_RIGHT + QUAD * k);
      const leftBehind = f32x4.mul(byLeft, v128.load32_splat(WEIGHTS + 4 * k));
      const leftAhead = f32x4.mul(byLeft, v128.load32_splat(WEIGHTS + QUAD + 4 * k));
      const rightBehind = f32x4.mul(byRight, v128.load32_splat(WEIGHTS + 2 * QUAD + 4 * k));
      const rightAhead = f32x4.mul(byRight, v128.load32_splat(WEIGHTS + 3 * QUAD + 4 * k));
      const across = sub(leftAhead, rightAhead);
      const to = blocks + 4 * BLOCK * face + QUAD * k;
      v128.store(to, f32x4.neg(leftBehind));
      v128.store(to + BLOCK, sub(add(byLeft, leftBehind), across));
      v128.store(to + 2 * BLOCK, add(add(byRight, rightBehind), across));
      v128.store(to + 3 * BLOCK, f32x4.neg(rightBehind));
    }
  }
  return listed;
}

/** Adds the Jacobian times x to `out`. */
export function addFaceProducts(faces: i32, rows: usize, blocks: usize, x: usize, out: usize): void {
  for (let face = 0; face < faces; face++) {
    let flux = f32x4.splat(0);
    for (let slot = 4 * face; slot < 4 * face + 4; slot++) {
      const row = entry(rows, slot);
      if (row >= 0) flux = add(flux, times(blocks + BLOCK * slot, v128.load(x + QUAD * row)));
    }
    const left = entry(rows, 4 * face + 1);
    const right = entry(rows, 4 * face + 2);
    if (left >= 0) addTo(out + QUAD * left, flux);
    if (right >= 0) addTo(out + QUAD * right, f32x4.neg(flux));
  }
}
