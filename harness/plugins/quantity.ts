/** A plug-in's quantity. It sees a copy of the flow, so it cannot change what else is measured. */

import type { Primitive } from '../../solver/index.js';
import { vectorAt } from '../../solver/index.js';
import type { FlowStandard, Quantity } from '../measure/quantity.js';
import { flowReader, type Snapshot } from '../model/snapshot.js';
import { briefly, type Site } from './site.js';
import type { Plugin, PluginFlow } from './types.js';

type PluginQuantity = NonNullable<Plugin['quantities']>[string];

export function quantityOf(quantity: PluginQuantity, site: Site, name: string): Quantity {
  site.requireFunction(quantity);
  return (snapshot, { flow }, earlier) => {
    if (Object.hasOwn(earlier, name)) throw site.fault('eulerbench measures a quantity of this name; choose another');
    if (!flow) return undefined;
    const given = flowOf(snapshot, flow);
    const value = site.call(() => quantity(given)) ?? Number.NaN;
    if (typeof value !== 'number') throw site.fault(`it must give a number, not ${briefly(value)}`);
    return { [name]: value };
  };
}

function stateOf({ rho, u, v, w = 0, p }: Primitive): Required<PluginFlow['freeStream']> {
  return { density: rho, u, v, w, pressure: p };
}

function flowOf({ values, places, weights }: Snapshot, { gas, freeStream, exact }: FlowStandard): PluginFlow {
  const [flowAt, dimension] = [flowReader(values), places.length / weights.length];
  const points = Array.from(weights, (volume, k) => {
    const [x, y, z] = dimension > 0 ? vectorAt(places, k, dimension) : [Number.NaN, Number.NaN, Number.NaN];
    const { rho, u, v, w = 0, p } = flowAt(k);
    return { x, y, z, volume, density: rho, u, v, w, pressure: p };
  });
  return {
    points,
    gamma: gas.gamma,
    freeStream: stateOf(freeStream),
    exact: exact && (({ x, y, z }) => stateOf(exact(x, y, z))),
  };
}
