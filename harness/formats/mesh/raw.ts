/** What the readers of unstructured meshes share. */

import type { EdgeCurve } from '../../../solver/index.js';
import { InputError } from '../../support/errors.js';
import { LIMITS } from '../../support/limits.js';
import type { Warn } from '../../support/text.js';
import { decode, splitLines } from '../../support/text.js';
import { readNumber, splitBlanks } from '../number.js';

/** An element, whose corners are indices into the mesh's nodes. `id` is the file's own number for it. */
export interface RawElement {
  readonly corners: number[];
  readonly id: number;
  /** The line of the file, or the byte offset if it is binary. */
  readonly line: number;
}

/** A mesh as its file has it. */
export interface RawMesh {
  /** x, y pairs, and the file's number for each. */
  readonly nodes: number[];
  readonly ids: number[];
  readonly cells: RawElement[];
  /** The edges that carry each name or number. */
  readonly tags: Map<string, RawElement[]>;
  readonly curves: Map<number, EdgeCurve>;
  /** Degrees that the file adds to the angle of attack. */
  alphaOffset?: number;
  isBinary?: boolean;
  /** A mesh that carries a field may have a z for each node, and cells of other than two dimensions. Its tags then have their faces. */
  z?: number[];
  cellDimension?: number;
}

/** A mesh to `solve` on must be plane. One to `measure` a field on may be any. */
export type MeshUse = 'solve' | 'measure';

/** The start of a message about a line of a text, or a byte of a binary file. */
export function placeIn(file: string, line: number, isBinary = false): string {
  return isBinary ? `${file}: byte ${line}` : `${file}:${line}`;
}

export function emptyMesh(): RawMesh {
  return { nodes: [], ids: [], cells: [], tags: new Map(), curves: new Map() };
}

export function addTagged({ tags }: RawMesh, tag: string, edge: RawElement): void {
  if (!tags.get(tag)?.push(edge)) tags.set(tag, [edge]);
}

/** The nodes that are a corner of some cell, in order. */
export function cornerNodes({ ids, cells }: RawMesh): Int32Array {
  const isCorner = new Uint8Array(ids.length);
  cells.forEach(({ corners }) => {
    for (let k = 0; k < corners.length; k++) isCorner[corners[k]] = 1;
  });
  return new Int32Array(ids.length).map((_, node) => node).filter((node) => isCorner[node]);
}

/** Walks the lines of a file, past blank ones and those that start with %. */
export class MeshLines {
  /** The number of the line that was last read. */
  line = 0;

  readonly isBinary: boolean = false;

  private all?: readonly string[];

  constructor(
    readonly file: string,
    protected readonly bytes: Buffer,
    readonly warn: Warn,
  ) {}

  fail(cause: string, line = this.line): never {
    throw new InputError(`${placeIn(this.file, line, this.isBinary)}: ${cause}`);
  }

  /** Warns of the line that was last read. */
  remark(message: string, level?: 'note'): void {
    this.warn(`${placeIn(this.file, this.line, this.isBinary)}: ${message}`, level);
  }

  next(): string | undefined {
    this.all ??= splitLines(this.file, decode(this.file, this.bytes, this.warn));
    while (this.line < this.all.length) {
      const text = this.all[this.line++].trim();
      if (text !== '' && text[0] !== '%') return text;
    }
    return undefined;
  }

  /** A line of at least `least` numbers, of which the first `whole` are whole. `what` names it in errors. */
  numbers(what: string, least: number, whole = Infinity): number[] {
    const text = this.next() ?? this.fail(`the file ends where ${what} should stand`);
    const plain = text.split(/\s+/).map(Number);
    const values = plain.every(Number.isFinite)
      ? plain
      : splitBlanks(text.replace(/%.*/, '')).map((word) => readNumber(word) ?? Number.NaN);
    const fits =
      values.length >= least &&
      values.every((value, k) => (k < whole ? Number.isInteger(value) : Number.isFinite(value)));
    return fits ? values : this.fail(`${what} should stand here, not "${text.slice(0, 60)}"`);
  }

  /** One number for each letter of `layout`: i for an integer, s for a size, and then d for a double. A text may add more. */
  record(what: string, layout: string): number[] {
    return this.numbers(what, layout.length, layout.includes('d') ? layout.indexOf('d') : Infinity);
  }

  /** Refuses a count that no mesh within the limits has, or that the file cannot hold. */
  count(value: number, what: string): number {
    if (!Number.isInteger(value) || value < 0) this.fail(`the number of ${what} should stand here`);
    if (value > LIMITS.gridCells) this.fail(`${value} ${what} are more than the limit of ${LIMITS.gridCells}`);
    if (value > this.bytes.length)
      this.fail(`${value} ${what} are more than the file's ${this.bytes.length} bytes can hold`);
    return value;
  }
}
