import type { Domain } from '../../core/domain.js';
import { directionOf, sideOf } from '../../mesh/sides.js';
import { dot, length, minus, scaled, type Vector, vectorAt } from '../../mesh/vector.js';
import { type GridLines, oppositeFace } from '../grid-lines.js';
import type { Spacing } from './spacing.js';

/** The cells along a grid line that leaves a no-slip wall or a wake. */
export interface WallColumn {
  readonly isWall: boolean;
  /** How far up the layer may reach. */
  readonly reach: number;
  readonly cells: number[];
  /** The height of each cell's centre above the foot, measured across the layers of cells. */
  readonly heights: number[];
}

interface Foot {
  readonly cell: number;
  readonly face: number;
  readonly isWall: boolean;
}

/**
 * `reachAt` takes the distance behind the leading edge, which for a wake counts as 1. Each column ends above twice its reach, or before a cell that is
 * nearer to another's foot. So no two share a cell.
 */
export function findColumns(
  domain: Domain,
  lines: GridLines,
  spacing: Spacing,
  reachAt: (run: number) => number,
): WallColumn[] {
  const { mesh } = domain;
  const nearest = new Float64Array(mesh.cells).fill(Infinity);
  const owner = new Int32Array(mesh.cells);
  const feet = findFeet(domain);
  const runs = behindLeadingEdge(
    domain,
    lines,
    feet.filter(({ isWall }) => isWall),
  );
  const columns = feet.map(({ cell: first, face: foot, isWall }, number): WallColumn => {
    const reach = reachAt(runs.get(first) ?? 1);
    const [cells, heights]: number[][] = [[], []];
    let y = mesh.volume[first] / (mesh.area[foot] + mesh.area[oppositeFace(mesh, first, foot)]);
    for (let [cell, face] = [first, foot]; cell >= 0 && (heights.at(-1) ?? 0) < 2 * reach; ) {
      cells.push(cell);
      heights.push(y);
      if (y < nearest[cell]) [nearest[cell], owner[cell]] = [y, number];
      face = oppositeFace(mesh, cell, face);
      y += spacing.across(face);
      cell = mesh.left[face] + mesh.right[face] - cell;
    }
    return { isWall, reach, cells, heights };
  });
  for (const [number, { cells, heights }] of columns.entries()) {
    const lost = cells.findIndex((cell) => owner[cell] !== number);
    if (lost >= 0) cells.length = heights.length = lost;
  }
  return columns.filter(({ cells }) => cells.length > 1);
}

/** The no-slip faces, and the wake: the grid surface that goes on from their edges, as the cut of a C-grid does. */
function findFeet({ mesh, kinds }: Domain): Foot[] {
  const { left, right, interiorFaces, cellStart, cellFaces, normal, area, dimension } = mesh;
  const found = [...kinds.keys()]
    .filter((k) => kinds[k] === 'no-slip')
    .map((k) => ({ cell: left[interiorFaces + k], face: interiorFaces + k, isWall: true }));
  const seen = new Set(found.map(({ cell }) => cell));
  for (const { cell, face } of found) {
    const own = sideOf(mesh, cell, face);
    for (let side = 0; side < 2 * dimension; side++) {
      const between = cellFaces[cellStart[cell] + side];
      const next = left[between] + right[between] - cell;
      if (directionOf(side) === directionOf(own) || next < 0 || seen.has(next)) continue;
      const foot = cellFaces[cellStart[next] + own];
      const turn = Math.abs(dot(vectorAt(normal, face, dimension), vectorAt(normal, foot, dimension)));
      if (area[foot] > 0 && (right[foot] < 0 || (area[face] > 0 && turn < 0.5))) continue;
      seen.add(next);
      found.push({ cell: next, face: foot, isWall: false });
    }
  }
  return found;
}

/** For the cell of each foot, how far downstream it lies of the first on its grid line: the one along the wall that best follows the stream. */
function behindLeadingEdge(
  { mesh, equations }: Domain,
  { lines }: GridLines,
  feet: readonly Foot[],
): Map<number, number> {
  const { u, v, w = 0 } = equations.freeStream;
  const stream = scaled([u, v, w], 1 / Math.hypot(u, v, w));
  const places = new Map(feet.map(({ cell, face }) => [cell, vectorAt(mesh.midpoint, face, mesh.dimension)]));
  const isFoot = new Uint8Array(mesh.cells);
  for (const { cell } of feet) isFoot[cell] = 1;
  const [runs, fits] = [new Map<number, number>(), new Map<number, number>()];
  for (const line of lines) {
    const cells = [...line.cells.filter((cell) => isFoot[cell])];
    if (cells.length < 2) continue;
    const points = cells.map((cell) => places.get(cell) as Vector);
    const steps = points.slice(1).map((point, k) => minus(point, points[k]));
    const sum = (of: (step: Vector) => number): number => steps.reduce((total, step) => total + of(step), 0);
    const fit = sum((step) => Math.abs(dot(step, stream))) / sum(length);
    const edge = points.reduce((least, point) => Math.min(least, dot(point, stream)), Infinity);
    for (const [k, cell] of cells.entries()) {
      if (!(fit > (fits.get(cell) ?? 0))) continue;
      fits.set(cell, fit);
      runs.set(cell, dot(points[k], stream) - edge);
    }
  }
  return runs;
}
