import { readFileSync } from 'node:fs';
import { InputError, onFile } from '../errors.js';

/** The text of a file in UTF-8, or in UTF-16 with a byte-order mark. */
export function readText(file: string): string {
  const bytes = onFile(file, 'read', () => readFileSync(file));
  const mark = bytes.subarray(0, 2).toString('hex');
  const encoding = mark === 'fffe' ? 'utf-16le' : mark === 'feff' ? 'utf-16be' : 'utf-8';
  const text = new TextDecoder(encoding).decode(bytes);
  const bad = text.search(/[\0\uFFFD]/);
  if (bad < 0 || (text[bad] !== '\0' && bytes.includes('\uFFFD'))) return text;
  const { line } = position(text, bad);
  throw new InputError(`${file}:${line}: this is not UTF-8 text; save the file as UTF-8`);
}

export function position(text: string, offset: number): { line: number; column: number } {
  const lines = text.slice(0, offset).split(/\r\n|\r|\n/);
  return { line: lines.length, column: lines[lines.length - 1].length + 1 };
}
