import { allocate, allocateIndices } from '../fields.js';
import { coarsenGrid, type Grid } from './grid.js';
import { type Mesh, MeshError, type MeshLevel, type Patch } from './mesh.js';

/** The sides j = 0, i = ni, j = nj and i = 0. Edge k of a cell, from its corner k to the next, faces side k. */
const SIDES = ['south', 'east', 'north', 'west'] as const;
export type Side = (typeof SIDES)[number];

/** The meshes of a grid and of `depth` coarsenings of it, coarsest first. */
export function structuredHierarchy(grid: Grid, depth: number): MeshLevel[] {
  const mesh = structuredMesh(grid);
  if (depth === 0) return [{ mesh }];
  const { ni, nj } = grid;
  if (ni % 2 !== 0 || nj % 2 !== 0) throw new MeshError(`a grid of ${ni}×${nj} cells cannot be halved`);
  const parent = allocateIndices(mesh.cells);
  for (let j = 0; j < nj; j++) {
    for (let i = 0; i < ni; i++) parent[j * ni + i] = (j >> 1) * (ni >> 1) + (i >> 1);
  }
  return [...structuredHierarchy(coarsenGrid(grid), depth - 1), { mesh, parent }];
}

/**
 * The mesh of a right- or left-handed grid; cell (i, j) is number j ni + i. Rim edges that coincide are joined into
 * interior faces, and what is left of each side becomes a patch with that side's name.
 */
export function structuredMesh(grid: Grid): Mesh {
  const { ni, nj, nodes } = grid;
  const cells = ni * nj;
  const cellNodes = allocateIndices(4 * cells);
  for (let cell = 0; cell < cells; cell++) {
    const node = cell + Math.floor(cell / ni);
    cellNodes.set([node, node + 1, node + ni + 2, node + ni + 1], 4 * cell);
  }
  const { volume, centre, handedness } = measureCells(grid, cellNodes);
  const twin = pairEdges(grid, cellNodes);

  // An edge is numbered 4 × cell + side. Each face is made from the edge of its left cell.
  const edges: number[] = [];
  twin.forEach((other, edge) => {
    if (other > edge) edges.push(edge);
  });
  const interiorFaces = edges.length;
  const patches: Patch[] = [];
  SIDES.forEach((name, side) => {
    const start = edges.length;
    for (const edge of rimEdges(grid, side)) if (twin[edge] < 0) edges.push(edge);
    if (edges.length > start) patches.push({ name, start, end: edges.length });
  });

  const faces = edges.length;
  const mesh: Mesh = {
    cells,
    faces,
    interiorFaces,
    patches,
    volume,
    centre,
    left: allocateIndices(faces),
    right: allocateIndices(faces),
    normal: allocate(2 * faces),
    area: allocate(faces),
    midpoint: allocate(2 * faces),
    cellStart: allocateIndices(cells + 1).map((_, cell) => 4 * cell),
    cellFaces: allocateIndices(4 * cells),
    cellNodes,
    nodes,
    beyondLeft: allocateIndices(faces),
    beyondRight: allocateIndices(faces),
    sweeps: [
      allocateIndices(cells).map((_, k) => (nj - 1 - Math.floor(k / ni)) * ni + (k % ni)),
      allocateIndices(cells).map((_, k) => cells - 1 - k),
    ],
  };
  // The shift turns a missing edge, −1, into a missing cell, −1. Edge e ^ 2 lies opposite edge e.
  edges.forEach((edge, face) => {
    const other = twin[edge];
    const [x0, y0, x1, y1] = edgeEnds(nodes, cellNodes, edge);
    const area = Math.hypot(x1 - x0, y1 - y0);
    mesh.left[face] = edge >> 2;
    mesh.right[face] = other >> 2;
    mesh.beyondLeft[face] = twin[edge ^ 2] >> 2;
    mesh.beyondRight[face] = other < 0 ? -1 : twin[other ^ 2] >> 2;
    mesh.area[face] = area;
    mesh.normal[2 * face] = area > 0 ? (handedness * (y1 - y0)) / area : 1;
    mesh.normal[2 * face + 1] = area > 0 ? (handedness * (x0 - x1)) / area : 0;
    mesh.midpoint[2 * face] = 0.5 * (x0 + x1);
    mesh.midpoint[2 * face + 1] = 0.5 * (y0 + y1);
    mesh.cellFaces[edge] = face;
    if (other >= 0) mesh.cellFaces[other] = face;
  });
  return mesh;
}

