/**
 * The implicit preconditioner of Turkel, Vatsa, Swanson and Rossow: each stage's change δ is replaced by the solution of
 *
 *     δ̄ + ε Δt/volume Σ (−A⁻) area (δ̄ − δ̄ of the neighbour) = δ,
 *
 * the first-order upwind operator, by symmetric Gauss-Seidel sweeps from 0. Its variables are the changes of p, u, v and
 * p − c²ρ. The last is then on its own, and each cell's block is 3×3. Beyond a wall lies the cell's mirror image, and
 * beyond any other boundary no change. The operator is set up once for all the stages of a step.
 */
import { allocate, allocateIndices } from '../../fields.js';
import type { Mesh } from '../../mesh/mesh.js';
import { type Conserved, FLOW } from '../../physics/conserved.js';
import { type WaveLimits, Waves } from '../../physics/waves.js';
import type { Domain } from '../../schemes/domain.js';
import { COST } from '../../work.js';
import type { Accelerator } from './runge-kutta.js';

export interface ImplicitSettings {
  readonly sweeps: number;
  /** ε. Below 1 the stages over-relax. */
  readonly implicitness: number;
}

const LIMITS: WaveLimits = { acoustic: 0.15, linear: 0.1 };
/** For each face of a cell: its outward normal, and the entries of −A⁻ area: on all four, then (p, p), (p, uₙ), (uₙ, p), (uₙ, uₙ). */
const LINK = 7;
/** The inverse of a cell's block, row by row, and of its entry for the entropy. */
const BLOCK = 10;

export class UpwindPreconditioner implements Accelerator {
  readonly cost: readonly [number, number];
  private readonly mesh: Mesh;
  private readonly waves: Waves;
  private readonly isWall: Uint8Array;
  /** The cell across each face of each cell. At a boundary it is one more cell, whose change stays 0. */
  private readonly across: Int32Array;
  private readonly links: Float64Array;
  private readonly blocks: Float64Array;
  /** Volume over ε Δt. */
  private readonly inertia: Float64Array;
  private readonly given: Float64Array;
  private readonly solution: Float64Array;

  constructor(
    { mesh, equations }: Domain,
    private readonly settings: ImplicitSettings,
    floor: number,
  ) {
    const { cells, cellStart, cellFaces, left, right } = mesh;
    this.mesh = mesh;
    this.cost = [COST.upwindOperator, COST.upwindVariables + 2 * settings.sweeps * COST.upwindSweep];
    this.waves = new Waves(mesh.normal, floor);
    this.isWall = new Uint8Array(mesh.faces);
    for (const { name, start, end } of mesh.patches)
      this.isWall.fill(Number(equations.boundaries[name]?.kind === 'wall'), start, end);
    this.across = allocateIndices(cellFaces.length);
    for (let cell = 0; cell < cells; cell++) {
      for (let slot = cellStart[cell]; slot < cellStart[cell + 1]; slot++) {
        const f = cellFaces[slot];
        this.across[slot] = right[f] < 0 ? cells : left[f] + right[f] - cell;
      }
    }
    this.links = allocate(LINK * cellFaces.length);
    this.blocks = allocate(BLOCK * cells);
    this.inertia = allocate(cells);
    this.given = allocate(4 * cells);
    this.solution = allocate(4 * (cells + 1));
  }

