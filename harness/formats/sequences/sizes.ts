/** Which column of a table gives the size of each grid, and which others only describe the grid. */
import { likelierDimension, spacing } from '../../analysis/refinement.js';
import { InputError } from '../../support/errors.js';
import type { Warn } from '../../support/text.js';
import { count, show } from '../../support/words.js';
import { type Column, listColumns, plainName, requireColumn, wholeColumn, type Zone } from '../table/table.js';

export interface SizeOptions {
  readonly dimension?: number;
  /** The column of spacings, or that of cell counts, where its name does not give it away. */
  readonly h?: string;
  readonly cells?: string;
}

export interface Sizes {
  readonly column: Column;
  /** The spacing of each row. */
  readonly h: readonly number[];
  /** The cells of each row, if the spacing comes from them. */
  readonly cells?: readonly number[];
}

const SPACING = /^(?:h|hi|hmax|hmin|dx|dh|ds|deltax|δx?|(?:grid|mesh|cell)?spacing|(?:cell|element)size)$/;
const counting = (things: string): RegExp =>
  new RegExp(`^(?:n|no|num|number|nr|total)?(?:of)?(?:grid|mesh)?(?:${things})(?:count)?$`);
const NODES = counting('nodes?|points?|vertices');
/** Only the count of cells gives the spacing exactly, so it is preferred to the others. */
const COUNTS = [counting('cells?|elements?|elems?'), /^n$/, NODES, counting('dofs?')];
const ABOUT_GRID =
  /^(?:n[xyzijk]|d[yz]|r|ratio|level|cycle|grid|mesh|(?:grid|mesh|refinement)(?:level|id|number|ratio)|index|id)$/;
/** A formula in the count or the spacing, such as `sqrt(1/N)` or `h^2`. `H2` and `H^1` are norms. */
const FORMULA =
  /^h[23]$|^(?!H)(?=.*[/^*(²³])(?:sqrt|cbrt|log|ln|[\d\s./^*(){}²³-])*(?:[Nnh]|[Nn]?_?[Cc]ells)[\d\s./^*(){}²³-]*$/;
/** Printed spacings are rounded, so the logarithms of two measures of one refinement may differ by this part. */
const AGREEMENT = 0.1;

export function findSizes(zone: Zone, options: SizeOptions, warn: Warn): Sizes {
  const { dimension, h, cells } = options;
  const named = (names: RegExp): Column[] =>
    zone.columns
      .filter(({ name }) => names.test(plainName(name)))
      .sort((a, b) => Number(a.name === 'H') - Number(b.name === 'H'));
  if (h !== undefined) return bySpacing(zone, requireColumn(zone, h), warn);
  const [counts] = cells === undefined ? COUNTS.flatMap(named) : [requireColumn(zone, cells)];
  const [spacings] = cells === undefined ? named(SPACING) : [];
  if (spacings && (!counts || dimension === undefined)) return bySpacing(zone, spacings, warn);
  if (!counts)
    throw new InputError(
      `${zone.file}: which of ${listColumns(zone)} gives the size of the grid? Name it with --h or --cells`,
    );
  if (dimension === undefined)
    throw new InputError(
      `${zone.file}: "${counts.name}" counts cells, so the spacing depends on the dimension; give --dimension 1, 2 or 3`,
    );

  // Counts are exact where printed spacings are rounded, so they are used as long as the two agree.
  const given = positive(zone, counts, 'a cell count is a whole number above 0', Number.isInteger);
  const power =
    spacings &&
    powerOf(
      spacings.values,
      given.map((size) => spacing(size, dimension)),
    );
  if (spacings && power > 0.25 && Math.abs(power - 1) > AGREEMENT) {
    warn(
      `${zone.file}: "${counts.name}" and "${spacings.name}" disagree on the refinement in ${count(dimension, 'dimension')}, so "${spacings.name}" is taken; settle it with --h or --cells`,
    );
    return bySpacing(zone, spacings, warn);
  }
  const distinct = [...new Set(given)].sort((a, b) => a - b);
  const likelier = spacings || cells !== undefined ? undefined : likelierDimension(distinct, dimension);
  if (likelier)
    warn(
      `${zone.file}: "${counts.name}" grows ${2 ** likelier} times from grid to grid, which in ${dimension} dimensions is a refinement ratio of ${show(2 ** (likelier / dimension), 3)}; if h halves, give --dimension ${likelier}, and if not, --cells`,
    );
  const sides = cells === undefined ? sidesOfNodes(zone, counts, dimension, warn) : undefined;
  const what = sides ? 'nodes, one more than the cells in each direction' : 'cells';
  warn(`took "${counts.name}" as the count of ${what}, in ${count(dimension, 'dimension')}`, 'note');
  if (sides) return { column: counts, h: sides.map((side) => 1 / side), cells: sides.map((side) => side ** dimension) };
  return { column: counts, h: given.map((size) => spacing(size, dimension)), cells: given };
}

/** The cells along a side of each grid, if the column counts the nodes of grids that are as long in each direction. */
function sidesOfNodes(zone: Zone, { name, values }: Column, dimension: number, warn: Warn): number[] | undefined {
  const sides = values.map((nodes) => Math.round(nodes ** (1 / dimension)) - 1);
  const isCube = sides.every((side, row) => side > 0 && (side + 1) ** dimension === values[row]);
  const nested = (counts: readonly number[]): boolean =>
    counts.every((side) => Number.isInteger(Math.log2(side / counts[0])));
  const isNested = isCube && nested(sides) && !nested(sides.map((side) => side + 1));
  if (NODES.test(plainName(name))) {
    if (isNested) return sides;
    if (Math.min(...sides) < 100 && !nested(values))
      warn(
        `${zone.file}: "${name}" counts nodes, which overstate the cells of a coarse grid; give a column of cells or of h`,
      );
  } else if (isNested && !COUNTS[0].test(plainName(name))) {
    warn(
      `${zone.file}: "${name}" is taken for cells, but its values are those of nodes; if so, call it "nodes", and if not, give --cells`,
    );
  }
  return undefined;
}

function bySpacing(zone: Zone, column: Column, warn: Warn): Sizes {
  warn(`took "${column.name}" as the grid spacing`, 'note');
  return { column, h: positive(zone, column, 'a spacing is above 0', Number.isFinite) };
}

function positive(zone: Zone, column: Column, rule: string, isValid: (size: number) => boolean): number[] {
  const sizes = wholeColumn(zone, column);
  const wrong = sizes.findIndex((size) => size <= 0 || !isValid(size));
  if (wrong >= 0)
    throw new InputError(`${zone.file}:${zone.lines[wrong]}: "${column.name}" is ${sizes[wrong]}, but ${rule}`);
  return sizes;
}

/** The power of h that the values follow between the coarsest grid and the finest. */
function powerOf(values: readonly number[], h: readonly number[]): number {
  const [fine, coarse] = [Math.min, Math.max].map((pick) => h.indexOf(h.reduce((a, b) => pick(a, b))));
  return Math.log(values[coarse] / values[fine]) / Math.log(h[coarse] / h[fine]);
}

/** A second measure of size must also change as one: beside `dx`, a column `H` may be an enthalpy. */
export function describesGrid({ name, values }: Column, h: readonly number[]): boolean {
  const isSize = [SPACING, ...COUNTS].some((names) => names.test(plainName(name)));
  return ABOUT_GRID.test(plainName(name)) || FORMULA.test(name) || (isSize && !(Math.abs(powerOf(values, h)) <= 0.25));
}
