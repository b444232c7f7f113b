/** How the lines of a chart look, so that they can be told apart in grey, and the legend that names them. */
import { textWidth } from './canvas.js';
import { stacked, wrap } from './captions.js';
import type { Line } from './chart.js';
import { boxPath, type Caption, FONT_SIZE, LINE_HEIGHT, type Path, type Shape } from './scene.js';

/** Okabe and Ito's colours, which people with any common colour blindness can tell apart. */
const PALETTE = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#000000'];
const GREY = '#5b626d';
const DASHES = [[], [8, 3], [2, 2], [9, 2.5, 2, 2.5], [4, 4], [15, 3], [7, 2, 2, 2, 2, 2]];
/** Regular polygons and a star: the number of corners, the angle of the first in turns, and the radii in turn. */
const MARKERS: readonly (readonly [corners: number, turn: number, ...radii: number[]])[] = [
  [20, 0, 4],
  [4, 1 / 8, 5],
  [3, -1 / 4, 5.4],
  [4, 0, 5.2],
  [3, 1 / 4, 5.4],
  [10, -1 / 4, 6, 2.6],
  [3, 0, 5.4],
];
/** A curve of many points gets about this many markers, if it needs any. */
const SPARSE = 8;
const KEY = { length: 34, gap: 6, between: 14 };

export interface Stroke {
  readonly stroke: string;
  readonly width: number;
  readonly dash: readonly number[];
}

export function strokeOf({ colour, style }: Line): Stroke {
  const stroke = colour === undefined ? GREY : PALETTE[colour % PALETTE.length];
  const own = DASHES[(colour ?? 0) % DASHES.length];
  const dash = { dashed: [6, 5], dotted: [1.5, 3], measured: own, solid: own, bar: own }[style as string] ?? [];
  const isThin = colour === undefined || ['error', 'area', 'dashed'].includes(style);
  return { stroke, dash, width: style === 'bar' ? 2.4 : isThin ? 1.1 : 1.7 };
}

export function areaOf(line: Line, path: Path): Shape {
  const { stroke, width } = strokeOf(line);
  return { paths: [path], closed: true, fill: `${stroke}2a`, stroke: `${stroke}99`, width };
}

/**
 * The markers of a line whose points lie at `places`. A line has open ones if it is past the end of the palette, or if it
 * is the dashed companion of another in its colour.
 */
export function markersOf(line: Line, places: readonly (readonly number[])[]): Shape[] {
  const { colour, style, points } = line;
  const { stroke } = strokeOf(line);
  const isOpen = colour !== undefined && (colour >= PALETTE.length || style === 'dashed');
  const isMarked = style === 'measured' || style === 'markers';
  if (!isMarked && !(isOpen && (style === 'solid' || style === 'dashed'))) return [];
  const stride = isMarked ? 1 : Math.ceil(places.length / SPARSE);
  const [corners, turn, ...radii] = MARKERS[(colour ?? 0) % MARKERS.length];
  const size = isMarked && points.length > 25 ? 0.6 : 1;
  const paths = places
    .filter((_, k) => k % stride === (colour ?? 0) % stride)
    .map(([x, y]) =>
      Array.from({ length: corners }, (_, k) => {
        const [angle, radius] = [2 * Math.PI * (turn + k / corners), size * radii[k % radii.length]];
        return [x + radius * Math.cos(angle), y + radius * Math.sin(angle)];
      }).flat(),
    );
  return paths.length > 0 ? [{ paths, closed: true, fill: isOpen ? '#ffffff' : stroke, stroke, width: 1.1 }] : [];
}

/** The strokes across both ends of a bar. */
export function capsOf(line: Line, places: readonly (readonly number[])[]): Shape[] {
  if (line.style !== 'bar' && line.style !== 'error') return [];
  const half = line.style === 'bar' ? 4.5 : 2.5;
  const [dx, dy] = places[0][0] === places.at(-1)?.[0] ? [half, 0] : [0, half];
  return [{ ...strokeOf(line), dash: [], paths: places.map(([x, y]) => [x - dx, y - dy, x + dx, y + dy]) }];
}

/** The labelled lines in as many columns as fit, from `top` down. */
export function legend(
  lines: readonly Line[],
  top: number,
  width: number,
): { shapes: Shape[]; captions: Caption[]; height: number } {
  const size = FONT_SIZE.small;
  const indent = KEY.length + KEY.gap;
  const entries = lines.flatMap((line) => {
    const rows = line.label ? wrap(line.label, size, width - indent - 12) : [];
    return line.label ? { line, rows, width: indent + Math.max(...rows.map((row) => textWidth(row, size))) } : [];
  });
  const widthsIn = (count: number): number[] =>
    Array.from({ length: count }, (_, column) =>
      entries.reduce((most, entry, k) => (k % count === column ? Math.max(most, entry.width) : most), 0),
    );
  const span = (widths: readonly number[]): number => widths.reduce((sum, own) => sum + own + KEY.between, 0);
  let count = Math.min(entries.length, 5);
  while (count > 1 && span(widthsIn(count)) > width) count--;
  const widths = widthsIn(count);

  const shapes: Shape[] = [];
  const captions: Caption[] = [];
  let height = 0;
  for (let first = 0; first < entries.length; first += count) {
    const row = entries.slice(first, first + count);
    const y = top + height + LINE_HEIGHT / 2;
    for (const [column, { line, rows }] of row.entries()) {
      const x = (width - span(widths) + KEY.between) / 2 + span(widths.slice(0, column));
      if (line.style === 'area')
        shapes.push(areaOf(line, boxPath({ left: x, right: x + KEY.length, top: y - 5, bottom: y + 5 })));
      else if (line.style !== 'markers') shapes.push({ ...strokeOf(line), paths: [[x, y, x + KEY.length, y]] });
      const [start, middle, end] = [0, 0.5, 1].map((part) => [x + part * KEY.length, y]);
      shapes.push(...markersOf(line, [middle]), ...capsOf(line, [start, end]));
      captions.push(...stacked(rows, { x: x + indent, y, size, align: 'left' }));
    }
    height += LINE_HEIGHT * Math.max(...row.map(({ rows }) => rows.length)) + 1;
  }
  return { shapes, captions, height: height && height + 4 };
}
