/** Pseudo-time, which holds a step back where the residual is large. */
import { density, STATE } from '../../linear/assembly/gas';
import { add, addTo, entry, quad, scale } from '../../linear/assembly/quad';
import { addToTail, BLOCK, TAILS } from '../../linear/assembly/row';

/**
 * Adds a pseudo-time term to the diagonal block of each cell from `first` up to `end`. A cell's 1/CFL is `inverseCfl`
 * plus `caution` times its residual relative to its fluxes. Returns the largest.
 */
export function addTimeTerms(
  first: i32,
  end: i32,
  rows: usize,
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
  for (let cell = first; cell < end; cell++) {
    const c = load<f64>(q + STATE * cell);
    const u = load<f64>(q + STATE * cell, 8);
    const v = load<f64>(q + STATE * cell, 16);
    const w = load<f64>(q + STATE * cell, 24);
    const z = WIDE ? load<f64>(q + STATE * cell, 32) : 0;
    const speed = sqrt(u * u + v * v + z * z);
    const bySignal = 1 / (c + speed);
    const at = residual + STATE * cell;
    const momentum = abs(load<f64>(at, 8)) + abs(load<f64>(at, 16)) + (WIDE ? abs(load<f64>(at, 32)) : 0);
    const imbalance = bySignal * (abs(load<f64>(at)) + bySignal * (momentum + bySignal * abs(load<f64>(at, 24))));
    const rim = density(c, w, gamma) * load<f64>(perimeters + 8 * cell);
    const rate = inverseCfl + (caution * imbalance) / rim;
    largest = max(largest, rate);

    // ρ × volume over time step. Round a cell, |u·n| is on average 2/π of the speed.
    const rho = rate * rim * (0.5 * c + speed / Math.PI);
    const carried = quad(1, u, v, 0.5 * speed * speed);
    const internal = quad(0, 0, 0, 0.5 * g * g * rho * c * c);
    const block = blocks + BLOCK * entry(rows, cell);
    addTo(block, scale(add(scale(carried, g * rho), internal), 1 / c));
    addTo(block + 16, quad(0, rho, 0, rho * u));
    addTo(block + 32, quad(0, 0, rho, rho * v));
    addTo(block + 48, scale(carried, (-2 * rho) / w));
    if (!WIDE) continue;
    addTo(block + 64, quad(0, 0, 0, rho * z));
    addTo(block + TAILS, scale(quad(g / c, 0, 0, -2 / w), rho * z));
    addToTail(block + TAILS + 16, <f32>rho);
  }
  return largest;
}
