/** Finding the grid sequences in a table. */
import type { Sample } from '../analysis/series.js';
import { InputError } from '../errors.js';
import { isAbsent } from '../formats/number.js';
import {
  type Column,
  describeCell,
  isNumeric,
  listColumns,
  plainName,
  requireColumn,
  type Table,
  wholeColumn,
  type Zone,
} from '../formats/table/table.js';
import type { Warn } from '../formats/text.js';
import { LIMITS } from '../limits.js';
import { spacing } from '../run/job.js';
import { count } from '../words.js';

export interface Sequence {
  readonly name: string;
  readonly zone?: string;
  readonly quantity: string;
  readonly samples: readonly Sample[];
}

export interface SequenceOptions {
  readonly dimension?: number;
  /** The column of spacings, or that of cell counts, where its name does not give it away. */
  readonly h?: string;
  readonly cells?: string;
  readonly leastGrids: number;
}

const SPACING = /^(?:h|hi|hmax|hmin|dx|dh|ds|deltax|δx?|(?:grid|mesh|cell)?spacing|(?:cell|element)size)$/;
const COUNT =
  /^(?:n|(?:n|no|num|number|nr|total)?(?:of)?(?:grid|mesh)?(?:cells?|elements?|elems?|nodes?|points?|vertices|dofs?)(?:count)?)$/;
/** Columns that describe the grid, and are no result. */
const ABOUT_GRID =
  /^(?:h2|n[xyzijk]|d[yz]|r|ratio|level|grid|mesh|(?:grid|mesh|refinement)(?:level|id|number|ratio)|index|id)$/;

/** One sequence for each quantity and zone, coarsest grid first. */
export function findSequences(table: Table, options: SequenceOptions, warn: Warn): Sequence[] {
  if (table.unfinished) throw new InputError(`${table.unfinished}; finish or remove it`);
  if (table.skipped) warn(table.skipped.message);
  const all = table.zones.flatMap((zone) => {
    const { column: size, h } = spacings(zone, options);
    for (const column of zone.columns) {
      if (!isNumeric(column) && [...column.text.values()].every(isAbsent))
        warn(`${zone.file}: "${column.name}" has no values`);
    }
    const quantities = zone.columns.filter(
      (column) => column !== size && isNumeric(column) && !describesGrid(column, h),
    );
    if (quantities.length === 0)
      throw new InputError(`${zone.file}: no column of results stands beside "${size.name}"`);
    return groups(zone, h).flatMap(({ name: group, rows }) =>
      quantities.map((column) => {
        const name = group === undefined ? column.name : `${group}: ${column.name}`;
        const samples = rows
          .filter((row) => hasValue(zone, column, row, warn))
          .map((row) => ({ h: h[row], value: column.values[row] }));
        return { name, zone: group, quantity: column.name, samples };
      }),
    );
  });
  const enough = all.filter(({ samples }) => samples.length >= options.leastGrids);
  for (const { name, samples } of all.filter((sequence) => sequence.samples.length < options.leastGrids)) {
    const remedy = samples.length === 2 ? '; for two, give the formal order with --order' : '';
    const problem = `${table.zones[0].file}: "${name}" has ${count(samples.length, 'grid')}, and needs ${options.leastGrids}${remedy}`;
    if (enough.length === 0) throw new InputError(problem);
    warn(problem);
  }
  return enough;
}

/** A second measure of size must also change as one: beside `dx`, a column `H` may be an enthalpy. */
function describesGrid({ name, values }: Column, h: readonly number[]): boolean {
  const other = h.findIndex((size) => size !== h[0]);
  const power = Math.abs(Math.log(values[other] / values[0]) / Math.log(h[other] / h[0]));
  return (
    ABOUT_GRID.test(plainName(name)) || ([SPACING, COUNT].some((names) => names.test(plainName(name))) && power > 0.25)
  );
}

function spacings(zone: Zone, { dimension, h, cells }: SequenceOptions): { column: Column; h: number[] } {
  const named = (names: RegExp): Column | undefined =>
    zone.columns
      .filter(({ name }) => names.test(plainName(name)))
      .sort((a, b) => Number(a.name === 'H') - Number(b.name === 'H'))[0];
  const counts = cells === undefined ? named(COUNT) : requireColumn(zone, cells);
  // Counts are exact where printed spacings are rounded, so they are used whenever the dimension is known.
  const byCount = h === undefined && counts && (cells !== undefined || dimension !== undefined || !named(SPACING));
  const column = byCount ? counts : h === undefined ? named(SPACING) : requireColumn(zone, h);
  if (!column) {
    throw new InputError(
      `${zone.file}: which of ${listColumns(zone)} gives the size of the grid? Name it with --h or --cells`,
    );
  }
  if (byCount && dimension === undefined) {
    throw new InputError(
      `${zone.file}: "${column.name}" counts cells, so the spacing depends on the dimension; give --dimension 1, 2 or 3`,
    );
  }
  const sizes = wholeColumn(zone, column);
  const wrong = sizes.findIndex((size) => size <= 0 || (byCount && !Number.isInteger(size)));
  if (wrong >= 0) {
    const wanted = byCount ? 'a cell count is a whole number above 0' : 'a spacing is above 0';
    throw new InputError(`${zone.file}:${zone.lines[wrong]}: "${column.name}" is ${sizes[wrong]}, but ${wanted}`);
  }
  return { column, h: byCount ? sizes.map((size) => spacing(size, dimension ?? 1)) : sizes };
}

/** The rows of each sequence, coarsest first. If grids repeat, a column of words may say which rows belong together. */
function groups(zone: Zone, h: readonly number[]): { name?: string; rows: number[] }[] {
  const rows = [...h.keys()].sort((a, b) => h[b] - h[a]);
  const twin = (own: readonly number[]): number =>
    own.findIndex((row, k) => k > 0 && h[own[k - 1]] < h[row] * (1 + 1e-9));
  const labels =
    twin(rows) < 0
      ? undefined
      : zone.columns.find((column) => !isNumeric(column) && new Set(column.text.values()).size <= rows.length / 2);
  const byName = new Map<string | undefined, number[]>();
  for (const label of labels?.text.values() ?? [zone.name]) byName.set(label, []);
  for (const row of rows) byName.get(labels ? labels.text.get(row) : zone.name)?.push(row);
  return [...byName].map(([name, own]) => {
    const k = twin(own);
    if (k >= 0)
      throw new InputError(
        `${zone.file}:${zone.lines[own[k]]}: this grid has the same size as that of line ${zone.lines[own[k - 1]]}`,
      );
    if (own.length > LIMITS.grids)
      throw new InputError(
        `${zone.file}: ${own.length} grids are over the limit of ${LIMITS.grids}; is this a history?`,
      );
    return { name, rows: own };
  });
}

function hasValue(zone: Zone, column: Column, row: number, warn: Warn): boolean {
  const cell = column.text.get(row);
  if (cell === undefined) return true;
  if (!isAbsent(cell)) throw new InputError(describeCell(zone, column, row));
  warn(`${describeCell(zone, column, row)}, so that grid is left out of its sequence`);
  return false;
}
