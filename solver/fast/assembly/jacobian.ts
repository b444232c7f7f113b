/** The derivative of the first-order residual by the state (c, u, v, w), in single precision. */
import { density, STATE } from '../../linear/assembly/gas';
import { add, addTo, BLOCK, entry, QUAD, quad, scale } from '../../linear/assembly/quad';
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

/**
 * Adds a pseudo-time term to the diagonal block of each row, whose cell stands in `order`. A cell's 1/CFL is `inverseCfl`
 * plus `caution` times its residual relative to its fluxes. Returns the largest.
 */
export function addTimeTerms(
  rows: i32,
  order: usize,
  perimeters: usize,
  q: usize,
  residual: usize,
  blocks: usize,
  gamma: f64,
  inverseCfl: f64,
  caution: f64,
): f64 {
  const g = 2 / (gamma - 1);
  let largest: f64 = 0;
  for (let row = 0; row < rows; row++) {
    const cell = entry(order, row);
    const c = load<f64>(q + STATE * cell);
    const u = load<f64>(q + STATE * cell, 8);
    const v = load<f64>(q + STATE * cell, 16);
    const w = load<f64>(q + STATE * cell, 24);
    const speed = sqrt(u * u + v * v);
    const bySignal = 1 / (c + speed);
    const at = residual + STATE * cell;
    const momentum = abs(load<f64>(at, 8)) + abs(load<f64>(at, 16));
    const imbalance = bySignal * (abs(load<f64>(at)) + bySignal * (momentum + bySignal * abs(load<f64>(at, 24))));
    const rim = density(c, w, gamma) * load<f64>(perimeters + 8 * cell);
    const rate = inverseCfl + (caution * imbalance) / rim;
    largest = max(largest, rate);

    // ρ × volume over time step. Round a cell, |u·n| is on average 2/π of the speed.
    const rho = rate * rim * (0.5 * c + speed / Math.PI);
    const carried = quad(1, u, v, 0.5 * speed * speed);
    const internal = quad(0, 0, 0, 0.5 * g * g * rho * c * c);
    const block = blocks + BLOCK * row;
    addTo(block, scale(add(scale(carried, g * rho), internal), 1 / c));
    addTo(block + 16, quad(0, rho, 0, rho * u));
    addTo(block + 32, quad(0, 0, rho, rho * v));
    addTo(block + 48, scale(add(scale(carried, gamma * g * rho), internal), -1 / w));
  }
  return largest;
}
