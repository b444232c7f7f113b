/** Coarser meshes from unions of cells (Désidéri and others 1994, section 2.2). */
import { allocate, allocateIndices } from '../core/fields.js';
import { fromFaces } from './dual.js';
import { DirectedEdges } from './edges.js';
import type { Mesh, MeshLevel, Patch } from './mesh.js';

/** Coarsening stops at this many cells. */
const FEWEST = 12;

/** `mesh` and its agglomerations, each with about a quarter of the cells, coarsest first. */
export function agglomeratedHierarchy(mesh: Mesh): MeshLevel[] {
  if (mesh.cells <= FEWEST) return [{ mesh }];
  const halfway = pairs(mesh);
  const between = unite(mesh, halfway);
  const further = pairs(between);
  const coarse = unite(between, further);
  if (coarse.cells > 0.6 * mesh.cells) return [{ mesh }];
  return [...agglomeratedHierarchy(coarse), { mesh, parent: halfway.map((cell) => further[cell]) }];
}

/** Front by front from the boundary, each cell joins the free neighbour with which it shares most. If none is free, it joins a pair. */
function pairs({ cells, faces, interiorFaces, left, right, area, cellStart, cellFaces }: Mesh): Int32Array {
  const parent = allocateIndices(cells).fill(-1);
  const front = Array.from(left.subarray(interiorFaces, faces));
  let count = 0;
  for (let next = 0; next < front.length; next++) {
    const cell = front[next];
    if (parent[cell] >= 0) continue;
    let mate = -1;
    let best = -Infinity;
    for (let slot = cellStart[cell]; slot < cellStart[cell + 1]; slot++) {
      const face = cellFaces[slot];
      const other = left[face] + right[face] - cell;
      if (other < 0) continue;
      const worth = parent[other] < 0 ? area[face] : -1 / (area[face] + 1e-100);
      if (worth > best * (best > 0 ? 1 + 1e-9 : 1 - 1e-9)) {
        mate = other;
        best = worth;
      }
    }
    parent[cell] = mate >= 0 && parent[mate] >= 0 ? parent[mate] : count++;
    if (mate < 0) continue;
    parent[mate] = parent[cell];
    for (let member = 0; member < 2; member++) {
      const own = member === 0 ? cell : mate;
      for (let slot = cellStart[own]; slot < cellStart[own + 1]; slot++) {
        const other = left[cellFaces[slot]] + right[cellFaces[slot]] - own;
        if (other >= 0 && parent[other] < 0) front.push(other);
      }
    }
  }
  return parent;
}

/** The cosine of the largest angle between two faces of the boundary that become one. */
const ALIGNED = 0.95;

/** The mesh whose cells are the unions that `parent` names. All the faces between two of them become one. */
function unite(fine: Mesh, parent: Int32Array): Mesh {
  const { volume, centre } = uniteCells(fine, parent);
  const united = new UnitedFaces(fine, parent);
  united.addInterior(volume.length);
  const interiorFaces = united.count;
  const patches = fine.patches.map((patch) => united.addPatch(patch));
  const { count, left, right, normal, midpoint } = united;
  return fromFaces({
    interiorFaces,
    patches,
    volume,
    centre,
    left: left.slice(0, count),
    right: right.slice(0, count),
    normal: normal.slice(0, 2 * count),
    midpoint: midpoint.slice(0, 2 * count),
  });
}

function uniteCells({ volume: sizes, centre: centres }: Mesh, parent: Int32Array): Pick<Mesh, 'volume' | 'centre'> {
  const cells = parent.reduce((most, cell) => Math.max(most, cell)) + 1;
  const volume = allocate(cells);
  const moment = allocate(2 * cells);
  parent.forEach((to, cell) => {
    volume[to] += sizes[cell];
    moment[2 * to] += sizes[cell] * centres[2 * cell];
    moment[2 * to + 1] += sizes[cell] * centres[2 * cell + 1];
  });
  return { volume, centre: moment.map((value, at) => value / volume[at >> 1]) };
}

/** The faces of the unions, as they are gathered. `normal` holds each one's normal times its area. */
class UnitedFaces {
  count = 0;
  readonly left: Int32Array;
  readonly right: Int32Array;
  readonly normal: Float64Array;
  readonly midpoint: Float64Array;
  /** The sum of the areas of the fine faces in each. */
  private readonly total: Float64Array;
  private readonly fine: Pick<Mesh, 'interiorFaces' | 'left' | 'right' | 'area' | 'normal' | 'midpoint'>;

  constructor(
    { faces, interiorFaces, left, right, area, normal, midpoint }: Mesh,
    private readonly parent: Int32Array,
  ) {
    this.fine = { interiorFaces, left, right, area, normal, midpoint };
    this.left = allocateIndices(faces);
    this.right = allocateIndices(faces).fill(-1);
    this.normal = allocate(2 * faces);
    this.midpoint = allocate(2 * faces);
    this.total = allocate(faces);
  }

  /** These come first. Each has the lower union on its left. */
  addInterior(cells: number): void {
    const { fine, parent } = this;
    const links = new DirectedEdges(cells, fine.interiorFaces);
    for (let face = 0; face < fine.interiorFaces; face++) {
      const from = parent[fine.left[face]];
      const low = Math.min(from, parent[fine.right[face]]);
      const high = Math.max(from, parent[fine.right[face]]);
      if (low === high) continue;
      let to = links.find(low, high);
      if (to < 0) {
        to = links.add(low, high);
        this.left[to] = low;
        this.right[to] = high;
        this.count++;
      }
      this.add(face, to, low === from ? 1 : -1);
    }
  }

  addPatch({ name, start, end }: Patch): Patch {
    const { fine, parent, left } = this;
    const { normal } = fine;
    const first = this.count;
    for (let face = start, lead = start; face < end; face++) {
      const cosine = normal[2 * face] * normal[2 * lead] + normal[2 * face + 1] * normal[2 * lead + 1];
      if (face === start || left[this.count - 1] !== parent[fine.left[face]] || cosine < ALIGNED) {
        lead = face;
        left[this.count++] = parent[fine.left[face]];
      }
      this.add(face, this.count - 1, 1);
    }
    return { name, start: first, end: this.count };
  }

  private add(face: number, to: number, sign: number): void {
    const { fine, normal, midpoint, total } = this;
    const area = fine.area[face];
    total[to] += area;
    const share = area / (total[to] || 1);
    for (let axis = 0; axis < 2; axis++) {
      normal[2 * to + axis] += sign * area * fine.normal[2 * face + axis];
      midpoint[2 * to + axis] += share * (fine.midpoint[2 * face + axis] - midpoint[2 * to + axis]);
    }
  }
}
