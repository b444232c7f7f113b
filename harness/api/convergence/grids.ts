import type { Sample } from '../../analysis/series.js';
import { requireSameLength, validNumbers } from '../../support/arguments.js';
import { InputError } from '../../support/errors.js';
import { LIMITS } from '../../support/limits.js';

/** Spacings that differ by less than this fraction are those of one grid. */
const SAME_GRID = 1e-9;

/** A program's spacings and values as a series, coarsest grid first. `name` is the key of the values. */
export function seriesOf(givenH: unknown, name: string, givenValues: unknown): Sample[] {
  const h = validNumbers('h', givenH, 'a finite number above 0', (value) => value > 0);
  const values = validNumbers(name, givenValues);
  requireSameLength({ h, [name]: values });
  if (h.length < 2 || h.length > LIMITS.grids)
    throw new InputError(`h: must have from 2 to ${LIMITS.grids} grids, but has ${h.length}`);
  const falls = h[1] < h[0];
  for (let k = 1; k < h.length; k++) {
    if (Math.abs(h[k] / h[k - 1] - 1) < SAME_GRID)
      throw new InputError(`h[${k}]: repeats the spacing ${h[k - 1]}; each grid must have its own`);
    if (h[k] < h[k - 1] !== falls)
      throw new InputError(`h[${k}]: ${h[k]} is out of order; h must fall all the way, or rise all the way`);
  }
  const series = h.map((spacing, k) => ({ h: spacing, value: values[k] }));
  return falls ? series : series.reverse();
}
