import { allocate, allocateIndices } from '../fields.js';
import { coarsenGrid, type Grid } from './grid.js';
import { type Mesh, MeshError, type MeshLevel, type Patch } from './mesh.js';

/** The sides j = 0, i = ni, j = nj and i = 0. Edge k of a cell, from its corner k to the next, faces side k. */
export const SIDES = ['south', 'east', 'north', 'west'] as const;
export type Side = (typeof SIDES)[number];

type Ends = [x0: number, y0: number, x1: number, y1: number];

/** Edge number `index` of the `count` along one side of a block. */
export interface RimEdge {
  readonly block: number;
  readonly side: Side;
  readonly index: number;
  readonly count: number;
  readonly ends: Ends;
}

/** Names the patch of an edge on the boundary. */
export type PatchOf = (edge: RimEdge) => string;

/** The meshes of some blocks and of `depth` coarsenings of them, coarsest first. */
export function structuredHierarchy(blocks: readonly Grid[], depth: number, patchOf?: PatchOf): MeshLevel[] {
  const mesh = structuredMesh(blocks, patchOf);
  if (depth === 0) return [{ mesh }];
  const parent = allocateIndices(mesh.cells);
  let first = 0;
  for (const { ni, nj } of blocks) {
    if (ni % 2 !== 0 || nj % 2 !== 0) throw new MeshError(`a grid of ${ni}×${nj} cells cannot be halved`);
    for (let j = 0; j < nj; j++) {
      for (let i = 0; i < ni; i++) parent[first + j * ni + i] = first / 4 + (j >> 1) * (ni >> 1) + (i >> 1);
    }
    first += ni * nj;
  }
  return [...structuredHierarchy(blocks.map(coarsenGrid), depth - 1, patchOf), { mesh, parent }];
}

/** The cells of all blocks. Cell (i, j) is number j ni + i after those of the blocks before; edge k of cell c is 4c + k. */
class Cells {
  readonly count: number;
  readonly nodes: Float64Array;
  readonly cellNodes: Int32Array;
  readonly volume: Float64Array;
  readonly centre: Float64Array;
  /** 1 if the cell's corners run anticlockwise, else −1. */
  readonly handedness: Int32Array;
  /** For each edge, the neighbour's edge that coincides with it, or −1. */
  readonly twin: Int32Array;
  readonly sweep: Int32Array;
  readonly rim: (RimEdge & { edge: number })[] = [];

  constructor(blocks: readonly Grid[]) {
    this.count = blocks.reduce((sum, { ni, nj }) => sum + ni * nj, 0);
    this.nodes = allocate(blocks.reduce((sum, { nodes }) => sum + nodes.length, 0));
    this.cellNodes = allocateIndices(4 * this.count);
    this.volume = allocate(this.count);
    this.centre = allocate(2 * this.count);
    this.handedness = allocateIndices(this.count);
    this.twin = allocateIndices(4 * this.count).fill(-1);
    this.sweep = allocateIndices(this.count);
    let [firstCell, firstNode] = [0, 0];
    blocks.forEach((grid, block) => {
      this.nodes.set(grid.nodes, 2 * firstNode);
      this.connect(grid, block, firstCell, firstNode);
      this.measure(grid, firstCell, blocks.length > 1 ? `block ${block + 1}` : 'the grid');
      firstCell += grid.ni * grid.nj;
      firstNode += grid.nodes.length / 2;
    });
    this.joinRim();
  }

  /** Where in `nodes` an edge starts (`end` 0) or ends (`end` 1), with its cell on the left. */
  node(edge: number, end: 0 | 1): number {
    const step = this.handedness[edge >> 2] < 0 ? 1 - end : end;
    return 2 * this.cellNodes[(edge & ~3) | ((edge + step) & 3)];
  }

  private ends(edge: number): Ends {
    const { nodes } = this;
    const [from, to] = [this.node(edge, 0), this.node(edge, 1)];
    return [nodes[from], nodes[from + 1], nodes[to], nodes[to + 1]];
  }

  private join(a: number, b: number): void {
    this.twin[a] = b;
    this.twin[b] = a;
  }

  private connect({ ni, nj }: Grid, block: number, firstCell: number, firstNode: number): void {
    for (let j = 0; j < nj; j++) {
      for (let i = 0; i < ni; i++) {
        const cell = firstCell + j * ni + i;
        const node = firstNode + j * (ni + 1) + i;
        this.cellNodes[4 * cell] = node;
        this.cellNodes[4 * cell + 1] = node + 1;
        this.cellNodes[4 * cell + 2] = node + ni + 2;
        this.cellNodes[4 * cell + 3] = node + ni + 1;
        this.sweep[firstCell + (nj - 1 - j) * ni + i] = cell;
        if (i < ni - 1) this.join(4 * cell + 1, 4 * (cell + 1) + 3);
        if (j < nj - 1) this.join(4 * cell + 2, 4 * (cell + ni));
      }
    }
    SIDES.forEach((side, k) => {
      const first = firstCell + [0, ni - 1, (nj - 1) * ni, 0][k];
      const [count, stride] = k % 2 === 0 ? [ni, 1] : [nj, ni];
      for (let index = 0; index < count; index++) {
        const edge = 4 * (first + index * stride) + k;
        this.rim.push({ block, side, index, count, edge, ends: this.ends(edge) });
      }
    });
  }

