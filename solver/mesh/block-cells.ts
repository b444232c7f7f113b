/** The cells of some structured blocks, in 2D or 3D, joined to one another across cuts and from block to block. */

import { allocateIndices, meshAllocators } from '../core/fields.js';
import { type JoinedCells, measureCells } from './assemble.js';
import type { Grid } from './grid.js';
import { AXIS, MeshError } from './mesh.js';
import { CORNERS, directionOf, opposite, type PatchOf, type RimEdge, SIDES } from './sides.js';
import { measureHexahedra } from './trilinear.js';
import { vectorAt } from './vector.js';
import { nodeWelder } from './weld.js';

/** A 3D sweep takes this many cells along i through all j and k, so that threads with ranges of k can follow one another. */
const TILE = 8;

/** An outer side of a cell. A large grid has many, so their corners are made only where they are asked for. */
interface RimSlot extends Required<Omit<RimEdge, 'corners'>> {
  readonly slot: number;
  /** A number for each corner, which all corners that coincide share. */
  readonly places: readonly number[];
}

/** Cell (i, j, k) is number (k nj + j) ni + i after those of the blocks before. Its slots are in the order of `SIDES`. */
export class BlockCells implements JoinedCells {
  readonly dimension: 2 | 3;
  readonly nodes: Float64Array;
  readonly cellStart: Int32Array;
  readonly cellNodes: Int32Array;
  readonly volume: Float64Array;
  readonly centre: Float64Array;
  readonly handedness: Int32Array;
  readonly twin: Int32Array;
  readonly sweeps: readonly [Int32Array, Int32Array];
  private readonly rim: RimSlot[] = [];

  constructor(blocks: readonly Grid[], keepsApart?: PatchOf['keepsApart']) {
    const dimension = blocks[0].nk ? 3 : 2;
    const [doubles, indices] = meshAllocators(dimension);
    const count = blocks.reduce((sum, { ni, nj, nk = 1 }) => sum + ni * nj * nk, 0);
    this.dimension = dimension;
    this.nodes = doubles(blocks.reduce((sum, { nodes }) => sum + nodes.length, 0));
    this.cellStart = indices(count + 1);
    for (let cell = 0; cell <= count; cell++) this.cellStart[cell] = 2 * dimension * cell;
    this.cellNodes = indices(count << dimension);
    this.handedness = allocateIndices(count);
    this.twin = allocateIndices(2 * dimension * count);
    this.sweeps = [indices(count), indices(count)];
    const { numberOf } = nodeWelder(this);
    const firsts = [0];
    let firstNode = 0;
    for (const [block, grid] of blocks.entries()) {
      this.nodes.set(grid.nodes, dimension * firstNode);
      firsts.push(this.addCells(grid, firsts[block], firstNode));
      this.addRim(grid, block, firsts[block], numberOf);
      firstNode += grid.nodes.length / dimension;
    }
    // A 3D patch has its faces in the order of their cells.
    if (dimension === 3) this.rim.sort((a, b) => a.slot - b.slot);
    ({ volume: this.volume, centre: this.centre } = (dimension === 3 ? measureHexahedra : measureCells)(this));
    for (const [k, grid] of blocks.entries())
      this.orient(grid, firsts[k], firsts[k + 1], blocks.length > 1 ? `block ${k + 1}` : 'the grid');
    this.joinRim(keepsApart);
  }

  /** The slots that are joined to no other, by patch. By default the patches are named after their sides. */
  boundary(patchOf: PatchOf = ({ side }) => side): Map<string, number[]> {
    const patches = new Map<string, number[]>();
    for (const rim of this.rim.filter(({ slot }) => this.twin[slot] < 0)) {
      const isAxis = this.dimension === 3 && this.isCollapsed(rim);
      const name = isAxis ? AXIS : patchOf(this.edgeOf(rim, this.dimension === 3 && this.isLeftHanded(rim)));
      if (!patches.get(name)?.push(rim.slot)) patches.set(name, [rim.slot]);
    }
    return patches;
  }

  /** Gives each cell its nodes, its places in the sweeps and a twin on every side. Returns the next block's first cell. */
  private addCells({ ni, nj, nk = 1 }: Grid, first: number, firstNode: number): number {
    const { dimension, cellNodes, twin, sweeps } = this;
    const [row, plane, sides] = [ni + 1, (ni + 1) * (nj + 1), 2 * dimension];
    const offsets = Int32Array.of(0, 1, row + 1, row, plane, plane + 1, plane + row + 1, plane + row);
    const steps = Int32Array.of(-ni, 1, ni, -1, -ni * nj, ni * nj).map((step, side) => sides * step + opposite(side));
    // In 2D a block is one tile, and the second sweep takes the blocks in reverse.
    const [widest, second] = dimension === 3 ? [TILE, first] : [ni, sweeps[1].length - first - ni * nj];
    const addLine = (j: number, k: number): void => {
      for (let i = 0, cell = first + (k * nj + j) * ni; i < ni; i++, cell++) {
        for (let corner = 0; corner < 1 << dimension; corner++)
          cellNodes[(cell << dimension) + corner] = firstNode + k * plane + j * row + i + offsets[corner];
        for (let side = 0; side < sides; side++) twin[sides * cell + side] = sides * cell + steps[side];
        const tile = i - (i % widest);
        const width = Math.min(widest, ni - tile);
        const inTile = (k * nj + nj - 1 - j) * width;
        sweeps[0][first + tile * nj * nk + inTile + i - tile] = cell;
        sweeps[1][second + (ni - tile - width) * nj * nk + inTile + tile + width - 1 - i] = cell;
      }
    };
    for (let k = 0; k < nk; k++) for (let j = 0; j < nj; j++) addLine(j, k);
    return first + ni * nj * nk;
  }

