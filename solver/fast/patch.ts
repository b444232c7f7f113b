import type { Heap } from '../linear/heap.js';
import { ranksAlong } from '../mesh/along.js';
import type { Point } from '../mesh/grid.js';
import type { Mesh } from '../mesh/mesh.js';

/** The most that a byte of `depths` holds. */
const DEEPEST = 255;

/** Some of a mesh's cells, as the rows of a linear system from upstream to downstream, with a list of their faces. */
export class Patch {
  size = 0;
  /** The cell of each row, and the row of each cell, which is −1 outside the patch. */
  readonly cells: Int32Array;
  readonly rowOf: Int32Array;
  faceCount = 0;
  /** The mesh's face at each place in the list, and the place of each face, which is −1 outside the patch. */
  readonly faces: Int32Array;
  readonly places: Int32Array;
  /** By place: the four cells of the stencil, their rows, the normal and the area. */
  readonly stencils: Int32Array;
  readonly rows: Int32Array;
  readonly normals: Float64Array;
  readonly areas: Float64Array;
  /** The mesh's own, and the cell across each of `cellFaces`. Across the boundary it is the cell itself. */
  readonly cellStart: Int32Array;
  readonly cellFaces: Int32Array;
  readonly neighbours: Int32Array;
  /** All cells from upstream to downstream, and the rank of each cell in that order. */
  readonly order: Int32Array;
  private readonly ranks: Int32Array;
  /** By rank: 1 for a seed, and one more for each face between a cell and the nearest seed. 0 between calls. */
  private readonly depths: Uint8Array;
  private readonly queue: Int32Array;

  /** `meshStencils` is read whenever the patch is laid out. */
  constructor(
    heap: Heap,
    private readonly mesh: Mesh,
    private readonly meshStencils: Int32Array,
    stream: Point,
  ) {
    const { cells, faces, left, right, cellStart, cellFaces } = mesh;
    this.cells = heap.indices(cells);
    this.rowOf = heap.indices(cells).fill(-1);
    this.faces = new Int32Array(faces);
    this.places = heap.indices(faces).fill(-1);
    this.stencils = heap.indices(4 * faces);
    this.rows = heap.indices(4 * faces);
    this.normals = heap.doubles(2 * faces);
    this.areas = heap.doubles(faces);
    this.cellStart = heap.indices(cells + 1);
    this.cellFaces = heap.indices(cellFaces.length);
    this.neighbours = heap.indices(cellFaces.length);
    this.cellStart.set(cellStart);
    this.cellFaces.set(cellFaces);
    for (let cell = 0; cell < cells; cell++) {
      for (let k = cellStart[cell]; k < cellStart[cell + 1]; k++) {
        const face = cellFaces[k];
        this.neighbours[k] = right[face] < 0 ? cell : left[face] + right[face] - cell;
      }
    }
    const along = ranksAlong(mesh.centre, stream);
    this.order = new Int32Array(cells).map((_, cell) => cell).sort((a, b) => along[a] - along[b] || a - b);
    this.ranks = new Int32Array(cells);
    for (let rank = 0; rank < cells; rank++) this.ranks[this.order[rank]] = rank;
    this.depths = new Uint8Array(cells);
    this.queue = new Int32Array(cells);
  }

  /** Becomes all the cells from a rank on. */
  cover(first: number): void {
    this.clear();
    this.cells.set(this.order.subarray(first));
    this.layOut(this.order.length - first);
  }

  /**
   * Becomes those of its cells whose value is above `threshold`, and all cells within `margin` faces of them. The margin
   * grows until there are `leastCells`.
   */
  gatherRound(values: Float32Array, threshold: number, margin: number, leastCells: number): void {
    const { cells, order, ranks, depths, queue, cellStart, neighbours } = this;
    let found = 0;
    for (let row = 0; row < this.size; row++) {
      if (!(values[cells[row]] > threshold)) continue;
      depths[ranks[cells[row]]] = 1;
      queue[found++] = cells[row];
    }
    let first = order.length;
    for (let next = 0; next < found; next++) {
      const cell = queue[next];
      const depth = depths[ranks[cell]];
      first = Math.min(first, ranks[cell]);
      if (depth > margin && (found >= leastCells || depth === DEEPEST)) continue;
      for (let k = cellStart[cell]; k < cellStart[cell + 1]; k++) {
        if (depths[ranks[neighbours[k]]]) continue;
        depths[ranks[neighbours[k]]] = depth + 1;
        queue[found++] = neighbours[k];
      }
    }
    this.clear();
    for (let rank = first, row = 0; row < found; rank++) {
      if (!depths[rank]) continue;
      depths[rank] = 0;
      cells[row++] = order[rank];
    }
    this.layOut(found);
  }

  private clear(): void {
    const { cells, rowOf, faces, places } = this;
    for (let row = 0; row < this.size; row++) rowOf[cells[row]] = -1;
    for (let place = 0; place < this.faceCount; place++) places[faces[place]] = -1;
  }

  private layOut(size: number): void {
    const { cells, rowOf, faces, places, stencils, rows, normals, areas, meshStencils } = this;
    const { cellStart, cellFaces, normal, area } = this.mesh;
    for (let row = 0; row < size; row++) rowOf[cells[row]] = row;
    let place = 0;
    for (let row = 0; row < size; row++) {
      for (let k = cellStart[cells[row]]; k < cellStart[cells[row] + 1]; k++) {
        const face = cellFaces[k];
        if (places[face] >= 0) continue;
        for (let side = 0; side < 4; side++) {
          const cell = meshStencils[4 * face + side];
          stencils[4 * place + side] = cell;
          rows[4 * place + side] = cell < 0 ? -1 : rowOf[cell];
        }
        normals[2 * place] = normal[2 * face];
        normals[2 * place + 1] = normal[2 * face + 1];
        areas[place] = area[face];
        faces[place] = face;
        places[face] = place++;
      }
    }
    this.size = size;
    this.faceCount = place;
  }
}
