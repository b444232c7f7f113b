/**
 * The flux through inlets, outlets and far fields. As in Turkel (1984, §9), what enters has the entropy and the total
 * enthalpy of the outer state, and what leaves has the inner state's. So a uniform total enthalpy solves the scheme exactly.
 */
import { FLOW } from '../../physics/conserved.js';
import { Face } from '../../physics/face.js';
import type { Gas } from '../../physics/gas.js';
import { Waves } from '../../physics/waves.js';
import type { Domain } from '../domain.js';

/** A relative jump in pressure, from one cell to the next, that is taken for a shock and not extrapolated. */
const SHOCK = 0.5;

export class OpenBoundary {
  /** Its `flux` is the result, in the frame of the face. */
  readonly face: Face;
  private readonly gas: Gas;
  private readonly waves: Waves;
  /** p, uₙ, uₜ and H, inside and outside. */
  private readonly inner = new Float64Array(4);
  private readonly outer = new Float64Array(4);

  /** `reach` is the part of the last difference along the grid line by which the inner state is extrapolated. */
  constructor(
    private readonly domain: Domain,
    private readonly reach: number,
    floor: number,
  ) {
    this.gas = domain.equations.gas;
    this.face = new Face(this.gas, 'P');
    this.waves = new Waves(domain.mesh.normal, floor);
  }

  solve(flow: Float64Array, f: number, kind: string): void {
    const { inner, outer, face, gas, waves } = this;
    const { mesh, conditions } = this.domain;
    this.findInner(flow, f);
    this.findOuter(f);
    waves.between(flow, mesh.left[f], mesh.left[f], f);
    if (
      (kind === 'far-field' && Math.abs(inner[1]) < waves.c && outer[1] > -face.outer[0]) ||
      kind === 'pressure-outflow'
    ) {
      this.solveSubsonic(kind === 'pressure-outflow');
      return;
    }
    face.inner[0] = Math.sqrt((inner[3] - 0.5 * (inner[1] * inner[1] + inner[2] * inner[2])) * (gas.gamma - 1));
    face.inner[1] = inner[1];
    face.inner[2] = inner[2];
    face.inner[3] = face.inner[0] * (gas.gamma * inner[0]) ** (-1 / gas.exponent);
    conditions[f - mesh.interiorFaces](face, false);
    if (kind === 'far-field') face.flux[3] = face.flux[0] * (face.flux[0] > 0 ? inner[3] : outer[3]);
  }

  private findInner(flow: Float64Array, f: number): void {
    const { inner } = this;
    const { left, beyondLeft, normal } = this.domain.mesh;
    const at = FLOW * left[f];
    const next = beyondLeft[f] < 0 ? at : FLOW * beyondLeft[f];
    const jump = (2 * (flow[at + 6] - flow[next + 6])) / (SHOCK * (flow[at + 6] + flow[next + 6]));
    const enthalpy = flow[at + 3] / flow[at];
    for (let reach = this.reach / (1 + jump * jump * jump * jump); ; reach = 0) {
      const u = flow[at + 4] + reach * (flow[at + 4] - flow[next + 4]);
      const v = flow[at + 5] + reach * (flow[at + 5] - flow[next + 5]);
      inner[0] = flow[at + 6] + reach * (flow[at + 6] - flow[next + 6]);
      inner[1] = normal[2 * f] * u + normal[2 * f + 1] * v;
      inner[2] = normal[2 * f] * v - normal[2 * f + 1] * u;
      inner[3] = enthalpy + reach * (enthalpy - flow[next + 3] / flow[next]);
      if (reach === 0 || (inner[0] > 0 && 2 * inner[3] > u * u + v * v)) return;
    }
  }

  private findOuter(f: number): void {
    const { outer, gas } = this;
    const { prescribed, mesh } = this.domain;
    const state = this.face.outer;
    const at = 4 * (f - mesh.interiorFaces);
    state[0] = prescribed[at];
    state[1] = mesh.normal[2 * f] * prescribed[at + 1] + mesh.normal[2 * f + 1] * prescribed[at + 2];
    state[2] = mesh.normal[2 * f] * prescribed[at + 2] - mesh.normal[2 * f + 1] * prescribed[at + 1];
    state[3] = prescribed[at + 3];
    outer[0] = gas.pressure(state[0], state[3]);
    outer[1] = state[1];
    outer[2] = state[2];
    outer[3] = 0.5 * (gas.invariant * state[0] * state[0] + state[1] * state[1] + state[2] * state[2]);
  }

  /** The outgoing wave keeps p + forth × uₙ and the incoming one p − back × uₙ, with the impedances of the slowed sound. */
  private solveSubsonic(fixedPressure: boolean): void {
    const { inner, outer, gas } = this;
    const { flux } = this.face;
    const { rho, c, normal, ratio } = this.waves;
    const drift = 0.5 * normal * (1 - ratio);
    const sound = Math.sqrt(drift * drift + ratio * c * c);
    const forth = rho * (sound + drift);
    const back = fixedPressure ? 0 : rho * (sound - drift);
    let u = (inner[0] - outer[0] + forth * inner[1] + back * outer[1]) / (forth + back);
    let p = inner[0] + forth * (inner[1] - u);
    const entering = u < 0 && !fixedPressure;
    let v = entering ? outer[2] : inner[2];
    const enthalpy = entering ? outer[3] : inner[3];
    if (entering) {
      // Newton's method for the factor on the velocity that gives the outer entropy as well, along the outgoing wave.
      const outerHeat = outer[3] - 0.5 * (outer[1] * outer[1] + outer[2] * outer[2]);
      for (let step = 0; step < 2; step++) {
        const heat = outerHeat * (p / outer[0]) ** (2 / gas.exponent);
        const speed2 = u * u + v * v;
        const factor = (enthalpy - heat - 0.5 * speed2) / (speed2 - (2 * heat * forth * u) / (gas.exponent * p));
        const change = Math.max(-0.5, Math.min(0.5, factor));
        p -= forth * u * change;
        u += u * change;
        v += v * change;
      }
    }
    const mass = (gas.exponent * p * u) / (2 * enthalpy - u * u - v * v);
    flux[0] = mass;
    flux[1] = mass * u + p;
    flux[2] = mass * v;
    flux[3] = mass * enthalpy;
  }
}
