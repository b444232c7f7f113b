import { allocate } from '../core/fields.js';
import type { Vector } from './vector.js';

export type Point = readonly [x: number, y: number];

/** A curvilinear grid of `ni` × `nj` cells. Node (i, j) is the x, y pair number j (ni + 1) + i. */
export interface Grid {
  readonly ni: number;
  readonly nj: number;
  /** Only a 3D grid has this. Its node (i, j, k) is the x, y, z triple number (k (nj + 1) + j)(ni + 1) + i. */
  readonly nk?: number;
  readonly nodes: Float64Array;
  /** The map from the unit square, if known. It gives one node without making the others. */
  readonly map?: (xi: number, eta: number) => Point;
}

function allNodes(ni: number, nj: number, at: (i: number, j: number) => Point): Float64Array {
  const nodes = allocate(2 * (ni + 1) * (nj + 1));
  for (let j = 0; j <= nj; j++) {
    for (let i = 0; i <= ni; i++) {
      const point = at(i, j);
      nodes[2 * (j * (ni + 1) + i)] = point[0];
      nodes[2 * (j * (ni + 1) + i) + 1] = point[1];
    }
  }
  return nodes;
}

/** The image of a uniform grid on the unit square. Doubling both counts gives a nested grid. */
export function mapGrid(ni: number, nj: number, map: (xi: number, eta: number) => Point): Grid {
  let nodes: Float64Array | undefined;
  return {
    ni,
    nj,
    map,
    get nodes(): Float64Array {
      nodes ??= allNodes(ni, nj, (i, j) => map(i / ni, j / nj));
      return nodes;
    },
  };
}

export function nodeOf(grid: Grid, i: number, j: number): Point {
  const at = 2 * (j * (grid.ni + 1) + i);
  return grid.map?.(i / grid.ni, j / grid.nj) ?? [grid.nodes[at], grid.nodes[at + 1]];
}

/** One grid line in every `stride`, which must divide both counts. */
export function sampleGrid(grid: Grid, stride: number): Grid {
  const [ni, nj] = [grid.ni / stride, grid.nj / stride];
  return { ni, nj, nodes: allNodes(ni, nj, (i, j) => nodeOf(grid, stride * i, stride * j)) };
}

/** A 3D grid from its nodes. */
export function grid3D(
  ni: number,
  nj: number,
  nk: number,
  at: (i: number, j: number, k: number) => ArrayLike<number>,
): Grid {
  const nodes = allocate(3 * (ni + 1) * (nj + 1) * (nk + 1));
  for (let k = 0, node = 0; k <= nk; k++) {
    for (let j = 0; j <= nj; j++) for (let i = 0; i <= ni; i++, node += 3) nodes.set(at(i, j, k), node);
  }
  return { ni, nj, nk, nodes };
}

/** A plane grid, repeated along z from 0 to `depth`. */
export function extrude(grid: Grid, nk: number, depth: number): Grid {
  const plane = { ni: grid.ni, nj: grid.nj, nodes: grid.nodes };
  return grid3D(grid.ni, grid.nj, nk, (i, j, k): Vector => [...nodeOf(plane, i, j), (depth * k) / nk]);
}

/** The cells along each direction. */
export function countsOf({ ni, nj, nk }: Grid): number[] {
  return nk ? [ni, nj, nk] : [ni, nj];
}

/** Every other grid line. */
export function coarsenGrid({ ni, nj, nk, nodes }: Grid): Grid {
  if (!nk) return sampleGrid({ ni, nj, nodes }, 2);
  return grid3D(ni / 2, nj / 2, nk / 2, (i, j, k) => {
    const at = 6 * ((k * (nj + 1) + j) * (ni + 1) + i);
    return [nodes[at], nodes[at + 1], nodes[at + 2]];
  });
}

/** The least and greatest x (axis 0), y (axis 1) or z of some points. */
export function extent(points: ArrayLike<number>, axis: number, dimension = 2): [low: number, high: number] {
  let low = Infinity;
  let high = -Infinity;
  for (let k = axis; k < points.length; k += dimension) {
    low = Math.min(low, points[k]);
    high = Math.max(high, points[k]);
  }
  return [low, high];
}
