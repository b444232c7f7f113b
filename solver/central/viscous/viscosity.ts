import type { Viscous } from '../../core/problem.js';
import { type Gas, type Primitive, speedOf } from '../../physics/gas.js';

/** Sutherland's constant in kelvin, and the laminar and turbulent Prandtl numbers, all of air. */
export const SUTHERLAND = 110.4;
export const [PRANDTL, TURBULENT_PRANDTL] = [0.72, 0.9];

export class Viscosity {
  readonly reference: number;
  readonly inverseSound2: number;
  /** Sutherland's constant over the free stream's temperature, or 0. */
  readonly offset: number;

  constructor({ reynolds, temperature = Infinity }: Viscous, { gamma }: Gas, freeStream: Primitive) {
    this.reference = (freeStream.rho * speedOf(freeStream)) / reynolds;
    this.inverseSound2 = freeStream.rho / (gamma * freeStream.p);
    this.offset = SUTHERLAND / temperature;
  }

  /** The viscosity at the temperature where the square of the sound speed is this. */
  at(sound2: number): number {
    if (this.offset === 0) return this.reference;
    const ratio = sound2 * this.inverseSound2;
    return (this.reference * ratio * Math.sqrt(ratio) * (1 + this.offset)) / (ratio + this.offset);
  }
}
