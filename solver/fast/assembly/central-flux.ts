/** The inviscid part of `CentralScheme` with matrix dissipation, two faces at a time, in double precision. */
import { density, STATE } from '../../linear/assembly/gas';
import { entry } from '../../linear/assembly/quad';
import {
  ALONG_Z,
  AREA,
  BEYOND_LEFT,
  BEYOND_RIGHT,
  ENERGY,
  exchange,
  FLOOR,
  FLOW,
  LEFT,
  MASS,
  NORMAL,
  ON_LEFT,
  ON_RIGHT,
  PRESSURE,
  REACH,
  RIGHT,
  SHAPE,
  STENCIL,
  VELOCITY,
} from './central-layout';
import { add, both, firsts, gather, inner, mul, seconds, sub } from './pair';

/** `Conserved.load`, for the cells from `first` up to `end`. */
export function loadFlow(first: i32, end: i32, q: usize, flow: usize, gamma: f64): void {
  const heating = 1 / (gamma - 1);
  const byGamma = 1 / gamma;
  for (let cell = first; cell < end; cell++) {
    const from = q + STATE * cell;
    const to = flow + FLOW * cell;
    const c = load<f64>(from);
    const u = load<f64>(from, 8);
    const v = load<f64>(from, 16);
    const z = WIDE ? load<f64>(from, 32) : 0;
    const rho = density(c, load<f64>(from, 24), gamma);
    v128.store(to, f64x2(rho, rho * u), MASS);
    v128.store(to, f64x2(rho * v, rho * (heating * c * c + 0.5 * (u * u + v * v + z * z))), ENERGY);
    v128.store(to, v128.load(from, 8), VELOCITY);
    v128.store(to, f64x2(byGamma * rho * c * c, c), PRESSURE);
    if (WIDE) v128.store(to, f64x2(rho * z, z), ALONG_Z);
  }
}

/** The larger pressure switch of the two cells of each face from `first` up to `end`. A pair holds the two cells. */
export function findSwitches(first: i32, end: i32, stencils: usize, flow: usize, switches: usize): void {
  const pressures = flow + PRESSURE;
  for (let face = first; face < end; face++) {
    const cells = stencils + STENCIL * face;
    const own = gather(pressures + FLOW * entry(cells, LEFT), pressures + FLOW * entry(cells, RIGHT));
    const beyond = gather(pressures + FLOW * entry(cells, BEYOND_LEFT), pressures + FLOW * entry(cells, BEYOND_RIGHT));
    const bend = add(sub(beyond, own), sub(v128.shuffle<f64>(own, own, 1, 0), own));
    const stencil = v128.load(cells);
    const isMissing = i32x4.eq(
      v128.shuffle<i32>(stencil, stencil, 0, 0, 3, 3),
      v128.shuffle<i32>(stencil, stencil, 1, 1, 2, 2),
    );
    const value = v128.andnot(f64x2.div(f64x2.abs(bend), add(bend, mul(both(4), own))), isMissing);
    v128.store64_lane(switches + 8 * face, f64x2.pmax(value, v128.shuffle<f64>(value, value, 1, 0)), 0);
  }
}

/** The sum of one pair of variables over a face's two cells. */
function sum(cells: usize, pair: usize): v128 {
  return add(v128.load(pair + FLOW * entry(cells, LEFT)), v128.load(pair + FLOW * entry(cells, RIGHT)));
}

/** ε₂ ΔW − ε₄ Δ³W of one pair of variables. `weights` holds that of the middle difference, and ε₄. */
function difference(cells: usize, pair: usize, weights: v128): v128 {
  const left = v128.load(pair + FLOW * entry(cells, LEFT));
  const right = v128.load(pair + FLOW * entry(cells, RIGHT));
  const behind = sub(left, v128.load(pair + FLOW * entry(cells, BEYOND_LEFT)));
  const ahead = sub(v128.load(pair + FLOW * entry(cells, BEYOND_RIGHT)), right);
  return sub(mul(firsts(weights, weights), sub(right, left)), mul(seconds(weights, weights), add(behind, ahead)));
}

/**
 * Adds the fluxes through the pairs of faces from `firstPair` up to `endPair` to the cells from `first` up to `end`.
 * `acoustic` and `linear` are the `WaveLimits`.
 */
