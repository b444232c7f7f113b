/** Finding the grid sequences in a table. */

import type { Sample } from '../../analysis/series.js';
import { InputError } from '../../support/errors.js';
import { LIMITS } from '../../support/limits.js';
import type { Warn } from '../../support/text.js';
import { count } from '../../support/words.js';
import { isAbsent } from '../number.js';
import {
  type Column,
  describeCell,
  isNumeric,
  listColumns,
  plainName,
  requireColumn,
  type Table,
  type Zone,
} from '../table/table.js';
import { ownSequences } from './own-table.js';
import { describesGrid, findSizes, type SizeOptions } from './sizes.js';

export interface Sequence {
  readonly name: string;
  readonly zone?: string;
  readonly quantity: string;
  readonly samples: readonly Sample[];
  /** The cells of each sample, if the table counts them. */
  readonly cells?: readonly number[];
}

export interface SequenceOptions extends SizeOptions {
  /** The columns whose values tell one sequence from another, where the table does not show which they are. */
  readonly by?: readonly string[];
  readonly leastGrids: number;
}

/** The usual names of what is set for a run, and not found by it. */
const PARAMETER =
  /^(?:alpha|α|aoa|angleofattack|beta|mach|minf|ma|re|reynolds|degree|cfl|scheme|method|solver|code|case|model|limiter|flux)$/;
const ORDER = /(?:order|eoc|rate|ooa)$|^(?:order|eoc|rate)/;

/** One sequence for each quantity, zone and value of the parameters, coarsest grid first. */
export function findSequences(table: Table, options: SequenceOptions, warn: Warn): Sequence[] {
  if (table.unfinished) throw new InputError(`${table.unfinished}; finish or remove it`);
  if (table.skipped) warn(table.skipped.message);
  const all = table.zones.flatMap((zone, k) =>
    sequencesOf({ ...zone, name: zone.name ?? (table.zones.length > 1 ? `table ${k + 1}` : undefined) }, options, warn),
  );
  const enough = all.filter(({ samples }) => samples.length >= options.leastGrids);
  for (const { name, samples } of all.filter((sequence) => sequence.samples.length < options.leastGrids)) {
    const remedy = samples.length === 2 ? '; for two, give the formal order with --order' : '';
    const problem = `${table.zones[0].file}: "${name}" has ${count(samples.length, 'grid')}, and needs ${options.leastGrids}${remedy}`;
    if (enough.length === 0) throw new InputError(problem);
    warn(problem);
  }
  return enough;
}

function sequencesOf(zone: Zone, options: SequenceOptions, warn: Warn): Sequence[] {
  const own = options.by ? undefined : ownSequences(zone, warn);
  if (own) return own;
  const { column: size, h, cells } = findSizes(zone, options, warn);
  for (const column of zone.columns) {
    if (!isNumeric(column) && [...column.text.values()].every(isAbsent))
      warn(`${zone.file}: "${column.name}" has no values`);
  }
  const others = zone.columns.filter((column) => column !== size);
  const results = others.filter((column) => !describesGrid(column, h) && !isObservedOrder(column, h));
  const parameters = options.by?.map((name) => requireColumn(zone, name)) ?? findParameters(zone, results, h, warn);
  const quantities = results.filter((column) => isNumeric(column) && !parameters.includes(column));
  if (quantities.length === 0) throw new InputError(`${zone.file}: no column of results stands beside "${size.name}"`);
  if (parameters.length > 0) warn(`took each value of ${listColumns({ columns: parameters })} as a sequence`, 'note');
  const left = others.filter((column) => isNumeric(column) && !results.includes(column));
  if (left.length > 0) warn(`took ${listColumns({ columns: left })} as no result, but as describing the grids`, 'note');

  return [...groups(parameters, h)].flatMap(([label, rows]) => {
    requireDistinct(zone, rows, h);
    const group = [zone.name, label].filter(Boolean).join(': ') || undefined;
    return quantities.map((column) => {
      const filled = rows.filter((row) => hasValue(zone, column, row, warn));
      return {
        name: group === undefined ? column.name : `${group}: ${column.name}`,
        zone: group,
        quantity: column.name,
        samples: filled.map((row) => ({ h: h[row], value: column.values[row] })),
        cells: cells && filled.map((row) => cells[row]),
      };
    });
  });
}

