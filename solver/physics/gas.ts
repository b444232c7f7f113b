/** A flow state as people write it: density, velocity and pressure. */
export interface Primitive {
  readonly rho: number;
  readonly u: number;
  readonly v: number;
  /** Along z; 0 if left out. */
  readonly w?: number;
  readonly p: number;
}

export type FlowField = (x: number, y: number, z?: number) => Primitive;

export function speedOf({ u, v, w = 0 }: Primitive): number {
  return Math.hypot(Math.hypot(u, v), w);
}

/**
 * A perfect gas.
 *
 * The solver's state is (c, u, v, w): sound speed, velocity and w = (γ p/ρ^γ)^(1/2γ). Then
 * p = (c/w)^(2γ/(γ−1))/γ and ρ = γp/c², and Osher's flux needs neither exp nor log. In 3D the velocity along z follows.
 */
export class Gas {
  /** 2/(γ−1), the factor of c in the Riemann invariants u ± 2c/(γ−1). */
  readonly invariant: number;
  /** 2γ/(γ−1), the power of c/w in the pressure. */
  readonly exponent: number;
  private readonly inverseGamma: number;
  private readonly diatomic: boolean;

  constructor(readonly gamma: number) {
    this.invariant = 2 / (gamma - 1);
    this.exponent = gamma * this.invariant;
    this.inverseGamma = 1 / gamma;
    this.diatomic = gamma === 1.4;
  }

  pressure(c: number, w: number): number {
    const r = c / w;
    const r2 = r * r;
    return (this.diatomic ? r2 * r2 * r2 * r : r ** this.exponent) * this.inverseGamma;
  }

  /** Writes the state of `flow` to `q` at `offset`. */
  store(flow: Primitive, q: Float64Array, offset: number, dimension = 2): void {
    const { gamma } = this;
    if (dimension === 3) q[offset + 4] = flow.w ?? 0;
    q[offset] = Math.sqrt((gamma * flow.p) / flow.rho);
    q[offset + 1] = flow.u;
    q[offset + 2] = flow.v;
    q[offset + 3] = ((gamma * flow.p) / flow.rho ** gamma) ** (0.5 / gamma);
  }

  load(q: Float64Array, offset: number, dimension = 2): Primitive {
    const c = q[offset];
    const p = this.pressure(c, q[offset + 3]);
    const rho = (this.gamma * p) / (c * c);
    const u = q[offset + 1];
    const v = q[offset + 2];
    return dimension === 3 ? { rho, u, v, p, w: q[offset + 4] } : { rho, u, v, p };
  }

  /** s = p/ρ^γ. */
  entropy({ rho, p }: Primitive): number {
    return p / rho ** this.gamma;
  }

  totalEnthalpy({ rho, u, v, w = 0, p }: Primitive): number {
    return 0.5 * ((this.exponent * p) / rho + u * u + v * v + w * w);
  }

  mach({ rho, u, v, w = 0, p }: Primitive): number {
    return Math.sqrt((rho * (u * u + v * v + w * w)) / (this.gamma * p));
  }

  /**
   * Adds `scale[0]` times ∂(ρ, ρu, ρv, ρE)/∂(c, u, v, w) of the state at `offset` to a row-major 4×4 block.
   * The scale comes in an array because V8 boxes a double that crosses a call.
   */
  addTimeTerm(q: Float64Array, offset: number, scale: Float64Array, block: Float64Array): void {
    const c = q[offset];
    const u = q[offset + 1];
    const v = q[offset + 2];
    const w = q[offset + 3];
    const p = scale[0] * this.pressure(c, w);
    const rho = (this.gamma * p) / (c * c);
    const rhoC = (this.invariant * rho) / c;
    const rhoW = (-this.exponent * rho) / w;
    const kinetic = 0.5 * (u * u + v * v);
    const internal = 0.5 * this.invariant * this.exponent * p;
    block[0] += rhoC;
    block[3] += rhoW;
    block[4] += rhoC * u;
    block[5] += rho;
    block[7] += rhoW * u;
    block[8] += rhoC * v;
    block[10] += rho;
    block[11] += rhoW * v;
    block[12] += rhoC * kinetic + internal / c;
    block[13] += rho * u;
    block[14] += rho * v;
    block[15] += rhoW * kinetic - internal / w;
  }
}
