/** Builders of the schemas of settings, and the settings that methods of several families have. */

import {
  type SchemaOptions,
  type Static,
  type TBoolean,
  type TInteger,
  type TNumber,
  type TObject,
  type TOptional,
  type TProperties,
  type TUnsafe,
  Type,
} from '@sinclair/typebox';

/** A setting that is valid by itself, but not beside the others or for this problem. */
export class SettingError extends Error {
  override name = 'SettingError';
  constructor(
    readonly setting: string,
    message: string,
  ) {
    super(message);
  }
}

/** The schema of a method's settings, which takes no other keys. `defaults` replaces the defaults of some. */
export function settingsOf<Keys extends TProperties>(
  keys: Keys,
  defaults: Partial<Record<keyof Keys, string | number>> = {},
): TObject<Keys> {
  const entries = Object.entries(keys).map(([key, schema]) => [
    key,
    key in defaults ? { ...schema, default: defaults[key] } : schema,
  ]);
  return Type.Object(Object.fromEntries(entries) as Keys, { additionalProperties: false });
}

/** The values of some settings, from their schemas. */
export type ValuesOf<Keys extends TProperties> = Readonly<Static<TObject<Keys>>>;

type Bounds = readonly [minimum: number, maximum: number];

export function integer(byDefault: number, [minimum, maximum]: Bounds, description: string): TInteger {
  return Type.Integer({ default: byDefault, minimum, maximum, description });
}

/** An integer with no default. Its description says what leaving it out means. */
export function optionalInteger([minimum, maximum]: Bounds, description: string): TOptional<TInteger> {
  return Type.Optional(Type.Integer({ minimum, ...(maximum < Infinity && { maximum }), description }));
}

export function real(byDefault: number, [minimum, maximum]: Bounds, description: string): TNumber {
  return Type.Number({ default: byDefault, minimum, ...(maximum < Infinity && { maximum }), description });
}

/** A number above 0. */
export function positive(byDefault: number, maximum: number, description: string): TNumber {
  return Type.Number({ default: byDefault, exclusiveMinimum: 0, ...(maximum < Infinity && { maximum }), description });
}

export function flag(byDefault: boolean, description: string): TBoolean {
  return Type.Boolean({ default: byDefault, description });
}

/** A schema of one of several names, as a plain `enum`, which gives clearer errors than a union of constants. */
export function choice<const Name extends string>(names: readonly Name[], options: SchemaOptions = {}): TUnsafe<Name> {
  return Type.Unsafe<Name>({ type: 'string', enum: names, ...options });
}

/** A key of a table. */
export function keyOf<Name extends string>(
  table: Record<Name, unknown>,
  byDefault: NoInfer<Name>,
  description: string,
): TUnsafe<Name> {
  return choice(Object.keys(table) as Name[], { default: byDefault, description });
}

export const DEEPEST_MIXING = 50;

export const safeguards = flag(true, 'Go on more cautiously when a run diverges or stalls');
export const order = integer(2, [1, 2], 'The order of the scheme, 1 or 2');
export const damping = positive(1, 1, 'The share ω of each defect correction that is taken');
export const mixing = integer(0, [0, DEEPEST_MIXING], 'The most earlier steps that Anderson mixing combines');
export const cycles = optionalInteger([1, 100], 'Multigrid cycles for each correction; 1 if left out');
export const coarseWeight = positive(1, 1, 'The part of each coarse-grid correction that is added');

export const cycleShape = {
  cycle: choice(['V', 'W'], { default: 'V', description: 'The shape of the multigrid cycle' }),
  grids: optionalInteger([1, Infinity], 'The most grids in a cycle; all if left out. 1 turns multigrid off'),
  startCycles: integer(1, [0, 100], 'Cycles on each grid of the full-multigrid start; 0 starts from uniform flow'),
};
