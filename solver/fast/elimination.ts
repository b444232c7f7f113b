/**
 * The order in which the incomplete factors take the cells. They drop the coupling between any two later neighbours of a
 * cell. Downstream order makes that small for convection. In thin cells it is small only if their stack is taken from one
 * end to the other, and the factors then solve the stack as line relaxation would.
 */
import { allocateIndices } from '../core/fields.js';
import { type Direction, ranksAlong } from '../mesh/along.js';
import type { Mesh } from '../mesh/mesh.js';

/** A cell is thin if two of its faces are this many times as large as all the others. */
const THIN = 4;

/** Cells of lower rank come first. */
export function eliminationRanks(mesh: Mesh, stream: Direction): ArrayLike<number> {
  const X = (globalThis as any).X ?? {};
  const along = ranksAlong(mesh.centre, stream, mesh.dimension);
  if (X.order === 1) return along;
  if (X.order === 2) return along.map((_, k) => k);
  if (X.order === 3) return along.map((_, k) => -k);
  const stacks = findStacks(mesh, X.thin ?? THIN);
  const places = stacks.map((stack) => Math.round(stack.reduce((sum, cell) => sum + along[cell], 0) / stack.length));
  const sorted = [...stacks.keys()].sort((a, b) => places[a] - places[b]);
  const ranks = allocateIndices(mesh.cells);
  let rank = 0;
  for (const number of sorted) {
    const stack = stacks[number];
    if (X.order === 4 || (X.order !== 5 && along[stack[0]] > along[stack[stack.length - 1]])) stack.reverse();
    for (const cell of stack) ranks[cell] = rank++;
  }
  return ranks;
}

/** Each cell is in one stack, which may have no others. */
function findStacks(mesh: Mesh, thin: number): number[][] {
  const { cells, left, right, area, cellStart, cellFaces } = mesh;
  const broad = allocateIndices(2 * cells).fill(-1);
  for (let cell = 0; cell < cells; cell++) {
    let [a, b, c] = [-1, -1, -1];
    for (let k = cellStart[cell]; k < cellStart[cell + 1]; k++) {
      const face = cellFaces[k];
      if (a < 0 || area[face] > area[a]) [a, b, c] = [face, a, b];
      else if (b < 0 || area[face] > area[b]) [b, c] = [face, b];
      else if (c < 0 || area[face] > area[c]) c = face;
    }
    if (c >= 0 && area[b] > thin * area[c]) broad.set([a, b], 2 * cell);
  }
  const across = (cell: number, side: number): number => {
    const face = broad[2 * cell + side];
    const other = face < 0 ? -1 : left[face] + right[face] - cell;
    return other >= 0 && (broad[2 * other] === face || broad[2 * other + 1] === face) ? other : -1;
  };
  const seen = new Uint8Array(cells);
  const stacks: number[][] = [];
  for (const fromEnds of [true, false])
    for (let first = 0; first < cells; first++) {
      if (seen[first] || (fromEnds && across(first, 0) >= 0 && across(first, 1) >= 0)) continue;
      const stack: number[] = [];
      for (let cell = first; cell >= 0 && !seen[cell]; ) {
        seen[cell] = 1;
        stack.push(cell);
        const next = across(cell, 0);
        cell = next >= 0 && !seen[next] ? next : across(cell, 1);
      }
      stacks.push(stack);
    }
  return stacks;
}
