/** The geometry of hexahedra with straight edges, whose faces need not be flat. */

import { allocateShared } from '../core/fields.js';
import type { LinelessMesh, Mesh } from './mesh.js';
import { CORNERS } from './sides.js';
import { cross, length, type Vector } from './vector.js';

const GAUSS = [0.5 - Math.sqrt(1 / 12), 0.5 + Math.sqrt(1 / 12)];
const PLACES = [0, 1].flatMap((k) => [
  [0, 0, k],
  [1, 0, k],
  [1, 1, k],
  [0, 1, k],
]);

/** For each of eight Gauss points and each corner: its shape function's derivatives along i, j and k, then its value. */
const SHAPES = Float64Array.from(
  PLACES.flatMap((point) =>
    [0, 1, 2, 3].flatMap((by) =>
      PLACES.map((corner) =>
        corner.reduce(
          (product, end, axis) => product * (axis === by ? 2 * end - 1 : GAUSS[end ? point[axis] : 1 - point[axis]]),
          1,
        ),
      ),
    ),
  ),
);

/** The exact centroid and volume of each cell. A left-handed cell's volume is negative. */
export function measureHexahedra({
  nodes,
  cellNodes,
}: Pick<Mesh, 'nodes' | 'cellNodes'>): Pick<Mesh, 'volume' | 'centre'> {
  const cells = cellNodes.length / 8;
  const [volume, centre] = [allocateShared(cells), allocateShared(3 * cells)];
  const [shapes, corners, m] = [SHAPES, new Float64Array(24), new Float64Array(12)];
  for (let cell = 0; cell < cells; cell++) {
    // From the first corner, so that small cells far from the origin keep their digits.
    const origin = 3 * cellNodes[8 * cell];
    for (let corner = 1; corner < 8; corner++) {
      for (let axis = 0; axis < 3; axis++)
        corners[3 * corner + axis] = nodes[3 * cellNodes[8 * cell + corner] + axis] - nodes[origin + axis];
    }
    for (let point = 0; point < 8; point++) {
      for (let by = 0; by < 4; by++) {
        let x = 0;
        let y = 0;
        let z = 0;
        for (let corner = 1; corner < 8; corner++) {
          const weight = shapes[32 * point + 8 * by + corner];
          x += weight * corners[3 * corner];
          y += weight * corners[3 * corner + 1];
          z += weight * corners[3 * corner + 2];
        }
        m[3 * by] = x;
        m[3 * by + 1] = y;
        m[3 * by + 2] = z;
      }
      const part =
        (m[0] * (m[4] * m[8] - m[5] * m[7]) + m[1] * (m[5] * m[6] - m[3] * m[8]) + m[2] * (m[3] * m[7] - m[4] * m[6])) /
        8;
      volume[cell] += part;
      for (let axis = 0; axis < 3; axis++) centre[3 * cell + axis] += part * m[9 + axis];
    }
    for (let axis = 0; axis < 3; axis++)
      centre[3 * cell + axis] = nodes[origin + axis] + centre[3 * cell + axis] / volume[cell];
  }
  return { volume, centre };
}

/**
 * Sets the area, normal and middle of a face that is the given side of its left cell. Half the cross product of the diagonals is
 * the exact vector area of any surface that the edges span, so every cell closes and a uniform flow has no residual.
 */
export function measureSide(
  { nodes, cellNodes, left, area, normal, midpoint }: LinelessMesh,
  face: number,
  side: number,
  handedness: number,
): void {
  const first = 8 * left[face];
  const a = 3 * cellNodes[first + CORNERS[side][0]];
  const b = 3 * cellNodes[first + CORNERS[side][1]];
  const c = 3 * cellNodes[first + CORNERS[side][2]];
  const d = 3 * cellNodes[first + CORNERS[side][3]];
  const doubled = cross(between(nodes, a, c), between(nodes, b, d));
  const size = length(doubled);
  area[face] = size / 2;
  for (let axis = 0; axis < 3; axis++) {
    normal[3 * face + axis] = size > 0 ? (handedness * doubled[axis]) / size : Number(axis === 0);
    midpoint[3 * face + axis] = (nodes[a + axis] + nodes[b + axis] + nodes[c + axis] + nodes[d + axis]) / 4;
  }
}

/** The vector from the point that starts at `from` in `nodes` to the one that starts at `to`. */
function between(nodes: Float64Array, from: number, to: number): Vector {
  return [nodes[to] - nodes[from], nodes[to + 1] - nodes[from + 1], nodes[to + 2] - nodes[from + 2]];
}
