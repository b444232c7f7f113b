import { parse } from 'csv-parse/sync';
import { causeOf, InputError } from '../errors.js';
import { readText } from './text.js';

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/** The last row of a CSV table with a header, by column. An entry that is not a finite number stays text. */
export function readLastRow(file: string): Map<string, number | string> {
  const text = readText(file);
  let rows: string[][];
  try {
    rows = parse(text, { trim: true, skip_empty_lines: true, record_delimiter: ['\r\n', '\n', '\r'] });
  } catch (error) {
    throw new InputError(`${file}: not a CSV table: ${causeOf(error)}`);
  }
  if (rows.length < 2)
    throw new InputError(`${file}: the table ${rows.length === 0 ? 'is empty' : 'has only a header'}`);
  const row = new Map<string, number | string>();
  rows[0].forEach((heading, column) => {
    const name = heading.trim();
    if (row.has(name)) throw new InputError(`${file}:1: two columns are named "${name}"`);
    const entry = rows[rows.length - 1][column].trim();
    row.set(name, NUMBER.test(entry) && Number.isFinite(Number(entry)) ? Number(entry) : entry);
  });
  return row;
}
