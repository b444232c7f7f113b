import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compressField, decompressField } from './compressed-field.js';

test('a compressed field gives the same file again, whatever its polygons', () => {
  const numbers = fc.array(fc.double({ noNaN: true, noDefaultInfinity: true }));
  const fields = fc.record({
    nodes: numbers,
    cells: fc.array(fc.array(fc.nat(), { minLength: 3, maxLength: 7 }), { minLength: 1 }),
    values: fc.dictionary(fc.string(), numbers),
  });
  fc.assert(
    fc.property(fields, (field) => {
      expect(JSON.stringify(decompressField(compressField(field)))).toBe(JSON.stringify(field));
    }),
    { seed: 23 },
  );
});
