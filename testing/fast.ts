/** What the tests of the fast methods share. */
import { moved } from '../solver/fast/linear-correction.js';
import { differentiate } from './helpers.js';

/** The derivative of a function of the state by the unknowns of the linear system, by differences. It is row-major. */
export function byUnknowns(of, q, unknowns = 4) {
  return differentiate((change) => of(moved(q, change, unknowns)), new Float64Array(q.length));
}
