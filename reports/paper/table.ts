/** A table for a paper, before it is written in any markup. All of its text may hold formulas. */
import type { Observation, StudyResult, Verdict } from '../../references/results.js';
import { observations } from '../../references/verdicts.js';
import { math, mathNumber, plainText } from '../notation.js';

/** Rows under a heading across all columns, if they have one. */
export interface Block {
  readonly heading?: string;
  readonly rows: readonly (readonly string[])[];
}

export interface Grid {
  readonly headings: readonly string[];
  /** The first column holds names and not numbers. */
  readonly named?: boolean;
  readonly blocks: readonly Block[];
}

/** A table that is too wide for a page has several grids, one under another. */
export interface PaperTable {
  readonly grids: readonly Grid[];
  readonly notes: readonly string[];
}

export const NOTHING = '–';

/** The notes under a table, each with the letter that points to it. */
export class Notes {
  private readonly marks = new Map<string, string>();

  /** The marks to put after a cell. */
  mark(...texts: readonly string[]): string {
    const own = [...new Set(texts)].map((text) => {
      const { size } = this.marks;
      const letters = String.fromCharCode(97 + (size % 26)).repeat(1 + Math.floor(size / 26));
      this.marks.set(text, this.marks.get(text) ?? letters);
      return this.marks.get(text);
    });
    return own.length > 0 ? raised(own.sort().join(',')) : '';
  }

  all(): string[] {
    return [...this.marks].map(([text, mark]) => `${raised(mark)} ${text}`);
  }
}

function raised(letters: string): string {
  return math(`^{\\mathrm{${letters}}}`);
}

/** With so many significant digits, trailing zeros included. */
export function digits(value: number, count: number): string {
  const isSmall = value !== 0 && Math.abs(value) < 1e-3;
  return mathNumber(value === 0 ? '0' : isSmall ? value.toExponential(count - 1) : value.toPrecision(count));
}

/** Enough digits to show three of the smallest step between the values, but none that all of them lack. */
export function digitsFor(values: readonly number[]): number {
  const steps = values.slice(1).flatMap((value, k) => Math.abs(value - values[k]) || []);
  const size = Math.max(...values.map(Math.abs));
  const wanted = steps.length > 0 ? 3 + Math.ceil(Math.log10(size / Math.min(...steps))) : 7;
  const given = Math.max(...values.map((value) => value.toExponential().replace(/e.*|\D/g, '').length));
  return Math.max(3, Math.min(wanted, given, 15));
}

/** The width of a page of LaTeX's class `article`, in the digits of a table. */
const PAGE = 75;

/** About how many digits have the width of the widest of these cells, with the gap between two columns. */
export function widthOf(cells: readonly string[]): number {
  return 2 + Math.max(...cells.map((cell) => plainText(cell).replace(/[_^]/g, '').length));
}

/** Consecutive groups of items, each of which fits across a page beside what is `taken`. */
export function inGroups<Item>(items: readonly Item[], taken: number, width: (item: Item) => number): Item[][] {
  const groups: Item[][] = [];
  let used = Infinity;
  for (const item of items) {
    used += width(item);
    if (used > PAGE) {
      groups.push([]);
      used = taken + width(item);
    }
    groups[groups.length - 1].push(item);
  }
  return groups;
}

/** What a reader must be told of the checks of a quantity: that they did not pass, or that they warn. */
export function doubtsOf(study: StudyResult, method: string, quantity: string): string[] {
  const isOwn = ({ method: own, quantity: name, plot }: Observation): boolean =>
    own === method &&
    (name === quantity || (plot?.type === 'errors' && plot.curves.some((curve) => curve.name === quantity)));
  const said = ({ kind, status, warnings = [] }: Observation & Partial<Verdict>): string[] => [
    ...(status === 'fail' ? [`The ${kind} check failed.`] : []),
    ...(status === 'error' ? [`The ${kind} check could not be judged.`] : []),
    ...warnings.map((text) => `Warning: ${text}${text.endsWith('?') ? '' : '.'}`),
  ];
  return observations(study).filter(isOwn).flatMap(said);
}
