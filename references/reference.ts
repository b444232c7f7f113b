import { type Static, Type } from '@sinclair/typebox';
import { choice } from '../solver/index.js';
import { closed, dictionary, explained, Range, Text, tagged, toleranceKeys } from './parts.js';

export const Source = tagged('kind', [
  closed({ kind: Type.Literal('exact'), derivation: Text }),
  closed({
    kind: Type.Literal('published'),
    citation: Text,
    place: Type.String({ minLength: 1, description: 'The table, figure or section' }),
    reading: choice(['first-hand', 'second-hand'], { description: 'Second-hand: read in a transcription' }),
  }),
  closed({
    kind: Type.Literal('baseline'),
    origin: Type.String({ minLength: 1, description: 'The code that gave it' }),
  }),
]);
export type Source = Static<typeof Source>;

const Sequence = closed({
  dimension: Type.Integer({ minimum: 1, maximum: 3 }),
  cells: Type.Array(Type.Number({ minimum: 1 }), { minItems: 2 }),
  values: Type.Array(Type.Number(), { minItems: 2 }),
});
export type Sequence = Static<typeof Sequence>;

export const Reference = closed(
  {
    $schema: Type.Optional(Type.String()),
    formatVersion: Type.Literal(1),
    description: Type.Optional(Type.String({ description: 'A summary of the reference' })),
    source: explained(Source, 'Where the figures come from'),
    figures: dictionary(
      closed({
        expected: Type.Optional(Type.Number()),
        range: Type.Optional(Range),
        ...toleranceKeys,
        source: Type.Optional(explained(Source, "The figure's own source")),
        note: Type.Optional(Type.String()),
        sequences: Type.Optional(
          dictionary(Sequence, {
            description: "Its values on others' grids, by the name of each solver, to be drawn beside a study's",
          }),
        ),
      }),
      {
        description:
          'Each figure by its name, as an expected value with a tolerance or as a range. It may be empty if there are curves',
      },
    ),
    curves: Type.Optional(
      dictionary(
        closed({
          x: Type.Array(Type.Number(), { minItems: 2 }),
          values: Type.Array(Type.Number(), { minItems: 2 }),
          heights: Type.Optional(
            Type.Array(Type.Number(), {
              description: 'What tells the upper side from the lower, if the curve runs round a body',
            }),
          ),
          source: Type.Optional(Source),
          note: Type.Optional(Type.String()),
        }),
        { minProperties: 1, description: 'Tables for the checks of a line, by name' },
      ),
    ),
  },
  { title: 'eulerbench reference, version 1' },
);
export type Reference = Static<typeof Reference>;
