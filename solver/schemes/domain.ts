import { allocate, VARIABLES } from '../fields.js';
import { type Mesh, MeshError } from '../mesh/mesh.js';
import { boundaryFluxes } from '../physics/boundaries.js';
import type { FluxFunction } from '../physics/face.js';
import type { FlowField } from '../physics/gas.js';
import type { Equations } from '../problem.js';

/** The equations laid on one mesh: what every scheme on that mesh shares. */
export class Domain {
  /** The condition and prescribed state of each boundary face, counted from the first boundary face. */
  readonly conditions: FluxFunction[] = [];
  readonly prescribed: Float64Array;
  /** The source times the volume of each cell. */
  readonly source: Float64Array | undefined;

  constructor(
    readonly equations: Equations,
    readonly mesh: Mesh,
  ) {
    this.prescribed = allocate(VARIABLES * (mesh.faces - mesh.interiorFaces));
    for (const { name, start, end } of mesh.patches) {
      const boundary = equations.boundaries[name];
      if (!boundary) throw new MeshError(`the patch "${name}" has no boundary condition`);
      for (let face = start; face < end; face++) {
        this.conditions.push(boundaryFluxes[boundary.kind]);
        if ('state' in boundary) this.prescribe(face, boundary.state);
      }
    }
    if (!equations.source) return;
    this.source = allocate(VARIABLES * mesh.cells);
    for (let cell = 0; cell < mesh.cells; cell++) {
      const density = equations.source(mesh.centre[2 * cell], mesh.centre[2 * cell + 1]);
      for (let k = 0; k < VARIABLES; k++) this.source[VARIABLES * cell + k] = density[k] * mesh.volume[cell];
    }
  }

  /** Replaces the outer state of every `far-field` boundary. */
  setFarField(state: FlowField): void {
    for (const { name, start, end } of this.mesh.patches) {
      if (this.equations.boundaries[name]?.kind !== 'far-field') continue;
      for (let face = start; face < end; face++) this.prescribe(face, state);
    }
  }

  /** Sets a residual to what it is before any flux is added. */
  startResidual(out: Float64Array): void {
    const { source } = this;
    out.fill(0);
    if (source) for (let k = 0; k < out.length; k++) out[k] -= source[k];
  }

  uniformFlow(): Float64Array {
    const q = allocate(VARIABLES * this.mesh.cells);
    this.equations.gas.store(this.equations.freeStream, q, 0);
    for (let k = VARIABLES; k < q.length; k++) q[k] = q[k - VARIABLES];
    return q;
  }

  private prescribe(face: number, state: FlowField): void {
    const { midpoint, interiorFaces } = this.mesh;
    const flow = state(midpoint[2 * face], midpoint[2 * face + 1]);
    this.equations.gas.store(flow, this.prescribed, VARIABLES * (face - interiorFaces));
  }
}
