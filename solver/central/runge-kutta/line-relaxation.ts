/**
 * Symmetric Gauss-Seidel for the upwind operator, in the changes of p, u, v, the entropy variable and w. It solves a whole line of
 * cells at a time, by block elimination. With lines of one cell it is the point method.
 */
import { allocate, allocateIndices } from '../../core/fields.js';
import type { Team } from '../../core/team.js';
import { Pipeline } from '../../iteration/pipeline.js';
import type { Mesh } from '../../mesh/mesh.js';

/** Line k has the entries `starts[k]` to `starts[k + 1] − 1` of `cells`, which are its places. Every cell is on one. */
export interface RelaxedLines {
  readonly cells: Int32Array;
  readonly starts: Int32Array;
}

export class LineRelaxation {
  /** This thread's places. */
  readonly first: number;
  readonly end: number;
  /** For each side of each place: the entries on all variables, (p, p), (p, uₙ), (uₙ, p) and (uₙ, uₙ); then the outward normal, and last any conductance. */
  readonly links: Float64Array;
  readonly linkSize: number;
  /** For `factor`: a block in all five variables, row by row. */
  readonly block = new Float64Array(25);
  /** By cell. One more cell, whose change stays 0, lies beyond the boundary. */
  readonly given: Float64Array;
  readonly solution: Float64Array;
  /** For each side of each place, where in `solution` the cell across is. The next on the line is left out, as it is solved for. */
  private readonly across: Int32Array;
  /** For each place, its links to the places before and after it on its line, or −1. */
  private readonly before: Int32Array;
  private readonly after: Int32Array;
  /** The inverse of each place's block in p, u and v, and of its entry for the entropy; then w's column, row and pivot; then any column and row of the entropy. */
  private readonly factors: Float64Array;
  private readonly factorSize: number;
  private readonly orders: readonly Int32Array[];
  private readonly pipelines: readonly Pipeline[];
  private readonly vector = new Float64Array(5);
  private readonly is3D: boolean;

  /** Conduction heats p and the entropy variable s alike, by the difference of `heating` × p + s. It is 0 if the flow is inviscid. */
  constructor(
    private readonly mesh: Mesh,
    readonly lines: RelaxedLines,
    private readonly team: Team,
    private readonly heating: number,
  ) {
    const { cells, dimension, cellFaces, left, right } = mesh;
    const [sides, variables, count] = [2 * dimension, dimension + 2, lines.starts.length - 1];
    this.is3D = dimension === 3;
    [this.first, this.end] = team.range(count).map((line) => lines.starts[line]);
    [this.linkSize, this.factorSize] = [
      5 + dimension + (heating ? 1 : 0),
      1 + (dimension + 1) ** 2 + (heating ? 8 : 0),
    ];
    [this.links, this.factors] = [allocate(this.linkSize * sides * cells), allocate(this.factorSize * cells)];
    [this.given, this.solution] = [team.field(variables * cells), team.field(variables * (cells + 1))];
    [this.across, this.before, this.after] = [
      allocateIndices(sides * cells),
      allocateIndices(cells).fill(-1),
      allocateIndices(cells).fill(-1),
    ];
    const lineOf = allocateIndices(cells);
    for (let line = 0; line < count; line++) {
      for (let place = lines.starts[line]; place < lines.starts[line + 1]; place++) lineOf[lines.cells[place]] = line;
    }
    for (let place = this.first; place < this.end; place++) {
      const cell = lines.cells[place];
      for (let side = 0, slot = sides * place; side < sides; side++, slot++) {
        const face = cellFaces[sides * cell + side];
        const other = left[face] + right[face] - cell;
        const isOnLine = other >= 0 && lineOf[other] === lineOf[cell];
        const isNext = isOnLine && other === lines.cells[place + 1] && this.after[place] < 0;
        if (isNext) this.after[place] = this.linkSize * slot;
        else if (isOnLine && other === lines.cells[place - 1]) this.before[place] = this.linkSize * slot;
        this.across[slot] = variables * (other < 0 || isNext ? cells : other);
      }
    }
    this.orders = mesh.sweeps.map((order) =>
      order.filter((cell) => cell === lines.cells[lines.starts[lineOf[cell]]]).map((cell) => lineOf[cell]),
    );
    this.pipelines = this.orders.map((order) => new Pipeline(mesh, lineOf, order, team));
  }

