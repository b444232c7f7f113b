/** A uniform stream on a user's grid. Forces are those on all walls, for a chord of 1, with moments about (¼, 0). */
import { coarsenGrid, extent } from '../../solver/mesh/grid.js';
import { structuredMesh } from '../../solver/mesh/structured.js';
import type { Boundary } from '../../solver/physics/boundaries.js';
import { type Box, type Case, externalStream, type Size } from '../case.js';
import { CONDITIONS, familyPatches, type GridFamily } from './family.js';

export function gridCase(family: GridFamily): Case {
  const { blocks, finest, conditions } = family;
  const [cells, ...moreBlocks] = blocks.map(({ ni, nj }): Size => [ni >> finest, nj >> finest]);
  const kinds = new Set(conditions.values());
  return {
    summary: "A grid of the user's",
    cells,
    moreBlocks,
    level: finest,
    finest,
    parameters: { mach: 0.5, alpha: 0, vortex: false },
    flow(parameters) {
      const freeStream = externalStream(parameters);
      const boundaries = CONDITIONS.map((name): [string, Boundary] => {
        const kind = name === 'symmetry' ? 'wall' : name;
        return [name, kind === 'wall' || kind === 'supersonic-outflow' ? { kind } : { kind, state: () => freeStream }];
      });
      return {
        freeStream,
        boundaries: Object.fromEntries(boundaries),
        patchOf: familyPatches(family),
        body: kinds.has('wall') ? { patch: 'wall', centre: [0.25, 0], vortex: parameters.vortex } : undefined,
        grid(ni, _, block) {
          let grid = blocks[block];
          while (grid.ni > ni) grid = coarsenGrid(grid);
          return grid;
        },
        view: kinds.has('wall') ? roundWalls(family) : undefined,
      };
    },
  };
}

/** The box round the middles of the walls' faces on level 0. */
export function wallBox(family: GridFamily): Box {
  const coarsest = family.blocks.map((block) => Array.from({ length: family.finest }).reduce(coarsenGrid, block));
  const { patches, midpoint } = structuredMesh(coarsest, familyPatches(family));
  const { start, end } = patches.find(({ name }) => name === 'wall') ?? patches[0];
  const [x, y] = [0, 1].map((axis) => extent(midpoint.subarray(2 * start, 2 * end), axis));
  return { x, y };
}

/** The walls with a margin, as far as the grid reaches. */
function roundWalls(family: GridFamily): Box {
  const wall = Object.values(wallBox(family));
  const margin = 0.7 * Math.max(...wall.map(([low, high]) => high - low)) || Infinity;
  const [x, y] = wall.map(([low, high], axis): [number, number] => {
    const ends = family.blocks.flatMap(({ nodes }) => extent(nodes, axis));
    return [Math.max(Math.min(...ends), low - margin), Math.min(Math.max(...ends), high + margin)];
  });
  return { x, y };
}
