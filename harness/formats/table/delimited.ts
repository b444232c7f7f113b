/** Tables with one row on a line: CSV, TSV and blank-separated, with titles, comments and messages around the rows. */
import { InputError } from '../../errors.js';
import { count } from '../../words.js';
import { isAbsent, readAnyNumber } from '../number.js';
import { COMMENT, filledWidth, joinQuoted, SEPARATORS, type Separator, splitHeader, splitRow } from './cells.js';
import { type Table, ZoneBuilder } from './table.js';

/** What most rows look like. */
interface Layout {
  readonly separator: Separator;
  readonly numeric: readonly boolean[];
  readonly filled: number;
  /** The share of the sample's cells that are numbers. */
  readonly score: number;
}

const SAMPLE = 200;
/** Blank lines, empty rows, rulers and Excel's `sep=` line. */
const FILLER = /^[\s,;|:=+"-]*$|^sep=.$/;
const SUMMARY = /^(?:totals?|sum|mean|average):?$/i;
const UNIT = /^(?:|-|\[.*\]|\([^"]*\))$/;

const isNumber = (cell: string): boolean => readAnyNumber(cell) !== undefined;

/** Tries the separators that give the most numbers first; the first one under which the header fits the rows wins. */
export function readDelimited(file: string, rawLines: readonly string[]): Table {
  const lines = joinQuoted(rawLines);
  const content = lines.filter((line) => !FILLER.test(line) && !COMMENT.test(line));
  const sample = content.length > 2 * SAMPLE ? [...content.slice(0, SAMPLE), ...content.slice(-SAMPLE)] : content;
  const layouts = SEPARATORS.flatMap((separator) => findLayout(sample, separator) ?? []).sort(
    (a, b) => b.score - a.score,
  );
  let misfit: string | undefined;
  for (const layout of layouts) {
    const header = findHeader(file, lines, layout);
    if (typeof header !== 'string') return readRows(file, lines, layout, header);
    misfit ??= header;
  }
  throw new InputError(misfit ?? `${file}: the table ${content.length === 0 ? 'is empty' : 'has no row of numbers'}`);
}

function findLayout(sample: readonly string[], separator: Separator): Layout | undefined {
  const patterns = new Map<string, { rows: number; cells: string[] }>();
  let numbers = 0;
  let filled = 0;
  for (const line of sample) {
    const cells = splitRow(line, separator);
    const pattern = cells.map((cell) => (isNumber(cell) ? 'n' : 't')).join('');
    if (!/\d|nan|inf/i.test(line)) continue;
    filled += cells.filter((cell) => cell !== '').length;
    if (!pattern.includes('n') || (separator !== ' ' && cells.length < 2)) continue;
    numbers += cells.filter(isNumber).length;
    patterns.set(pattern, { rows: (patterns.get(pattern)?.rows ?? 0) + 1, cells });
  }
  const weight = ([pattern, { rows }]: [string, { rows: number }]): number => rows * pattern.replaceAll('t', '').length;
  const [usual] = [...patterns].sort((a, b) => weight(b) - weight(a));
  if (!usual) return undefined;
  const { cells } = usual[1];
  return { separator, numeric: cells.map(isNumber), filled: filledWidth(cells), score: numbers / filled };
}

/** Of the columns that usually hold numbers: how many do in this row, and how many hold words. */
function tally(cells: readonly string[], { numeric }: Layout): { numbers: number; words: number } {
  const own = cells.filter((_, k) => numeric[k] ?? true);
  const numbers = own.filter(isNumber).length;
  return { numbers, words: own.length - numbers - own.filter(isAbsent).length };
}

interface Header {
  readonly names: readonly string[];
  /** The rows start after the line with this index. */
  readonly line: number;
}

/** The nearest line above the rows that names them, or why the line there does not. */
function findHeader(file: string, lines: readonly string[], layout: Layout): Header | string {
  const { separator, numeric, filled } = layout;
  const first = lines.findIndex((line) => {
    const cells = splitRow(line, separator);
    const { numbers, words } = tally(cells, layout);
    return !COMMENT.test(line) && cells.length >= filled && numbers > 0 && words === 0;
  });
  let start = first;
  for (let k = first - 1; k >= 0; k--) {
    const line = lines[k];
    const cells = splitRow(line, separator);
    if (
      FILLER.test(line) ||
      (!line.includes('"') && (separator === ' ' ? line.trim().split(/\s+/) : cells).every((cell) => UNIT.test(cell)))
    )
      continue;
    const readings = splitHeader(line, separator, lines[first]);
    const width = (names: string[]): number => (separator === ' ' ? names.length : filledWidth(names));
    const fits = (names: string[]): boolean => width(names) >= filled && width(names) <= numeric.length;
    const names = readings.find((reading) => fits(reading) && !reading.some(isNumber));
    if (names) return { names: names.slice(0, width(names)), line: k };
    if (COMMENT.test(line)) continue;
    // A row with a fault in it is still a row, and whoever reads that cell will report it.
    const { numbers, words } = tally(cells, layout);
    if (numbers > 0 && numbers >= words) {
      start = k;
      continue;
    }
    const mismatch = `the header has ${count(filledWidth(readings[0]), 'name')}, but line ${first + 1} has ${count(filled, 'value')}`;
    return `${file}:${k + 1}: ${fits(readings[0]) ? 'the header has a number for a name' : mismatch}`;
  }
  return { names: numeric.slice(0, filled).map((_, k) => `column ${k + 1}`), line: start - 1 };
}

function readRows(file: string, lines: readonly string[], layout: Layout, header: Header): Table {
  const { separator, numeric } = layout;
  const width = header.names.length;
  const zone = new ZoneBuilder(file, header.names);
  const last = lines.findLastIndex((line) => !FILLER.test(line) && !COMMENT.test(line));
  const skipped: number[] = [];
  const endings: string[] = [];
  let unfinished: string | undefined;
  for (let k = header.line + 1; k <= last; k++) {
    const line = lines[k];
    if (FILLER.test(line) || COMMENT.test(line) || line === lines[header.line]) continue;
    const cells = splitRow(line, separator);
    if (
      endings.length === 0 &&
      !/\d|nan|inf/i.test(line.replace(/\[.*?\]|\(.*?\)/g, '')) &&
      k < last &&
      tally(cells, layout).numbers === 0
    )
      continue;
    const whole = cells.length >= width && filledWidth(cells) <= width;
    // A row starts as the others do. A message, such as a solver prints between rows, starts with a word.
    const suspect = !whole || (separator === ' ' && numeric[0] && !isNumber(cells[0]));
    if (SUMMARY.test(cells[0]) || (suspect && isMessage(cells, layout))) {
      skipped.push(k + 1);
    } else if (
      k === last &&
      (cells.length < width || (k === lines.length - 1 && isCutShort(cells[width - 1], endings)))
    ) {
      unfinished = `${file}:${k + 1}: the last line is half-written`;
    } else if (whole) {
      zone.add(cells, k + 1);
      if (endings.push(cells[width - 1]) > 5) endings.shift();
    } else {
      throw new InputError(
        `${file}:${k + 1}: this row has ${count(cells.length, 'value')}, but the table has ${count(width, 'column')}`,
      );
    }
  }
  if (endings.length === 0) throw new InputError(unfinished ?? `${file}: the table has no row of numbers`);
  const message = `${file}:${skipped[0]}: passed over ${count(skipped.length, 'line')} of text among the rows`;
  return {
    zones: [zone.finish(separator === ';')],
    unfinished,
    skipped: skipped.length > 0 ? { message, atEnd: skipped.at(-1) === last + 1 } : undefined,
  };
}

function isMessage(cells: readonly string[], layout: Layout): boolean {
  const { numbers, words } = tally(cells, layout);
  return layout.numeric[0]
    ? words > numbers && !isNumber(cells[0])
    : numbers === 0 && (words > 0 || cells.length === 1);
}

/** For the last cell of a file with no final line end: whether it stops short of the form of the cells above it. */
function isCutShort(cell: string, above: readonly string[]): boolean {
  if (above.length === 0 || !above.every(isNumber)) return false;
  if (!isNumber(cell)) return /^[+-]?[\d.,]*(?:[de][+-]?)?$/i.test(cell);
  // Programs print one width, often with an exponent. People who type a few rows do neither.
  const form = (text: string): string => text.replace(/^[+-]/, '').replace(/\d/g, '0').replace('-', '+');
  const usual = form(above[0]);
  const printed =
    above.every((text) => form(text) === usual) && (/[de]\+00/i.test(usual) || (above.length >= 5 && usual.length > 7));
  return printed && usual.length > form(cell).length && usual.startsWith(form(cell));
}
