import { inviscidKind } from '../boundaries/index.js';
import type { Domain } from '../core/domain.js';
import { Conserved } from '../physics/conserved.js';
import { OpenBoundary } from './open-boundary.js';
import type { CentralSettings } from './settings.js';
import { WallPressure } from './wall.js';
import { Waves } from './waves.js';

const IN_ORDER = Int32Array.of(0, 1, 2, 3, 4);

/** The central scheme's inviscid fluxes through walls and open boundaries. */
export class CentralBoundary {
  private readonly wall: WallPressure;
  /** 1 for each boundary face that nothing crosses. */
  private readonly isWall: Uint8Array;
  private readonly open: OpenBoundary;
  private readonly waves: Waves;

  /** `floor` is the lower bound on the square of the low-Mach reference speed. */
  constructor(
    private readonly domain: Domain,
    private readonly settings: Pick<CentralSettings, 'wallPressure' | 'firstOrder'>,
    floor: number,
  ) {
    this.wall = new WallPressure(domain, settings.wallPressure);
    this.isWall = Uint8Array.from(domain.kinds, (kind) => Number(inviscidKind(kind) === 'wall'));
    this.open = new OpenBoundary(domain, settings.firstOrder ? 0 : 0.5, floor);
    this.waves = new Waves(domain.mesh.normal, floor, domain.mesh.dimension);
  }

  wallPressure(q: Float64Array, face: number): number {
    const { wall } = this;
    const { equations, variables } = this.domain;
    const { interiorFaces, dimension } = this.domain.mesh;
    const first = wall.reads * (face - interiorFaces);
    const near = new Conserved(equations.gas, wall.reads, dimension);
    near.load(near.w.map((_, k) => q[variables * wall.cells[first + Math.floor(k / variables)] + (k % variables)]));
    return wall.at(near.flow, IN_ORDER, 0, face);
  }

  /** Adds the outflow through this thread's boundary faces to `out`. */
  add({ flow, variables, is3D }: Conserved, out: Float64Array): void {
    const { wall, isWall, open, waves } = this;
    const { left, normal, area, interiorFaces, dimension } = this.domain.mesh;
    const { boundary } = this.domain.part;
    const { firstOrder = 0 } = this.settings;
    for (let k = 0; k < boundary.length; k++) {
      const f = boundary[k];
      const at = Math.imul(variables, left[f]);
      if (!isWall[f - interiorFaces]) {
        open.solve(flow, f);
        for (let each = 0; each < variables; each++) out[at + each] += area[f] * open.flux[each];
        continue;
      }
      // A coarse grid has the dissipation between a cell and its mirror image too.
      waves.between(flow, left[f], left[f], f);
      const p =
        wall.at(flow, wall.cells, wall.reads * (f - interiorFaces), f) +
        2 * firstOrder * waves.rho * waves.radius * waves.normal;
      out[at + 1] += area[f] * (normal[dimension * f] * p);
      out[at + 2] += area[f] * (normal[dimension * f + 1] * p);
      if (is3D) out[at + 4] += area[f] * (normal[3 * f + 2] * p);
    }
  }
}
