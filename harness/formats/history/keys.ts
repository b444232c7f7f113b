import { Type } from '@sinclair/typebox';
import { choice } from '../../../solver/index.js';

/** What the user may settle, by keys of a study's `history` or by flags of `rate`. */
export const historyKeys = {
  log10: Type.Optional(Type.Boolean({ description: 'Whether the values are base-10 logarithms' })),
  ln: Type.Optional(Type.Literal(true, { description: 'The values are natural logarithms' })),
  counter: Type.Optional(Type.String({ minLength: 1, description: 'The column that counts the steps, or "rows"' })),
  from: Type.Optional(
    Type.Union([Type.Integer({ minimum: 1 }), choice(['peak', 'restart'])], {
      description: 'Where the fall is measured from: the residual with this number, the peak, or the last restart',
    }),
  ),
  literal: Type.Optional(Type.Boolean({ description: 'Every value is a residual, also after an abrupt drop' })),
};
