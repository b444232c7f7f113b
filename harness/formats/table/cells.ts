/** Splitting one line of a table into cells. */
import { parse } from 'csv-parse/sync';
import { splitBlanks } from '../number.js';

/** In order of preference. The blank stands for any run of blanks and tabs. */
export const SEPARATORS = ['\t', ';', ',', '|', ' '] as const;
export type Separator = (typeof SEPARATORS)[number];

export const COMMENT = /^\s*(?:#(?!n\/a|(?:num|div\/0|value|ref)!|name\?)|%|!|\/\/)+/i;

export function splitRow(whole: string, separator: Separator): string[] {
  const line = whole.replace(/(?<=\d) +[!#] [^"]*$/, '');
  if (separator === ' ') {
    // OpenFOAM puts vectors in brackets.
    if (!line.includes('"'))
      return splitBlanks(line.includes('(') ? line.replace(/(?<![^\s(])\(|\)(?![^\s)])/g, ' ') : line);
    return [...line.matchAll(/"([^"]*)"|[^\s"()]+/g)].map(([word, quoted]) => (quoted ?? word).trim());
  }
  let cells = line.split(separator);
  if (line.includes('"')) {
    try {
      [cells] = parse(line, { delimiter: separator, trim: separator !== '\t', relax_quotes: true });
    } catch {
      // A stray quote, as in a title, is just a character.
    }
  }
  return cells.map((cell) => cell.trim());
}

/** The ways to read a line as names. Between blanks, a name may itself hold a blank or stand for a vector. */
export function splitHeader(line: string, separator: Separator, firstRow: string): string[][] {
  const text = line.replace(COMMENT, '');
  if (separator !== ' ') return [splitRow(text, separator)];
  if (text.includes('"')) return [splitRow(text, ' ')];
  const words = splitBlanks(text).map((word) =>
    word.includes('(') && word.includes(')') ? word : word.replace(/^\(|\)$/, ''),
  );
  const groups = firstRow.match(/\([^()]*\)|[^\s()]+/g) ?? [];
  const vectors = words.flatMap((word, k) =>
    groups[k]?.startsWith('(') ? ['x', 'y', 'z'].map((axis) => `${word}_${axis}`) : word,
  );
  return [
    // Fluent prints two values under its last heading.
    words.at(-1) === 'time/iter' ? [...words, ''] : words,
    // CFL3D starts its header with the number of rows.
    /^\d+$/.test(words[0]) ? words.slice(1) : [],
    text
      .trim()
      .split(/\t\s*|\s{2,}/)
      .map((name) => name.trim()),
    text.trim().split(/\s+(?![[(\s])/),
    vectors,
  ];
}

/** The number of cells, not counting empty ones at the end. */
export function filledWidth(cells: readonly string[]): number {
  return cells.findLastIndex((cell) => cell !== '') + 1;
}

/** A quoted cell may hold line ends. Its row is put on its first line, and the others are left blank. */
export function joinQuoted(lines: readonly string[]): string[] {
  const joined = [...lines];
  const isOpen = (line: string): boolean => line.includes('"') && line.split('"').length % 2 === 0;
  joined.forEach((line, k) => {
    if (!isOpen(line) || COMMENT.test(line) || !/(?:^|[,;\t])"[^"]*$/.test(line)) return;
    const extra = joined.slice(k + 1, k + 6).findIndex(isOpen) + 1;
    joined[k] = joined.slice(k, k + 1 + extra).join(' ');
    joined.fill('', k + 1, k + 1 + extra);
  });
  return joined;
}
