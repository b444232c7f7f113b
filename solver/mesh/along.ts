import { allocate, allocateIndices } from '../core/fields.js';
import type { Mesh } from './mesh.js';

export type Direction = readonly [x: number, y: number, z?: number];

/** The unit of a rank, as a part of the points' reach. With π in it, no regular grid falls just between two ranks. */
const ABREAST = 1e-11 * Math.PI;

/** How far each point lies in a direction, as a whole number. Points abreast get the same, so round-off decides no order. */
export function ranksAlong(points: Float64Array, [u, v, w = 0]: Direction, dimension = 2): Float64Array {
  let reach = 0;
  for (let k = 0; k < points.length; k++) reach = Math.max(reach, Math.abs(points[k]));
  const unit = ABREAST * reach * Math.hypot(u, v, w) || 1;
  const ranks = allocate(points.length / dimension);
  for (let k = 0, at = 0; k < ranks.length; k++, at += dimension)
    ranks[k] = Math.round((u * points[at] + v * points[at + 1] + (dimension === 3 ? w * points[at + 2] : 0)) / unit);
  return ranks;
}

/**
 * Puts each cell after those of its neighbours whose centres lie upstream, front by front (Kahn's algorithm). No two cells
 * of a front are neighbours. Returns where each front ends.
 */
export function orderDownstream(mesh: Mesh, stream: Direction, order: Int32Array): number[] {
  const { cells, interiorFaces, left, right, centre, cellStart, cellFaces, dimension } = mesh;
  const along = ranksAlong(centre, stream, dimension);
  const precedes = (a: number, b: number): boolean => along[a] < along[b] || (along[a] === along[b] && a < b);
  const waiting = allocateIndices(cells);
  for (let face = 0; face < interiorFaces; face++) {
    if (left[face] !== right[face]) waiting[precedes(left[face], right[face]) ? right[face] : left[face]]++;
  }
  let placed = 0;
  for (let cell = 0; cell < cells; cell++) if (waiting[cell] === 0) order[placed++] = cell;
  const ends = [placed];
  for (let row = 0; row < placed; row++) {
    if (row === ends[ends.length - 1]) ends.push(placed);
    const cell = order[row];
    for (let k = cellStart[cell]; k < cellStart[cell + 1]; k++) {
      const other = left[cellFaces[k]] + right[cellFaces[k]] - cell;
      if (other >= 0 && precedes(cell, other) && --waiting[other] === 0) order[placed++] = other;
    }
  }
  return ends;
}
