/** How a study wants to be held against its baseline and its history. */

import { type Static, Type } from '@sinclair/typebox';
import { choice, closed, dictionary, Text, toleranceKeys } from './parts.js';

export const GatePolicy = closed(
  {
    tolerances: Type.Optional(
      dictionary(closed(toleranceKeys, { minProperties: 1 }), {
        description:
          "Room beyond the noise, by a figure's name or a pattern with *. The first that fits counts. A rate's relative room is a share of its steps",
      }),
    ),
    ignore: Type.Optional(Type.Array(Text, { description: 'Names or patterns of figures that are not compared' })),
    improvements: Type.Optional(
      choice(['fail', 'pass'], {
        description: 'Whether a move towards the exact value, or a faster rate, passes. The default is fail',
      }),
    ),
    fields: Type.Optional(Type.Boolean({ description: "Also hold the whole flow field of each solver's finest run" })),
    history: Type.Optional(
      Type.Array(choice(['step', 'drift']), {
        uniqueItems: true,
        description: 'The kinds of shift that fail a call with --history, until the next accept',
      }),
    ),
  },
  { description: 'What fails the study against its baseline and its history' },
);
export type GatePolicy = Static<typeof GatePolicy>;