export function addCentralFluxes(
  firstPair: i32,
  endPair: i32,
  first: i32,
  end: i32,
  stencils: usize,
  shapes: usize,
  flow: usize,
  out: usize,
  gamma: f64,
  switches: usize,
  k2: f64,
  k4: f64,
  acoustic: f64,
  linear: f64,
): void {
  const zero = both(0);
  const half = both(0.5);
  const share = both(1 - 1 / gamma);
  for (let pair = firstPair; pair < endPair; pair++) {
    const a = stencils + 2 * STENCIL * pair;
    const b = a + STENCIL;
    const shape = shapes + SHAPE * pair;
    const onLeft = gather(switches + 8 * entry(a, ON_LEFT), switches + 8 * entry(b, ON_LEFT));
    const onRight = gather(switches + 8 * entry(a, ON_RIGHT), switches + 8 * entry(b, ON_RIGHT));
    const largest = f64x2.pmax(f64x2.pmax(onLeft, onRight), v128.load(switches + 16 * pair));
    const second = f64x2.pmin(half, mul(both(k2), largest));
    const fourth = f64x2.pmax(zero, sub(both(k4), second));
    const across = add(second, mul(fourth, v128.load(shape, REACH)));
    const ofA = firsts(across, fourth);
    const ofB = seconds(across, fourth);

    // Each pair of variables of the two faces becomes two pairs, each with one variable of both.
    const nx = v128.load(shape, NORMAL);
    const ny = v128.load(shape, NORMAL + 16);
    const nz = WIDE ? v128.load(shape, NORMAL + 32) : zero;
    let one = sum(a, flow + VELOCITY);
    let other = sum(b, flow + VELOCITY);
    const u = mul(half, firsts(one, other));
    const v = mul(half, seconds(one, other));
    one = WIDE ? sum(a, flow + ALONG_Z) : zero;
    other = WIDE ? sum(b, flow + ALONG_Z) : zero;
    const mz = firsts(one, other);
    const w = mul(half, seconds(one, other));
    const dz = WIDE ? firsts(difference(a, flow + ALONG_Z, ofA), difference(b, flow + ALONG_Z, ofB)) : zero;
    one = difference(a, flow + MASS, ofA);
    other = difference(b, flow + MASS, ofB);
    const dRho = firsts(one, other);
    const dx = seconds(one, other);
    one = difference(a, flow + ENERGY, ofA);
    other = difference(b, flow + ENERGY, ofB);
    const dy = firsts(one, other);
    const dH = seconds(one, other);
    const normal = inner(u, v, w, nx, ny, nz);
    const kinetic = mul(half, inner(u, v, w, u, v, w));
    const dp = mul(share, add(sub(dH, inner(u, v, w, dx, dy, dz)), mul(kinetic, dRho)));
    const momentum = sub(inner(nx, ny, nz, dx, dy, dz), mul(normal, dRho));

    // The entries of |A|, as in `Waves.split`.
    one = sum(a, flow + PRESSURE);
    other = sum(b, flow + PRESSURE);
    const c = mul(half, seconds(one, other));
    const byC = f64x2.div(both(1), c);
    const speed = f64x2.abs(normal);
    const fastest = add(speed, c);
    const least = mul(both(acoustic), fastest);
    const forth = f64x2.pmax(f64x2.abs(add(normal, c)), least);
    const back = f64x2.pmax(f64x2.abs(sub(normal, c)), least);
    const slow = f64x2.pmax(speed, mul(mul(both(linear), fastest), v128.load(shape, FLOOR)));
    const excess = sub(mul(half, add(forth, back)), slow);
    const skew = mul(mul(half, sub(forth, back)), byC);
    const mass = add(mul(mul(excess, dp), mul(byC, byC)), mul(skew, momentum));
    const push = add(mul(excess, momentum), mul(skew, dp));
    const force = sub(mul(half, firsts(one, other)), push);

    one = sum(a, flow + MASS);
    other = sum(b, flow + MASS);
    const byRho = f64x2.div(both(1), firsts(one, other));
    const mx = seconds(one, other);
    one = sum(a, flow + ENERGY);
    other = sum(b, flow + ENERGY);
    const my = firsts(one, other);
    const carried = mul(half, inner(mx, my, mz, nx, ny, nz));
    const sweep = mul(carried, byRho);
    const net = sub(carried, mass);
    const area = v128.load(shape, AREA);
    const f0 = mul(area, sub(net, mul(slow, dRho)));
    const f1 = mul(area, add(sub(mul(sweep, mx), add(mul(slow, dx), mul(mass, u))), mul(force, nx)));
    const f2 = mul(area, add(sub(mul(sweep, my), add(mul(slow, dy), mul(mass, v))), mul(force, ny)));
    const f3 = mul(
      area,
      sub(mul(mul(net, byRho), seconds(one, other)), add(mul(slow, sub(dH, dp)), mul(push, normal))),
    );
    const f4 = mul(area, add(sub(mul(sweep, mz), add(mul(slow, dz), mul(mass, w))), mul(force, nz)));
    exchange(
      entry(a, LEFT),
      entry(a, RIGHT),
      first,
      end,
      out,
      firsts(f0, f1),
      firsts(f2, f3),
      f64x2.extract_lane(f4, 0),
    );
    exchange(
      entry(b, LEFT),
      entry(b, RIGHT),
      first,
      end,
      out,
      seconds(f0, f1),
      seconds(f2, f3),
      f64x2.extract_lane(f4, 1),
    );
  }
}
