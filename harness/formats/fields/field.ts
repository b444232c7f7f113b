/** What every reader of flow fields gives: the file's own arrays, under the file's own names. */

import type { CellMesh } from '../../model/mesh.js';
import type { Warn } from '../../support/text.js';

export interface FieldArray {
  readonly name: string;
  readonly at: 'cells' | 'nodes';
  readonly components: number;
  /** The components of each cell or node stand side by side. A `Float32Array` says that the file has single precision. */
  readonly values: Float32Array | Float64Array;
  /** The significant digits that were printed, if the file is text. */
  readonly digits?: number;
}

export interface FieldFile {
  /** Its cells are of the `CELL_TYPES`, and of either handedness. Ghost cells are left out, with their values. */
  readonly mesh: CellMesh;
  readonly arrays: readonly FieldArray[];
  /** The significant digits of the coordinates, if they are fewer than those of a double: 7 for single precision. */
  readonly pointDigits?: number;
  /** The ratio of specific heats and the gas constant, where the file states them. */
  readonly gamma?: number;
  readonly gasConstant?: number;
}

export interface FieldContext {
  /** The mesh that the user names or the case gives, for a file that has none. It throws a clear error if there is none. */
  grid(): CellMesh;
  /** Hears, as notes, what was chosen or passed over, and as warnings what is doubtful. */
  readonly warn: Warn;
}

export interface FieldReader {
  /** It reads every file whose name ends so, whichever other reader would recognise that. */
  readonly extension?: string;
  /** `head` is the start of the file, and empty for a folder. */
  recognises(path: string, head: Buffer): boolean;
  /** Throws an `InputError` that names the file, the place and the cause. */
  read(path: string, context: FieldContext): FieldFile | Promise<FieldFile>;
}