/** An order between two grids, which the first grid therefore lacks. */
function isObservedOrder({ name, values }: Column, h: readonly number[]): boolean {
  const coarsest = h.indexOf(h.reduce((a, b) => Math.max(a, b)));
  return ORDER.test(plainName(name)) && !values[coarsest];
}

const cellAt = ({ values, text }: Column, row: number): string => text.get(row) ?? String(values[row]);

/** The rows of each value of the parameters, coarsest first. */
function groups(parameters: readonly Column[], h: readonly number[]): Map<string, number[]> {
  const found = new Map<string, number[]>();
  for (const row of h.keys()) {
    const label = parameters.map((each) => (isNumeric(each) ? `${each.name} ` : '') + cellAt(each, row)).join(', ');
    if (!found.get(label)?.push(row)) found.set(label, [row]);
  }
  for (const rows of found.values()) rows.sort((a, b) => h[b] - h[a]);
  return found;
}

function twinOf(rows: readonly number[], h: readonly number[]): number {
  return rows.findIndex((row, k) => k > 0 && h[rows[k - 1]] < h[row] * (1 + 1e-9));
}

/**
 * The columns that split the rows into sequences. Each of their values must stand in several rows. One that is named as
 * a parameter always splits them; any other does only as long as a grid stands twice in a sequence.
 */
function findParameters(zone: Zone, columns: readonly Column[], h: readonly number[], warn: Warn): Column[] {
  const isNamed = ({ name }: Column): boolean => PARAMETER.test(plainName(name));
  const rank = (column: Column): number => (isNamed(column) ? 0 : isNumeric(column) ? 2 : 1);
  const valuesOf = (column: Column): number => groups([column], h).size;
  const found: Column[] = [];
  const splitting = columns.filter((column) => valuesOf(column) > 1 && 2 * valuesOf(column) <= h.length);
  for (const column of splitting.sort((a, b) => rank(a) - rank(b) || valuesOf(a) - valuesOf(b))) {
    const [before, after] = [found, [...found, column]].map((each) => [...groups(each, h).values()]);
    const hasTwins = before.some((rows) => twinOf(rows, h) >= 0);
    const isWhole = after.every((rows) => rows.length >= 3);
    if (isNamed(column) ? hasTwins || isWhole : hasTwins && after.length > before.length) found.push(column);
    else if (after.length > before.length && (isNamed(column) || (isWhole && !isNumeric(column))))
      warn(`${zone.file}: "${column.name}" changes within a sequence; if it tells sequences apart, give --by`);
  }
  return found;
}

function requireDistinct(zone: Zone, rows: readonly number[], h: readonly number[]): void {
  const k = twinOf(rows, h);
  if (k >= 0)
    throw new InputError(
      `${zone.file}:${zone.lines[rows[k]]}: this grid has the same size as that of line ${zone.lines[rows[k - 1]]}; if a column tells them apart, name it with --by`,
    );
  if (rows.length > LIMITS.grids)
    throw new InputError(
      `${zone.file}: ${rows.length} grids are over the limit of ${LIMITS.grids}; is this a history?`,
    );
}

function hasValue(zone: Zone, column: Column, row: number, warn: Warn): boolean {
  const cell = column.text.get(row);
  if (cell === undefined) return true;
  if (!isAbsent(cell)) throw new InputError(describeCell(zone, column, row));
  warn(`${describeCell(zone, column, row)}, so that grid is left out of its sequence`);
  return false;
}