  private measure({ ni, nj }: Grid, first: number, name: string): void {
    const { volume, centre, nodes, cellNodes } = this;
    const end = first + ni * nj;
    let majority = 0;
    for (let cell = first; cell < end; cell++) {
      // Two triangles from the first corner, so that small cells far from the origin keep their digits.
      const x = nodes[2 * cellNodes[4 * cell]];
      const y = nodes[2 * cellNodes[4 * cell] + 1];
      let xMoment = 0;
      let yMoment = 0;
      for (let side = 1; side < 3; side++) {
        const x0 = nodes[2 * cellNodes[4 * cell + side]];
        const y0 = nodes[2 * cellNodes[4 * cell + side] + 1];
        const x1 = nodes[2 * cellNodes[4 * cell + side + 1]];
        const y1 = nodes[2 * cellNodes[4 * cell + side + 1] + 1];
        const area = 0.5 * ((x0 - x) * (y1 - y) - (x1 - x) * (y0 - y));
        volume[cell] += area;
        xMoment += (area * (x0 + x1 - 2 * x)) / 3;
        yMoment += (area * (y0 + y1 - 2 * y)) / 3;
      }
      centre[2 * cell] = x + xMoment / volume[cell];
      centre[2 * cell + 1] = y + yMoment / volume[cell];
      majority += volume[cell] < 0 ? -1 : 1;
    }
    this.handedness.fill(majority < 0 ? -1 : 1, first, end);
    for (let cell = first; cell < end; cell++) {
      volume[cell] *= this.handedness[cell];
      if (volume[cell] > 0 && volume[cell] < Infinity && !this.isCrossed(cell)) continue;
      const [x, y] = this.nodes.subarray(2 * this.cellNodes[4 * cell]);
      const [i, j] = [((cell - first) % ni) + 1, Math.floor((cell - first) / ni) + 1];
      const place = `i = ${i}, j = ${j} (from 1) of ${name}, at (${x.toPrecision(6)}, ${y.toPrecision(6)})`;
      throw new MeshError(`the cell ${place}, is folded or has no area`);
    }
  }

  /** A cell may have one reflex corner. With two, its edges cross. */
  private isCrossed(cell: number): boolean {
    const { nodes, cellNodes } = this;
    let reflex = 0;
    for (let k = 0; k < 4; k++) {
      const a = 2 * cellNodes[4 * cell + k];
      const b = 2 * cellNodes[4 * cell + ((k + 1) & 3)];
      const c = 2 * cellNodes[4 * cell + ((k + 2) & 3)];
      const turn =
        (nodes[b] - nodes[a]) * (nodes[c + 1] - nodes[b + 1]) - (nodes[b + 1] - nodes[a + 1]) * (nodes[c] - nodes[b]);
      if (this.handedness[cell] * turn < 0) reflex++;
    }
    return reflex > 1;
  }

  /** The two sides of a cut must match exactly. */
  private joinRim(): void {
    const open = new Map<string, number>();
    for (const { edge } of this.rim) {
      const [x0, y0, x1, y1] = this.ends(edge);
      if (x0 === x1 && y0 === y1) continue;
      const other = open.get([x1, y1, x0, y0].join());
      if (other === undefined) open.set([x0, y0, x1, y1].join(), edge);
      else this.join(edge, other);
    }
  }
}

/**
 * The mesh of some right- or left-handed blocks. Rim edges that coincide, within a block or between two, are joined
 * into interior faces. The rest form patches, by default named after their sides.
 */
export function structuredMesh(blocks: readonly Grid[], patchOf: PatchOf = ({ side }) => side): Mesh {
  const all = new Cells(blocks);
  const { count: cells, twin, volume, centre, nodes, cellNodes } = all;

  // Each face is made from the edge of its left cell.
  const edges: number[] = [];
  for (let edge = 0; edge < twin.length; edge++) if (twin[edge] > edge) edges.push(edge);
  const interiorFaces = edges.length;
  const open = all.rim.filter(({ edge }) => twin[edge] < 0).map((rim) => ({ edge: rim.edge, name: patchOf(rim) }));
  const patches = [...new Set(open.map(({ name }) => name))].map((name): Patch => {
    const start = edges.length;
    for (const rim of open) if (rim.name === name) edges.push(rim.edge);
    return { name, start, end: edges.length };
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
    sweeps: [all.sweep, allocateIndices(cells).map((_, k) => cells - 1 - k)],
  };
  // The shift turns a missing edge, −1, into a missing cell, −1. Edge e ^ 2 lies opposite edge e.
  for (let face = 0; face < faces; face++) {
    const edge = edges[face];
    const other = twin[edge];
    const x0 = nodes[all.node(edge, 0)];
    const y0 = nodes[all.node(edge, 0) + 1];
    const x1 = nodes[all.node(edge, 1)];
    const y1 = nodes[all.node(edge, 1) + 1];
    const area = Math.sqrt((x1 - x0) ** 2 + (y1 - y0) ** 2);
    mesh.left[face] = edge >> 2;
    mesh.right[face] = other >> 2;
    mesh.beyondLeft[face] = twin[edge ^ 2] >> 2;
    mesh.beyondRight[face] = other < 0 ? -1 : twin[other ^ 2] >> 2;
    mesh.area[face] = area;
    mesh.normal[2 * face] = area > 0 ? (y1 - y0) / area : 1;
    mesh.normal[2 * face + 1] = area > 0 ? (x0 - x1) / area : 0;
    mesh.midpoint[2 * face] = 0.5 * (x0 + x1);
    mesh.midpoint[2 * face + 1] = 0.5 * (y0 + y1);
    mesh.cellFaces[edge] = face;
    if (other >= 0) mesh.cellFaces[other] = face;
  }
  return mesh;
}
