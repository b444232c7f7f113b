/** The SIMD kernels of the fast methods as their callers see them. `assembly/` documents each. */
import type { Heap, VectorKernels } from '../linear/heap.js';

type Indices = Int32Array;
type Doubles = Float64Array;
type Floats = Float32Array;
/** The rows, cells or faces that a call takes: from `first` up to, but without, `end`. */
export type Range = [first: number, end: number];
type FaceArguments = [faces: number, stencils: Indices, normals: Doubles, areas: Doubles, q: Doubles];
type CellArguments = [...Range, rows: Indices, perimeters: Doubles, q: Doubles, residual: Doubles];
type MatrixArguments = [lower: Indices, upper: Indices, columns: Indices, blocks: Floats];

/** A run of pairs of faces, the cells to add to, and the faces' tables. */
type PairArguments = [...Range, ...Range, stencils: Indices, shapes: Doubles];
/** `inverseDistances` is 0 if the flow is inviscid. */
export type Diffusion = [
  inverseDistances: Doubles | 0,
  laminar: Doubles | 0,
  eddy: Doubles | 0,
  conductivity: number,
  eddyConductivity: number,
];
export type Damping = [gamma: number, switches: Doubles, k2: number, k4: number, acoustic: number, linear: number];

export interface FastKernels extends VectorKernels {
  clear(...all: [...Range, vector: Floats]): void;
  loadFlow(...all: [...Range, q: Doubles, flow: Doubles, gamma: number]): void;
  findSwitches(...all: [...Range, stencils: Indices, flow: Doubles, switches: Doubles]): void;
  addCentralFluxes(...all: [...PairArguments, flow: Doubles, out: Doubles, ...Damping]): void;
  loadFields(...all: [...Range, flow: Doubles, fields: Doubles, laminar: Doubles, ...law: number[]]): void;
  findGradients(...all: [...Range, ends: Indices, weights: Doubles, fields: Doubles, out: Doubles]): void;
  addViscousFluxes(
    ...all: [...PairArguments, ...Diffusion, centres: Doubles, fields: Doubles, gradients: Doubles, out: Doubles]
  ): void;
  addCentralJacobians(
    ...all: [...PairArguments, ...Diffusion, flow: Doubles, q: Doubles, slots: Indices, blocks: Floats, ...Damping]
  ): void;
  addFluxes(
    ...all: [...FaceArguments, out: Doubles, rest: Indices, gamma: number, kappa: number, epsilon2: number]
  ): number;
  extendStates(faces: number, stencils: Indices, weights: Doubles, centres: Doubles, slopes: Doubles, q: Doubles): void;
  addJacobians(...all: [...FaceArguments, slots: Indices, blocks: Floats, rest: Indices, gamma: number]): number;
  addTimeTerms(...all: [...CellArguments, blocks: Floats, gamma: number, inverseCfl: number, caution: number]): number;
  factor(...all: [...Range, lower: Indices, columns: Indices, mirrors: Indices, blocks: Floats, pivots: Floats]): void;
  forwardFromZero(
    ...all: [...Range, starts: Indices, columns: Indices, blocks: Floats, pivots: Floats, b: Floats, x: Floats]
  ): void;
  forward(...all: [...Range, ...MatrixArguments, pivots: Floats, b: Floats, x: Floats]): void;
  backward: FastKernels['forwardFromZero'];
  restrictDefect(
    ...all: [...Range, rows: number, ...MatrixArguments, b: Floats, x: Floats, parents: Indices, coarse: Floats]
  ): void;
  addCorrection(...all: [...Range, parents: Indices, coarse: Floats, x: Floats]): void;
  sumBlocks(
    ...all: [...Range, rows: number, lower: Indices, upper: Indices, blocks: Floats, targets: Indices, coarse: Floats]
  ): void;
  addBlockProducts(rows: number, blocks: Floats, x: Floats, out: Floats): void;
}

export type FastHeap = Heap<FastKernels>;
