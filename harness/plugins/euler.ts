/** Whether a function is a solution of a case. A wrong one would put the blame on the solver. */

import { cross, dot, type FlowField, type Gas, minus, speedOf, type Vector } from '../../solver/index.js';
import { EQUATIONS } from '../model/case-file.js';
import { showPlace } from '../problem/case-file/samples.js';
import { show } from '../support/words.js';

export interface MappedDomain {
  readonly dimension: number;
  /** The point at these coordinates of the unit cube. */
  map(...unit: Vector): Vector;
}

const SAMPLES = 200;
/** Differences reach this fraction of the domain, which leaves room for the noise of a root that is found by iteration. */
const STEP = 1e-4;
/** The terms of an equation must cancel to this fraction, as must the velocity across a wall. */
const TOLERANCE = 1e-3;
/** So many samples may straddle a shock or a kink. */
const EXCUSED = 3;

const unitPoints = (): Vector[] =>
  Array.from({ length: SAMPLES }, (_, k) => {
    const [a, b, c] = [0.8191725, 0.6710436, 0.5497005].map((step) => 0.01 + 0.98 * ((0.5 + k * step) % 1));
    return [a, b, c];
  });

export function spreadPoints({ map }: MappedDomain): Vector[] {
  return unitPoints().map((unit) => map(...unit));
}

const moved = (point: Vector, axis: number, by: number): Vector =>
  point.with(axis, point[axis] + by) as unknown as Vector;

/** Why `exact` does not satisfy the Euler equations, by central differences of its fluxes, if it does not. */
export function eulerFault(exact: FlowField, domain: MappedDomain, gas: Gas): string | undefined {
  const [{ dimension }, places] = [domain, spreadPoints(domain)];
  const odd = places.find((place) => {
    const state = exact(...place);
    return !(state.rho > 0 && state.p > 0 && Object.values(state).every(Number.isFinite));
  });
  if (odd) return `it is no finite state of positive density and pressure at ${showPlace(odd, dimension)}`;
  const size = Math.max(...places.map((place) => Math.hypot(...minus(place, places[0]))));
  const flux = (place: Vector, axis: number): number[] => {
    const state = exact(...place);
    const velocity = [state.u, state.v, state.w ?? 0];
    const mass = state.rho * velocity[axis];
    return [
      mass,
      ...velocity.map((own, k) => mass * own + (k === axis ? state.p : 0)),
      mass * gas.totalEnthalpy(state),
    ];
  };
  const faults = places.flatMap((place) => {
    const sides = Array.from({ length: dimension }, (_, axis) =>
      [1, -1].map((sign) => flux(moved(place, axis, sign * STEP * size), axis)),
    );
    const largest = Math.max(...sides.flat(2).map(Math.abs));
    const k = EQUATIONS.findIndex((_, n) => {
      const terms = sides.map(([ahead, behind]) => ahead[n] - behind[n]);
      const [sum, scale] = [terms.reduce((a, b) => a + b), terms.reduce((a, b) => a + Math.abs(b), 0)];
      return Math.abs(sum) > TOLERANCE * (scale + STEP * largest);
    });
    return k < 0
      ? []
      : `${k % 4 ? `${EQUATIONS[k]} momentum` : EQUATIONS[k]} is not conserved at ${showPlace(place, dimension)}`;
  });
  if (faults.length <= EXCUSED) return undefined;
  return `it does not satisfy the Euler equations at ${faults.length} of ${SAMPLES} points: ${faults[0]}; a solution that needs a source belongs in a case file`;
}

/** Where the flow crosses a side that is meant to be closed, if it does. */
export function crossingFault(exact: FlowField, { map, dimension }: MappedDomain, side: string): string | undefined {
  const index = ['west', 'east', 'south', 'north', 'back', 'front'].indexOf(side);
  const across = Math.floor(index / 2);
  const faults = unitPoints().flatMap((inside) => {
    const unit = moved(inside, across, (index % 2) - inside[across]);
    const [first, second = [0, 0, 1]] = [0, 1, 2]
      .filter((axis) => axis !== across && axis < dimension)
      .map((axis) => minus(map(...moved(unit, axis, STEP)), map(...moved(unit, axis, -STEP))));
    const [normal, place] = [cross(first, second), map(...unit)];
    const state = exact(...place);
    const sine = Math.abs(dot(normal, [state.u, state.v, state.w ?? 0])) / (Math.hypot(...normal) * speedOf(state));
    return sine > TOLERANCE ? `${show((180 / Math.PI) * Math.asin(sine), 2)}° at ${showPlace(place, dimension)}` : [];
  });
  return faults.length > EXCUSED ? `the exact flow crosses this side, at an angle of ${faults[0]}` : undefined;
}
