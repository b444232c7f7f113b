import type { Flow, Probe } from '../../cases/case.js';
import { allocate, VARIABLES } from '../../solver/fields.js';
import type { Primitive } from '../../solver/physics/gas.js';
import type { Problem } from '../../solver/problem.js';
import { forces, wallDistribution } from '../../solver/schemes/forces.js';
import type { Solution } from '../../solver/solve.js';
import { norms } from '../analysis/norms.js';

type LocalError = (flow: Primitive, x: number, y: number) => number;

/** The errors that can be measured in each cell of a problem, by name. */
function localErrors({ gas, freeStream, exact, mixedInflow }: Flow & Problem): Record<string, LocalError> {
  const entropy = gas.entropy(freeStream);
  const enthalpy = gas.totalEnthalpy(freeStream);
  const errors: Record<string, LocalError> = {};
  if (!mixedInflow) {
    errors.entropy = (flow) => gas.entropy(flow) / entropy - 1;
    errors.enthalpy = (flow) => gas.totalEnthalpy(flow) / enthalpy - 1;
  }
  if (exact) {
    errors.density = ({ rho }, x, y) => rho - exact(x, y).rho;
    errors.pressure = ({ p }, x, y) => p - exact(x, y).p;
    errors.velocity = ({ u, v }, x, y) => {
      const right = exact(x, y);
      return Math.hypot(u - right.u, v - right.v);
    };
  }
  return errors;
}

/** A function that measures every quantity of a solution of `problem`. Values that are not finite are kept. */
export function meter(problem: Flow & Problem): (solution: Solution) => Record<string, number> {
  const { gas, body, levels } = problem;
  const { cells, centre, volume } = levels[levels.length - 1].mesh;
  const errors = Object.entries(localErrors(problem));
  const values = allocate(cells);
  return ({ scheme, q }: Solution): Record<string, number> => {
    const quantities: Record<string, number> = body ? forces(scheme, q, body) : {};
    for (const [name, error] of errors) {
      for (let cell = 0; cell < cells; cell++) {
        values[cell] = error(gas.load(q, VARIABLES * cell), centre[2 * cell], centre[2 * cell + 1]);
      }
      for (const [norm, size] of Object.entries(norms(values, volume))) quantities[name + norm] = size;
    }
    const mean: Probe['mean'] = (value, inside) => {
      let sum = 0;
      let area = 0;
      for (let cell = 0; cell < cells; cell++) {
        if (!inside(centre[2 * cell], centre[2 * cell + 1])) continue;
        sum += volume[cell] * value(gas.load(q, VARIABLES * cell));
        area += volume[cell];
      }
      return sum / area;
    };
    return {
      ...quantities,
      ...problem.quantities?.({ mean, wall: body ? wallDistribution(scheme, q, body.patch) : [] }),
    };
  };
}
