import { allocate } from '../../core/fields.js';
import type { Mesh } from '../../mesh/mesh.js';
import { directionOf, sideOf } from '../../mesh/sides.js';

/** The factor that makes the slow waves' floor that of the fastest. */
const FULL = 10;

/**
 * For a face of a viscous flow, a factor on the least speed of shear and entropy waves. Across a thin cell the usual floor would
 * swamp the true viscosity, so it falls with the root of the aspect ratio. Where a coarse grid's thin layers bend, its cells fit
 * the finer ones badly and its corrections overshoot, so there it rises again with the sine of the bend.
 */
export function layerFloor(mesh: Mesh, face: number, isCoarse = false): number {
  const { left, right, area } = mesh;
  const beside = Math.max(
    largestBeside(mesh, left[face], face),
    right[face] < 0 ? 0 : largestBeside(mesh, right[face], face),
  );
  return Math.min(FULL, Math.sqrt(Math.min(1, beside / area[face])) + (isCoarse ? FULL * bend(mesh, face) : 0));
}

export function layerFloors(mesh: Mesh, isCoarse: boolean): Float64Array {
  return allocate(mesh.faces).map((_, face) => layerFloor(mesh, face, isCoarse));
}

/** The largest face of a cell in the other directions. */
function largestBeside(mesh: Mesh, cell: number, face: number): number {
  const { area, cellStart, cellFaces, dimension } = mesh;
  const own = directionOf(sideOf(mesh, cell, face));
  let largest = 0;
  for (let side = 0; side < 2 * dimension; side++) {
    if (directionOf(side) !== own) largest = Math.max(largest, area[cellFaces[cellStart[cell] + side]]);
  }
  return largest;
}

/** The sine of the largest angle between a face and the next ones of its grid surface. */
function bend(mesh: Mesh, face: number): number {
  const { left, right, normal, area, cellStart, cellFaces, dimension } = mesh;
  const cell = left[face];
  const own = sideOf(mesh, cell, face);
  let least = 1;
  for (let side = 0; side < 2 * dimension; side++) {
    const between = cellFaces[cellStart[cell] + side];
    const next = left[between] + right[between] - cell;
    if (next < 0 || directionOf(side) === directionOf(own)) continue;
    const other = cellFaces[cellStart[next] + own];
    let cosine = 0;
    for (let axis = 0; axis < dimension; axis++)
      cosine += normal[dimension * face + axis] * normal[dimension * other + axis];
    if (area[other] > 0) least = Math.min(least, cosine * cosine);
  }
  return Math.sqrt(1 - least);
}
