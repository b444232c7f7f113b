/** Unstructured meshes of triangles and quadrilaterals, as files and generators give them. */

import { allocateIndices } from '../core/fields.js';
import { ranksAlong } from './along.js';
import { assembleMesh, measureCells } from './assemble.js';
import { DirectedEdges } from './edges.js';
import type { Point } from './grid.js';
import type { LinelessMesh, Mesh } from './mesh.js';
import type { Polygons } from './weld.js';

/** The polynomial through `points` at the parameters `at`. An edge runs from 0 at its lower node number to 1. */
export interface EdgeCurve {
  readonly points: readonly Point[];
  readonly at: readonly number[];
}

/** Plain data, so that it can go to a worker. */
export interface Elements extends Polygons {
  /** The edges that are not straight, by `edgeKey`. */
  readonly curves?: ReadonlyMap<number, EdgeCurve>;
}

export type Edge = [from: number, to: number];

/** A number for an edge that is the same in both directions. */
export function edgeKey(a: number, b: number): number {
  return a < b ? a * 2 ** 26 + b : b * 2 ** 26 + a;
}

export function edgeEnds(key: number): [low: number, high: number] {
  return [Math.floor(key / 2 ** 26), key % 2 ** 26];
}

/** The entry of `curves` for an edge from node `a` to `b`, whose parameter runs that way. */
export function curveEntry(a: number, b: number, { points, at }: EdgeCurve): [number, EdgeCurve] {
  return [edgeKey(a, b), { points, at: a < b ? at : at.map((t) => 1 - t) }];
}

export function nodeAt({ nodes }: Pick<Elements, 'nodes'>, node: number): Point {
  return [nodes[2 * node], nodes[2 * node + 1]];
}

/** The point a part `t` of the way along the edge from node `a` to `b`. */
export function alongEdge(elements: Elements, a: number, b: number, t: number): Point {
  const { points, at } = elements.curves?.get(edgeKey(a, b)) ?? {
    points: [nodeAt(elements, a), nodeAt(elements, b)],
    at: a < b ? [0, 1] : [1, 0],
  };
  const s = a < b ? t : 1 - t;
  // From the first point, so that a short edge far from the origin keeps its digits.
  let [x, y] = points[0];
  for (let k = 1; k < points.length; k++) {
    const weight = at.reduce((product, other, j) => (j === k ? product : (product * (s - other)) / (at[k] - other)), 1);
    x += weight * (points[k][0] - points[0][0]);
    y += weight * (points[k][1] - points[0][1]);
  }
  return [x, y];
}

/** A point of a quadrilateral, blended from its four edges (Coons's patch). */
export function withinQuad(elements: Elements, [a, b, c, d]: readonly number[], s: number, t: number): Point {
  const terms: [number, Point][] = [
    [1 - t, alongEdge(elements, a, b, s)],
    [t, alongEdge(elements, d, c, s)],
    [1 - s, alongEdge(elements, a, d, t)],
    [s, alongEdge(elements, b, c, t)],
    [-(1 - s) * (1 - t), nodeAt(elements, a)],
    [-s * (1 - t), nodeAt(elements, b)],
    [-s * t, nodeAt(elements, c)],
    [-(1 - s) * t, nodeAt(elements, d)],
  ];
  const [x, y] = [0, 1].map((axis) => terms.reduce((sum, [weight, point]) => sum + weight * point[axis], 0));
  return [x, y];
}

export function isCurved({ curves }: Elements, corners: readonly number[]): boolean {
  return (
    curves !== undefined && corners.some((node, k) => curves.has(edgeKey(node, corners[(k + 1) % corners.length])))
  );
}

/** Two orders of some points, along the two diagonals of the plane. */
function diagonalSweeps(centre: Float64Array): Mesh['sweeps'] {
  const [first, second] = [1, -1].map((slope) => {
    const along = ranksAlong(centre, [1, slope]);
    return allocateIndices(along.length)
      .map((_, k) => k)
      .sort((a, b) => along[a] - along[b] || a - b);
  });
  return [first, second];
}

/** The edges of all elements, each in its element's direction. Those of a cell start at `cellStart`. */
export function outlineEdges(nodes: number, cells: Elements['cells']): { cellStart: Int32Array; edges: DirectedEdges } {
  const cellStart = allocateIndices(cells.length + 1);
  for (let cell = 0; cell < cells.length; cell++) cellStart[cell + 1] = cellStart[cell] + cells[cell].length;
  const edges = new DirectedEdges(nodes, cellStart[cells.length]);
  cells.forEach((corners) => {
    for (let k = 0; k < corners.length; k++) edges.add(corners[k], corners[(k + 1) % corners.length]);
  });
  return { cellStart, edges };
}

/** The elements as cells, with straight edges. */
export function elementMesh({ nodes, cells, patches }: Elements): Mesh {
  const { cellStart, edges } = outlineEdges(nodes.length / 2, cells);
  const outlines = { nodes: new Float64Array(nodes), cellStart, cellNodes: edges.from };
  const { mesh } = assembleMesh(
    { ...outlines, ...measureCells(outlines), twin: edges.twins(), handedness: allocateIndices(cells.length).fill(1) },
    new Map(patches.map((patch) => [patch.name, patch.edges.map(([from, to]) => edges.find(from, to))])),
  );
  return withoutLines(mesh);
}

const sortedSweeps = new WeakMap<Mesh, Mesh['sweeps']>();

/** All meshes share this getter. V8 would keep a mesh with a getter of its own as a dictionary, which is slow to read. */
function getSweeps(this: Mesh): Mesh['sweeps'] {
  const sweeps = sortedSweeps.get(this) ?? diagonalSweeps(this.centre);
  sortedSweeps.set(this, sweeps);
  return sweeps;
}

/** Completes a mesh that has no grid lines. Its sweeps are sorted only if they are used. */
export function withoutLines(mesh: LinelessMesh): Mesh {
  const whole = Object.assign(mesh, { beyondLeft: mesh.left, beyondRight: mesh.right });
  return Object.defineProperty(whole, 'sweeps', { get: getSweeps, enumerable: true }) as Mesh;
}
