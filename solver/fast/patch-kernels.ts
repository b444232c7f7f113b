/** The SIMD kernels of Newton steps on patches, as their callers see them. `assembly/patch-*.ts` document each. */
import type { Heap } from '../linear/heap.js';
import type { FastKernels } from './kernels.js';

type Indices = Int32Array;
type Doubles = Float64Array;
type Floats = Float32Array;
type Faces = [faces: number, stencils: Indices, normals: Doubles, areas: Doubles, q: Doubles];
type Limiting = [gamma: number, kappa: number, epsilon2: number];
type Cells = [size: number, cells: Indices];
type Neighbours = [cellStart: Indices, neighbours: Indices];
type Jacobian = [cellStart: Indices, cellFaces: Indices, places: Indices, rows: Indices, blocks: Floats];
type Factors = [lower: Indices, upper: Indices, columns: Indices, factors: Floats];
type Doubts = [doubts: Floats, nonlinearity: Floats, memory: number, weight: number, least: number];
type Shares = [least: number, halfway: number, limit: number];

interface PatchKernels extends FastKernels {
  differentiateFaces(...all: [...Faces, doubts: Floats, blocks: Floats, rest: Indices, ...Limiting]): number;
  addFaceProducts(faces: number, rows: Indices, blocks: Floats, x: Floats, out: Floats): void;
  factorPatch(
    ...all: [
      ...Cells,
      ...Jacobian,
      diagonal: Floats | 0,
      ...Factors,
      sizes: Floats,
      marks: Indices,
      drop: number,
      capacity: number,
    ]
  ): number;
  solvePatch(...all: [size: number, ...Factors, x: Floats]): void;
  weighChange(...all: [...Cells, rowOf: Indices, ...Neighbours, x: Floats, q: Doubles, ...Doubts]): void;
  advancePatch(...all: [...Cells, ...Neighbours, nonlinearity: Floats, x: Floats, q: Doubles, ...Shares]): void;
}

export type PatchHeap = Heap<PatchKernels>;
