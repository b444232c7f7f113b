/**
 * The viscous flux: the stress τ = μ (∇u + ∇uᵀ − ⅔ ∇·u), its work, and the conduction of heat. At a face, the mean of two cells'
 * gradients is corrected along the normal until it fits the difference between the cells. A coarse grid has that difference
 * alone, as in a thin layer, and so has a wall, where nothing varies in any other direction.
 */

import type { Domain } from '../../core/domain.js';
import type { Viscous } from '../../core/problem.js';
import { COST } from '../../core/work.js';
import { dot, plus, scaled, type Vector, vectorAt, ZERO } from '../../mesh/vector.js';
import type { Conserved } from '../../physics/conserved.js';
import type { GridLines } from '../grid-lines.js';
import { BaldwinLomax } from './baldwin-lomax.js';
import { GRADIENT, Gradients } from './gradients.js';
import { Spacing } from './spacing.js';
import { PRANDTL, TURBULENT_PRANDTL, Viscosity } from './viscosity.js';

/** What a boundary face holds the velocity and temperature to. */
const [OPEN, SLIP, NO_SLIP, GIVEN] = [0, 1, 2, 3];
const HOLDS: Partial<Record<string, number>> = { wall: SLIP, symmetry: SLIP, 'no-slip': NO_SLIP, dirichlet: GIVEN };

export class ViscousFlux {
  /** The cost per cell, on the scale of `COST`. */
  readonly cost: number;
  readonly conductance: Float64Array;
  readonly turbulence: BaldwinLomax | undefined;
  readonly viscosity: Viscosity;
  private readonly spacing: Spacing;
  readonly gradients: Gradients | undefined;
  private readonly holds: Uint8Array;
  /** u, v, w and c², for each cell and then beyond each boundary face; and the same for μ alone. */
  readonly fields: Float64Array;
  readonly laminar: Float64Array;
  readonly eddy: Float64Array;
  readonly inverseDistance: Float64Array;
  /** The gradients at one face. */
  private readonly g = new Float64Array(GRADIENT);

  constructor(
    private readonly domain: Domain,
    lines: () => GridLines,
    viscous: Viscous,
    thinLayer: boolean,
  ) {
    const { mesh, team, part, equations, kinds } = domain;
    this.viscosity = new Viscosity(viscous, equations.gas, equations.freeStream);
    this.spacing = new Spacing(domain);
    this.gradients = thinLayer ? undefined : new Gradients(domain, this.spacing);
    this.holds = Uint8Array.from(kinds, (kind) => HOLDS[kind] ?? OPEN);
    this.fields = team.field(4 * (mesh.cells + kinds.length));
    this.laminar = team.field(mesh.cells + kinds.length);
    this.turbulence = viscous.turbulent ? new BaldwinLomax(domain, lines(), this.spacing, viscous) : undefined;
    this.eddy = this.turbulence?.eddy ?? team.field(mesh.cells);
    [this.conductance, this.inverseDistance] = [team.field(mesh.faces), team.field(mesh.faces)];
    for (const faces of [part.interior, part.boundary]) this.spacing.invert(faces, this.inverseDistance);
    this.cost = thinLayer ? COST.thinLayer : COST.viscousFlux + (viscous.turbulent ? COST.eddyViscosity : 0);
  }

  /** Adds each cell's net viscous outflow to `out`. */
  add(cells: Conserved, out: Float64Array): void {
    this.findFields(cells);
    this.findOutside();
    this.domain.team.meet();
    this.gradients?.evaluate(this.fields);
    this.turbulence?.evaluate(cells, this.fields, this.laminar, this.gradients?.values);
    this.addFaces(cells, this.domain.part.interior, out);
    this.addFaces(cells, this.domain.part.boundary, out);
  }

  wallStress(q: Float64Array, face: number): Vector {
    const { mesh, variables } = this.domain;
    if (this.holds[face - mesh.interiorFaces] !== NO_SLIP) return ZERO;
    const [c, u, v, , w = 0] = q.subarray(variables * mesh.left[face], variables * (mesh.left[face] + 1));
    const normal = vectorAt(mesh.normal, face, mesh.dimension);
    return scaled(
      plus([u, v, w], normal, dot([u, v, w], normal) / 3),
      this.viscosity.at(c * c) / this.spacing.across(face),
    );
  }

  private findFields({ flow, stride, is3D, first, end }: Conserved): void {
    const { fields, laminar, viscosity } = this;
    for (let cell = first, from = stride * first; cell < end; cell++, from += stride) {
      const sound2 = flow[from + 7] * flow[from + 7];
      fields[4 * cell] = flow[from + 4];
      fields[4 * cell + 1] = flow[from + 5];
      fields[4 * cell + 2] = is3D ? flow[from + 9] : 0;
      fields[4 * cell + 3] = sound2;
      laminar[cell] = viscosity.at(sound2);
    }
  }

