/** Charts: what they hold, and how they become figures. Chart.js lays out and draws their axes and lines. */
import type { ChartConfiguration, Chart as ChartJs } from 'chart.js';
import { ChartJSNodeCanvas } from 'chartjs-node-canvas';
import { csv } from '../csv.js';
import { plainText } from '../notation.js';
import { namedRows, scaleOf } from './axes.js';
import { fitted, heading } from './captions.js';
import { areaOf, capsOf, legend, markersOf, strokeOf } from './marks.js';
import { recorder } from './recorder.js';
import { boxPath, type Caption, type Figure, FONT_SIZE, INK, type Look, type Scene, type Shape } from './scene.js';

export interface ChartPoint {
  readonly x: number;
  readonly y: number;
  /** The half-widths of its error bars. */
  readonly dx?: number;
  readonly dy?: number;
}

export interface Line {
  /** A line with no label stays out of the legend. */
  readonly label?: string;
  readonly points: readonly ChartPoint[];
  /** An index into the palette, which also picks the marker and the dashes. Grey if left out. */
  readonly colour?: number;
  readonly style: 'measured' | 'markers' | 'solid' | 'dashed' | 'dotted' | 'bar' | 'error' | 'area';
}

export interface Axis {
  readonly title: string;
  readonly log?: boolean;
  readonly reverse?: boolean;
  readonly min?: number;
  readonly max?: number;
  /** Labels for the values 0, 1 and so on, from the top down, in place of numbers. */
  readonly names?: readonly string[];
  /** A label for a whole number, in its place. */
  readonly label?: (value: number) => string | undefined;
  /** No whole number's label is left out for room. */
  readonly everyLabel?: boolean;
}

/** The long side of a slope triangle, on logarithmic axes. */
export interface SlopeTriangle {
  readonly slope: number;
  readonly from: ChartPoint;
  readonly to: ChartPoint;
  /** Whether the right angle lies above the long side. */
  readonly above: boolean;
}

/** All text but the title may hold formulas. */
export interface Chart {
  readonly title: string;
  readonly x: Axis;
  readonly y: Axis;
  readonly lines: readonly Line[];
  readonly triangles?: readonly SlopeTriangle[];
}

/** Draws on a context of ours, in place of a canvas of its own. */
class Renderer extends ChartJSNodeCanvas {
  draw(context: object, configuration: ChartConfiguration<'scatter'>): ChartJs<'scatter'> {
    return new this._chartJs(context as never, configuration);
  }
}

let renderer: Renderer | undefined;

/** Without the points that an axis cannot hold. */
function drawable({ x, y, lines }: Chart): Line[] {
  const fits = (axis: Axis, value: number): boolean => Math.abs(value) < 1e150 && (!axis.log || value > 1e-150);
  return lines
    .map((line) => ({ ...line, points: line.points.filter((point) => fits(x, point.x) && fits(y, point.y)) }))
    .filter(({ points }) => points.length > 0);
}

/** A chart shows no trend unless one of its lines has two points, or it sets named things side by side. */
export function isTelling(chart: Chart): boolean {
  const isTrend = ({ points, style }: Line): boolean => style !== 'area' && style !== 'bar' && points.length > 1;
  return Boolean(chart.y.names) || drawable(chart).some(isTrend);
}

/** Charts with nothing to show are left out. */
export function chartFigures(charts: readonly Chart[]): Figure[] {
  return charts.flatMap((chart): Figure | [] => {
    const lines = drawable({ ...chart, lines: chart.lines.flatMap(withBars) });
    if (lines.length === 0) return [];
    return { title: chart.title, scene: (look) => layOut({ ...chart, lines }, look), data: () => dataOf(chart) };
  });
}

function withBars(line: Line): Line[] {
  const bars = line.points.flatMap(({ x, y, dx, dy }) => [
    ...(dx ? [[-dx, dx].map((offset) => ({ x: x + offset, y }))] : []),
    ...(dy ? [[-dy, dy].map((offset) => ({ x, y: y + offset }))] : []),
  ]);
  return [line, ...bars.map((points): Line => ({ points, colour: line.colour, style: 'error' }))];
}

