/** The keys that a plug-in's check or adapter takes in a study. */

import { type TProperties, Type } from '@sinclair/typebox';
import { closed, dictionary } from '../../references/parts.js';
import { causeOf } from '../support/errors.js';
import { schemaProblem } from '../support/validators.js';
import type { Site } from './site.js';

export const OptionSchemas = Type.Optional(dictionary(dictionary(Type.Unknown())));

export interface Options {
  readonly keys: TProperties;
  /** The values of these keys among those that a study gives, with the defaults. */
  chosen(given: object): Record<string, unknown>;
}

export function optionsOf(schemas: Readonly<Record<string, object>> = {}, site: Site): Options {
  const entries = Object.entries(schemas as Record<string, { default?: unknown }>);
  for (const [key, schema] of entries) {
    const problem = schemaProblem(schema);
    if (problem) throw site.at('options', key).fault(`this is no JSON Schema: ${causeOf(problem)}`);
    if (schema.default !== undefined)
      site.at('options', key).require(closed({ default: Type.Unsafe(schema) }), { default: schema.default });
  }
  const keys = entries.map(([key, schema]) => {
    const own = Type.Unsafe({ ...schema });
    return [key, schema.default === undefined ? own : Type.Optional(own)];
  });
  return {
    keys: Object.fromEntries(keys),
    chosen: (given) =>
      structuredClone(
        Object.fromEntries(
          entries.map(([key, schema]) => [key, Object.hasOwn(given, key) ? Reflect.get(given, key) : schema.default]),
        ),
      ),
  };
}