  /** Takes `block` as that of a place. Its links must be set, and the places before it factored. */
  factor(place: number): void {
    const { block: m, factors } = this;
    if (this.before[place] >= 0) this.eliminate(place);
    const to = this.factorSize * place;
    const scale =
      1 /
      (m[0] * (m[6] * m[12] - m[7] * m[11]) +
        m[1] * (m[7] * m[10] - m[5] * m[12]) +
        m[2] * (m[5] * m[11] - m[6] * m[10]));
    factors[to] = scale * (m[6] * m[12] - m[7] * m[11]);
    factors[to + 1] = scale * (m[2] * m[11] - m[1] * m[12]);
    factors[to + 2] = scale * (m[1] * m[7] - m[2] * m[6]);
    factors[to + 3] = scale * (m[7] * m[10] - m[5] * m[12]);
    factors[to + 4] = scale * (m[0] * m[12] - m[2] * m[10]);
    factors[to + 5] = scale * (m[2] * m[5] - m[0] * m[7]);
    factors[to + 6] = scale * (m[5] * m[11] - m[6] * m[10]);
    factors[to + 7] = scale * (m[1] * m[10] - m[0] * m[11]);
    factors[to + 8] = scale * (m[0] * m[6] - m[1] * m[5]);
    if (this.is3D) {
      let pivot = m[24];
      for (let row = 0; row < 3; row++) {
        factors[to + 10 + row] =
          factors[to + 3 * row] * m[4] + factors[to + 3 * row + 1] * m[9] + factors[to + 3 * row + 2] * m[14];
        factors[to + 13 + row] = m[20 + row];
        pivot -= m[20 + row] * factors[to + 10 + row];
      }
      factors[to + 16] = 1 / pivot;
    }
    let pivot = m[18];
    if (this.heating) {
      // With a pivot's inverse of 0, `divide` leaves the entropy out.
      const { vector } = this;
      const last = to + this.factorSize - 8;
      factors[to + 9] = 0;
      for (let k = last; k < last + 8; k++) factors[k] = 0;
      for (let row = 0; row < 5; row++) vector[row] = m[5 * row + 3];
      this.divide(place);
      for (let k = 0; k < 4; k++) {
        const variable = k === 3 ? 4 : k;
        factors[last + k] = vector[variable];
        factors[last + 4 + k] = m[15 + variable];
        pivot -= m[15 + variable] * vector[variable];
      }
    }
    factors[to + 9] = 1 / pivot;
  }

  /** Sets `solution` by so many symmetric sweeps from 0, once every member has set its part of `given`. */
  solve(sweeps: number): void {
    const { team, mesh } = this;
    this.solution.fill(0, ...team.range(mesh.cells).map((cell) => (mesh.dimension + 2) * cell));
    team.meet();
    for (let sweep = 0; sweep < sweeps; sweep++) {
      for (const step of [1, -1] as const)
        this.pipelines[sweep & 1].sweep(step, (from, to) => this.relax(this.orders[sweep & 1], from, to, step));
    }
  }

  /** Takes from `block` what the place before passes back. */
  private eliminate(place: number): void {
    const { block, vector } = this;
    for (let column = this.is3D ? 4 : 3; column >= 0; column--) {
      for (let row = 0; row < 5; row++) vector[row] = row === column ? 1 : 0;
      this.timesLink(this.after[place - 1]);
      this.divide(place - 1);
      this.timesLink(this.before[place]);
      for (let row = 0; row < 5; row++) block[5 * row + column] -= vector[row];
    }
  }

  /** Multiplies `vector` by the inverse of a place's block. */
  private divide(place: number): void {
    const { vector, factors } = this;
    const at = this.factorSize * place;
    const p = vector[0];
    const u = vector[1];
    const v = vector[2];
    vector[0] = factors[at] * p + factors[at + 1] * u + factors[at + 2] * v;
    vector[1] = factors[at + 3] * p + factors[at + 4] * u + factors[at + 5] * v;
    vector[2] = factors[at + 6] * p + factors[at + 7] * u + factors[at + 8] * v;
    vector[3] *= factors[at + 9];
    this.divideRest(at);
  }

  /** The terms of `divide` that come from w and from conduction. */
  private divideRest(at: number): void {
    const { vector, factors, factorSize } = this;
    let p = vector[0];
    let u = vector[1];
    let v = vector[2];
    let s = vector[3];
    let w = 0;
    if (this.is3D) {
      w = factors[at + 16] * (vector[4] - factors[at + 13] * p - factors[at + 14] * u - factors[at + 15] * v);
      p -= factors[at + 10] * w;
      u -= factors[at + 11] * w;
      v -= factors[at + 12] * w;
    }
    if (this.heating) {
      const last = at + factorSize - 8;
      s -=
        factors[at + 9] *
        (factors[last + 4] * p + factors[last + 5] * u + factors[last + 6] * v + factors[last + 7] * w);
      p -= factors[last] * s;
      u -= factors[last + 1] * s;
      v -= factors[last + 2] * s;
      w -= factors[last + 3] * s;
    }
    vector[0] = p;
    vector[1] = u;
    vector[2] = v;
    vector[3] = s;
    vector[4] = w;
  }

