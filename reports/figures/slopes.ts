/** Where the slope triangles of a convergence chart go. */

import type { ChartPoint, SlopeTriangle } from './chart.js';
import { groupBy } from './series.js';

type Curve = readonly ChartPoint[];

/** A triangle takes this part of the chart's width, and may start at these multiples of that from its curve's fine end. */
const WIDTH = 0.2;
const STARTS = [0.4, 1.9, 3.4];
/** The parts of the chart's height that stay free beside the long side, and for the text beside the level one. */
const GAP = 0.05;
const TEXT = 0.1;

/** A triangle for each slope, as near to a curve that should have it as the other curves and triangles allow. */
export function slopeTriangles(curves: readonly { points: Curve; slope?: number }[]): SlopeTriangle[] {
  const logs = curves.map(({ points, slope }) => ({
    slope,
    points: points.map(({ x, y }) => ({ x: Math.log(x), y: Math.log(y) })).filter(({ x, y }) => Number.isFinite(x + y)),
  }));
  const obstacles = logs.map(({ points }) => points);
  const [across, up] = (['x', 'y'] as const).map((key) => obstacles.flat().map((point) => point[key]));
  const width = WIDTH * (Math.max(...across) - Math.min(...across));
  const sloped = logs.filter(({ slope, points }) => slope && points.length > 1);

  return groupBy(sloped, ({ slope }) => String(slope)).map(([, own]) => {
    const { slope = 0 } = own[0];
    const size = Math.max(Math.max(...up) - Math.min(...up), slope * width);
    const places = own.flatMap(({ points }) => {
      const [first, last] = [Math.min, Math.max].map((pick) => pick(...points.map(({ x }) => x)));
      const [nearest, ...further] = STARTS.map((start) => first + start * width);
      const starts = [Math.min(nearest, last), ...further.filter((start) => start + width < last)];
      return starts.flatMap((start, k) =>
        [-1, 1].map((side) => {
          // A point counts by how far out a line of this slope through it meets the triangle's left end.
          const reach = (curve: Curve): number[] =>
            within(curve, start - 0.3 * width, start + 1.4 * width).map(({ x, y }) => side * (y - slope * (x - start)));
          const beside = Math.max(...reach(points)) + GAP * size;
          let out = beside;
          for (const each of obstacles.map(reach).sort((a, b) => Math.min(...a) - Math.min(...b)))
            if (Math.min(...each) < out + slope * width + TEXT * size)
              out = Math.max(out, Math.max(...each) + GAP * size);
          // Of places that are equally near, that below the fine end is the usual one.
          return { start, side, height: side * out, cost: (out - beside) / size + 0.01 * k + 0.02 * side };
        }),
      );
    });
    const { start, side, height } = places.reduce((best, place) => (place.cost < best.cost ? place : best));
    const ends = [0, width].map((x) => ({ x: start + x, y: height + slope * x }));
    const corner = side > 0 ? { x: start, y: ends[1].y + TEXT * size } : { x: ends[1].x, y: height - TEXT * size };
    obstacles.push([ends[0], corner, ends[1]]);
    const [from, to] = ends.map(({ x, y }) => ({ x: Math.exp(x), y: Math.exp(y) }));
    return { slope, from, to, above: side > 0 };
  });
}

/** The corners of the part of a curve that lies between two values of x. */
function within(curve: Curve, left: number, right: number): ChartPoint[] {
  const crossings = curve.slice(1).flatMap((b, k) => {
    const a = curve[k];
    const crossed = [left, right].filter((x) => (a.x - x) * (b.x - x) < 0);
    return crossed.map((x) => ({ x, y: a.y + ((x - a.x) / (b.x - a.x)) * (b.y - a.y) }));
  });
  return [...curve.filter(({ x }) => x >= left && x <= right), ...crossings];
}
