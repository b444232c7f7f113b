/** A figure over time: a full chart for the few that lead, and a small line for each. */
import type { FigureFormat } from '../../references/figure-formats.js';
import type { Trend, Trends } from '../../references/history.js';
import type { Chart, Line } from '../figures/chart.js';
import { drawCharts, type Image } from '../figures/images.js';
import { type Labels, namesOf } from '../names.js';
import { eventsOf, shortCommit } from './events.js';

const MOST_CHARTS = 3;
/** A chart's legend names this many shifts. */
const MOST_NAMED = 4;

/** The leading figure of each of the study's latest events, or else its leading figure. */
export function drawTrends(
  study: Trends['studies'][number],
  nights: Trends['nights'],
  formats?: readonly FigureFormat[],
  labels?: Labels,
): Image[] {
  const shifted = eventsOf({ studies: [study] }).map(({ members }) => members[0].trend);
  const chosen = shifted.length > 0 ? [...new Set(shifted)].slice(0, MOST_CHARTS) : study.trends.slice(0, 1);
  return drawCharts(
    chosen.filter(({ values }) => values.length > 1).map((trend) => trendChart(study.name, trend, nights, labels)),
    formats,
  );
}

/** The least range that is drawn, so that a wander within the noise looks as small as it is. */
function range({ values, noise = 0 }: Trend): { low: number; high: number } {
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const half = Math.max(0.55 * (most - least), 2 * noise) || Math.abs(most) / 10 || 1;
  return { low: (least + most) / 2 - half, high: (least + most) / 2 + half };
}

function trendChart(study: string, trend: Trend, nights: Trends['nights'], labels?: Labels): Chart {
  const { figure, values, shifts } = trend;
  const { low, high } = range(trend);
  // Labels would need a dozen digits to tell such values apart.
  const origin = high - low < 1e-4 * Math.abs(high) ? values[0] : 0;
  const name = namesOf(labels).quantity(figure.split(': ').at(-1) ?? figure);
  const label = (night: number): string => {
    const { commit, date } = nights[night];
    return commit ? shortCommit(commit).replace(/^(.{7})[0-9a-f]*/, '$1') : date.slice(0, 10);
  };
  const marks = shifts.slice(-MOST_NAMED).map(({ kind, from, to }, k): Line => {
    const corners = [
      [from, low],
      [to, low],
      [to, high],
      [from, high],
      [from, low],
    ];
    return {
      label: `${kind}, ${label(from)} to ${label(to)}`,
      points: corners.map(([x, y]) => ({ x, y: y - origin })),
      colour: k + 1,
      style: 'area',
    };
  });
  const points = values.map((value, k) => ({ x: trend.nights[k], y: value - origin }));
  const oneDay = nights[0].date.slice(0, 10) === nights[nights.length - 1].date.slice(0, 10);
  return {
    title: `${study}: history of ${figure}`,
    x: {
      title: 'records, by date',
      min: 0,
      max: nights.length - 1,
      label: (x) => nights[x]?.date.slice(oneDay ? 11 : 0, oneDay ? 19 : 10),
    },
    y: {
      title: origin === 0 ? name : `${name}, change from ${origin.toPrecision(7)}`,
      min: low - origin,
      max: high - origin,
    },
    lines: [{ points, colour: 0, style: 'solid' }, ...marks],
  };
}

const SPARK = { width: 240, height: 28 };

/** Inline SVG, which holds numbers only. */
export function sparkline(trend: Trend, nights: number): string {
  const { low, high } = range(trend);
  const x = (night: number): number => 3 + ((SPARK.width - 6) * night) / Math.max(1, nights - 1);
  const y = (value: number): number => SPARK.height * ((high - value) / (high - low) || 0);
  const points = trend.values.map((value, k) => `${x(trend.nights[k]).toFixed(1)},${y(value).toFixed(1)}`);
  const marks = trend.shifts
    .slice(-50)
    .map(
      ({ from, to }) =>
        `<rect x="${(x(from) - 1).toFixed(1)}" width="${(x(to) - x(from) + 2).toFixed(1)}" height="${SPARK.height}"/>`,
    );
  return `<svg class="spark" width="${SPARK.width}" height="${SPARK.height}" aria-hidden="true">${marks.join('')}<polyline points="${[points[0], ...points].join(' ')}"/></svg>`;
}
