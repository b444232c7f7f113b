/** How far the limiter's derivatives can be trusted in the cells of a patch. `patch-newton.ts` explains the terms. */
import { STATE } from '../../linear/assembly/gas';
import { add, entry, QUAD, scale, sub, total } from '../../linear/assembly/quad';

function narrowed(first: v128, second: v128): v128 {
  return v128.shuffle<f32>(f32x4.demote_f64x2_zero(first), f32x4.demote_f64x2_zero(second), 0, 1, 4, 5);
}

/**
 * Each doubt becomes `memory` times itself, plus `weight` times the sum of the squared differences of the change x to the
 * cell's neighbours in the patch. A cell's nonlinearity adds up its doubts, each over half the like sum for the state.
 * That sum starts from `least`.
 */
export function weighChange(
  size: i32,
  cells: usize,
  rowOf: usize,
  cellStart: usize,
  neighbours: usize,
  x: usize,
  q: usize,
  doubts: usize,
  nonlinearity: usize,
  memory: f64,
  weight: f64,
  least: f32,
): void {
  for (let row = 0; row < size; row++) {
    const cell = entry(cells, row);
    const own = q + STATE * cell;
    let ofChange = f32x4.splat(0);
    let ofState = f32x4.splat(least);
    for (let k = entry(cellStart, cell); k < entry(cellStart, cell + 1); k++) {
      const other = q + STATE * entry(neighbours, k);
      const jump = narrowed(
        f64x2.sub(v128.load(own), v128.load(other)),
        f64x2.sub(v128.load(own, 16), v128.load(other, 16)),
      );
      ofState = add(ofState, f32x4.mul(jump, jump));
      const otherRow = entry(rowOf, entry(neighbours, k));
      if (otherRow < 0) continue;
      const change = sub(v128.load(x + QUAD * row), v128.load(x + QUAD * otherRow));
      ofChange = add(ofChange, f32x4.mul(change, change));
    }
    const doubt = add(scale(v128.load(doubts + QUAD * cell), memory), scale(ofChange, weight));
    v128.store(doubts + QUAD * cell, doubt);
    store<f32>(nonlinearity + 4 * cell, <f32>(2 * total(f32x4.div(doubt, ofState))));
  }
}

/**
 * Adds a share of each row of x to its cell's state. The share falls from 1 to `least` as the nonlinearity of the cell and
 * its neighbours passes `halfway`. No relative change is above `limit`.
 */
export function advancePatch(
  size: i32,
  cells: usize,
  cellStart: usize,
  neighbours: usize,
  nonlinearity: usize,
  x: usize,
  q: usize,
  least: f64,
  halfway: f64,
  limit: f64,
): void {
  for (let row = 0; row < size; row++) {
    const cell = entry(cells, row);
    let around = load<f32>(nonlinearity + 4 * cell);
    for (let k = entry(cellStart, cell); k < entry(cellStart, cell + 1); k++)
      around += load<f32>(nonlinearity + 4 * entry(neighbours, k));
    const from = x + QUAD * row;
    const to = q + STATE * cell;
    const speed = 0.25 * (abs(load<f32>(from, 4)) + abs(load<f32>(from, 8)));
    const relative = (abs(load<f32>(from)) + speed) / load<f64>(to) + abs(load<f32>(from, 12)) / load<f64>(to, 24);
    const change = scale(v128.load(from), min(least + ((1 - least) * halfway) / (halfway + around), limit / relative));
    v128.store(to, f64x2.add(v128.load(to), f64x2.promote_low_f32x4(change)));
    v128.store(
      to,
      f64x2.add(v128.load(to, 16), f64x2.promote_low_f32x4(v128.shuffle<f32>(change, change, 2, 3, 2, 3))),
      16,
    );
  }
}