function edgeEnds(nodes: Float64Array, cellNodes: Int32Array, edge: number): [number, number, number, number] {
  const from = 2 * cellNodes[edge];
  const to = 2 * cellNodes[(edge & ~3) | ((edge + 1) & 3)];
  return [nodes[from], nodes[from + 1], nodes[to], nodes[to + 1]];
}

function measureCells(
  { ni, nj, nodes }: Grid,
  cellNodes: Int32Array,
): { volume: Float64Array; centre: Float64Array; handedness: number } {
  const cells = ni * nj;
  const volume = allocate(cells);
  const centre = allocate(2 * cells);
  let majority = 0;
  for (let cell = 0; cell < cells; cell++) {
    // Two triangles from the first corner, so that small cells far from the origin keep their digits.
    const [x, y] = edgeEnds(nodes, cellNodes, 4 * cell);
    let xMoment = 0;
    let yMoment = 0;
    for (let side = 1; side < 3; side++) {
      const [x0, y0, x1, y1] = edgeEnds(nodes, cellNodes, 4 * cell + side);
      const area = 0.5 * ((x0 - x) * (y1 - y) - (x1 - x) * (y0 - y));
      volume[cell] += area;
      xMoment += (area * (x0 + x1 - 2 * x)) / 3;
      yMoment += (area * (y0 + y1 - 2 * y)) / 3;
    }
    centre[2 * cell] = x + xMoment / volume[cell];
    centre[2 * cell + 1] = y + yMoment / volume[cell];
    majority += volume[cell] < 0 ? -1 : 1;
  }
  const handedness = majority < 0 ? -1 : 1;
  for (let cell = 0; cell < cells; cell++) {
    volume[cell] *= handedness;
    if (volume[cell] > 0) continue;
    const [x, y] = edgeEnds(nodes, cellNodes, 4 * cell);
    const place = `(${cell % ni}, ${Math.floor(cell / ni)}) of the ${ni}×${nj} grid, at (${x}, ${y})`;
    throw new MeshError(`cell ${place}, is folded or has no area`);
  }
  return { volume, centre, handedness };
}

function rimEdges({ ni, nj }: Grid, side: number): number[] {
  const first = [0, ni - 1, (nj - 1) * ni, 0][side];
  const [count, stride] = side % 2 === 0 ? [ni, 1] : [nj, ni];
  return Array.from({ length: count }, (_, k) => 4 * (first + k * stride) + side);
}

/** For each edge, the neighbour's edge that coincides with it, or −1. The two sides of a cut must match exactly. */
function pairEdges(grid: Grid, cellNodes: Int32Array): Int32Array {
  const { ni, nj, nodes } = grid;
  const twin = allocateIndices(4 * ni * nj).fill(-1);
  const join = (a: number, b: number): void => {
    twin[a] = b;
    twin[b] = a;
  };
  for (let cell = 0; cell < ni * nj; cell++) {
    if (cell % ni < ni - 1) join(4 * cell + 1, 4 * (cell + 1) + 3);
    if (cell < ni * (nj - 1)) join(4 * cell + 2, 4 * (cell + ni));
  }
  const open = new Map<string, number>();
  for (const edge of SIDES.flatMap((_, side) => rimEdges(grid, side))) {
    const [x0, y0, x1, y1] = edgeEnds(nodes, cellNodes, edge);
    if (x0 === x1 && y0 === y1) continue;
    const other = open.get([x1, y1, x0, y0].join());
    if (other === undefined) open.set([x0, y0, x1, y1].join(), edge);
    else join(edge, other);
  }
  return twin;
}
