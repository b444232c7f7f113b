/** From a mesh as its file has it to one that a solver can use. */
import type { TaggedMesh } from '../../../cases/grid-file/tags.js';
import { curveEntry, type Edge, edgeEnds, edgeKey, outlineEdges, ownersOf } from '../../../solver/index.js';
import { InputError } from '../../support/errors.js';
import { show } from '../../support/words.js';
import { cornerNodes, placeIn, type RawElement, type RawMesh } from './raw.js';

/** Twice the area of the triangle of three nodes; negative if they run clockwise. */
function turn(nodes: readonly number[], a: number, b: number, c: number): number {
  return (
    (nodes[2 * b] - nodes[2 * a]) * (nodes[2 * c + 1] - nodes[2 * a + 1]) -
    (nodes[2 * b + 1] - nodes[2 * a + 1]) * (nodes[2 * c] - nodes[2 * a])
  );
}

type Refuse = (element: RawElement, cause: string) => never;

/** 1 if an element runs anticlockwise, and else −1. */
function signOf(nodes: readonly number[], cell: RawElement, refuse: Refuse): number {
  const { 0: a, 1: b, 2: c, 3: d = c } = cell.corners;
  const sign = Math.sign(turn(nodes, a, b, c) + turn(nodes, a, c, d));
  const splits = (p: number, q: number, r: number, s: number): boolean =>
    sign * turn(nodes, p, q, r) > 0 && sign * turn(nodes, p, r, s) > 0;
  if (sign === 0) refuse(cell, 'has no area');
  if (cell.corners.length === 4 && !splits(a, b, c, d) && !splits(b, c, d, a))
    refuse(cell, 'is inverted: its edges cross or coincide');
  return sign;
}

/**
 * Elements anticlockwise, only the nodes at their corners, and a patch for each tag with its edges of the boundary, if any. A whole
 * region may run clockwise, as a surface of Gmsh can. An element that runs against all its neighbours is inverted.
 */
export function validateMesh(file: string, raw: RawMesh): TaggedMesh {
  const { nodes, ids } = raw;
  const place = (node: number): string => `(${show(nodes[2 * node], 6)}, ${show(nodes[2 * node + 1], 6)})`;
  const refuse: Refuse = ({ id, line, corners }, cause) => {
    throw new InputError(`${placeIn(file, line, raw.isBinary)}: element ${id}, at ${place(corners[0])}, ${cause}`);
  };
  if (raw.cells.length === 0)
    throw new InputError(`${file}: it has no triangle or quadrilateral; in Gmsh, is the surface in a physical group?`);

  const used = cornerNodes(raw);
  const numbers = new Int32Array(ids.length).fill(-1);
  const kept: number[] = [];
  used.forEach((node, number) => {
    numbers[node] = number;
    kept.push(nodes[2 * node], nodes[2 * node + 1]);
  });
  const signs = raw.cells.map((cell) => signOf(nodes, cell, refuse));
  const cells = raw.cells.map(({ corners }, k) =>
    (signs[k] > 0 ? corners : corners.toReversed()).map((node) => numbers[node]),
  );

  const { cellStart, edges: all } = outlineEdges(used.length, cells);
  const owners = ownersOf(cellStart);
  const most = Math.sign(signs.reduce((sum, sign) => sum + sign) || 1);
  if (all.repeated) {
    const [other, cell] = all.repeated.map((edge) => owners[edge]);
    const [wrong, right] = signs[other] === most ? [cell, other] : [other, cell];
    refuse(
      raw.cells[wrong],
      `${signs[cell] === signs[other] ? '' : 'is inverted, and '}overlaps element ${raw.cells[right].id}`,
    );
  }
  const twins = all.twins();
  const open = new Map<number, Edge>();
  signs.forEach((sign, cell) => {
    let alike = 0;
    let unlike = 0;
    for (let edge = cellStart[cell]; edge < cellStart[cell + 1]; edge++) {
      if (twins[edge] < 0) open.set(edgeKey(all.from[edge], all.to[edge]), [all.from[edge], all.to[edge]]);
      else if (signs[owners[twins[edge]]] === sign) alike++;
      else unlike++;
    }
    if (unlike > 0 && alike === 0 && sign !== most)
      refuse(raw.cells[cell], "is inverted: its nodes run the other way round than its neighbours'");
  });

  const apart = raw.cells[joinedToFirst(cellStart, owners, twins).indexOf(0)];
  if (apart)
    refuse(
      apart,
      `is not joined to element ${raw.cells[0].id} by any chain of edges; do two surfaces overlap, or have nodes of their own?`,
    );

  const untagged = new Set(open.keys());
  const patches = [...raw.tags].map(([name, tagged]) => {
    const inside: Edge[] = [];
    const edges = tagged.flatMap(({ corners, line }) => {
      const [a, b] = corners.map((node) => numbers[node]);
      const edge = open.get(edgeKey(a, b));
      if (Math.min(a, b) < 0 || (!edge && all.find(a, b) < 0))
        throw new InputError(
          `${placeIn(file, line, raw.isBinary)}: "${name}" joins the nodes ${corners.map((node) => ids[node]).join(' and ')}, which no edge of an element does`,
        );
      untagged.delete(edgeKey(a, b));
      if (!edge) inside.push([a, b]);
      return edge ? [edge] : [];
    });
    return { name, edges, inside };
  });
  for (const key of untagged) {
    const [a, b] = (open.get(key) ?? []).map((node) => used[node]);
    const others = untagged.size > 1 ? `, nor have ${untagged.size - 1} more` : '';
    throw new InputError(
      `${file}: the boundary edge from node ${ids[a]} at ${place(a)} to node ${ids[b]} at ${place(b)} has no boundary tag${others}`,
    );
  }
  const curves = [...raw.curves].map(([key, curve]) =>
    curveEntry(numbers[edgeEnds(key)[0]], numbers[edgeEnds(key)[1]], curve),
  );
  return { nodes: kept, cells, patches, curves: new Map(curves), alphaOffset: raw.alphaOffset };
}

/** 1 for each cell that a chain of edges joins to the first, and 0 for the others. */
function joinedToFirst(cellStart: Int32Array, owners: Int32Array, twins: Int32Array): Uint8Array {
  const reached = new Uint8Array(cellStart.length - 1);
  reached[0] = 1;
  for (let cell: number | undefined = 0, front: number[] = []; cell !== undefined; cell = front.pop()) {
    for (let edge = cellStart[cell]; edge < cellStart[cell + 1]; edge++) {
      if (twins[edge] < 0 || reached[owners[twins[edge]]]) continue;
      reached[owners[twins[edge]]] = 1;
      front.push(owners[twins[edge]]);
    }
  }
  return reached;
}
