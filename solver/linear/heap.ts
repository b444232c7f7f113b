import { Team } from '../core/team.js';
import { plane, wide } from './binary.js';

/**
 * The kernels of `assembly/vector.ts`, which documents them. Each array must come from the same `Heap`. Only the leader of
 * a team calls them, and all members take a part.
 */
export interface VectorKernels {
  dot(quads: number, a: Float32Array, b: Float32Array): number;
  combine(quads: number, alpha: number, a: Float32Array, beta: number, b: Float32Array, out: Float32Array): void;
  narrow(cells: number, rows: Int32Array, residual: Float64Array, factor: number, out: Float32Array): void;
  advance(cells: number, rows: Int32Array, change: Float32Array, limit: number, q: Float64Array): number;
}

type Kernel = (...values: number[]) => number;

const sum = (a: number, b: number): number => a + b;
/** How the results of the parts of each vector kernel make its own. */
const JOINS: Partial<Record<string, typeof sum>> = { dot: sum, combine: sum, narrow: sum, advance: Math.max };
/** A 3D vector is cut into this many parts however large the team, so that its sums do not depend on that. */
const PARTS = 120;

const PAGE = 65_536;
const CACHE_LINE = 64;
/** The first page holds the kernels' constants. A few more take the padding between arrays. */
const SPARE_PAGES = 4;
/** All that 32-bit addresses reach. */
export const MOST_BYTES = PAGE * (65_536 - SPARE_PAGES);

const compiled: Record<string, WebAssembly.Module> = {};

/**
 * The kernels, and the memory that they work in. It cannot grow, as that would void its arrays, but the part that is
 * never written takes no real memory. It is freed when the last of its arrays is. A family declares its own `Kernels`.
 */
export class Heap<Kernels extends VectorKernels = VectorKernels> {
  readonly kernels: Kernels;
  private readonly buffer: ArrayBufferLike;
  private used = PAGE;

  /** A row has four `unknowns`, or five in 3D. Only a heap for five can have a team of several threads. */
  constructor(
    bytes: number,
    readonly unknowns = 4,
    readonly team = new Team(),
  ) {
    const isWide = unknowns > 4;
    compiled[unknowns] ??= new WebAssembly.Module(decode(isWide ? wide : plane));
    const memory = team.share(() => reserve(SPARE_PAGES + Math.ceil(Math.min(bytes, MOST_BYTES) / PAGE), isWide));
    this.buffer = memory.buffer;
    team.settleIn(this);
    const { exports } = new WebAssembly.Instance(compiled[unknowns], { env: { memory } });
    const address = (value: number | ArrayBufferView): number => (typeof value === 'number' ? value : value.byteOffset);
    const bound = Object.entries(exports as Record<string, Kernel>).map(([name, own]) => {
      const join = JOINS[name];
      const kernel = join ? this.spread(own, join, isWide ? PARTS : 1) : own;
      return [name, (...values: (number | ArrayBufferView)[]) => kernel(...values.map(address))];
    });
    this.kernels = Object.fromEntries(bound);
  }

  doubles(length: number): Float64Array {
    return new Float64Array(this.buffer, this.take(8 * length), length);
  }

  floats(length: number): Float32Array {
    return new Float32Array(this.buffer, this.take(4 * length), length);
  }

  indices(length: number): Int32Array {
    return new Int32Array(this.buffer, this.take(4 * length), length);
  }

  /** Turns a kernel whose first arguments are a range into one that takes a count, and runs on the whole team. */
  private spread(kernel: Kernel, join: typeof sum, parts: number): Kernel {
    const results = this.doubles(parts);
    const runAll = this.team.task((count, ...values) => {
      for (let [part, end] = this.team.range(parts); part < end; part++)
        results[part] =
          kernel(Math.floor((count * part) / parts), Math.floor((count * (part + 1)) / parts), ...values) ?? 0;
    });
    return (...values) => {
      runAll(...values);
      return results.reduce((a, b) => join(a, b));
    };
  }

  private take(bytes: number): number {
    const start = this.used;
    this.used += CACHE_LINE * Math.ceil(bytes / CACHE_LINE);
    return start;
  }
}

function decode(base64: string): Uint8Array<ArrayBuffer> {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let k = 0; k < bytes.length; k++) bytes[k] = text.charCodeAt(k);
  return bytes;
}

function reserve(pages: number, shared: boolean): WebAssembly.Memory {
  try {
    return new WebAssembly.Memory({ initial: pages, maximum: pages, shared });
  } catch {
    throw new Error(
      'WebAssembly could not reserve its memory. Under a limit on virtual memory (ulimit -v), set NODE_OPTIONS=--disable-wasm-trap-handler',
    );
  }
}
