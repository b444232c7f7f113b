/** A user's grid as a nested family: its boundary conditions, and how far it can be coarsened. */
import { coarsenGrid, type Grid } from '../../solver/mesh/grid.js';
import { MeshError } from '../../solver/mesh/mesh.js';
import { type PatchOf, type RimEdge, type Side, structuredMesh } from '../../solver/mesh/structured.js';
import { weldRims } from '../../solver/mesh/weld.js';
import { boundaryFluxes } from '../../solver/physics/boundaries.js';

/** A symmetry line is a wall on which no force is taken. */
export const CONDITIONS = ['symmetry', ...(Object.keys(boundaryFluxes) as (keyof typeof boundaryFluxes)[])] as const;
export type Condition = (typeof CONDITIONS)[number];

/** A stretch of one side. Blocks and nodes count from 1, as in Plot3D. */
export interface Segment {
  readonly block?: number;
  readonly side: Side;
  readonly from?: number;
  readonly to?: number;
  readonly kind: Condition;
}

/** Plain data, so that it can go to a worker. */
export interface GridFamily {
  readonly blocks: readonly Grid[];
  /** The level of `blocks`. */
  readonly finest: number;
  /** The condition of each boundary edge of `blocks`, by `edgeKey`. */
  readonly conditions: ReadonlyMap<string, Condition>;
}

/** Coarsening stops before a closed body has fewer faces than this. */
const LEAST_WALL_FACES = 8;

const edgeKey = ({ block, side }: RimEdge, index: number): string => `${block} ${side} ${index}`;

/** Without `segments`, the outermost loop of the boundary is a far field and every other loop a wall. */
export function gridFamily(blocks: readonly Grid[], segments?: readonly Segment[]): GridFamily {
  weldRims(blocks);
  const edges = boundaryEdges(blocks);
  const kinds = segments ? namedConditions(blocks, edges, segments) : loopConditions(edges);
  const conditions = new Map(edges.map((edge, k) => [edgeKey(edge, edge.index), kinds[k]]));
  const walls = segments ? Infinity : kinds.filter((kind) => kind === 'wall').length;

  let finest = 0;
  for (let coarse = blocks; coarse.every(({ ni, nj }) => ni % 2 === 0 && nj % 2 === 0 && ni > 2 && nj > 2); finest++) {
    const stride = 2 ** (finest + 1);
    coarse = coarse.map(coarsenGrid);
    // A coarse edge must lie wholly in one boundary condition, or wholly in a cut.
    const aligned = edges.every((edge, k) => {
      const first = edge.index - (edge.index % stride);
      return [first, first + stride - 1].every((index) => conditions.get(edgeKey(edge, index)) === kinds[k]);
    });
    if (!aligned || walls / stride < LEAST_WALL_FACES || !hasBoundaryOf(coarse, edges.length / stride)) break;
  }
  return { blocks, finest, conditions };
}

export function familyPatches({ blocks, conditions }: GridFamily): PatchOf {
  return (edge: RimEdge): string => {
    const { ni, nj } = blocks[edge.block];
    const count = edge.side === 'south' || edge.side === 'north' ? ni : nj;
    return conditions.get(edgeKey(edge, (edge.index * count) / edge.count)) ?? '';
  };
}

function boundaryEdges(blocks: readonly Grid[]): RimEdge[] {
  const edges: RimEdge[] = [];
  structuredMesh(blocks, (edge) => {
    edges.push(edge);
    return '';
  });
  return edges;
}

/** Coarsening a sound grid can fold a cell, which only ends the family. */
function hasBoundaryOf(blocks: readonly Grid[], edges: number): boolean {
  try {
    return boundaryEdges(blocks).length === edges;
  } catch (error) {
    if (error instanceof MeshError) return false;
    throw error;
  }
}

function namedConditions(
  blocks: readonly Grid[],
  edges: readonly RimEdge[],
  segments: readonly Segment[],
): Condition[] {
  const covers = ({ block = 1, side, from = 1, to = Infinity }: Segment, edge: RimEdge): boolean =>
    block === edge.block + 1 && side === edge.side && edge.index + 1 >= from && edge.index + 2 <= to;
  segments.forEach((segment, k) => {
    const edge = edges.find((candidate) => covers(segment, candidate));
    if (!edge) throw new MeshError(`boundaries[${k}] holds no edge of the boundary`);
    if ((segment.to ?? 0) > edge.count + 1)
      throw new MeshError(`boundaries[${k}] runs past the ${edge.count + 1} nodes of its side`);
  });
  return edges.map((edge) => {
    const own = segments.filter((segment) => covers(segment, edge));
    if (own.length === 1) return own[0].kind;
    const side = `the ${edge.side} side${blocks.length > 1 ? ` of block ${edge.block + 1}` : ''}`;
    const problem = own.length === 0 ? 'no boundary condition' : 'two boundary conditions';
    throw new MeshError(`${side} has ${problem} between its nodes ${edge.index + 1} and ${edge.index + 2}`);
  });
}

function loopConditions(edges: readonly RimEdge[]): Condition[] {
  const endsOf = ({ ends: [x0, y0, x1, y1] }: RimEdge): string[] => [`${x0} ${y0}`, `${x1} ${y1}`];
  const touching = new Map<string, RimEdge[]>();
  for (const edge of edges) for (const end of endsOf(edge)) touching.set(end, [...(touching.get(end) ?? []), edge]);
  const outer = new Set([edges.reduce((a, b) => (b.ends[0] < a.ends[0] ? b : a))]);
  for (const edge of outer) for (const end of endsOf(edge)) for (const next of touching.get(end) ?? []) outer.add(next);
  if (outer.size === edges.length) {
    throw new MeshError('no O- or C-grid cut closes a body in this grid; name its "boundaries" in a study');
  }
  return edges.map((edge) => (outer.has(edge) ? 'far-field' : 'wall'));
}
