import type { Domain } from '../core/domain.js';
import type { Scheme } from '../core/scheme.js';
import { keyOf } from '../core/settings.js';
import { COST, type Work } from '../core/work.js';
import { Face, type FluxFunction, type Variant } from '../fluxes/face.js';
import { type FluxName, fluxes } from '../fluxes/index.js';
import { osherFlux } from '../fluxes/osher.js';
import { vanLeerFlux } from '../fluxes/van-leer.js';
import type { FaceStencil } from '../mesh/mesh.js';
import type { Reconstruction } from './reconstruction.js';
import { hasFastInflow, StrongShocks } from './strong-shocks.js';

/**
 * Cell-centred finite volumes with an upwind flux: first order, or second order with a reconstruction.
 * `linearise` is that of the first-order scheme in any case.
 */
export class UpwindScheme implements Scheme {
  readonly cost: number;
  private readonly face: Face;
  private readonly spare: Face;

  constructor(
    readonly domain: Domain,
    variant: Variant,
    private readonly work: Work,
    private readonly reconstruction?: Reconstruction,
    private readonly flux: FluxFunction = osherFlux,
    private readonly stencil: FaceStencil = domain.mesh,
    private readonly shocks?: StrongShocks,
  ) {
    this.spare = new Face(domain.equations.gas, variant);
    this.face = new Face(domain.equations.gas, variant);
    this.cost = domain.mesh.cells * (reconstruction ? COST.secondOrderResidual : COST.firstOrderResidual);
  }

  residual(q: Float64Array, out: Float64Array): void {
    const { faces } = this.domain.mesh;
    this.shocks?.find(q);
    this.domain.startResidual(q, out);
    for (let f = 0; f < faces; f++) this.addFlux(q, f, out);
    this.work.total += this.cost;
  }

  /** Adds the flux through one face to the residuals of its cells. */
  addFlux(q: Float64Array, f: number, out: Float64Array): void {
    const { left, right, normal, area } = this.domain.mesh;
    const { flux } = this.face;
    this.solveFace(q, f);
    const nx = normal[2 * f];
    const ny = normal[2 * f + 1];
    const mass = area[f] * flux[0];
    const xMomentum = area[f] * (nx * flux[1] - ny * flux[2]);
    const yMomentum = area[f] * (ny * flux[1] + nx * flux[2]);
    const energy = area[f] * flux[3];
    const from = 4 * left[f];
    out[from] += mass;
    out[from + 1] += xMomentum;
    out[from + 2] += yMomentum;
    out[from + 3] += energy;
    const to = 4 * right[f];
    if (to < 0) return;
    out[to] -= mass;
    out[to + 1] -= xMomentum;
    out[to + 2] -= yMomentum;
    out[to + 3] -= energy;
  }

  wallPressure(q: Float64Array, face: number): number {
    this.solveFace(q, face);
    return this.face.flux[1];
  }

  /** Writes one cell's first-order residual, and the row-major derivative of its fluxes by the cell's own state. */
  linearise(q: Float64Array, cell: number, residual: Float64Array, block: Float64Array): void {
    const { mesh } = this.domain;
    this.domain.startCell(q, cell, residual);
    for (let k = 0; k < 16; k++) block[k] = 0;
    for (let slot = mesh.cellStart[cell]; slot < mesh.cellStart[cell + 1]; slot++) {
      this.addOutflow(q, cell, mesh.cellFaces[slot], residual, block);
    }
  }

  /** Adds the first-order flux out of a cell through one of its faces, and its row-major derivative by the cell's state. */
  addOutflow(q: Float64Array, cell: number, f: number, residual: Float64Array, block: Float64Array): void {
    const { mesh } = this.domain;
    const { face } = this;
    const { flux, jacobian } = face;
    // The face is taken with its normal pointing out of the cell, so the cell is always the inner state.
    const sign = mesh.left[f] === cell ? 1 : -1;
    this.rotate(q, 4 * cell, f, sign, face.inner);
    if (f < mesh.interiorFaces) {
      this.rotate(q, 4 * (mesh.left[f] + mesh.right[f] - cell), f, sign, face.outer);
      this.flux(face, true);
      if (this.shocks?.shares[f]) this.blendIn(q, cell, f, this.shocks.shares, true);
    } else {
      this.solveBoundary(f, true);
    }
    const nx = sign * mesh.normal[2 * f];
    const ny = sign * mesh.normal[2 * f + 1];
    const area = mesh.area[f];
    residual[0] += area * flux[0];
    residual[1] += area * (nx * flux[1] - ny * flux[2]);
    residual[2] += area * (ny * flux[1] + nx * flux[2]);
    residual[3] += area * flux[3];
    for (let row = 0; row < 16; row += 4) {
      const byNormal = jacobian[row + 1];
      jacobian[row + 1] = nx * byNormal - ny * jacobian[row + 2];
      jacobian[row + 2] = ny * byNormal + nx * jacobian[row + 2];
    }
    for (let k = 0; k < 4; k++) {
      block[k] += area * jacobian[k];
      block[4 + k] += area * (nx * jacobian[4 + k] - ny * jacobian[8 + k]);
      block[8 + k] += area * (ny * jacobian[4 + k] + nx * jacobian[8 + k]);
      block[12 + k] += area * jacobian[12 + k];
    }
  }

