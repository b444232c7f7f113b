import { standardOf } from '../measure/quantity.js';
import { caseOf, is3d } from '../problem/cases.js';
import { caseName } from '../problem/geometry.js';
import { validNumbers } from '../support/arguments.js';
import { InputError } from '../support/errors.js';
import { validOptions } from '../support/options.js';
import { underPlugins, type WithPlugins } from './plugin-scope.js';
import { type CaseOptions, caseSchema, chosenFlow } from './solve.js';

type StateAt = (point: ArrayLike<number>) => Record<string, number>;

/**
 * A case's exact solution as a function of a point, in the case's units. The function gives `density`, `u`, `v`, `pressure`,
 * `w` in 3D and any further variable of a case file, or only `u` for a scalar law. It throws an `InputError` if the case
 * has no exact solution, and so does the function where that is not finite.
 */
export function exactSolution(options: CaseOptions | WithPlugins<CaseOptions>): StateAt {
  return underPlugins(options, solutionOf);
}

function solutionOf(options: CaseOptions): StateAt {
  // A case file's warnings are for those who run the case, and change no formula.
  const choice = chosenFlow(validOptions(caseSchema(), options) as CaseOptions, () => {}).flow;
  const name = caseName(options);
  const { flow, law } = standardOf(choice);
  const { exact, extras = {} } = flow ?? {};
  const dimension = is3d(choice) ? 3 : caseOf(choice.geometry).oneDimensional ? 1 : 2;
  if (!law && !exact) throw new InputError(`${name} has no exact solution`);

  const stateAt = (x: number, y: number, z: number): Record<string, number> => {
    if (!exact) return { u: law?.exact(x, y) as number };
    const { rho, u, v, w = 0, p } = exact(x, y, z);
    const further = Object.entries(extras).map(([variable, own]) => [variable, own.exact(x, y, z)]);
    return { density: rho, u, v, ...(dimension === 3 && { w }), pressure: p, ...Object.fromEntries(further) };
  };
  return (point) => {
    const given = validNumbers('point', point);
    if (given.length < dimension || given.length > 3)
      throw new InputError(`point: has ${given.length} coordinates, but ${name} is ${dimension}D`);
    const [x, y = 0, z = 0] = given;
    const state = stateAt(x, y, z);
    if (Object.values(state).every(Number.isFinite)) return state;
    throw new InputError(`${name} has no exact solution at (${given.join(', ')}); is the point outside its domain?`);
  };
}
