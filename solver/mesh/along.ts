import { allocate, allocateIndices } from '../core/fields.js';
import type { Point } from './grid.js';
import type { Mesh } from './mesh.js';

/** The unit of a rank, as a part of the points' reach. With π in it, no regular grid falls just between two ranks. */
const ABREAST = 1e-11 * Math.PI;

/** How far each point lies in a direction, as a whole number. Points abreast get the same, so round-off decides no order. */
export function ranksAlong(points: Float64Array, [u, v]: Point): Float64Array {
  let reach = 0;
  for (let k = 0; k < points.length; k++) reach = Math.max(reach, Math.abs(points[k]));
  const unit = ABREAST * reach * Math.hypot(u, v) || 1;
  const ranks = allocate(points.length / 2);
  for (let k = 0; k < ranks.length; k++) ranks[k] = Math.round((u * points[2 * k] + v * points[2 * k + 1]) / unit);
  return ranks;
}

/** From this aspect ratio on, the order of a stack of thin cells counts for more than that of the stream. */
const THIN = 1000;

/** The order in which incomplete factors are to take the cells. */
export function orderForFactors(mesh: Mesh, stream: Point, order: Int32Array): void {
  const hasLines = mesh.beyondLeft !== mesh.left;
  let isThin = false;
  for (let face = 0; face < mesh.interiorFaces && !isThin; face++) isThin = aspectAt(mesh, face) >= THIN;
  if (mesh.dimension === 3 || (hasLines && isThin)) orderAlongLines(mesh, order);
  else orderDownstream(mesh, stream, order);
}

/** The width of an interior face over the mean thickness of its two cells. */
export function aspectAt({ area, volume, left, right, dimension }: Mesh, face: number): number {
  const width = dimension === 3 ? Math.sqrt(area[face]) : area[face];
  return (2 * width * area[face]) / (volume[left[face]] + volume[right[face]]);
}

/** Puts each cell after those of its neighbours whose centres lie upstream. */
export function orderDownstream(mesh: Mesh, stream: Point, order: Int32Array): void {
  const along = ranksAlong(mesh.centre, stream);
  orderInFronts(mesh, (a, b) => along[a] < along[b] || (along[a] === along[b] && a < b), order);
}

/**
 * Follows the grid lines of a structured mesh, by rising or by falling numbers. At a cut, such as the wake of a C-grid, one
 * of the two leaves a cell in both directions of its line. Incomplete factors fail on that in thin cells, so the way is
 * taken whose forks lie in the thicker ones. Each front runs across the mesh, so threads that own ranges of cells have
 * a part of most fronts, and wait in one direction only.
 */
function orderAlongLines(mesh: Mesh, order: Int32Array): void {
  const { interiorFaces, left, right, beyondLeft, beyondRight } = mesh;
  let forksIfRising = 0;
  for (let face = 0; face < interiorFaces; face++) {
    if (beyondLeft[face] > left[face]) forksIfRising += aspectAt(mesh, face);
    if (beyondRight[face] >= 0 && beyondRight[face] < right[face]) forksIfRising -= aspectAt(mesh, face);
  }
  const ends = orderInFronts(mesh, forksIfRising < 0 ? (a, b) => a < b : (a, b) => a > b, order);
  for (const [front, end] of ends.entries()) order.subarray(ends[front - 1] ?? 0, end).sort();
}

/** Puts each cell after the neighbours that precede it, front by front (Kahn's algorithm). Returns where each front ends. */
function orderInFronts(mesh: Mesh, precedes: (a: number, b: number) => boolean, order: Int32Array): number[] {
  const { cells, interiorFaces, left, right, cellStart, cellFaces } = mesh;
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