  private solveFace(q: Float64Array, f: number): void {
    const { stencil } = this;
    const left = stencil.left[f];
    const right = stencil.right[f];
    this.faceValue(q, stencil.beyondLeft[f], left, right, f, this.face.inner);
    if (right < 0) {
      this.solveBoundary(f, false);
      return;
    }
    this.faceValue(q, stencil.beyondRight[f], right, left, f, this.face.outer);
    this.flux(this.face, false);
    if (this.shocks?.shares[f]) this.blendIn(q, this.domain.mesh.left[f], f, this.shocks.shares, false);
  }

  /** Replaces a share of the flux out of `cell` by van Leer's first-order one. The derivative takes the share as fixed. */
  private blendIn(q: Float64Array, cell: number, f: number, shares: Float64Array, linearise: boolean): void {
    const { left, right } = this.domain.mesh;
    const { spare } = this;
    const { flux, jacobian } = this.face;
    const sign = left[f] === cell ? 1 : -1;
    this.rotate(q, 4 * cell, f, sign, spare.inner);
    this.rotate(q, 4 * (left[f] + right[f] - cell), f, sign, spare.outer);
    vanLeerFlux(spare, linearise);
    for (let k = 0; k < 4; k++) flux[k] += shares[f] * (spare.flux[k] - flux[k]);
    if (linearise) for (let k = 0; k < 16; k++) jacobian[k] += shares[f] * (spare.jacobian[k] - jacobian[k]);
  }

  private faceValue(q: Float64Array, behind: number, cell: number, ahead: number, f: number, to: Float64Array): void {
    if (this.reconstruction && !this.domain.flat?.[cell]) {
      this.reconstruction.extrapolate(q, behind, cell, ahead, to);
      this.rotate(to, 0, f, 1, to);
    } else {
      this.rotate(q, 4 * cell, f, 1, to);
    }
  }

  private solveBoundary(f: number, linearise: boolean): void {
    const { mesh, prescribed, conditions } = this.domain;
    const index = f - mesh.interiorFaces;
    this.rotate(prescribed, 4 * index, f, 1, this.face.outer);
    conditions[index](this.face, linearise);
  }

  /** Copies a state into the frame of face `f`, whose normal is taken with `sign`. */
  private rotate(from: Float64Array, offset: number, f: number, sign: number, to: Float64Array): void {
    const { normal } = this.domain.mesh;
    const nx = sign * normal[2 * f];
    const ny = sign * normal[2 * f + 1];
    const u = from[offset + 1];
    const v = from[offset + 2];
    to[0] = from[offset];
    to[1] = nx * u + ny * v;
    to[2] = nx * v - ny * u;
    to[3] = from[offset + 3];
  }
}

export interface FluxSettings {
  readonly flux: FluxName;
  /** P if left out. The boundary conditions follow it too. */
  readonly variant?: Variant;
  readonly shockFix?: boolean;
}

/** The schema of the setting `flux`. */
export const flux = keyOf(
  fluxes,
  'osher',
  "The flux between cells. Osher's holds a contact on a grid line, and van Leer's smears it",
);

/** The scheme with the flux that the settings name. */
export function upwindScheme(
  domain: Domain,
  { flux, variant = 'P', shockFix }: FluxSettings,
  work: Work,
  reconstruction?: Reconstruction,
  stencil?: FaceStencil,
): UpwindScheme {
  const shocks = shockFix && hasFastInflow(domain) ? new StrongShocks(domain) : undefined;
  return new UpwindScheme(domain, variant, work, reconstruction, fluxes[flux], stencil, shocks);
}
