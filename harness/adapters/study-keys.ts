/** What adapters say of a study's other keys. A key that would be ignored is refused, since its author meant something by it. */

import { Type } from '@sinclair/typebox';
import type { Issue } from '../support/schema.js';

export const NO_DIMENSION = 'needs the study\'s "dimension", to turn cell counts into spacings';

export function missingKeys(study: object, keys: readonly string[]): Issue[] {
  return keys.filter((key) => !(key in study)).map((key) => ({ path: [], message: `the key "${key}" is missing` }));
}

export function idleKeys(study: object, keys: readonly string[], why: string): Issue[] {
  return keys.filter((key) => key in study).map((key) => ({ path: [key], message: `has no meaning ${why}` }));
}

export const Level = Type.Integer({ minimum: 0, maximum: 30 });
export const Levels = Type.Optional(
  Type.Array(Level, { minItems: 1, uniqueItems: true, description: 'The grid levels to run' }),
);
