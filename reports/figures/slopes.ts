/** Where the slope triangles of a convergence chart go. */
import type { ChartPoint, SlopeTriangle } from './chart.js';

type Curve = readonly ChartPoint[];

/** A triangle takes this part of the chart's width, and keeps this part of its height away from the lines. */
const WIDTH = 0.2;
const GAP = 0.07;

/**
 * A triangle for each slope, beside the fine end of the curve that should have it and clear of all `curves`. The steepest
 * goes below them, the next above them, and so on.
 */
export function slopeTriangles(
  wanted: readonly { slope: number; curve: Curve }[],
  curves: readonly Curve[],
): SlopeTriangle[] {
  const logs = (curve: Curve): ChartPoint[] =>
    curve.map(({ x, y }) => ({ x: Math.log(x), y: Math.log(y) })).filter(({ x, y }) => Number.isFinite(x + y));
  const obstacles = curves.map(logs);
  const range = (key: 'x' | 'y'): number => {
    const values = obstacles.flat().map((point) => point[key]);
    return Math.max(...values) - Math.min(...values);
  };
  const width = WIDTH * range('x');
  return wanted
    .filter(({ curve }) => logs(curve).length > 1)
    .toSorted((a, b) => b.slope - a.slope)
    .map(({ slope, curve }, k) => {
      const above = k % 2 === 1;
      const start = Math.min(...logs(curve).map(({ x }) => x)) + (0.4 + 1.6 * Math.floor(k / 2)) * width;
      // A line of this slope through each obstacle meets the triangle's left end at such a height.
      const heights = obstacles
        .flatMap((own) => within(own, start - 0.3 * width, start + 1.3 * width))
        .map(({ x, y }) => y - slope * (x - start));
      const gap = GAP * Math.max(range('y'), slope * width);
      const fallback = logs(curve).at(-1)?.y ?? 0;
      const nearest = heights.length === 0 ? fallback : (above ? Math.max : Math.min)(...heights);
      const height = nearest + (above ? gap : -gap);
      const [from, to] = [0, width].map((x) => ({ x: Math.exp(start + x), y: Math.exp(height + slope * x) }));
      return { slope, from, to, above };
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
