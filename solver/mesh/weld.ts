import { countsOf, type Grid } from './grid.js';
import type { Mesh } from './mesh.js';
import { openSlits } from './slits.js';

/** Rim nodes are one if they lie closer than this part of the shortest edge at either. */
const CLOSE = 1e-3;

/** Makes the two sides of each cut match exactly, in place: a grid generator leaves them a rounding apart. */
export function weldRims(blocks: readonly Grid[]): void {
  const rim = blocks.flatMap(rimNodes).sort((a, b) => a.along - b.along);
  rim.forEach((a, k) => {
    for (let other = k + 1; other < rim.length && rim[other].along - a.along < a.reach; other++) {
      const { point, reach } = rim[other];
      if (distance(point, a.point) < Math.min(reach, a.reach)) point.set(a.point);
    }
  });
}

function distance(a: Float64Array, b: Float64Array): number {
  return Math.hypot(...a.map((value, axis) => value - b[axis]));
}

function rimNodes(grid: Grid): { point: Float64Array; reach: number; along: number }[] {
  const counts = countsOf(grid);
  const { length: dimension } = counts;
  const strides = [1, grid.ni + 1, (grid.ni + 1) * (grid.nj + 1)];
  const pointOf = (node: number): Float64Array => grid.nodes.subarray(dimension * node, dimension * (node + 1));
  const found = [];
  for (let node = 0; node < grid.nodes.length / dimension; node++) {
    const indices = counts.map((count, direction) => Math.floor(node / strides[direction]) % (count + 1));
    if (indices.every((index, direction) => index > 0 && index < counts[direction])) continue;
    const point = pointOf(node);
    const edges = indices.flatMap((index, direction) =>
      [-1, 1]
        .filter((step) => index + step >= 0 && index + step <= counts[direction])
        .map((step) => distance(pointOf(node + step * strides[direction]), point)),
    );
    // Sorting along a slanted line keeps a straight side from bunching up.
    found.push({
      point,
      reach: CLOSE * Math.min(...edges),
      along: 0.8 * point[0] + 0.5317 * point[1] + 0.2719 * (point[2] ?? 0),
    });
  }
  return found;
}

/** Numbers a mesh's nodes anew as they are asked for, with one number for all that coincide along `axes`. */
export function nodeWelder(
  { nodes: all, dimension }: Pick<Mesh, 'nodes' | 'dimension'>,
  axes: readonly number[] = [0, 1, 2].slice(0, dimension),
): { nodes: number[]; numberOf: (node: number) => number } {
  const nodes: number[] = [];
  const byPlace = new Map<string, number>();
  const numbers = new Int32Array(all.length / dimension).fill(-1);
  const numberOf = (node: number): number => {
    if (numbers[node] < 0) {
      const place = axes.map((axis) => all[dimension * node + axis]);
      const key = place.join();
      numbers[node] = byPlace.get(key) ?? nodes.push(...place) / axes.length - 1;
      byPlace.set(key, numbers[node]);
    }
    return numbers[node];
  };
  return { nodes, numberOf };
}

/** A mesh as other programs want it: the two sides of a cut share their nodes, those of a wall do not, and every cell runs anticlockwise. */
export interface Polygons {
  /** x, y pairs. */
  readonly nodes: number[];
  readonly cells: number[][];
  /** The edges of each patch, with the domain on their left. */
  readonly patches: { readonly name: string; readonly edges: [number, number][] }[];
}

export function polygons(mesh: Mesh): Polygons {
  const { cellStart, cellNodes, cellFaces } = mesh;
  const { nodes, numberOf } = nodeWelder(mesh);
  // The nodes keep their order, which is not that of the cells.
  for (let node = 0; node < mesh.nodes.length / 2; node++) numberOf(node);
  const cornersOf = (cell: number): number[] =>
    Array.from(cellNodes.subarray(cellStart[cell], cellStart[cell + 1]), numberOf);
  const edgeOf = (face: number): [number, number] => {
    const corners = cornersOf(mesh.left[face]);
    const k = cellFaces.indexOf(face, cellStart[mesh.left[face]]) - cellStart[mesh.left[face]];
    const [a, b] = [corners[k], corners[(k + 1) % corners.length]];
    const outward =
      (nodes[2 * b + 1] - nodes[2 * a + 1]) * mesh.normal[2 * face] -
      (nodes[2 * b] - nodes[2 * a]) * mesh.normal[2 * face + 1];
    return outward < 0 ? [b, a] : [a, b];
  };
  const cells = Array.from({ length: mesh.cells }, (_, cell) => {
    const corners = cornersOf(cell);
    const [x, y] = [0, 1].map((axis) => corners.map((node) => nodes[2 * node + axis] - nodes[2 * corners[0] + axis]));
    const area = corners.reduce((sum, _, k) => (k < 2 ? 0 : sum + x[k - 1] * y[k] - x[k] * y[k - 1]), 0);
    return area < 0 ? corners.reverse() : corners;
  });
  const patches = mesh.patches.map(({ name, start, end }) => ({
    name,
    edges: Array.from({ length: end - start }, (_, k) => edgeOf(start + k)),
  }));
  return openSlits({ nodes, cells, patches });
}
