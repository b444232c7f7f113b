import type { Gas, Mesh, Primitive, Vector, WallPoint } from '../../solver/index.js';
import type { CellMesh } from './mesh.js';

/**
 * Columns of values, in the case's units: `density`, `pressure`, `u`, `v` and `w` of a gas, or `u` of a scalar law. A
 * variable that the solver did not give is left out.
 */
export type Variables = Readonly<Partial<Record<string, Float64Array>>>;

/** Values on the cells or the points of a mesh, in their order. */
export interface MeshValues {
  readonly mesh: CellMesh;
  readonly at: 'cells' | 'nodes';
  readonly values: Variables;
}

/** A solution of any solver, as plain data. It is all that measuring sees. */
export interface Snapshot {
  readonly at: 'cells' | 'nodes' | 'quadrature';
  readonly values: Variables;
  /** Two or three coordinates for each value. Empty if they are unknown. */
  readonly places: ArrayLike<number>;
  /** The area or volume that each value stands for. */
  readonly weights: ArrayLike<number>;
  /** Only pictures and files need the mesh, so an adapter may leave it out unless `RunContext.withMesh` asks. */
  readonly mesh?: CellMesh;
  /** Values at quadrature points are drawn from this copy of the solution on a finer mesh. */
  readonly resampled?: MeshValues;
  /** The case's body as the scheme sees it or as the flow beside it implies, with the entropy p/ρ^γ beside each point. */
  readonly wall?: readonly (WallPoint & { readonly entropy: number })[];
  /** For a scalar law: the finite volumes of its grid. The values are theirs, in order, if `places` is their `centre`. */
  readonly volumes?: Mesh;
  /** If the values are cell averages: what the exact solution gives in their place. */
  readonly exact?: Variables;
  /** If the values are in the cells of a file: the mean of a cell's corners, which a solver may take for its centre. */
  readonly cornerMean?: (cell: number) => Vector;
  /** The further arrays of a file, in its own units, if the gate is to hold them. */
  readonly others?: Variables;
  /** Errors that the solver states itself, at the same places. */
  readonly errors?: Readonly<Record<string, ArrayLike<number>>>;
  /** The gas and the free stream, where there is no case to give them. */
  readonly stream?: { readonly gas: Gas; readonly freeStream: Primitive };
  /** The file that it was read from, for messages. */
  readonly file?: string;
}

export function flowVariables(count: number, flowAt: (k: number) => Primitive, dimension = 2): Variables {
  const [density, pressure, u, v] = [0, 1, 2, 3].map(() => new Float64Array(count));
  const w = dimension === 3 ? new Float64Array(count) : undefined;
  for (let k = 0; k < count; k++) {
    const flow = flowAt(k);
    density[k] = flow.rho;
    pressure[k] = flow.p;
    u[k] = flow.u;
    v[k] = flow.v;
    if (w) w[k] = flow.w ?? 0;
  }
  return { density, pressure, u, v, ...(w && { w }) };
}

/** The state of the gas at each place. A variable that is left out is NaN, and so is all that needs it. */
export function flowReader({ density, pressure, u, v, w }: Variables): (k: number) => Primitive {
  return (k) => {
    const flow: Primitive = {
      rho: density?.[k] ?? Number.NaN,
      u: u?.[k] ?? Number.NaN,
      v: v?.[k] ?? Number.NaN,
      p: pressure?.[k] ?? Number.NaN,
    };
    return w ? { rho: flow.rho, u: flow.u, v: flow.v, p: flow.p, w: w[k] } : flow;
  };
}
