import { allocate, allocateIndices } from '../core/fields.js';
import { Pipeline } from '../iteration/pipeline.js';
import type { Heap } from '../linear/heap.js';
import { orderForFactors } from '../mesh/along.js';
import type { Point } from '../mesh/grid.js';
import { type Mesh, MeshError } from '../mesh/mesh.js';

/**
 * A system of 4×4 blocks, or 5×5 in 3D, with a row for each cell and two more blocks for each interior face, in the layout of
 * `assembly/matrix.ts`. Rows mostly run downstream, so that the incomplete factors nearly solve convection.
 * The unknowns are those of `advance`. Only a team's leader lays the matrix out.
 */
export class BlockMatrix {
  readonly size: number;
  readonly unknowns: number;
  /** The cell of each row, and the row of each cell. */
  readonly order: Int32Array;
  readonly rows: Int32Array;
  readonly lower: Int32Array;
  readonly upper: Int32Array;
  /** The column of each block. */
  readonly columns: Int32Array;
  readonly mirrors: Int32Array;
  /** Each interior face's blocks, by row and column: left-left, right-left, left-right, right-right. */
  readonly slots: Int32Array;
  readonly blocks: Float32Array;
  readonly pivots: Float32Array;
  /** The right side and the solution, by rows. */
  readonly b: Float32Array;
  readonly x: Float32Array;
  private readonly pipeline?: Pipeline;

  constructor(
    heap: Heap,
    readonly mesh: Mesh,
    stream: Point,
  ) {
    const { cells, interiorFaces } = mesh;
    const { unknowns } = heap;
    this.size = cells;
    this.unknowns = unknowns;
    this.order = allocateIndices(cells);
    this.rows = heap.indices(cells);
    this.lower = heap.indices(cells + 1);
    this.upper = heap.indices(cells + 1);
    this.columns = heap.indices(cells + 2 * interiorFaces);
    this.mirrors = heap.indices(interiorFaces);
    this.slots = heap.indices(4 * interiorFaces);
    this.blocks = heap.floats(unknowns ** 2 * this.columns.length);
    this.pivots = heap.floats(unknowns ** 2 * cells);
    this.b = heap.floats(unknowns * cells);
    this.x = heap.floats(unknowns * cells);
    orderForFactors(mesh, stream, this.order);
    const { team } = heap;
    if (team.size > 1)
      this.pipeline = new Pipeline(
        mesh,
        this.order.map((_, cell) => cell),
        this.order,
        team,
      );
    if (team.rank > 0) return;
    for (let row = 0; row < cells; row++) this.rows[this.order[row]] = row;
    this.placeBlocks(mesh);
  }

  /** Runs a kernel over all rows, forwards or backwards. In a team each row sees just what it would on one thread. */
  sweep(step: 1 | -1, kernel: (first: number, end: number) => void): void {
    if (this.pipeline) this.pipeline.sweep(step, step > 0 ? kernel : (last, before) => kernel(before + 1, last + 1));
    else kernel(0, this.size);
  }

  /** The block in a row and a column, which must have one. */
  slot(row: number, column: number): number {
    if (row === column) return row;
    const starts = column < row ? this.lower : this.upper;
    for (let slot = starts[row]; slot < starts[row + 1]; slot++) if (this.columns[slot] === column) return slot;
    throw new MeshError('two neighbouring cells have parents that are not neighbours');
  }

  /** Where in `blocks` the derivative of an equation by an unknown stands. */
  entry(slot: number, equation: number, unknown: number): number {
    const { unknowns } = this;
    return unknowns * unknowns * slot + (equation < 4 ? 4 * unknown + equation : 4 * unknowns + unknown);
  }

  /** The matrix times a field, both by cells. It is plain code, and too slow for a solver. */
  times(field: Float64Array): Float64Array {
    const { order, lower, upper, columns, blocks, unknowns } = this;
    const product = allocate(field.length);
    const add = (cell: number, slot: number): void => {
      const from = unknowns * order[columns[slot]];
      for (let j = 0; j < unknowns; j++)
        for (let i = 0; i < unknowns; i++)
          product[unknowns * cell + i] += blocks[this.entry(slot, i, j)] * field[from + j];
    };
    for (let row = 0; row < this.size; row++) {
      add(order[row], row);
      for (let slot = lower[row]; slot < lower[row + 1]; slot++) add(order[row], slot);
      for (let slot = upper[row]; slot < upper[row + 1]; slot++) add(order[row], slot);
    }
    return product;
  }

  /** `rhs` less the matrix times `field`, all by cells. */
  defect(field: Float64Array, rhs: Float64Array): Float64Array {
    const defect = this.times(field);
    for (let k = 0; k < defect.length; k++) defect[k] = rhs[k] - defect[k];
    return defect;
  }

  /** A copy of `b` or `x`, by cells. */
  read(vector: Float32Array): Float64Array {
    const field = allocate(vector.length);
    for (let k = 0; k < field.length; k++) field[k] = vector[this.placeOf(k)];
    return field;
  }

  /** Sets `b` or `x` from a field by cells. */
  write(vector: Float32Array, field: Float64Array): void {
    for (let k = 0; k < field.length; k++) vector[this.placeOf(k)] = field[k];
  }

  private placeOf(entry: number): number {
    const { unknowns, rows } = this;
    return unknowns * rows[Math.floor(entry / unknowns)] + (entry % unknowns);
  }

  private placeBlocks({ cells, interiorFaces, left, right, cellStart, cellFaces }: Mesh): void {
    const { order, rows, lower, upper, columns, mirrors, slots } = this;
    let nextLower = cells;
    let nextUpper = cells + interiorFaces;
    for (let row = 0; row < cells; row++) {
      const cell = order[row];
      columns[row] = row;
      lower[row] = nextLower;
      upper[row] = nextUpper;
      for (let k = cellStart[cell]; k < cellStart[cell + 1]; k++) {
        const face = cellFaces[k];
        // A face between a cell and itself carries nothing away. Its slots all stay 0, and cancel there.
        if (face >= interiorFaces || left[face] === right[face]) continue;
        const isLeft = left[face] === cell;
        const column = rows[isLeft ? right[face] : left[face]];
        const slot = column < row ? nextLower++ : nextUpper++;
        columns[slot] = column;
        slots[4 * face + (isLeft ? 0 : 3)] = row;
        slots[4 * face + (isLeft ? 2 : 1)] = slot;
        if (column < row) mirrors[slot - cells] = slots[4 * face + (isLeft ? 1 : 2)];
      }
    }
    lower[cells] = nextLower;
    upper[cells] = nextUpper;
  }
}
