/** The axes of a chart, as Chart.js takes them. */
import type { ScaleOptions, Tick } from 'chart.js';
import { textWidth } from './canvas.js';
import { wrap } from './captions.js';
import type { Axis, ChartPoint } from './chart.js';
import { FONT_SIZE, LINE_HEIGHT, type Look } from './scene.js';
import { logTicks, tickLabels } from './ticks.js';

/** About the room that the labels and title of the other axis take from each axis. */
const TAKEN = { x: 95, y: 55 };
/** The least distance between ticks on each logarithmic axis. */
const APART = { x: 52, y: 26 };

/** Each name in its lines, and the height of a chart that has a row for each. */
export function namedRows(names: readonly string[], { width }: Look): { rows: string[][]; height: number } {
  const rows = names.map((name) => wrap(name, FONT_SIZE.small, 0.42 * width));
  const tallest = rows.reduce((most, { length }) => Math.max(most, length), 1);
  return { rows, height: TAKEN.y + 20 + Math.max(3, rows.length) * (tallest * LINE_HEIGHT + 10) };
}

/** `roomy` leaves room for text above and below the points. */
export function scaleOf(
  along: 'x' | 'y',
  { title, log, reverse, min, max, names, label, everyLabel }: Axis,
  points: readonly ChartPoint[],
  look: Look,
  roomy: boolean,
): ScaleOptions<'linear' | 'logarithmic'> {
  const length = (along === 'x' ? look.width : look.height) - TAKEN[along];
  const text = wrap(title, FONT_SIZE.axis, length);
  const common = {
    title: { display: title !== '', text, font: { size: FONT_SIZE.axis }, padding: { top: 3, bottom: 3 } },
    reverse,
    border: { display: false },
    grid: { color: '#e4e7ec', lineWidth: 0.8, tickColor: '#1b1f24', tickLength: 4 },
  };
  const ticks = { font: { size: FONT_SIZE.small }, maxRotation: 0, includeBounds: false, padding: 4 };
  const only = (values: readonly number[]) => (axis: { ticks: Tick[] }) => {
    axis.ticks = values.map((value) => ({ value }));
  };
  if (names) {
    const { rows } = namedRows(names, look);
    return {
      ...common,
      type: 'linear',
      reverse: true,
      min: -0.5,
      max: names.length - 0.5,
      afterBuildTicks: only([...names.keys()]),
      ticks: { ...ticks, autoSkip: false, callback: (value) => rows[Number(value)] },
    };
  }
  if (label) {
    const words = (value: number | string): string => label(Number(value)) ?? '';
    const room = everyLabel ? length / ((max ?? 1) - (min ?? 0)) - 6 : length;
    // Words that do not fit side by side are turned, with a quarter of the chart's height for each.
    const isTurned = points.some(({ x }) =>
      words(Math.round(x))
        .split(' ')
        .some((word) => textWidth(word, FONT_SIZE.small) > room),
    );
    const callback = (value: number | string): string[] =>
      wrap(words(value), FONT_SIZE.small, isTurned ? 0.35 * look.height : room);
    const turn = isTurned ? { minRotation: 90, maxRotation: 90 } : {};
    const which = everyLabel ? { stepSize: 1, autoSkip: false } : { maxTicksLimit: 6, autoSkipPadding: 10 };
    return { ...common, type: 'linear', min, max, ticks: { ...ticks, precision: 0, callback, ...which, ...turn } };
  }
  let labels: string[] = [];
  const callback = (_: unknown, k: number, all: Tick[]): string => {
    if (k === 0)
      labels = tickLabels(
        all.map(({ value }) => value),
        log,
      );
    return labels[k];
  };
  if (!log)
    return {
      ...common,
      type: 'linear',
      min,
      max,
      ticks: { ...ticks, maxTicksLimit: 8, autoSkipPadding: 10, callback },
    };
  const least = points.reduce((most, point) => Math.min(most, point[along]), Infinity);
  const most = points.reduce((own, point) => Math.max(own, point[along]), 0);
  const margin = Math.max((most / least) ** (roomy ? 0.1 : 0.05), Math.sqrt((2.6 * least) / most));
  const [low, high] = [least / margin, most * margin];
  return {
    ...common,
    type: 'logarithmic',
    min: low,
    max: high,
    afterBuildTicks: only(logTicks(low, high, Math.min(8, length / APART[along]))),
    ticks: { ...ticks, autoSkip: false, callback },
  };
}
