import { allocate } from '../fields.js';

export type Point = readonly [x: number, y: number];

/** A curvilinear grid of `ni` × `nj` cells. Node (i, j) is the x, y pair number j (ni + 1) + i. */
export interface Grid {
  readonly ni: number;
  readonly nj: number;
  readonly nodes: Float64Array;
}

/** The image of a uniform grid on the unit square. Doubling both counts gives a nested grid. */
export function mapGrid(ni: number, nj: number, map: (xi: number, eta: number) => Point): Grid {
  const nodes = allocate(2 * (ni + 1) * (nj + 1));
  for (let j = 0; j <= nj; j++) {
    for (let i = 0; i <= ni; i++) {
      const point = map(i / ni, j / nj);
      nodes[2 * (j * (ni + 1) + i)] = point[0];
      nodes[2 * (j * (ni + 1) + i) + 1] = point[1];
    }
  }
  return { ni, nj, nodes };
}

/** Every other grid line. Both counts must be even. */
export function coarsenGrid({ ni, nj, nodes }: Grid): Grid {
  return mapGrid(ni / 2, nj / 2, (xi, eta) => {
    const node = Math.round(eta * nj) * (ni + 1) + Math.round(xi * ni);
    return [nodes[2 * node], nodes[2 * node + 1]];
  });
}

/** The least and greatest x (axis 0) or y (axis 1) of some x, y pairs. */
export function extent(points: ArrayLike<number>, axis: number): [low: number, high: number] {
  let [low, high] = [Infinity, -Infinity];
  for (let k = axis; k < points.length; k += 2) [low, high] = [Math.min(low, points[k]), Math.max(high, points[k])];
  return [low, high];
}