  /** Lists a block's outer slots, side by side, and takes their twins away. */
  private addRim({ ni, nj, nk = 1 }: Grid, block: number, first: number, placeOf: (node: number) => number): void {
    const { dimension, cellNodes } = this;
    const counts = [ni, nj, nk];
    const strides = [1, ni, ni * nj];
    for (const [number, side] of SIDES.slice(0, 2 * dimension).entries()) {
      const across = [1, 0, 2][directionOf(number)];
      const [along, up] = [0, 1, 2].filter((axis) => axis !== across);
      const [count, layers] = [counts[along], counts[up]];
      const start = first + (['east', 'north', 'front'].includes(side) ? (counts[across] - 1) * strides[across] : 0);
      const corners = this.cornersOfSide(number);
      for (let layer = 0; layer < layers; layer++) {
        for (let index = 0; index < count; index++) {
          const cell = start + index * strides[along] + layer * strides[up];
          const slot = 2 * dimension * cell + number;
          const places = corners.map((corner) => placeOf(cellNodes[(cell << dimension) + corner]));
          this.twin[slot] = -1;
          this.rim.push({ block, side, index, count, layer, layers, slot, places });
        }
      }
    }
  }

  private cornerOf(cell: number, corner: number): number[] {
    const { nodes, cellNodes, dimension } = this;
    return vectorAt(nodes, cellNodes[(cell << dimension) + corner], dimension).slice(0, dimension);
  }

  private cornersOfSide(side: number): number[] {
    return CORNERS[side].slice(0, 2 * this.dimension - 2);
  }

  private edgeOf({ block, side, index, count, layer, layers, slot }: RimSlot, isReversed = false): RimEdge {
    const sides = 2 * this.dimension;
    const corners = this.cornersOfSide(slot % sides).map((corner) => this.cornerOf(Math.floor(slot / sides), corner));
    if (isReversed) corners.reverse();
    return this.dimension === 3
      ? { block, side, index, count, layer, layers, corners }
      : { block, side, index, count, corners };
  }

  /** The corners of a left-handed cell's side run the other way round than a right-handed one's. */
  private isLeftHanded({ slot }: RimSlot): boolean {
    return this.handedness[Math.floor(slot / (2 * this.dimension))] < 0;
  }

  /** Whether a side has shrunk to a point or, in 3D, to a line. */
  private isCollapsed({ places }: RimSlot): boolean {
    return new Set(places).size < this.dimension;
  }

  /** Gives a block the handedness of most of its cells, and refuses the others. */
  private orient({ ni, nj }: Grid, first: number, end: number, name: string): void {
    const { volume, dimension } = this;
    let majority = 0;
    for (let cell = first; cell < end; cell++) majority += volume[cell] < 0 ? -1 : 1;
    this.handedness.fill(majority < 0 ? -1 : 1, first, end);
    for (let cell = first; cell < end; cell++) {
      volume[cell] *= this.handedness[cell];
      if (volume[cell] > 0 && volume[cell] < Infinity && (dimension === 3 || !this.isCrossed(cell))) continue;
      const own = cell - first;
      const indices = [own % ni, Math.floor(own / ni) % nj, Math.floor(own / (ni * nj))].slice(0, dimension);
      const which = indices.map((index, axis) => `${'ijk'[axis]} = ${index + 1}`).join(', ');
      const place = this.cornerOf(cell, 0).map((value) => value.toPrecision(6));
      const size = dimension === 3 ? 'volume' : 'area';
      throw new MeshError(
        `the cell ${which} (from 1) of ${name}, at (${place.join(', ')}), is folded or has no ${size}`,
      );
    }
  }

  /** A quadrilateral may have one reflex corner. With two, its edges cross. */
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

  /** Makes twins of the outer sides that coincide exactly. In 2D they must also run in opposite directions. */
  private joinRim(keepsApart: PatchOf['keepsApart']): void {
    const { twin, dimension } = this;
    const open = new Map<string, RimSlot>();
    for (const rim of this.rim.filter((each) => !this.isCollapsed(each))) {
      const outwards = this.isLeftHanded(rim) ? rim.places.toReversed() : rim.places;
      const key = (dimension === 3 ? outwards.toSorted((a, b) => a - b) : outwards).join();
      const other = open.get(dimension === 3 ? key : outwards.toReversed().join());
      if (other === undefined) open.set(key, rim);
      else if (!keepsApart?.(this.edgeOf(rim), this.edgeOf(other))) {
        twin[rim.slot] = other.slot;
        twin[other.slot] = rim.slot;
      }
    }
  }
}
