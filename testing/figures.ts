/** Helpers for the tests of figures and of tables for a paper. */
import { SaxesParser } from 'saxes';
import { textWidth } from '../reports/figures/canvas.js';
import { plainText } from '../reports/notation.js';

/** A name with every character that LaTeX, XML or Markdown treats specially. */
export const AWKWARD = 'a_b%c\\d&e#f$g{h}~i^j<k>|é--ß';

/** Each caption that leaves its scene, and each pair that overlap. */
export function collisions({ width, height, captions }) {
  const boxes = captions
    .filter(({ text }) => text.trim())
    .map(({ text, x, y, size, align, turned }) => {
      const length = textWidth(text, size);
      const start = -length * { left: 0, center: 0.5, right: 1 }[align];
      const half = 0.45 * size;
      const box = turned
        ? [x - half, x + half, y - start - length, y - start]
        : [x + start, x + start + length, y - half, y + half];
      return { text: plainText(text), box };
    });
  const meet = (a, b) => a[0] < b[1] && b[0] < a[1] && a[2] < b[3] && b[2] < a[3];
  return boxes.flatMap(({ text, box }, k) => [
    ...(box[0] >= 0 && box[1] <= width && box[2] >= 0 && box[3] <= height ? [] : [`"${text}" is cut off`]),
    ...boxes.slice(0, k).flatMap((other) => (meet(box, other.box) ? `"${text}" meets "${other.text}"` : [])),
  ]);
}

/** The content of each `<text>` of an SVG file, as a strict XML parser reads it. */
export function svgTexts(svg) {
  const texts = [];
  let isText = false;
  const parser = new SaxesParser();
  parser.on('opentag', ({ name }) => {
    if (name === 'text') isText = Boolean(texts.push(''));
  });
  parser.on('closetag', ({ name }) => {
    if (name === 'text') isText = false;
  });
  parser.on('text', (text) => {
    if (isText) texts[texts.length - 1] += text;
  });
  parser.write(svg).close();
  return texts;
}
