/** How a study or `eulerbench measure` describes a field file. */

import { type Static, Type } from '@sinclair/typebox';
import { choice, closed, Text } from '../../../references/parts.js';
import { unitKeys } from '../units.js';
import { ROLES } from './variables.js';

export const FieldSpec = closed({
  file: Type.String({
    minLength: 1,
    description: 'The file, or the folder of an OpenFOAM case. A * picks the last of a series of steps',
  }),
  grid: Type.Optional(
    Type.String({ minLength: 1, description: "The mesh of a file that has none. The default is the case's grid" }),
  ),
  values: Type.Optional(
    choice(['points', 'averages', 'primitive-averages'], {
      description:
        'Whether the values are at points (the default), come from cell averages of the conserved variables, or are each an average',
    }),
  ),
  at: Type.Optional(
    choice(['cells', 'nodes'], { description: 'Which values to take if the file has both. The default is cells' }),
  ),
  arrays: Type.Optional(
    closed(Object.fromEntries(ROLES.map((role) => [role, Type.Optional(Text)])), {
      description: 'The names of arrays that are unusual, by their role',
    }),
  ),
  ...unitKeys,
  gasConstant: Type.Optional(
    Type.Number({ exclusiveMinimum: 0, description: 'The R of p = ρRT, for a file that has no density' }),
  ),
});
export type FieldSpec = Static<typeof FieldSpec>;
