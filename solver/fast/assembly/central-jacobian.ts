/**
 * An approximate derivative of the central residual by the unknowns of `advance`, in single precision. A face's flux changes by
 * (C + D) δq of its left cell and (C − D) δq of its right one. C is half the derivative of the Euler flux at the mean state.
 * D is the dissipation ½|A| of a first-order upwind scheme, and the viscous flux of a thin layer. With less dissipation the
 * steps are better, but the linear cycle is unstable.
 */
import { STATE } from '../../linear/assembly/gas';
import { add, addTo, entry, QUAD, quad, scale, sub } from '../../linear/assembly/quad';
import { addToTail, BLOCK, TAILS, UNKNOWNS } from '../../linear/assembly/row';
import {
  ALONG_Z,
  AREA,
  FLOOR,
  FLOW,
  LEFT,
  MASS,
  NORMAL,
  ON_LEFT,
  ON_RIGHT,
  PRESSURE,
  RIGHT,
  SHAPE,
  STENCIL,
  VELOCITY,
} from './central-layout';

/** The weight of the second difference in a first-order upwind scheme. */
const UPWIND = 0.5;
/** At a sonic point D damps sound only this many times as much as the scheme does. The scheme's whole floor would slow the steps there. */
const MARGIN = 1.5;

function mean(cells: usize, values: usize, stride: i32): f64 {
  return 0.5 * (load<f64>(values + stride * entry(cells, LEFT)) + load<f64>(values + stride * entry(cells, RIGHT)));
}

function addToColumn(block: usize, column: i32, head: v128, tail: f64): void {
  addTo(block + QUAD * column, head);
  addToTail(block + TAILS + 4 * column, <f32>tail);
}

/** Adds one column of C and of D to a face's four blocks. `sides` has 1 for the left cell's row and 2 for the right one's. */
function addColumn(slots: usize, blocks: usize, sides: i32, column: i32, c: v128, cz: f64, d: v128, dz: f64): void {
  if (sides & 1) {
    addToColumn(blocks + BLOCK * entry(slots, 0), column, add(c, d), cz + dz);
    addToColumn(blocks + BLOCK * entry(slots, 2), column, sub(c, d), cz - dz);
  }
  if (sides & 2) {
    addToColumn(blocks + BLOCK * entry(slots, 1), column, f32x4.neg(add(c, d)), -cz - dz);
    addToColumn(blocks + BLOCK * entry(slots, 3), column, sub(d, c), dz - cz);
  }
}

/**
 * Adds the faces of the pairs from `firstPair` up to `endPair` to the rows of the cells from `first` up to `end`. `slots` is
 * as for `addJacobians`. `inverseDistances` is 0 if the flow is inviscid.
 */
