import { allocateIndices, meshAllocators } from '../core/fields.js';
import { assembleMesh } from './assemble.js';
import { BlockCells } from './block-cells.js';
import { coarsenGrid, countsOf, type Grid } from './grid.js';
import { type Mesh, MeshError, type MeshLevel } from './mesh.js';
import { opposite, type PatchOf } from './sides.js';

/** The meshes of some blocks and of `depth` coarsenings of them, coarsest first. */
export function structuredHierarchy(blocks: readonly Grid[], depth: number, patchOf?: PatchOf): MeshLevel[] {
  const mesh = structuredMesh(blocks, patchOf);
  if (depth === 0) return [{ mesh }];
  const parent = allocateIndices(mesh.cells);
  let cell = 0;
  for (const grid of blocks) {
    const { ni, nj, nk = 1 } = grid;
    if (countsOf(grid).some((count) => count % 2 !== 0))
      throw new MeshError(`a grid of ${countsOf(grid).join('×')} cells cannot be halved`);
    const first = cell >> mesh.dimension;
    for (let k = 0; k < nk; k++) {
      for (let j = 0; j < nj; j++) {
        for (let i = 0; i < ni; i++) parent[cell++] = first + ((k >> 1) * (nj >> 1) + (j >> 1)) * (ni >> 1) + (i >> 1);
      }
    }
  }
  return [...structuredHierarchy(blocks.map(coarsenGrid), depth - 1, patchOf), { mesh, parent }];
}

/**
 * The mesh of some right- or left-handed blocks, in 2D or 3D. Outer sides that coincide, within a block or between two,
 * are joined into interior faces, unless `patchOf` keeps them apart. The rest form patches.
 */
export function structuredMesh(blocks: readonly Grid[], patchOf?: PatchOf): Mesh {
  const all = new BlockCells(blocks, patchOf?.keepsApart);
  const { twin, dimension } = all;
  const { mesh, slots } = assembleMesh(all, all.boundary(patchOf));
  const [, indices] = meshAllocators(dimension);
  const [beyondLeft, beyondRight] = [indices(mesh.faces), indices(mesh.faces)];
  const sides = 2 * dimension;
  /** The cell across the opposite side. Rounding down turns a missing slot, −1, into a missing cell, −1. */
  const beyond = (slot: number): number => Math.floor(twin[slot - (slot % sides) + opposite(slot % sides)] / sides);
  slots.forEach((slot, face) => {
    beyondLeft[face] = beyond(slot);
    beyondRight[face] = twin[slot] < 0 ? -1 : beyond(twin[slot]);
  });
  return Object.assign(mesh, { beyondLeft, beyondRight, sweeps: all.sweeps });
}
