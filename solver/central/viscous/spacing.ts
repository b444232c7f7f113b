import type { Domain } from '../../core/domain.js';
import { plus, type Vector, vectorAt } from '../../mesh/vector.js';
import { oppositeFace } from '../grid-lines.js';

/** How far apart the values on the two sides of each face stand. */
export class Spacing {
  constructor(private readonly domain: Domain) {}

  /** The distance along the face's normal. It is kept near the cells' mean thickness, which a twisted face cannot upset. */
  across(face: number): number {
    const { left, right, centre, midpoint, normal, dimension, interiorFaces } = this.domain.mesh;
    const inner = this.halfThickness(left[face], face);
    if (right[face] < 0 && this.domain.kinds[face - interiorFaces] !== 'dirichlet') return inner;
    const places = right[face] < 0 ? midpoint : centre;
    const far = right[face] < 0 ? face : right[face];
    let distance = 0;
    for (let axis = 0; axis < dimension; axis++)
      distance +=
        normal[dimension * face + axis] * (places[dimension * far + axis] - centre[dimension * left[face] + axis]);
    const mean = inner + (right[face] < 0 ? 0 : this.halfThickness(right[face], face));
    return Math.min(Math.max(distance, 0.5 * mean), 2 * mean);
  }

  /** Writes the inverse of the distance across each of these faces. */
  invert(faces: Int32Array, out: Float64Array): void {
    for (let k = 0; k < faces.length; k++) out[faces[k]] = 1 / this.across(faces[k]);
  }

  /** Where the value beyond a boundary face stands. An open boundary has none, and repeats its cell's. */
  placeOutside(face: number): Vector {
    const { mesh, kinds } = this.domain;
    const { dimension } = mesh;
    const kind = kinds[face - mesh.interiorFaces];
    if (kind === 'dirichlet') return vectorAt(mesh.midpoint, face, dimension);
    const centre = vectorAt(mesh.centre, mesh.left[face], dimension);
    const isClosed = kind === 'no-slip' || kind === 'wall' || kind === 'symmetry';
    return isClosed || mesh.beyondLeft[face] < 0
      ? plus(centre, vectorAt(mesh.normal, face, dimension), this.across(face))
      : centre;
  }

  private halfThickness(cell: number, face: number): number {
    const { mesh } = this.domain;
    return mesh.volume[cell] / (mesh.area[face] + mesh.area[oppositeFace(mesh, cell, face)]);
  }
}