export function addCentralJacobians(
  firstPair: i32,
  endPair: i32,
  first: i32,
  end: i32,
  stencils: usize,
  shapes: usize,
  inverseDistances: usize,
  laminar: usize,
  eddy: usize,
  conductivity: f64,
  eddyConductivity: f64,
  flow: usize,
  q: usize,
  slots: usize,
  blocks: usize,
  gamma: f64,
  switches: usize,
  k2: f64,
  k4: f64,
  acoustic: f64,
  linear: f64,
): void {
  const g = 2 / (gamma - 1);
  for (let face = 2 * firstPair; face < 2 * endPair; face++) {
    const cells = stencils + STENCIL * face;
    const left = entry(cells, LEFT);
    const right = entry(cells, RIGHT);
    const sides = i32(left >= first && left < end) | (i32(right >= first && right < end) << 1);
    if (sides === 0 || left === right) continue;
    const shape = shapes + SHAPE * (face >> 1) + 8 * (face & 1);
    const area = load<f64>(shape, AREA);
    const nx = load<f64>(shape, NORMAL);
    const ny = load<f64>(shape, NORMAL + 16);
    const nz = WIDE ? load<f64>(shape, NORMAL + 32) : 0;
    const rho = mean(cells, flow + MASS, FLOW);
    const u = mean(cells, flow + VELOCITY, FLOW);
    const v = mean(cells, flow + VELOCITY + 8, FLOW);
    const z = WIDE ? mean(cells, flow + ALONG_Z + 8, FLOW) : 0;
    const c = mean(cells, flow + PRESSURE + 8, FLOW);
    const byC = 1 / c;
    const normal = u * nx + v * ny + z * nz;
    const kinetic = 0.5 * (u * u + v * v + z * z);

    const beside = max(
      load<f64>(switches + 8 * entry(cells, ON_LEFT)),
      load<f64>(switches + 8 * entry(cells, ON_RIGHT)),
    );
    const second = min(UPWIND, k2 * max(beside, load<f64>(switches + 8 * face)));
    // The second difference that would damp the shortest wave as the scheme does.
    const shortest = second + 4 * max(0, k4 - second);
    const weight = area * max(UPWIND, shortest);
    const fastest = abs(normal) + c;
    const least = acoustic * fastest * min(1, (MARGIN * shortest) / UPWIND);
    const forth = weight * max(abs(normal + c), least);
    const back = weight * max(abs(normal - c), least);
    const slow = weight * max(abs(normal), linear * fastest * load<f64>(shape, FLOOR));
    const excess = 0.5 * (forth + back) - slow;
    const skew = 0.5 * (forth - back) * byC;
    const sweep = 0.5 * area * normal;
    let friction: f64 = 0;
    let conduction: f64 = 0;
    if (inverseDistances) {
      const reach = area * load<f64>(inverseDistances + 8 * face);
      const own = mean(cells, laminar, 8);
      const added = mean(cells, eddy, 8);
      friction = reach * (own + added);
      conduction = reach * (own * conductivity + added * eddyConductivity);
    }

    // With δW, δp and m = ρ δuₙ: A δW = uₙ δW + m `carried` + δp `pushed`, and |A| δW is made of the same three.
    const carried = quad(1, u, v, kinetic + 0.5 * g * c * c);
    const pushed = quad(0, nx, ny, normal);
    const heat = f32x4(0, 0, 0, 1);
    const at = slots + 16 * face;
    for (let column = 0; column < 4; column += 3) {
      // The first unknown compresses the gas, and the fourth heats it at a fixed pressure.
      const dc = column === 0 ? 1 : c / mean(cells, q + 24, STATE);
      const dRho = (column === 0 ? g : -2) * rho * byC * dc;
      const dp = column === 0 ? dRho * c * c : 0;
      const change = quad(dRho, dRho * u, dRho * v, dRho * kinetic + 0.5 * g * dp);
      const mass = excess * dp * byC * byC;
      const central = add(scale(change, sweep), scale(pushed, 0.5 * area * dp));
      const waves = add(scale(change, slow), add(scale(carried, mass), scale(pushed, skew * dp)));
      const damping = add(waves, scale(heat, 2 * c * dc * conduction));
      const centralZ = sweep * dRho * z + 0.5 * area * dp * nz;
      addColumn(at, blocks, sides, column, central, centralZ, damping, (slow * dRho + mass) * z + skew * dp * nz);
    }
    const push = excess * rho + friction / 3;
    const centralByNormal = scale(carried, 0.5 * area * rho);
    const dampingByNormal = add(scale(carried, skew * rho), scale(pushed, push));
    for (let axis = 0; axis + 2 < UNKNOWNS; axis++) {
      const n = axis === 0 ? nx : axis === 1 ? ny : nz;
      const change = axis === 0 ? quad(0, 1, 0, u) : axis === 1 ? quad(0, 0, 1, v) : quad(0, 0, 0, z);
      const changeZ: f64 = axis === 2 ? 1 : 0;
      const central = add(scale(change, sweep * rho), scale(centralByNormal, n));
      const damping = add(scale(change, slow * rho + friction), scale(dampingByNormal, n));
      const centralZ = sweep * rho * changeZ + 0.5 * area * rho * z * n;
      const dampingZ = (slow * rho + friction) * changeZ + (skew * rho * z + push * nz) * n;
      addColumn(at, blocks, sides, axis === 2 ? 4 : axis + 1, central, centralZ, damping, dampingZ);
    }
  }
}
