/** Unknowns per cell of a plane flow. A field stores a cell's variables side by side; in 3D, those along z come last. */
export const VARIABLES = 4;

export function allocate(length: number): Float64Array {
  return new Float64Array(length);
}

export function allocateIndices(length: number): Int32Array {
  return new Int32Array(length);
}

/** A field in memory that other threads can be given. */
export function allocateShared(length: number): Float64Array {
  return new Float64Array(new SharedArrayBuffer(8 * length));
}

export function allocateSharedIndices(length: number): Int32Array {
  return new Int32Array(new SharedArrayBuffer(4 * length));
}

/** A 3D mesh lies in shared memory, so that threads need no copies. */
export function meshAllocators(dimension: number): [doubles: typeof allocate, indices: typeof allocateIndices] {
  return dimension === 3 ? [allocateShared, allocateSharedIndices] : [allocate, allocateIndices];
}

/** The sum of the L1 norms of a field's variables. */
export function norm(field: Float64Array | Float32Array): number {
  // Four sums, so that no addition waits for the one before. A short loop lets V8 optimise the whole function at once.
  const sums = new Float64Array(4);
  const whole = field.length & ~3;
  for (let at = whole; at < field.length; at++) sums[0] += Math.abs(field[at]);
  for (let at = 0; at < whole; at += PIECE) addSizes(field, at, Math.min(whole, at + PIECE), sums);
  return sums[0] + sums[1] + sums[2] + sums[3];
}

const PIECE = 1024;

function addSizes(field: Float64Array | Float32Array, start: number, end: number, sums: Float64Array): void {
  let a = sums[0];
  let b = sums[1];
  let c = sums[2];
  let d = sums[3];
  for (let at = start; at < end; at += 4) {
    a += Math.abs(field[at]);
    b += Math.abs(field[at + 1]);
    c += Math.abs(field[at + 2]);
    d += Math.abs(field[at + 3]);
  }
  sums[0] = a;
  sums[1] = b;
  sums[2] = c;
  sums[3] = d;
}
