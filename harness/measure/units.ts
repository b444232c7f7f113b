/** A solver's own units, and the free stream that errors are measured against where there is no case. */

import type { Static, TObject } from '@sinclair/typebox';
import { Type } from '@sinclair/typebox';
import { closed } from '../../references/parts.js';
import { Gas, speedOf } from '../../solver/index.js';
import type { Snapshot, Variables } from '../model/snapshot.js';
import type { Warn } from '../support/text.js';
import { show } from '../support/words.js';
import type { FlowStandard } from './quantity.js';

const Positive = Type.Number({ exclusiveMinimum: 0 });

export const unitKeys = {
  freeStream: Type.Optional(
    closed(
      { density: Positive, pressure: Positive, speed: Type.Optional(Type.Number({ minimum: 0 })) },
      { description: "The free stream in the solver's units, if those are not the case's" },
    ),
  ),
  gamma: Type.Optional(
    Type.Number({ exclusiveMinimum: 1, description: 'The ratio of specific heats, if there is no case' }),
  ),
};
export type Units = Static<TObject<typeof unitKeys>>;

/** With a case, `freeStream` converts the values to its units. Without one, it is what errors are measured against. */
export function inCaseUnits(
  values: Variables,
  { freeStream: given, gamma = 1.4 }: Units,
  flow: FlowStandard | undefined,
  warn: Warn,
): Pick<Snapshot, 'values' | 'stream'> {
  if (!given) return { values };
  if (!flow) {
    const freeStream = { rho: given.density, p: given.pressure, u: given.speed ?? Number.NaN, v: 0 };
    return { values, stream: { gas: new Gas(gamma), freeStream } };
  }
  const [density, pressure] = [flow.freeStream.rho / given.density, flow.freeStream.p / given.pressure];
  const [speed, own] = [(given.speed ?? 0) * Math.sqrt(pressure / density), speedOf(flow.freeStream)];
  if (given.speed !== undefined && Math.abs(speed - own) > 0.01 * own)
    warn(
      `the free stream that is given has Mach ${show(flow.gas.mach({ ...flow.freeStream, u: speed, v: 0, w: 0 }), 3)}, and the case's has ${show(flow.gas.mach(flow.freeStream), 3)}`,
    );
  const factors: Partial<Record<string, number>> = { density, pressure };
  const scale = ([name, column]: [string, Variables[string]]): [string, Variables[string]] => {
    const factor = factors[name] ?? Math.sqrt(pressure / density);
    return [name, column?.map((value) => factor * value)];
  };
  return { values: Object.fromEntries(Object.entries(values).map(scale)) };
}

/** The errors that a solver states itself: the values `q` and `q_exact` give the error in `q`. */
export function statedErrorsOf(
  names: readonly string[],
  read: (name: string) => ArrayLike<number> | undefined,
): Snapshot['errors'] {
  const pairs = names.flatMap((exactName) => {
    const stem = /^(.+?)[ _]?exact$/i.exec(exactName)?.[1];
    const name = names.find((other) => other.toLowerCase() === stem?.toLowerCase());
    const [values, exact] = name === undefined ? [] : [read(name), read(exactName)];
    return values && exact ? [[name, Float64Array.from(values, (value, k) => value - exact[k])]] : [];
  });
  return Object.fromEntries(pairs);
}