/** A row for each point. A line with no label takes that of the line in its colour, as a second wall does. */
function dataOf(chart: Chart): string {
  const { x, y } = chart;
  const lines = drawable(chart);
  const bars = (['dx', 'dy'] as const).filter((key) => lines.some(({ points }) => points.some((own) => own[key])));
  const rows = lines.flatMap(({ label, colour, points }, k) => {
    const name = label ?? lines.find((other) => other.label && colour !== undefined && other.colour === colour)?.label;
    return points.map((point) => [
      k + 1,
      plainText(name ?? ''),
      x.label && x.label !== String ? x.label(Math.round(point.x)) : point.x,
      y.names ? plainText(y.names[Math.round(point.y)] ?? '') : point.y,
      ...bars.map((key) => point[key]),
    ]);
  });
  const [across, up] = [x.title, y.title || 'name'].map(plainText);
  return csv(['line', 'label', across, up, ...bars.map((key) => `band of ${key === 'dx' ? across : up}`)], rows);
}

function layOut({ title, x, y, lines, triangles = [] }: Chart, look: Look): Scene {
  const head = heading(title, look);
  const plotHeight = y.names ? namedRows(y.names, look).height : look.height;
  const { context, shapes, captions } = recorder(look.width, head.height + plotHeight);
  const points = [...lines.flatMap((line) => line.points), ...triangles.flatMap(({ from, to }) => [from, to])];
  // Chart.js draws its last line first. A solid line then shows through the dashes of a later one that is equal to it.
  const stroked = lines.filter(({ style }) => style !== 'markers' && style !== 'area').reverse();
  renderer ??= new Renderer({ width: 1, height: 1 });
  const chart = renderer.draw(context, {
    type: 'scatter',
    data: {
      datasets: [
        ...stroked.map((line) => {
          const { stroke: borderColor, width: borderWidth, dash } = strokeOf(line);
          return { data: [...line.points], showLine: true, borderColor, borderWidth, borderDash: [...dash], clip: 1 };
        }),
        { data: lines.flatMap((line) => (stroked.includes(line) ? [] : line.points)) },
      ],
    },
    options: {
      responsive: false,
      animation: false,
      // Chart.js moves grid lines to whole pixels, which should not show on paper.
      devicePixelRatio: 8,
      elements: { point: { radius: 0, hoverRadius: 0, borderWidth: 0 } },
      layout: { autoPadding: false, padding: { top: head.height, left: 3, right: 12 } },
      plugins: { legend: false, tooltip: false, title: false, subtitle: false, colors: false, filler: false } as object,
      scales: {
        x: scaleOf('x', x, points, look, false),
        y: scaleOf('y', y, points, look, triangles.length > 0),
      },
    },
  });
  const { chartArea: frame, scales } = chart;
  const place = (point: ChartPoint): number[] => [
    scales.x.getPixelForValue(point.x),
    scales.y.getPixelForValue(point.y),
  ];
  const isInside = ([across, down]: readonly number[]): boolean =>
    across > frame.left - 1 && across < frame.right + 1 && down > frame.top - 1 && down < frame.bottom + 1;
  const placed = lines.map((line) => ({ line, places: line.points.map(place) }));
  const slopes = triangles.map(({ slope, from, to, above }) => triangleOf(slope, place(from), place(to), above));
  const key = legend(lines, head.height + plotHeight, look.width);
  const scene: Scene = {
    width: look.width,
    height: head.height + plotHeight + key.height,
    shapes: [
      ...placed.flatMap(({ line, places }) =>
        line.style === 'area' ? { ...areaOf(line, places.flat()), clip: frame } : [],
      ),
      ...shapes,
      { paths: [boxPath(frame)], closed: true, stroke: INK, width: 0.9 },
      ...placed.flatMap(({ line, places }) =>
        places.some(isInside) ? [capsOf, markersOf].flatMap((marks) => marks(line, places.filter(isInside))) : [],
      ),
      ...slopes.map(({ shape }) => shape),
      ...key.shapes,
    ],
    captions: [
      ...head.captions,
      ...fitted(captions, look.width),
      ...slopes.flatMap((own) => own.captions),
      ...key.captions,
    ],
  };
  chart.destroy();
  return scene;
}

function triangleOf(
  slope: number,
  [left, low]: readonly number[],
  [right, high]: readonly number[],
  above: boolean,
): { shape: Shape; captions: Caption[] } {
  const [x, y, outwards] = above ? [left, high, -1] : [right, low, 1];
  const size = FONT_SIZE.small;
  return {
    shape: { paths: [[left, low, right, high, x, y]], closed: true, stroke: INK, width: 0.9 },
    captions: [
      { text: '1', x: (left + right) / 2, y: y + 9 * outwards, size, align: 'center' },
      { text: String(slope), x: x + 4 * outwards, y: (low + high) / 2, size, align: above ? 'right' : 'left' },
    ],
  };
}
