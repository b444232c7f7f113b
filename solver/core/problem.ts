import type { Boundary } from '../boundaries/index.js';
import { agglomeratedHierarchy } from '../mesh/agglomerate.js';
import { medianDual } from '../mesh/dual.js';
import { type Elements, elementMesh } from '../mesh/elements.js';
import type { Grid, Point } from '../mesh/grid.js';
import type { MeshLevel } from '../mesh/mesh.js';
import type { PatchOf } from '../mesh/sides.js';
import { structuredHierarchy } from '../mesh/structured.js';
import type { FlowField, Gas, Primitive } from '../physics/gas.js';
import type { Team } from './team.js';

/** The wall on which forces are taken. */
export interface Body {
  readonly patch: string;
  /** The centre of moments, and the place of the far-field vortex. */
  readonly centre: Point;
  /** Whether `far-field` boundaries see the vortex of the body's lift in place of their own state. */
  readonly vortex?: boolean;
  /** The reference area and chord; 1 if left out. */
  readonly area?: number;
  readonly chord?: number;
  /** Whether lift is along z and the span along y. `centre` is then x and z. */
  readonly zUp?: boolean;
}

/** A straight line across which the pressure rises at constant entropy. */
export interface Disk {
  /** The flow crosses it from the left to the right of the way from `from` to `to`. */
  readonly from: Point;
  readonly to: Point;
  /** Downstream over upstream pressure. */
  readonly ratio: number;
}

/** What makes a flow viscous. The bulk viscosity is 0. */
export interface Viscous {
  /** The Reynolds number of the free stream, on a length of 1. */
  readonly reynolds: number;
  /** The free stream's temperature in kelvin, for Sutherland's law. Without it the viscosity is constant. */
  readonly temperature?: number;
  /** Whether the model of Baldwin and Lomax adds an eddy viscosity. */
  readonly turbulent?: boolean;
}

/** The steady Euler or Navier-Stokes equations, div F = source, with their boundary conditions. */
export interface Equations {
  readonly gas: Gas;
  /** By patch name. */
  readonly boundaries: Readonly<Partial<Record<string, Boundary>>>;
  /** The uniform flow that iteration starts from, and the reference state of coefficients. */
  readonly freeStream: Primitive;
  readonly viscous?: Viscous;
  /** Added per unit volume, in the order of the conserved variables. */
  readonly source?: (x: number, y: number, z?: number) => readonly number[];
  /** A force per unit volume, which also does work on the flow. */
  readonly force?: (x: number, y: number) => Point;
  readonly disk?: Disk;
  /** Whether y is the distance from an axis of symmetry. */
  readonly axisymmetric?: boolean;
  readonly body?: Body;
  /** The solution, if it is known. A method reads it only to start from, if it is told to. */
  readonly exact?: FlowField;
  /** The threads that are to share the work, if a method can use them. */
  readonly team?: Team;
}

/** The nested grids that a problem is posed on. */
export interface Gridded {
  /** The finest grid, which is made only where it is asked for, and the number of times that it can be halved. */
  readonly blocks: readonly Grid[];
  readonly depth: number;
  readonly patchOf?: PatchOf;
  /** An unstructured mesh, in place of blocks. The levels are then the volumes round its vertices, and their unions. */
  readonly elements?: Elements;
  /** Coarsest first. The last is the mesh to solve on. They are made when they are first read. */
  readonly levels: readonly MeshLevel[];
}

export interface Problem extends Equations, Gridded {}

function withLevels<P>(problem: P, make: () => MeshLevel[]): P & Pick<Gridded, 'levels'> {
  let levels: MeshLevel[] | undefined;
  return {
    ...problem,
    get levels(): MeshLevel[] {
      levels ??= make();
      return levels;
    },
  };
}

export function onGrids<P>(
  equations: P & { readonly patchOf?: PatchOf },
  blocks: readonly Grid[],
  depth: number,
): P & Gridded {
  return withLevels({ ...equations, blocks, depth }, () => structuredHierarchy(blocks, depth, equations.patchOf));
}

export function onElements<P>(equations: P, elements: Elements): P & Gridded {
  return withLevels({ ...equations, blocks: [], depth: 0, elements }, () =>
    agglomeratedHierarchy(medianDual(elementMesh(elements))),
  );
}
