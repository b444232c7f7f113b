import { MeshError } from '../mesh/mesh.js';
import { vortexState } from '../physics/vortex.js';
import type { Body } from '../problem.js';
import type { Scheme } from './scheme.js';

export interface WallPoint {
  readonly face: number;
  readonly x: number;
  readonly y: number;
  readonly pressure: number;
  /** (p − p∞)/(½ρ∞U∞²). */
  readonly cp: number;
}

/** The pressure at the middle of each face of a wall patch. */
export function wallDistribution(scheme: Scheme, q: Float64Array, patchName: string): WallPoint[] {
  const { mesh, equations } = scheme.domain;
  const patch = mesh.patches.find(({ name }) => name === patchName);
  if (!patch) throw new MeshError(`the mesh has no patch "${patchName}"`);
  const { rho, u, v, p } = equations.freeStream;
  return Array.from({ length: patch.end - patch.start }, (_, k) => {
    const face = patch.start + k;
    const pressure = scheme.wallPressure(q, face);
    const cp = (2 * (pressure - p)) / (rho * (u * u + v * v));
    return { face, x: mesh.midpoint[2 * face], y: mesh.midpoint[2 * face + 1], pressure, cp };
  });
}

/** Lift, drag and nose-up moment coefficients, in wind axes and for a chord of 1. */
export function forces(scheme: Scheme, q: Float64Array, body: Body): { cl: number; cd: number; cm: number } {
  const { mesh, equations } = scheme.domain;
  let cx = 0;
  let cy = 0;
  let cm = 0;
  for (const { face, x, y, cp } of wallDistribution(scheme, q, body.patch)) {
    const fx = cp * mesh.area[face] * mesh.normal[2 * face];
    const fy = cp * mesh.area[face] * mesh.normal[2 * face + 1];
    cx += fx;
    cy += fy;
    cm += (y - body.centre[1]) * fx - (x - body.centre[0]) * fy;
  }
  const { u, v } = equations.freeStream;
  const speed = Math.hypot(u, v);
  return { cl: (cy * u - cx * v) / speed, cd: (cx * u + cy * v) / speed, cm };
}

/** Brings the far field into line with the lift of `q`, if the problem asks for the vortex correction. */
export function updateFarField(scheme: Scheme, q: Float64Array): void {
  const { gas, freeStream, body } = scheme.domain.equations;
  if (!body?.vortex) return;
  const circulation = 0.5 * Math.hypot(freeStream.u, freeStream.v) * forces(scheme, q, body).cl;
  const [x0, y0] = body.centre;
  scheme.domain.setFarField((x, y) => vortexState(gas, freeStream, circulation, x - x0, y - y0));
}
