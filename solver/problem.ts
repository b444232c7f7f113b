import type { Point } from './mesh/grid.js';
import type { MeshLevel } from './mesh/mesh.js';
import type { Boundary } from './physics/boundaries.js';
import type { Gas, Primitive } from './physics/gas.js';

/** The wall on which forces are taken. The reference chord is 1. */
export interface Body {
  readonly patch: string;
  /** The centre of moments, and the place of the far-field vortex. */
  readonly centre: Point;
  /** Whether `far-field` boundaries see the vortex of the body's lift in place of their own state. */
  readonly vortex?: boolean;
}

/** The steady Euler equations, div F = source, with their boundary conditions. */
export interface Equations {
  readonly gas: Gas;
  /** By patch name. */
  readonly boundaries: Readonly<Partial<Record<string, Boundary>>>;
  /** The uniform flow that iteration starts from, and the reference state of coefficients. */
  readonly freeStream: Primitive;
  /** Mass, momentum and energy added per unit volume. */
  readonly source?: (x: number, y: number) => readonly number[];
  readonly body?: Body;
}

export interface Problem extends Equations {
  /** Coarsest first. The last is the mesh to solve on. */
  readonly levels: readonly MeshLevel[];
}
