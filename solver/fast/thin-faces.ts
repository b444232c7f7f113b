import { norm } from '../core/fields.js';
import { aspectAt } from '../mesh/along.js';
import type { BlockMatrix } from './block-matrix.js';
import type { SimdScheme } from './simd-scheme.js';

/** A face is thin if it is this many times as long as its cells are thick. */
const ASPECT = 50;
/** The speed of the mixing over that of sound, at the residual of the uniform flow. It falls with the residual. */
const SPEED = 0.05;

/**
 * The long faces of very thin cells, as a boundary-layer grid has. While the residual is large, the error in the flow across
 * them outweighs the flow along the cells, and changes its sign from step to step. Upwinding then mixes entropy and shear
 * between the cells, and a frozen Jacobian that knows nothing of it overshoots. So the Jacobian is given such mixing.
 */
export class ThinFaces {
  private readonly faces: number[] = [];
  private greatestAspect = 0;
  private readonly uniformResidual: number = 1;

  /** `scheme` must be ready for a residual. */
  constructor(private readonly scheme: SimdScheme) {
    const { domain, defect } = scheme;
    for (let face = 0; face < domain.mesh.interiorFaces; face++) {
      const aspect = aspectAt(domain.mesh, face);
      if (aspect < ASPECT) continue;
      this.faces.push(face);
      this.greatestAspect = Math.max(this.greatestAspect, aspect);
    }
    if (this.faces.length === 0) return;
    scheme.residual(domain.startingState(), defect);
    this.uniformResidual = norm(defect) || Infinity;
  }

  /** Adds the mixing for the scheme's last residual. Returns its greatest ratio to the flow along a cell, which acts as a 1/CFL. */
  addMixing({ slots, blocks }: BlockMatrix, caution: number): number {
    if (this.faces.length === 0) return 0;
    const { q, defect, domain } = this.scheme;
    const speed = (SPEED * caution * norm(defect)) / this.uniformResidual;
    const { mesh, equations } = domain;
    const { left, right, normal, area } = mesh;
    const { gas } = equations;
    for (const face of this.faces) {
      const mean = (k: number): number => 0.5 * (q[4 * left[face] + k] + q[4 * right[face] + k]);
      const [c, u, v, w] = [mean(0), mean(1), mean(2), mean(3)];
      const [tx, ty] = [-normal[2 * face + 1], normal[2 * face]];
      const mass = (speed * area[face] * gas.gamma * gas.pressure(c, w)) / c;
      const shear = [0, tx, ty, u * tx + v * ty];
      const carried = [1, u, v, 0.5 * (u * u + v * v)];
      for (let k = 0; k < 4; k++) {
        const block = 16 * slots[4 * face + k];
        const weight = k === 0 || k === 3 ? mass : -mass;
        for (let row = 0; row < 4; row++) {
          blocks[block + 4 + row] += weight * tx * shear[row];
          blocks[block + 8 + row] += weight * ty * shear[row];
          blocks[block + 12 + row] -= (2 * weight * carried[row]) / w;
        }
      }
    }
    return speed * this.greatestAspect;
  }
}