  prepare({ flow }: Conserved, steps: Float64Array): void {
    const { waves, links, blocks, across, inertia, isWall } = this;
    const { cells, cellStart, cellFaces, left, normal, area } = this.mesh;
    for (let cell = 0; cell < cells; cell++) {
      inertia[cell] = 1 / (this.settings.implicitness * steps[cell]);
      let all = inertia[cell];
      // The rest of the block, by the names of its row and column.
      let [pp, pu, pv, up, vp, uu, uv, vv] = [0, 0, 0, 0, 0, 0, 0, 0];
      for (let slot = cellStart[cell]; slot < cellStart[cell + 1]; slot++) {
        const f = cellFaces[slot];
        const sign = left[f] === cell ? 1 : -1;
        const nx = sign * normal[2 * f];
        const ny = sign * normal[2 * f + 1];
        const half = 0.5 * area[f];
        waves.between(flow, cell, across[slot] === cells ? cell : across[slot], f);
        waves.split(LIMITS);
        const coupling = half * (sign * waves.skew - 1);
        let onAll = half * (waves.linear - sign * waves.normal);
        let onPressure = half * waves.pressure;
        let byVelocity = coupling * waves.rho * waves.c * waves.c;
        let byPressure = coupling / waves.rho;
        let onVelocity = half * waves.velocity;
        if (isWall[f]) {
          onVelocity = 2 * half * (waves.linear + waves.velocity);
          byVelocity = -2 * half * waves.rho * waves.c * waves.c;
          onAll = onPressure = byPressure = 0;
        }
        const at = LINK * slot;
        links[at] = nx;
        links[at + 1] = ny;
        links[at + 2] = onAll;
        links[at + 3] = onPressure;
        links[at + 4] = byVelocity;
        links[at + 5] = byPressure;
        links[at + 6] = onVelocity;
        all += onAll;
        pp += onPressure;
        pu += byVelocity * nx;
        pv += byVelocity * ny;
        up += byPressure * nx;
        vp += byPressure * ny;
        uu += onVelocity * nx * nx;
        uv += onVelocity * nx * ny;
        vv += onVelocity * ny * ny;
      }
      pp += all;
      uu += all;
      vv += all;
      const scale = 1 / (pp * (uu * vv - uv * uv) + pu * (uv * vp - up * vv) + pv * (up * uv - uu * vp));
      const to = BLOCK * cell;
      blocks[to] = scale * (uu * vv - uv * uv);
      blocks[to + 1] = scale * (pv * uv - pu * vv);
      blocks[to + 2] = scale * (pu * uv - pv * uu);
      blocks[to + 3] = scale * (uv * vp - up * vv);
      blocks[to + 4] = scale * (pp * vv - pv * vp);
      blocks[to + 5] = scale * (pv * up - pp * uv);
      blocks[to + 6] = scale * (up * uv - uu * vp);
      blocks[to + 7] = scale * (pu * vp - pp * uv);
      blocks[to + 8] = scale * (pp * uu - pu * up);
      blocks[to + 9] = 1 / all;
    }
  }

  apply(change: Float64Array, { flow, gas }: Conserved): void {
    const { given, solution, inertia } = this;
    const { cells, sweeps } = this.mesh;
    for (let cell = 0, at = 0, from = 0; cell < cells; cell++, at += 4, from += FLOW) {
      const u = flow[from + 4];
      const v = flow[from + 5];
      const dp =
        (gas.gamma - 1) *
        (0.5 * (u * u + v * v) * change[at] - u * change[at + 1] - v * change[at + 2] + change[at + 3]);
      const perMass = inertia[cell] / flow[from];
      given[at] = inertia[cell] * dp;
      given[at + 1] = perMass * (change[at + 1] - u * change[at]);
      given[at + 2] = perMass * (change[at + 2] - v * change[at]);
      given[at + 3] = inertia[cell] * (dp - flow[from + 7] * flow[from + 7] * change[at]);
    }
    solution.fill(0);
    for (let sweep = 0; sweep < this.settings.sweeps; sweep++) {
      const order = sweeps[sweep & 1];
      this.sweep(order, 0, 1);
      this.sweep(order, cells - 1, -1);
    }
    for (let at = 0, from = 0; at < change.length; at += 4, from += FLOW) {
      const u = flow[from + 4];
      const v = flow[from + 5];
      const mass = (solution[at] - solution[at + 3]) / (flow[from + 7] * flow[from + 7]);
      change[at] = mass;
      change[at + 1] = u * mass + flow[from] * solution[at + 1];
      change[at + 2] = v * mass + flow[from] * solution[at + 2];
      change[at + 3] =
        0.5 * (gas.invariant * solution[at] + (u * u + v * v) * mass) +
        flow[from + 1] * solution[at + 1] +
        flow[from + 2] * solution[at + 2];
    }
  }

  private sweep(order: Int32Array, first: number, step: number): void {
    const { given, solution, links, blocks, across } = this;
    const { cellStart } = this.mesh;
    for (let k = first; k >= 0 && k < order.length; k += step) {
      const cell = order[k];
      let p = given[4 * cell];
      let u = given[4 * cell + 1];
      let v = given[4 * cell + 2];
      let s = given[4 * cell + 3];
      for (let slot = cellStart[cell], end = cellStart[cell + 1]; slot < end; slot++) {
        const at = LINK * slot;
        const other = 4 * across[slot];
        const onAll = links[at + 2];
        const normal = links[at] * solution[other + 1] + links[at + 1] * solution[other + 2];
        const push = links[at + 5] * solution[other] + links[at + 6] * normal;
        p += (onAll + links[at + 3]) * solution[other] + links[at + 4] * normal;
        u += onAll * solution[other + 1] + push * links[at];
        v += onAll * solution[other + 2] + push * links[at + 1];
        s += onAll * solution[other + 3];
      }
      const at = BLOCK * cell;
      solution[4 * cell] = blocks[at] * p + blocks[at + 1] * u + blocks[at + 2] * v;
      solution[4 * cell + 1] = blocks[at + 3] * p + blocks[at + 4] * u + blocks[at + 5] * v;
      solution[4 * cell + 2] = blocks[at + 6] * p + blocks[at + 7] * u + blocks[at + 8] * v;
      solution[4 * cell + 3] = blocks[at + 9] * s;
    }
  }
}
