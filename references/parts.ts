/** Pieces that several schemas share. */
import {
  type ObjectOptions,
  type Static,
  type TObject,
  type TProperties,
  type TSchema,
  type TUnsafe,
  Type,
} from '@sinclair/typebox';

/** An object that allows no other keys, so that a misspelt key is an error and not a silent default. */
export function closed<Properties extends TProperties>(
  properties: Properties,
  options: ObjectOptions = {},
): TObject<Properties> {
  return Type.Object(properties, { additionalProperties: false, ...options });
}

/** One of several objects, told apart by the constant under `tag`. */
export function tagged<Option extends TSchema>(tag: string, options: readonly Option[]): TUnsafe<Static<Option>> {
  return Type.Unsafe<Static<Option>>({
    type: 'object',
    required: [tag],
    discriminator: { propertyName: tag },
    oneOf: options,
  });
}

/** An object with any keys. */
export function dictionary<Entry extends TSchema>(
  entry: Entry,
  options: ObjectOptions = {},
): TUnsafe<Record<string, Static<Entry>>> {
  return Type.Unsafe<Record<string, Static<Entry>>>({ type: 'object', additionalProperties: entry, ...options });
}

/** A shared schema with the description of one use. Editors show descriptions, and `docs/reference` is made of them. */
export function explained<Schema extends TSchema>(schema: Schema, description: string): Schema {
  return { ...schema, description };
}

export const Text = Type.String({ minLength: 1 });

export const toleranceKeys = {
  absolute: Type.Optional(Type.Number({ minimum: 0, description: 'The distance that is allowed' })),
  relative: Type.Optional(
    Type.Number({ minimum: 0, description: 'A further distance, as a fraction of the value that is expected' }),
  ),
};

export const Range = Type.Array(Type.Number(), { minItems: 2, maxItems: 2, description: 'Least and greatest value' });

/** Each suite includes those before it. */
export const SUITES = ['quick', 'nightly', 'full'] as const;
export type Suite = (typeof SUITES)[number];

export function inSuite(own: Suite, wanted: Suite): boolean {
  return SUITES.indexOf(own) <= SUITES.indexOf(wanted);
}

export { choice } from '../solver/index.js';

/** The keys of a study that only the reports read. */
export const presentationKeys = {
  subject: Type.Optional(Type.String({ minLength: 1, description: 'The heading under which the report lists it' })),
  labels: Type.Optional(
    dictionary(Text, { description: 'What figures and tables call a quantity or a solver, by its name' }),
  ),
};
