import type { Primitive } from '../../../solver/index.js';
import { speedOf } from '../../../solver/index.js';
import { namedNorms } from '../../analysis/norms.js';
import type { Snapshot } from '../../model/snapshot.js';
import { flowReader } from '../../model/snapshot.js';
import type { FlowStandard, Quantity } from '../quantity.js';

/** The error at each place of a snapshot, by its name. */
export function localErrors(snapshot: Snapshot, flow: FlowStandard): Record<string, (k: number) => number> {
  const { gas, freeStream, exact, mixedInflow, force, disk, viscous } = flow;
  const { places, weights } = snapshot;
  const dimension = places.length / weights.length;
  const flowAt = flowReader(snapshot.values);
  const atPlace =
    exact &&
    ((k: number): Primitive =>
      exact(places[dimension * k], places[dimension * k + 1], dimension === 3 ? places[3 * k + 2] : 0));
  const averaged = snapshot.exact && flowReader(snapshot.exact);
  const drift = (invariant: (state: Primitive) => number): ((k: number) => number) => {
    const inStream = invariant(freeStream);
    // Averaging alone changes an invariant, at second order. That is no error of the solver's.
    if (averaged && atPlace)
      return (k) => (invariant(flowAt(k)) - invariant(averaged(k)) + invariant(atPlace(k))) / inStream - 1;
    return (k) => invariant(flowAt(k)) / inStream - 1;
  };
  const errors: Record<string, (k: number) => number> = {};
  if (!mixedInflow && !viscous) {
    errors.entropy = drift((state) => gas.entropy(state));
    // A force does work on the flow.
    if (!force && !disk) errors.enthalpy = drift((state) => gas.totalEnthalpy(state));
  }
  const rightAt = averaged ?? atPlace;
  if (rightAt) {
    errors.density = (k) => flowAt(k).rho - rightAt(k).rho;
    errors.pressure = (k) => flowAt(k).p - rightAt(k).p;
    errors.velocity = (k) => {
      const [{ u, v, w = 0 }, right] = [flowAt(k), rightAt(k)];
      return speedOf({ rho: right.rho, p: right.p, u: u - right.u, v: v - right.v, w: w - (right.w ?? 0) });
    };
  }
  return errors;
}

/** The norms of the errors in entropy and total enthalpy, and against any exact solution. */
export const flowNorms: Quantity = (snapshot, { flow }) => {
  if (!flow) return undefined;
  const errors = new Float64Array(snapshot.weights.length);
  const found = Object.entries(localErrors(snapshot, flow)).map(([name, errorAt]) => {
    for (let k = 0; k < errors.length; k++) errors[k] = errorAt(k);
    return namedNorms(name, errors, snapshot.weights);
  });
  return Object.assign({}, ...found);
};
