/** The reference of a `distribution` check: a curve of a reference file, or two columns of any table. */
import { type Static, Type } from '@sinclair/typebox';
import { closed, explained, Text } from '../../references/parts.js';
import type { Reference, Source } from '../../references/reference.js';
import { readTable } from '../formats/table/index.js';
import { requireColumn, wholeColumn } from '../formats/table/table.js';
import { InputError } from '../support/errors.js';
import { type Warn, within } from '../support/text.js';
import { count, unknown } from '../support/words.js';
import { BadCheck, type References } from './check.js';

export const TableChoice = closed({
  file: Type.String({ minLength: 1, description: 'Any table that gci reads, relative to the study' }),
  zone: Type.Optional(Type.Integer({ minimum: 1, description: 'The number of the zone, if the file has several' })),
  x: explained(Text, 'The column of the places'),
  values: explained(Text, 'The column of the values'),
  heights: Type.Optional(
    Type.String({ minLength: 1, description: 'The column that tells the upper side from the lower' }),
  ),
});

export type Points = NonNullable<Reference['curves']>[string] & { readonly label: string; readonly source?: Source };

function readPoints(
  { file, zone: number, x, values, heights }: Static<typeof TableChoice>,
  folder: string,
  warn: Warn,
): Reference {
  try {
    const { zones, unfinished, skipped } = readTable(within(folder, file), warn);
    if (skipped) warn(skipped.message);
    if (unfinished) throw new InputError(unfinished);
    const zone = zones[(number ?? (zones.length === 1 ? 1 : 0)) - 1];
    if (!zone) throw new InputError(`${file} has ${count(zones.length, 'zone')}; give one's number as "zone"`);
    if (zone.lines.length < 2) throw new InputError(`${file}: a distribution needs at least 2 rows`);
    const column = (name: string): number[] => wholeColumn(zone, requireColumn(zone, name));
    const table = { x: column(x), values: column(values), ...(heights && { heights: column(heights) }) };
    return { formatVersion: 1, source: { kind: 'baseline', origin: file }, figures: {}, curves: { table } };
  } catch (error) {
    throw error instanceof InputError ? new BadCheck(['table'], error.message) : error;
  }
}

export function pointsOf(
  { table, reference, curve }: { table?: Static<typeof TableChoice>; reference?: string; curve?: string },
  references: References,
): Points {
  if (!table === !reference || !reference !== !curve)
    throw new BadCheck([], 'needs either "table", or "reference" and "curve"');
  const { curves = {}, source } = table
    ? references(JSON.stringify(table), (folder, warn) => readPoints(table, folder, warn))
    : references(reference ?? '');
  const name = curve ?? 'table';
  if (!Object.hasOwn(curves, name)) throw new BadCheck(['curve'], unknown('curve', name, Object.keys(curves)));
  return table
    ? { ...curves[name], label: table.file.replace(/^.*[\\/]/, '') }
    : { source, ...curves[name], label: name };
}