  /** Sets the fields beyond this thread's boundary faces, from those of their cells. */
  findOutside(): void {
    const { fields, laminar, holds } = this;
    const { mesh, prescribed, variables, part } = this.domain;
    const { cells, interiorFaces, left, normal, dimension } = mesh;
    for (let n = 0; n < part.boundary.length; n++) {
      const f = part.boundary[n];
      const k = f - interiorFaces;
      const at = 4 * (cells + k);
      for (let each = 0; each < 4; each++)
        fields[at + each] = holds[k] === NO_SLIP && each < 3 ? 0 : fields[4 * left[f] + each];
      if (holds[k] === SLIP) {
        let through = 0;
        for (let axis = 0; axis < dimension; axis++) through += fields[at + axis] * normal[dimension * f + axis];
        for (let axis = 0; axis < dimension; axis++) fields[at + axis] -= through * normal[dimension * f + axis];
      } else if (holds[k] === GIVEN) {
        fields[at] = prescribed[variables * k + 1];
        fields[at + 1] = prescribed[variables * k + 2];
        fields[at + 2] = dimension === 3 ? prescribed[variables * k + 4] : 0;
        fields[at + 3] = prescribed[variables * k] * prescribed[variables * k];
      }
      laminar[cells + k] = this.viscosity.at(fields[at + 3]);
    }
  }

  addFaces({ flow, gas, stride, variables, is3D, first, end }: Conserved, faces: Int32Array, out: Float64Array): void {
    const { g, fields, laminar, eddy, holds, inverseDistance, conductance } = this;
    const { cells, interiorFaces, left, right, normal, area, centre, midpoint, dimension } = this.domain.mesh;
    const slopes = this.gradients?.values;
    const heating = 1 / (gas.gamma - 1);
    for (let n = 0; n < faces.length; n++) {
      const f = faces[n];
      const isInside = f < interiorFaces;
      const hold = isInside ? GIVEN : holds[f - interiorFaces];
      const a = left[f];
      // The cell on the right, or else the left one again; and the places of the value on the right and of the face's own.
      const b = isInside ? right[f] : a;
      const far = isInside ? b : cells + f - interiorFaces;
      const near = isInside ? a : far;
      const nx = normal[dimension * f];
      const ny = normal[dimension * f + 1];
      const nz = is3D ? normal[3 * f + 2] : 0;
      const inverse = hold === OPEN ? 0 : inverseDistance[f];
      if (slopes && (hold === GIVEN || hold === OPEN)) {
        const places = isInside ? centre : midpoint;
        const to = dimension * (isInside ? b : f);
        const dx = places[to] - centre[dimension * a];
        const dy = places[to + 1] - centre[dimension * a + 1];
        const dz = is3D ? places[to + 2] - centre[3 * a + 2] : 0;
        for (let k = 0, l = GRADIENT * a, r = GRADIENT * b; k < 4; k++, l += 3, r += 3) {
          const x = 0.5 * (slopes[l] + slopes[r]);
          const y = 0.5 * (slopes[l + 1] + slopes[r + 1]);
          const z = 0.5 * (slopes[l + 2] + slopes[r + 2]);
          const missing = inverse * (fields[4 * far + k] - fields[4 * a + k] - x * dx - y * dy - z * dz);
          g[3 * k] = x + missing * nx;
          g[3 * k + 1] = y + missing * ny;
          g[3 * k + 2] = z + missing * nz;
        }
      } else {
        for (let k = 0; k < 4; k++) {
          const slope = inverse * (fields[4 * far + k] - fields[4 * a + k]);
          g[3 * k] = slope * nx;
          g[3 * k + 1] = slope * ny;
          g[3 * k + 2] = slope * nz;
        }
      }
      const own = 0.5 * (laminar[near] + laminar[far]);
      const added = hold === NO_SLIP ? 0 : 0.5 * (eddy[a] + eddy[b]);
      const scale = area[f] * (own + added);
      const conduction = area[f] * (own * (1 / PRANDTL) + added * (1 / TURBULENT_PRANDTL));
      let bulk = (2 / 3) * (g[0] + g[4] + g[8]);
      if (hold === SLIP && slopes) {
        // The divergence along the wall.
        const s = GRADIENT * a;
        const through =
          nx * (slopes[s] * nx + slopes[s + 1] * ny + slopes[s + 2] * nz) +
          ny * (slopes[s + 3] * nx + slopes[s + 4] * ny + slopes[s + 5] * nz) +
          nz * (slopes[s + 6] * nx + slopes[s + 7] * ny + slopes[s + 8] * nz);
        bulk += (2 / 3) * (slopes[s] + slopes[s + 4] + slopes[s + 8] - through);
      }
      const xy = g[1] + g[3];
      const xz = g[2] + g[6];
      const yz = g[5] + g[7];
      const fx = scale * ((2 * g[0] - bulk) * nx + xy * ny + xz * nz);
      const fy = scale * (xy * nx + (2 * g[4] - bulk) * ny + yz * nz);
      const fz = scale * (xz * nx + yz * ny + (2 * g[8] - bulk) * nz);
      const energy =
        0.5 *
          ((fields[4 * near] + fields[4 * far]) * fx +
            (fields[4 * near + 1] + fields[4 * far + 1]) * fy +
            (fields[4 * near + 2] + fields[4 * far + 2]) * fz) +
        conduction * heating * (g[9] * nx + g[10] * ny + g[11] * nz);
      conductance[f] = (2 * conduction * inverse) / (flow[stride * a] + flow[stride * b]);
      if (a >= first) {
        const from = variables * a;
        out[from + 1] -= fx;
        out[from + 2] -= fy;
        out[from + 3] -= energy;
        if (is3D) out[from + 4] -= fz;
      }
      if (isInside && b < end) {
        const to = variables * b;
        out[to + 1] += fx;
        out[to + 2] += fy;
        out[to + 3] += energy;
        if (is3D) out[to + 4] += fz;
      }
    }
  }
}
