/**
 * Contours on any mesh of polygons, by cutting triangles along level lines. (d3-contour needs a rectangular array,
 * and resampling onto one would blur thin cells and lose the walls.)
 */
import type { Field } from '../../references/results.js';

export type Vertex = readonly [x: number, y: number, value: number];

/** The cells as triangles, over which the value is linear. A node with no value takes the mean of its cells, the nearer ones more. */
export function triangulate(
  { nodes, cells, at }: Pick<Field, 'nodes' | 'cells' | 'at'>,
  values: readonly number[],
): Vertex[][] {
  const sums = new Float64Array(nodes.length / 2);
  const weights = new Float64Array(nodes.length / 2);
  (at ? [] : cells).forEach((cell, k) => {
    const [x, y] = [0, 1].map((axis) => cell.reduce((sum, node) => sum + nodes[2 * node + axis], 0) / cell.length);
    for (const node of cell) {
      const weight = 1 / (Math.hypot(nodes[2 * node] - x, nodes[2 * node + 1] - y) || 1);
      sums[node] += weight * values[k];
      weights[node] += weight;
    }
  });
  const vertex = (node: number): Vertex => [
    nodes[2 * node],
    nodes[2 * node + 1],
    at ? values[node] : sums[node] / weights[node],
  ];
  return cells.flatMap((cell) => cell.slice(2).map((node, k) => [cell[0], cell[k + 1], node].map(vertex)));
}

/** Splits a convex polygon at a level: the part below, the part at or above, and the line between them, if any. */
export function cut(polygon: readonly Vertex[], level: number): { below: Vertex[]; above: Vertex[]; line: Vertex[] } {
  const parts = { below: [] as Vertex[], above: [] as Vertex[], line: [] as Vertex[] };
  polygon.forEach((a, k) => {
    const b = polygon[(k + 1) % polygon.length];
    (a[2] < level ? parts.below : parts.above).push(a);
    if (a[2] < level === b[2] < level) return;
    const t = (level - a[2]) / (b[2] - a[2]);
    const crossing: Vertex = [a[0] + t * (b[0] - a[0]), a[1] + t * (b[1] - a[1]), level];
    parts.below.push(crossing);
    parts.above.push(crossing);
    // The line starts where the value rises, so that the lines of neighbours join end to start.
    parts.line[a[2] < level ? 0 : 1] = crossing;
  });
  return parts;
}

/** `bands[k]` holds the polygons between levels k − 1 and k, and `lines` the segments on the levels. */
export function contour(
  triangles: readonly Vertex[][],
  levels: readonly number[],
): { bands: Vertex[][][]; lines: Vertex[][] } {
  const bands: Vertex[][][] = Array.from({ length: levels.length + 1 }, () => []);
  const lines: Vertex[][] = [];
  for (let rest of triangles) {
    const values = rest.map((vertex) => vertex[2]);
    const [least, most] = [Math.min(...values), Math.max(...values)];
    let band = 0;
    while (levels[band] <= least) band++;
    for (; levels[band] < most; band++) {
      const { below, above, line } = cut(rest, levels[band]);
      bands[band].push(below);
      lines.push(line);
      rest = above;
    }
    bands[band].push(rest);
  }
  return { bands, lines };
}

/** The edges that only one cell has, as pairs of nodes. */
export function outline(cells: Field['cells']): [number, number][] {
  const edges = new Map<string, [number, number]>();
  for (const cell of cells) {
    cell.forEach((a, k) => {
      const b = cell[(k + 1) % cell.length];
      const key = a < b ? `${a} ${b}` : `${b} ${a}`;
      if (!edges.delete(key)) edges.set(key, [a, b]);
    });
  }
  return [...edges.values()];
}
