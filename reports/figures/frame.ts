/** The axes and the colour bar round a picture of a field, which keeps its true aspect ratio. */
import type { Field } from '../../references/results.js';
import { math } from '../notation.js';
import { textWidth } from './canvas.js';
import { fitted, heading, stacked, wrap } from './captions.js';
import type { Vertex } from './contours.js';
import {
  type Box,
  boxPath,
  type Caption,
  FONT_SIZE,
  INK,
  LINE_HEIGHT,
  type Look,
  type Path,
  type Scene,
  type Shape,
} from './scene.js';
import { linearTicks, tickLabels } from './ticks.js';

export interface Frame {
  /** Where points of the field lie in the picture. */
  path(points: readonly Vertex[]): Path;
  /** False if a polygon lies wholly to one side of the view. */
  shows(points: readonly Vertex[]): boolean;
}

/** Each colour stands for the values between two edges. */
export interface ColourBar {
  readonly title: string;
  readonly edges: readonly number[];
  readonly colours: readonly string[];
}

interface Tick {
  readonly value: number;
  readonly text: string;
}

const SIZE = FONT_SIZE.small;
/** The room for the x axis, and that on the right for half of its last label. */
const MARGIN = { bottom: 44, right: 20 };
const TICK = 4;

function ticksOf(low: number, high: number, count: number): Tick[] {
  const values = linearTicks(low, high, Math.max(2, count));
  return tickLabels(values).map((text, k) => ({ value: values[k], text }));
}

function widest(ticks: readonly Tick[]): number {
  return Math.max(0, ...ticks.map(({ text }) => textWidth(text, SIZE)));
}

/** As many round values as have room for their labels side by side. */
function ticksAcross(low: number, high: number, length: number): Tick[] {
  for (let count = Math.floor(length / 60); ; count--) {
    const ticks = ticksOf(low, high, count);
    if (ticks.length < 2 || (length * (ticks[1].value - ticks[0].value)) / (high - low) > widest(ticks) + 10)
      return ticks;
    if (count <= 2) return ticks.slice(0, 1);
  }
}

export function framed(
  view: Field['view'],
  title: string,
  look: Look,
  paint: (frame: Frame) => Shape[],
  bar?: ColourBar,
): Scene {
  const head = heading(title, look);
  const [across, up] = [view.right - view.left, view.top - view.bottom];
  const zoomFor = (margin: number): number => Math.min((look.width - margin - MARGIN.right) / across, look.height / up);
  const ys = ticksOf(view.bottom, view.top, (zoomFor(60) * up) / 50);
  const margin = widest(ys) + 30;
  const zoom = zoomFor(margin);
  const left = (look.width + margin - MARGIN.right - zoom * across) / 2;
  const box: Box = { left, right: left + zoom * across, top: head.height, bottom: head.height + zoom * up };
  const x = (value: number): number => left + zoom * (value - view.left);
  const y = (value: number): number => box.top + zoom * (view.top - value);
  const painted = paint({
    path(points) {
      const path: number[] = [];
      for (const point of points) path.push(x(point[0]), y(point[1]));
      return path;
    },
    shows: (points) =>
      points.some((point) => point[0] >= view.left) &&
      points.some((point) => point[0] <= view.right) &&
      points.some((point) => point[1] >= view.bottom) &&
      points.some((point) => point[1] <= view.top),
  });
  const xs = ticksAcross(view.left, view.right, zoom * across);
  // The labels of a flat field would lie on one another.
  const shownYs = ys.length > 1 && y(ys[0].value) - y(ys[1].value) < SIZE + 2 ? ys.slice(0, 1) : ys;
  const key = bar && barOf(bar, box.bottom + MARGIN.bottom, look.width);
  const marks = [
    ...xs.map(({ value }) => [x(value), box.bottom, x(value), box.bottom + TICK]),
    ...shownYs.map(({ value }) => [left - TICK, y(value), left, y(value)]),
  ];
  const axis = { size: FONT_SIZE.axis, align: 'center' } as const;
  return {
    width: look.width,
    height: box.bottom + MARGIN.bottom + (key?.height ?? 0),
    shapes: [
      ...painted.flatMap((shape) => (shape.paths.length > 0 ? { ...shape, clip: box } : [])),
      { paths: [boxPath(box), ...marks], closed: true, stroke: INK, width: 0.9 },
      ...(key?.shapes ?? []),
    ],
    captions: fitted(
      [
        ...head.captions,
        ...xs.map(
          ({ value, text }): Caption => ({ text, x: x(value), y: box.bottom + 14, size: SIZE, align: 'center' }),
        ),
        ...shownYs.map(({ value, text }): Caption => ({ text, x: left - 8, y: y(value), size: SIZE, align: 'right' })),
        { ...axis, text: math('x'), x: (left + box.right) / 2, y: box.bottom + 31 },
        { ...axis, text: math('y'), x: left - margin + 10, y: (box.top + box.bottom) / 2 },
        ...(key?.captions ?? []),
      ],
      look.width,
    ),
  };
}

function barOf(
  { title, edges, colours }: ColourBar,
  top: number,
  width: number,
): { shapes: Shape[]; captions: Caption[]; height: number } {
  const [low, high] = [edges[0], edges[edges.length - 1]];
  const place = (value: number): number => width * (0.12 + (0.76 * (value - low)) / (high - low));
  const part = (from: number, to: number): Path =>
    boxPath({ left: place(from), right: place(to), top, bottom: top + 11 });
  const ticks = ticksAcross(low, high, 0.76 * width);
  const marks = ticks.map(({ value }) => [place(value), top + 11, place(value), top + 11 + TICK]);
  const lines = wrap(title, FONT_SIZE.axis, width - 20);
  return {
    shapes: [
      // Each colour runs under those after it, so that no seam shows.
      ...colours.map((fill, k) => ({ paths: [part(edges[k], high)], closed: true, fill })),
      { paths: [part(low, high), ...marks], closed: true, stroke: INK, width: 0.7 },
    ],
    captions: [
      ...ticks.map(({ value, text }): Caption => ({ text, x: place(value), y: top + 26, size: SIZE, align: 'center' })),
      ...stacked(lines, { x: width / 2, y: top + 44, size: FONT_SIZE.axis, align: 'center' }),
    ],
    height: 40 + lines.length * LINE_HEIGHT,
  };
}
