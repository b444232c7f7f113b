import { allocate, allocateIndices } from '../../fields.js';
import type { Mesh } from '../../mesh/mesh.js';
import { FLOW } from '../../physics/conserved.js';
import type { Domain } from '../domain.js';

/** By the normal momentum equation, by linear extrapolation along the grid line, or that of the cell at the wall. */
export type WallRule = 'momentum' | 'linear' | 'constant';

/**
 * The pressure on each wall face, from its cell and two more: p + Σ weight × (their p − p) + lever × ρ uₜ². The normal
 * momentum equation is ∂p/∂n = κ ρ uₜ², with κ the wall's curvature.
 */
export class WallPressure {
  /** Three for each boundary face, its own first. */
  readonly cells: Int32Array;
  /** The two weights and the lever. */
  private readonly terms: Float64Array;
  private readonly mesh: Mesh;

  constructor({ mesh, equations }: Domain, rule: WallRule) {
    const { interiorFaces, left, beyondLeft } = mesh;
    this.mesh = mesh;
    this.cells = allocateIndices(3 * (mesh.faces - interiorFaces));
    this.terms = allocate(this.cells.length);
    const walls = mesh.patches
      .filter(({ name }) => equations.boundaries[name]?.kind === 'wall')
      .flatMap(({ start, end }) => Array.from({ length: end - start }, (_, k) => start + k));
    const beside = neighbours(mesh, walls);
    for (const face of walls) {
      const at = 3 * (face - interiorFaces);
      this.cells.fill(left[face], at, at + 3);
      if (rule === 'momentum') this.setMomentum(face, at, beside(face));
      if (rule === 'linear' && beyondLeft[face] >= 0) [this.cells[at + 1], this.terms[at]] = [beyondLeft[face], -0.5];
    }
  }

  /** `cells`, from `first` on, gives the places of the face's three cells in `flow`. */
  at(flow: Float64Array, cells: Int32Array, first: number, face: number): number {
    const { terms } = this;
    const { normal, interiorFaces } = this.mesh;
    const k = 3 * (face - interiorFaces);
    const own = FLOW * cells[first];
    const p = flow[own + 6];
    const along = normal[2 * face] * flow[own + 5] - normal[2 * face + 1] * flow[own + 4];
    const change =
      terms[k] * (flow[FLOW * cells[first + 1] + 6] - p) +
      terms[k + 1] * (flow[FLOW * cells[first + 2] + 6] - p) +
      terms[k + 2] * flow[own] * along * along;
    return change > -p ? p + change : 0;
  }

  private setMomentum(face: number, at: number, others: readonly number[]): void {
    const { left, normal, midpoint, centre, area } = this.mesh;
    const [nx, ny] = normal.subarray(2 * face);
    const frame = (to: Float64Array, k: number, from: Float64Array, j: number): [across: number, along: number] => {
      const [dx, dy] = [to[2 * k] - from[2 * j], to[2 * k + 1] - from[2 * j + 1]];
      return [nx * dx + ny * dy, nx * dy - ny * dx];
    };
    const turns = others.map((other) => {
      const [mx, my] = normal.subarray(2 * other);
      const side = Math.sign(frame(midpoint, other, midpoint, face)[1]);
      const angle = Math.atan2(nx * my - ny * mx, nx * mx + ny * my);
      return { other, angle, curvature: (2 * side * angle) / (area[face] + area[other]) };
    });
    // Of the two sides the straighter counts, so that a corner is not taken for a bend.
    const [a, b = a] = turns.map(({ curvature }) => curvature);
    const curvature = a * b > 0 ? (Math.abs(a) < Math.abs(b) ? a : b) : 0;
    // On a skewed grid the cell does not lie over the face, and the pressure's slope along the wall makes up for that.
    const [first = face, last = face] = turns
      .filter(({ angle }) => Math.abs(angle) < Math.PI / 4)
      .map(({ other }) => other);
    const [depth, offset] = frame(midpoint, face, centre, left[face]);
    const [rise, run] = frame(centre, left[last], centre, left[first]);
    const weight = Math.abs(run) > Math.abs(offset) ? offset / run : 0;
    this.cells.set([left[first], left[last]], at + 1);
    this.terms.set([-weight, weight, curvature * (depth - weight * rise)], at);
  }
}

/** The wall faces of the cells next to a wall face's own that share an end with it. */
function neighbours({ left, right, cellStart, cellFaces }: Mesh, walls: readonly number[]): (face: number) => number[] {
  const isWall = new Set(walls);
  /** The two faces of a cell that meet `face`. */
  const sides = (cell: number, face: number): number[] => {
    const slot = cellFaces.indexOf(face, cellStart[cell]) - cellStart[cell];
    return [1, 3].map((step) => cellFaces[cellStart[cell] + ((slot + step) & 3)]);
  };
  return (face) =>
    sides(left[face], face).flatMap((side) => {
      const found =
        right[side] < 0 ? [] : sides(left[side] + right[side] - left[face], side).filter((each) => isWall.has(each));
      // In a channel one cell high, the next cell has the other wall as well.
      return found.length === 1 ? found : [];
    });
}
