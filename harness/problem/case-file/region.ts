/** The family of grids of a case file, and the boundary that each of its faces belongs to. */

import type { Case, Region, Size } from '../../../cases/case.js';
import {
  countsOf,
  type Elements,
  type Grid,
  grid3D,
  mapGrid,
  type PatchOf,
  refine,
  weldRims,
} from '../../../solver/index.js';
import { boundariesOf, type CaseFile, type CaseGeometry } from '../../model/case-file.js';
import { evaluator } from '../formulas/evaluate.js';
import type { Model } from './model.js';

/** The default level is the first with this many cells. */
const USUAL_CELLS = 1000;

export type BlockSizes = Pick<Case, 'cells' | 'moreBlocks' | 'finest' | 'given' | 'level'>;

export function sizesOf({ formulas: { grid, level }, grids, meshes }: CaseGeometry): BlockSizes {
  const sizeOf = (counts: readonly number[]): Size => (counts.length > 1 ? (counts as Size) : [counts[0], 1]);
  if (grids) {
    const [cells, ...moreBlocks] = grids[0].map((block) => sizeOf(countsOf(block)));
    return { cells, moreBlocks, given: true, finest: grids.length - 1, level: level ?? grids.length - 1 };
  }
  if (meshes) {
    const finest = grid.files && meshes.length - 1;
    return { cells: [meshes[0].cells.length, 1], given: true, finest, level: level ?? finest ?? 0 };
  }
  const cells = sizeOf(grid.cells ?? []);
  return { cells, level: level ?? defaultLevel(cells) };
}

export function defaultLevel(cells: Size): number {
  return firstLevelWith(USUAL_CELLS, cells);
}

export function firstLevelWith(count: number, [ni, nj, nk]: Size): number {
  return Math.max(0, Math.ceil(Math.log2(count / (ni * nj * (nk ?? 1))) / (nk ? 3 : 2)));
}

/** `west` is that side of every block, and `west-2` that of block 2 alone. A side with no condition keeps its name. */
export function patchNames(file: CaseFile): PatchOf {
  const names = new Map(boundariesOf(file).flatMap(({ name, sides }) => sides.map((side) => [side, name])));
  return ({ side, block }) => names.get(`${side}-${block + 1}`) ?? names.get(side) ?? side;
}

function welded({ ni, nj, nk, nodes }: Grid): Grid {
  const copy = { ni, nj, nk, nodes: nodes.slice() };
  weldRims([copy]);
  return copy;
}

/** The grid of any size under a map of the unit square or cube. */
export function mappedGrids(
  at: (xi: number, eta: number, zeta?: number) => ArrayLike<number>,
  dimension: number,
): (ni: number, nj: number, nk?: number) => Grid {
  const mapped = (ni: number, nj: number, nk = 1): Grid =>
    dimension === 3
      ? grid3D(ni, nj, nk, (i, j, k) => at(i / ni, j / nj, k / nk))
      : mapGrid(ni, nj, (xi, eta) => {
          const point = at(xi, eta);
          return [point[0], point[1]];
        });
  // Sides that meet, as those of an O-grid do, differ by round-off until they are welded.
  let hasSeam: boolean | undefined;
  return (ni, nj, nk) => {
    if (hasSeam === undefined) {
      const trial = mapped(8, 8, 2);
      hasSeam = welded(trial).nodes.some((value, k) => value !== trial.nodes[k]);
    }
    return hasSeam ? welded(mapped(ni, nj, nk)) : mapped(ni, nj, nk);
  };
}

export function regionOf({ formulas, grids, meshes }: CaseGeometry, { map = [] }: Model): Region {
  const joined = mappedGrids(evaluator(map), formulas.dimension);
  return {
    patchOf: patchNames(formulas),
    grid: (ni, nj, block, nk) => (grids ? grids[Math.log2(ni / grids[0][block].ni)][block] : joined(ni, nj, nk)),
    meshOf: meshes && ((level) => meshes[level] ?? Array.from({ length: level }).reduce<Elements>(refine, meshes[0])),
  };
}
