import { keyOf, real, type ValuesOf } from '../core/settings.js';
import type { Mesh } from '../mesh/mesh.js';
import { Differences, type Limiter, limiters } from './limiters.js';

export const reconstruction = {
  limiter: keyOf(limiters, 'van-albada', 'The limiter of the reconstruction; none gives the plain κ-scheme'),
  kappa: real(1 / 3, [-1, 1], 'κ of the limiters none and psi-kappa. The latter is monotone from about −0.45 up'),
  smoothing: real(
    1,
    [0, Infinity],
    'K in ε² = (K/√cells)³. The limiters van-albada and psi-kappa spare differences below ε',
  ),
};

export type ReconstructionSettings = ValuesOf<typeof reconstruction>;

export function differencesFor(cells: number, { kappa, smoothing }: ReconstructionSettings): Differences {
  return new Differences(kappa, Math.max((smoothing / Math.sqrt(cells)) ** 3, 1e-100));
}

/** A relative jump in c/w, from one cell to the next, that is taken for a shock: in air, a doubling of the pressure. */
const SHOCK = 0.1;

/** Second-order face values from three cells on a grid line, variable by variable. */
export class Reconstruction {
  private readonly limiter: Limiter;
  readonly differences: Differences;

  constructor({ cells }: Pick<Mesh, 'cells'>, settings: ReconstructionSettings) {
    this.limiter = limiters[settings.limiter];
    this.differences = differencesFor(cells, settings);
  }

  /**
   * Writes the value of `cell` on its face towards `ahead`. A cell at the end of its line, where `behind` or `ahead`
   * is −1, has one difference only and extends it linearly, unless it spans a shock: a fourth-order switch then fades
   * it out. Where c or w would not stay positive, the cell's own value is kept.
   */
  extrapolate(q: Float64Array, behind: number, cell: number, ahead: number, state: Float64Array): void {
    const { differences } = this;
    const { slope } = differences;
    const at = 4 * cell;
    if (behind >= 0 && ahead >= 0) {
      for (let k = 0; k < 4; k++) {
        differences.behind[k] = q[at + k] - q[4 * behind + k];
        differences.ahead[k] = q[4 * ahead + k] - q[at + k];
      }
      this.limiter(differences);
    } else {
      const from = behind < 0 ? at : 4 * behind;
      const to = ahead < 0 ? at : 4 * ahead;
      for (let k = 0; k < 4; k++) slope[k] = q[to + k] - q[from + k];
      const jump = (slope[0] / q[at] - slope[3] / q[at + 3]) / SHOCK;
      const fade = 1 / (1 + jump * jump * jump * jump);
      for (let k = 0; k < 4; k++) slope[k] *= fade;
    }
    const reach = q[at] + 0.5 * slope[0] > 0 && q[at + 3] + 0.5 * slope[3] > 0 ? 0.5 : 0;
    for (let k = 0; k < 4; k++) state[k] = q[at + k] + reach * slope[k];
  }
}
