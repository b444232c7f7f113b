/** A plug-in's case, whose grid and exact solution are functions. */

import { Type } from '@sinclair/typebox';
import type { Case, Flow, Size } from '../../cases/case.js';
import { CommonParameters } from '../../cases/parameters.js';
import { choice, closed, dictionary, Text } from '../../references/parts.js';
import {
  type Boundary,
  type Gas,
  MeshError,
  type Primitive,
  SIDES,
  structuredMesh,
  type Vector,
} from '../../solver/index.js';
import { isOfStream } from '../problem/case-file/case.js';
import { defaultLevel, mappedGrids } from '../problem/case-file/region.js';
import { remember } from '../support/remember.js';
import { crossingFault, eulerFault, spreadPoints } from './euler.js';
import { briefly, type Site } from './site.js';
import type { PluginCase } from './types.js';

type State = ReturnType<NonNullable<PluginCase['exact']>>;

const Condition = choice([
  'exact',
  'wall',
  'symmetry',
  'supersonic-outflow',
  'far-field',
  'supersonic-inflow',
  'pressure-outflow',
]);
const { gamma, mach, alpha, ...others } = CommonParameters.properties;
const DATA = {
  summary: Type.Optional(Text),
  cells: Type.Array(Type.Integer({ minimum: 1, maximum: 10_000 }), { minItems: 2, maxItems: 3 }),
  parameters: Type.Optional(Type.Partial(Type.Object({ gamma, mach, alpha }, { additionalProperties: Type.Number() }))),
  boundaries: dictionary(Condition),
  body: Type.Optional(choice(SIDES)),
};

export function caseOf(given: PluginCase, site: Site, name: string): Case {
  site.requireShape(given, DATA, { grid: 'required', exact: 'optional', freeStream: 'optional' });
  const { summary = 'From a plug-in', boundaries, body, parameters = {} } = given;
  const cells = [...given.cells] as unknown as Size;
  if (name === 'airfoil' || name.endsWith('.json')) throw site.fault('this name has a meaning already; choose another');
  const sides = SIDES.slice(0, 2 * cells.length);
  site.at('boundaries').require(closed(Object.fromEntries(sides.map((side) => [side, Condition]))), boundaries);
  const taken = Object.keys(parameters).find((key) => Object.hasOwn(others, key));
  if (taken) throw site.at('parameters', taken).fault('this name has a meaning already; choose another');
  if (!given.exact && !given.freeStream) throw site.fault('it needs "exact" or "freeStream"');
  if (!given.exact && Object.values(boundaries).includes('exact'))
    throw site.at('boundaries').fault('the condition "exact" needs the function "exact"');
  if (body && boundaries[body] !== 'wall') throw site.at('body').fault(`${body} must be a wall`);
  const flows = new Map<string, Flow>();
  return {
    summary,
    cells,
    level: defaultLevel(cells),
    parameters,
    flow(chosen, gas) {
      const own = Object.keys({ gamma, ...parameters }).map((key) => [key, Reflect.get(chosen, key)]);
      return remember(flows, `${own}`, () => flowOf(given, site, Object.freeze(Object.fromEntries(own)), gas));
    },
  };
}

function flowOf(given: PluginCase, site: Site, parameters: Readonly<Record<string, number>>, gas: Gas): Flow {
  const dimension = given.cells.length;
  const [ofGrid, ofExact, ofStream] = ['grid', 'exact', 'freeStream'].map((key) => site.at(key));
  const map = (xi: number, eta: number, zeta = 0): Vector => {
    const point = ofGrid.call(() => given.grid({ xi, eta, zeta: dimension === 3 ? zeta : 0 }, parameters));
    if (Array.isArray(point) && point.length === dimension && point.every(Number.isFinite))
      return [point[0], point[1], point[2] ?? 0];
    throw ofGrid.fault(
      `it must give ${dimension} finite coordinates, not ${briefly(point)}, at ${[xi, eta, zeta].slice(0, dimension).join(', ')}`,
    );
  };
  const primitive = (own: Site, find: () => State | undefined): Primitive => {
    const state = own.call(find);
    const { density: rho, u, v, w = 0, pressure: p } = Object(state);
    if (![rho, u, v, w, p].every((value) => typeof value === 'number'))
      throw own.fault(`it must give the numbers density, u, v and pressure, not ${briefly(state)}`);
    return dimension === 3 ? { rho, u, v, p, w } : { rho, u, v, p };
  };
  const exact =
    given.exact && ((x: number, y: number, z = 0) => primitive(ofExact, () => given.exact?.({ x, y, z }, parameters)));
  const freeStream =
    given.freeStream || !exact ? primitive(ofStream, () => given.freeStream?.(parameters)) : exact(...map(0, 0.5, 0.5));
  if (!(freeStream.rho > 0 && freeStream.p > 0 && Object.values(freeStream).every(Number.isFinite)))
    throw (given.freeStream ? ofStream : ofExact).fault(`the free stream is no state of a gas: ${briefly(freeStream)}`);

  const grid = mappedGrids(map, dimension);
  const [ni, nj, nk] = given.cells;
  try {
    structuredMesh([grid(ni, nj, nk)]);
  } catch (error) {
    throw error instanceof MeshError ? ofGrid.fault(error.message) : error;
  }
  const domain = { map, dimension };
  const fault = exact && eulerFault(exact, domain, gas);
  if (fault) throw ofExact.fault(fault);

  const boundaries = Object.entries(given.boundaries).map(([side, kind]): [string, Boundary] => {
    if (kind === 'supersonic-outflow') return [side, { kind }];
    if (kind !== 'wall' && kind !== 'symmetry')
      return [side, { kind: kind === 'exact' ? 'far-field' : kind, state: exact ?? (() => freeStream) }];
    const crossing = exact && crossingFault(exact, domain, side);
    if (crossing) throw site.at('boundaries', side).fault(crossing);
    return [side, { kind }];
  });
  return {
    grid: (i, j, _, k) => grid(i, j, k),
    ...{ exact, freeStream },
    boundaries: Object.fromEntries(boundaries),
    mixedInflow: exact && !spreadPoints(domain).every((place) => isOfStream(exact(...place), freeStream, gas)),
    body: given.body && { patch: given.body, centre: [0, 0] },
  };
}
