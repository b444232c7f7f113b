/** Unknowns per cell. A field stores a cell's variables side by side. */
export const VARIABLES = 4;

/** Every field comes from here, so that one change can move them all to shared memory. */
export function allocate(length: number): Float64Array {
  return new Float64Array(length);
}

export function allocateIndices(length: number): Int32Array {
  return new Int32Array(length);
}
