/** From polygons or hexahedra that know their neighbours to a mesh. */
import { allocate, allocateIndices, meshAllocators } from '../core/fields.js';
import type { LinelessMesh, Mesh, Patch } from './mesh.js';
import { measureSide } from './trilinear.js';

/** Edge k is the one from node `cellNodes[k]` to the next node of the same cell. */
export type Outlines = Pick<Mesh, 'nodes' | 'cellStart' | 'cellNodes'>;

/** The centroid of each cell, and its area, which is negative if its nodes run clockwise. */
export function measureCells({ nodes, cellStart, cellNodes }: Outlines): Pick<Mesh, 'volume' | 'centre'> {
  const cells = cellStart.length - 1;
  const volume = allocate(cells);
  const centre = allocate(2 * cells);
  for (let cell = 0; cell < cells; cell++) {
    // Triangles from the first corner, so that small cells far from the origin keep their digits.
    const x = nodes[2 * cellNodes[cellStart[cell]]];
    const y = nodes[2 * cellNodes[cellStart[cell]] + 1];
    let xMoment = 0;
    let yMoment = 0;
    for (let edge = cellStart[cell] + 1; edge < cellStart[cell + 1] - 1; edge++) {
      const x0 = nodes[2 * cellNodes[edge]];
      const y0 = nodes[2 * cellNodes[edge] + 1];
      const x1 = nodes[2 * cellNodes[edge + 1]];
      const y1 = nodes[2 * cellNodes[edge + 1] + 1];
      const area = 0.5 * ((x0 - x) * (y1 - y) - (x1 - x) * (y0 - y));
      volume[cell] += area;
      xMoment += (area * (x0 + x1 - 2 * x)) / 3;
      yMoment += (area * (y0 + y1 - 2 * y)) / 3;
    }
    centre[2 * cell] = x + xMoment / volume[cell];
    centre[2 * cell + 1] = y + yMoment / volume[cell];
  }
  return { volume, centre };
}

/** Cells whose sides, the slots, are numbered as in `cellFaces`. They are polygons if `dimension` is left out. */
export interface JoinedCells extends Outlines, Pick<Mesh, 'volume' | 'centre'> {
  readonly dimension?: 2 | 3;
  /** For each slot, the neighbour's that coincides with it, or −1. */
  readonly twin: Int32Array;
  /** 1 if a cell is right-handed, so that a polygon's nodes run anticlockwise; else −1. */
  readonly handedness: Int32Array;
}

/** The cell of each slot. */
export function ownersOf(cellStart: Int32Array): Int32Array {
  const cells = cellStart.length - 1;
  const owner = allocateIndices(cellStart[cells]);
  for (let cell = 0; cell < cells; cell++) {
    for (let slot = cellStart[cell]; slot < cellStart[cell + 1]; slot++) owner[slot] = cell;
  }
  return owner;
}

/** The lower slot of each pair of twins. */
function interiorSlots(twin: Int32Array): Int32Array {
  const slots = allocateIndices(twin.length);
  let count = 0;
  for (let slot = 0; slot < twin.length; slot++) if (twin[slot] > slot) slots[count++] = slot;
  return slots.subarray(0, count);
}

/** `boundary` holds the slots of each patch, in order. The result's `slots` holds each face's slot in its left cell. */
export function assembleMesh(
  joined: JoinedCells,
  boundary: ReadonlyMap<string, readonly number[]>,
): { mesh: LinelessMesh; slots: Int32Array } {
  const { dimension = 2, nodes, cellStart, cellNodes, volume, centre, twin, handedness } = joined;
  const interior = interiorSlots(twin);
  let faces = interior.length;
  const patches = [...boundary].map(([name, own]): Patch => {
    faces += own.length;
    return { name, start: faces - own.length, end: faces };
  });
  const slots = allocateIndices(faces);
  slots.set(interior);
  slots.set([...boundary.values()].flat(), interior.length);

  const [doubles, indices] = meshAllocators(dimension);
  const mesh: LinelessMesh = {
    dimension,
    cells: volume.length,
    faces,
    interiorFaces: interior.length,
    patches,
    volume,
    centre,
    left: indices(faces),
    right: indices(faces),
    normal: doubles(dimension * faces),
    area: doubles(faces),
    midpoint: doubles(dimension * faces),
    cellStart,
    cellFaces: indices(twin.length),
    cellNodes,
    nodes,
  };
  const owner = ownersOf(cellStart);
  const measure = dimension === 3 ? measureSide : measureEdge;
  slots.forEach((slot, face) => {
    const other = twin[slot];
    const cell = owner[slot];
    mesh.left[face] = cell;
    mesh.right[face] = other < 0 ? -1 : owner[other];
    mesh.cellFaces[slot] = face;
    if (other >= 0) mesh.cellFaces[other] = face;
    measure(mesh, face, slot - cellStart[cell], handedness[cell]);
  });
  return { mesh, slots };
}

/** Sets the length, normal and middle of a face that is the given side of its left polygon. */
function measureEdge(mesh: LinelessMesh, face: number, side: number, handedness: number): void {
  const { nodes, cellStart, cellNodes, left, normal, midpoint } = mesh;
  const edge = cellStart[left[face]] + side;
  const next = edge + 1 < cellStart[left[face] + 1] ? edge + 1 : edge - side;
  const from = 2 * cellNodes[handedness > 0 ? edge : next];
  const to = 2 * cellNodes[handedness > 0 ? next : edge];
  const dy = nodes[to + 1] - nodes[from + 1];
  const area = Math.sqrt((nodes[to] - nodes[from]) ** 2 + dy ** 2);
  mesh.area[face] = area;
  normal[2 * face] = area > 0 ? dy / area : 1;
  normal[2 * face + 1] = area > 0 ? (nodes[from] - nodes[to]) / area : 0;
  midpoint[2 * face] = 0.5 * (nodes[from] + nodes[to]);
  midpoint[2 * face + 1] = 0.5 * (nodes[from + 1] + nodes[to + 1]);
}
