/** Fitting text into a width. */
import { FORMULA } from '../notation.js';
import { textWidth } from './canvas.js';
import { type Caption, FONT_SIZE, LINE_HEIGHT, type Look } from './scene.js';

const MOST_LINES = 4;
const PIECES = new RegExp(`${FORMULA.source}|.`, 'gsu');

/** Breaks at spaces where it can, and never within a formula. Text beyond the last line gives way to an ellipsis. */
export function wrap(text: string, size: number, width: number): string[] {
  if (textWidth(text, size) <= width) return [text];
  const lines: string[] = [];
  let [line, used]: [string[], number] = [[], 0];
  for (const [piece] of text.matchAll(PIECES)) {
    line.push(piece);
    used += textWidth(piece, size);
    if (used <= width || line.length === 1) continue;
    if (lines.length === MOST_LINES - 1) return [...lines, `${line.slice(0, -3).join('')}…`];
    const space = line.lastIndexOf(' ');
    lines.push(line.slice(0, space > 0 ? space : -1).join(''));
    line = line.slice(space > 0 ? space + 1 : -1);
    used = textWidth(line.join(''), size);
  }
  return [...lines, line.join('')];
}

/** Lines one under another, of which the first stands where `first` does. */
export function stacked(lines: readonly string[], first: Omit<Caption, 'text'>): Caption[] {
  return lines.map((text, k) => ({ ...first, text, y: first.y + k * LINE_HEIGHT }));
}

/**
 * Moves each centred caption sideways if it would pass an edge, as an axis title does beside wide labels. A label that
 * would then meet the one before it on its axis is left out.
 */
export function fitted(captions: readonly Caption[], width: number): Caption[] {
  let before = { x: 0, y: Number.NaN, half: 0 };
  return captions.flatMap((caption) => {
    if (caption.turned || caption.align !== 'center') return caption;
    const half = textWidth(caption.text, caption.size) / 2 + 1;
    const x = Math.max(half, Math.min(width - half, caption.x));
    if (caption.y === before.y && Math.abs(x - before.x) < half + before.half) return [];
    before = { x, y: caption.y, half };
    return { ...caption, x };
  });
}

/** A figure's title, if the look has one, and the height that it takes. */
export function heading(title: string, { titled, width }: Look): { captions: Caption[]; height: number } {
  const size = FONT_SIZE.title;
  const lines = titled ? wrap(title, size, width - 20) : [];
  return {
    captions: stacked(lines, { x: width / 2, y: 16, size, align: 'center' }),
    height: lines.length * LINE_HEIGHT + (titled ? 18 : 8),
  };
}
