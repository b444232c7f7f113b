/** Tables as Markdown, with their columns aligned. */
import { escapeMarkdown } from '../escape.js';
import { partsOf, type Span } from '../notation.js';
import type { Grid, PaperTable } from './table.js';

const SCRIPTS = { sub: '₀₁₂₃₄₅₆₇₈₉₊₋', sup: '⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻' };
const ON_THE_LINE = '0123456789+−';

function spanText({ text, rise }: Span): string {
  if (rise === 0) return escapeMarkdown(text);
  const tag = rise < 0 ? 'sub' : 'sup';
  const small = [...text].map((letter) => SCRIPTS[tag][ON_THE_LINE.indexOf(letter)]);
  return small.every(Boolean) ? small.join('') : `<${tag}>${escapeMarkdown(text)}</${tag}>`;
}

function inline(text: string): string {
  return partsOf(text)
    .flatMap(({ spans }) => spans.map(spanText))
    .join('')
    .replace(/<\/(su[bp])><\1>/g, '');
}

function pipeTable({ headings, named, blocks }: Grid): string {
  // A cell cannot span columns, so the heading of a block takes a column of its own.
  const isHeaded = blocks.some(({ heading }) => heading);
  const [head, ...rows] = [
    [...(isHeaded ? [''] : []), ...headings],
    ...blocks.flatMap(({ heading = '', rows: own }) =>
      own.map((row, k) => [...(isHeaded ? [k === 0 ? heading : ''] : []), ...row]),
    ),
  ].map((row) => row.map(inline));
  const widths = head.map((cell, k) => rows.reduce((most, row) => Math.max(most, row[k].length), cell.length || 1));
  const isLeft = (k: number): boolean => k === 0 && Boolean(named || isHeaded);
  const line = (cells: readonly string[]): string =>
    `| ${cells.map((cell, k) => cell[isLeft(k) ? 'padEnd' : 'padStart'](Math.max(3, widths[k]))).join(' | ')} |`;
  const rule = widths.map((width, k) => (isLeft(k) ? '-' : ':').padStart(Math.max(3, width), '-'));
  return [head, rule, ...rows].map(line).join('\n');
}

export function markdown({ grids, notes }: PaperTable): string {
  return `${[...grids.map(pipeTable), ...notes.map(inline)].join('\n\n')}\n`;
}
