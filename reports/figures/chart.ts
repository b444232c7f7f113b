import type { ChartConfiguration, ChartDataset, ScaleOptions } from 'chart.js';
import { ChartJSNodeCanvas } from 'chartjs-node-canvas';
import { canvasLibrary, FONT, INK, SCALE, WIDTH } from './canvas.js';
import { encodePng } from './png.js';
import { logTicks, plainLabel, powerLabel } from './ticks.js';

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
  /** An index into the palette, which also picks the marker. Grey if left out. */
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

export interface Chart {
  readonly title: string;
  readonly x: Axis;
  readonly y: Axis;
  readonly lines: readonly Line[];
}

/** Okabe and Ito's colours, which people with any common colour blindness can tell apart. */
const PALETTE = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#000000'];
const MARKERS = ['circle', 'rect', 'triangle', 'rectRot'] as const;

class Renderer extends ChartJSNodeCanvas {
  png(configuration: ChartConfiguration): Buffer {
    const canvas = canvasLibrary().createCanvas(WIDTH, 460);
    const chart = new this._chartJs(canvas.getContext('2d') as never, configuration);
    const png = encodePng(canvas.data(), canvas.width, canvas.height);
    chart.destroy();
    return png;
  }
}

let renderer: Renderer | undefined;

/** A chart shows no trend unless one of its lines has two points, or it sets named things side by side. */
export function isTelling({ y, lines }: Chart): boolean {
  return (
    Boolean(y.names) || lines.some(({ points, style }) => style !== 'area' && style !== 'bar' && points.length > 1)
  );
}

/** A PNG, or nothing if no point can be drawn. Points that an axis cannot hold are left out. */
export function drawChart({ title, x, y, lines }: Chart): Buffer | undefined {
  const fits = (axis: Axis, value: number): boolean => Math.abs(value) < 1e150 && (!axis.log || value > 1e-150);
  const drawn = lines
    .flatMap(withBars)
    .map((line) => ({ ...line, points: line.points.filter((point) => fits(x, point.x) && fits(y, point.y)) }))
    .filter(({ points }) => points.length > 0);
  if (drawn.length === 0) return undefined;
  const points = drawn.flatMap((line) => line.points);
  canvasLibrary();
  renderer ??= new Renderer({
    width: WIDTH,
    height: 460,
    backgroundColour: 'white',
    chartCallback({ defaults }) {
      Object.assign(defaults.font, { family: `"${FONT}"`, size: 14 });
      defaults.color = INK;
    },
  });
  const configuration: ChartConfiguration<'scatter'> = {
    type: 'scatter',
    data: { datasets: drawn.map(dataset) },
    options: {
      responsive: false,
      animation: false,
      devicePixelRatio: SCALE,
      layout: { padding: { left: 6, right: 18, bottom: 4 } },
      plugins: {
        title: {
          display: true,
          font: { size: 15, weight: 'normal' },
          text: title.length > 72 ? `${title.slice(0, 71)}…` : title,
        },
        legend: {
          display: drawn.some(({ label }) => label),
          position: 'bottom',
          labels: {
            usePointStyle: true,
            boxHeight: 9,
            padding: 14,
            font: { size: 13 },
            filter: ({ text }) => text !== '',
          },
        },
      },
      scales: {
        x: scale(
          x,
          points.map((point) => point.x),
        ),
        y: scale(
          y,
          points.map((point) => point.y),
        ),
      },
    },
  };
  return renderer.png(configuration as ChartConfiguration);
}

function withBars(line: Line): Line[] {
  const bars = line.points.flatMap(({ x, y, dx, dy }) => [
    ...(dx ? [[-dx, dx].map((offset) => ({ x: x + offset, y }))] : []),
    ...(dy ? [[-dy, dy].map((offset) => ({ x, y: y + offset }))] : []),
  ]);
  return [line, ...bars.map((points): Line => ({ points, colour: line.colour, style: 'error' }))];
}

function dataset({ label = '', points, colour, style }: Line): ChartDataset<'scatter'> {
  const ink = colour === undefined ? '#6b7280' : PALETTE[colour % PALETTE.length];
  const marked = style === 'measured' || style === 'markers';
  return {
    label,
    data: [...points],
    borderColor: style === 'area' ? `${ink}99` : ink,
    backgroundColor: style === 'area' ? `${ink}33` : ink,
    fill: style === 'area' && 'shape',
    showLine: style !== 'markers',
    borderWidth: style === 'bar' ? 2.5 : colour === undefined || style === 'error' ? 1.2 : 1.8,
    borderDash:
      style === 'dashed' ? [7, 5] : style === 'dotted' ? [2, 3] : (colour ?? 0) >= PALETTE.length ? [4, 3] : [],
    pointStyle: marked ? MARKERS[(colour ?? 0) % MARKERS.length] : style === 'area' ? 'rect' : 'line',
    pointRadius: marked ? 4.5 : style === 'bar' ? 6 : style === 'error' ? 3 : 0,
    pointBorderWidth: style === 'error' ? 1.2 : 2,
    pointRotation: style === 'error' && points[0].y === points.at(-1)?.y ? 90 : 0,
    clip: 8,
  };
}

function scale(
  { title, log, reverse, min, max, names, label: words, everyLabel }: Axis,
  values: readonly number[],
): ScaleOptions<'linear' | 'logarithmic'> {
  const common = { title: { display: true, text: title }, reverse, grid: { color: '#e4e7ec' } };
  if (names) {
    return {
      grid: common.grid,
      type: 'linear',
      reverse: true,
      min: -0.5,
      max: names.length - 0.5,
      afterBuildTicks(axis) {
        axis.ticks = names.map((_, value) => ({ value }));
      },
      ticks: { callback: (value) => names[Number(value)].slice(-44) },
    };
  }
  if (words) {
    const callback = (value: string | number): string | undefined => words(Number(value));
    return {
      ...common,
      type: 'linear',
      min,
      max,
      ticks: {
        precision: 0,
        includeBounds: false,
        callback,
        ...(everyLabel ? { stepSize: 1, autoSkip: false } : { maxTicksLimit: 6, maxRotation: 0 }),
      },
    };
  }
  if (!log)
    return {
      ...common,
      type: 'linear',
      min,
      max,
      ticks: { maxTicksLimit: 9, includeBounds: false, maxRotation: 0, callback: (value) => plainLabel(Number(value)) },
    };
  const least = values.reduce((a, b) => Math.min(a, b));
  const most = values.reduce((a, b) => Math.max(a, b));
  const margin = Math.max((most / least) ** 0.05, most < 2 * least ? 1.5 : 1);
  const [low, high] = [least / margin, most * margin];
  const label = low > 0.1 && high < 1e4 ? plainLabel : powerLabel;
  return {
    ...common,
    type: 'logarithmic',
    min: low,
    max: high,
    afterBuildTicks(axis) {
      axis.ticks = logTicks(low, high).map((value) => ({ value }));
    },
    ticks: { autoSkip: false, maxRotation: 0, callback: (value) => label(Number(value)) },
  };
}