  private timesLink(at: number): void {
    const { vector, links, heating } = this;
    const nz = this.is3D ? links[at + 7] : 0;
    const conductance = heating ? links[at + this.linkSize - 1] : 0;
    const heat = conductance * (heating * vector[0] + vector[3]);
    const onFlow = links[at] + conductance;
    const normal = links[at + 5] * vector[1] + links[at + 6] * vector[2] + nz * vector[4];
    const push = links[at + 3] * vector[0] + links[at + 4] * normal;
    vector[0] = (links[at] + links[at + 1]) * vector[0] + links[at + 2] * normal + heat;
    vector[1] = onFlow * vector[1] + push * links[at + 5];
    vector[2] = onFlow * vector[2] + push * links[at + 6];
    vector[3] = links[at] * vector[3] + heat;
    vector[4] = onFlow * vector[4] + push * nz;
  }

  private relax(order: Int32Array, first: number, end: number, step: number): void {
    const { given, solution, links, across, linkSize, factors, factorSize, heating, vector } = this;
    const { cells, starts } = this.lines;
    const is3D = this.mesh.dimension === 3;
    const variables = is3D ? 5 : 4;
    const sides = is3D ? 6 : 4;
    const conducts = heating > 0;
    for (let k = first; k !== end; k += step) {
      const start = starts[order[k]];
      const stop = starts[order[k] + 1];
      for (let place = start; place < stop; place++) {
        const own = Math.imul(variables, cells[place]);
        let p = given[own];
        let u = given[own + 1];
        let v = given[own + 2];
        let s = given[own + 3];
        let w = is3D ? given[own + 4] : 0;
        // The sum of `timesLink` over the neighbours.
        for (let slot = Math.imul(sides, place), last = slot + sides; slot < last; slot++) {
          const at = Math.imul(linkSize, slot);
          const other = across[slot];
          const onAll = links[at];
          const nx = links[at + 5];
          const ny = links[at + 6];
          const itsP = solution[other];
          const itsU = solution[other + 1];
          const itsV = solution[other + 2];
          const itsS = solution[other + 3];
          let onFlow = onAll;
          if (conducts) {
            const heat = links[at + linkSize - 1] * (heating * itsP + itsS);
            onFlow += links[at + linkSize - 1];
            p += heat;
            s += heat;
          }
          let normal = nx * itsU + ny * itsV;
          if (is3D) normal += links[at + 7] * solution[other + 4];
          const push = links[at + 3] * itsP + links[at + 4] * normal;
          p += (onAll + links[at + 1]) * itsP + links[at + 2] * normal;
          u += onFlow * itsU + push * nx;
          v += onFlow * itsV + push * ny;
          s += onAll * itsS;
          if (is3D) w += onFlow * solution[other + 4] + push * links[at + 7];
        }
        // The start of `divide`, which is all of it for a plane, inviscid flow.
        const at = Math.imul(factorSize, place);
        solution[own] = vector[0] = factors[at] * p + factors[at + 1] * u + factors[at + 2] * v;
        solution[own + 1] = vector[1] = factors[at + 3] * p + factors[at + 4] * u + factors[at + 5] * v;
        solution[own + 2] = vector[2] = factors[at + 6] * p + factors[at + 7] * u + factors[at + 8] * v;
        solution[own + 3] = vector[3] = factors[at + 9] * s;
        if (!is3D && !conducts) continue;
        vector[4] = w;
        this.divideRest(at);
        for (let each = 0; each < variables; each++) solution[own + each] = vector[each];
      }
      if (stop > start + 1) this.substitute(start, stop);
    }
  }

  /** Back along a line, from its last change, which is in `vector`. */
  private substitute(start: number, stop: number): void {
    const { solution, vector, is3D, after } = this;
    const { cells } = this.lines;
    const variables = is3D ? 5 : 4;
    for (let place = stop - 2; place >= start; place--) {
      this.timesLink(after[place]);
      this.divide(place);
      const own = variables * cells[place];
      solution[own] = vector[0] += solution[own];
      solution[own + 1] = vector[1] += solution[own + 1];
      solution[own + 2] = vector[2] += solution[own + 2];
      solution[own + 3] = vector[3] += solution[own + 3];
      if (is3D) solution[own + 4] = vector[4] += solution[own + 4];
    }
  }
}
