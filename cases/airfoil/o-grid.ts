import { bisect, type Grid, mapGrid, type Point } from '../../solver/index.js';

/** An airfoil with a sharp trailing edge. */
export interface Section {
  /** The outline: t = 0 is the trailing edge, ½ the nose and 1 the trailing edge again, lower side first. */
  point(t: number): Point;
  /** A point inside the nose, best half its radius behind the leading edge. */
  readonly focus: Point;
  /** The angle between the two sides at the trailing edge, in radians. */
  readonly wedge: number;
}

type ComplexPair = Point;

const ORIGIN: ComplexPair = [0, 0];

const minus = (a: ComplexPair, b: ComplexPair): ComplexPair => [a[0] - b[0], a[1] - b[1]];
const times = (a: ComplexPair, b: ComplexPair): ComplexPair => [a[0] * b[0] - a[1] * b[1], a[0] * b[1] + a[1] * b[0]];
const polar = (radius: number, angle: number): ComplexPair => [radius * Math.cos(angle), radius * Math.sin(angle)];
const modulus = (a: ComplexPair): number => Math.sqrt(a[0] * a[0] + a[1] * a[1]);
const argument = (a: ComplexPair): number => Math.atan2(a[1], a[0]);

/** (x + iy)/(u + iv). It takes no pairs, as a grid needs it for every node, mostly before V8 has optimised it. */
function quotient(x: number, y: number, u: number, v: number): ComplexPair {
  const size = u * u + v * v;
  const real = u / size;
  const imaginary = -v / size;
  return [x * real - y * imaginary, x * imaginary + y * real];
}

/** (a − first)/(a − second). */
function ratioOf(a: ComplexPair, first: ComplexPair, second: ComplexPair): ComplexPair {
  return quotient(a[0] - first[0], a[1] - first[1], a[0] - second[0], a[1] - second[1]);
}

/** The a for which `ratioOf` has this modulus and argument. */
function withRatio(radius: number, angle: number, first: ComplexPair, second: ComplexPair): ComplexPair {
  const x = radius * Math.cos(angle);
  const y = radius * Math.sin(angle);
  return quotient(first[0] - (x * second[0] - y * second[1]), first[1] - (x * second[1] + y * second[0]), 1 - x, 0 - y);
}

/**
 * An O-grid of n × n nearly square cells, after Vassberg and Jameson (2010). The Karman-Trefftz map
 * ζ/(ζ − d) = ((z − z_edge)/(z − z_focus))^P, with P = π/(2π − wedge), opens the section into a near-circle. A polar
 * grid around that, with radii growing by e^(2π/n), is mapped back. The far field lies about 150 chords out.
 *
 * i runs from the trailing edge along the lower side, and j outwards: the wall is the south side. Another number of cells
 * `outwards` reaches as far.
 */
export function oGrid(section: Section, n: number, outwards = n): Grid {
  const edge = section.point(0);
  const { focus } = section;
  const power = Math.PI / (2 * Math.PI - section.wedge);
  const d = times([power, 0], minus(focus, edge));
  const opened = (t: number): ComplexPair => {
    const ratio = ratioOf(section.point(t), edge, focus);
    // The argument runs from about −π on the lower side to π on the upper, and past them under a cambered tail.
    const side = t < 0.5 ? -1 : 1;
    const principal = argument(ratio);
    const angle = principal + (side * principal < -Math.PI / 2 ? 2 * Math.PI * side : 0);
    return withRatio(modulus(ratio) ** power, power * angle, ORIGIN, d);
  };
  const closed = (zeta: ComplexPair): Point => {
    const ratio = ratioOf(zeta, ORIGIN, d);
    return withRatio(modulus(ratio) ** (1 / power), argument(ratio) / power, edge, focus);
  };

  const centre = times([0.5, 0], opened(0.5));
  const toEdge = minus(ORIGIN, centre);
  /** The clockwise angle of an outline point about the centre, in turns from the trailing edge. */
  const turns = (t: number): number => {
    const arm = minus(opened(t), centre);
    return (1 - argument(quotient(arm[0], arm[1], toEdge[0], toEdge[1])) / (2 * Math.PI)) % 1;
  };
  const radii = Array.from({ length: n }, (_, i) => {
    const [low] = bisect((t) => turns(t) < i / n, [0, i === 0 ? 0 : 1], { width: 1e-15 });
    return modulus(minus(opened(low), centre));
  });

  const inner = perimeter(opened) / (2 * Math.PI);
  const outer = inner * Math.exp(2 * Math.PI);
  return mapGrid(n, outwards, (xi, eta) => {
    const i = Math.round(xi * n) % n;
    if (i === 0 && eta === 0) return edge;
    const blend = (inner * Math.expm1(2 * Math.PI * eta)) / (outer - inner);
    const radius = radii[i] + blend * (outer - radii[i]);
    return closed(minus(polar(radius, argument(toEdge) - (2 * Math.PI * i) / n), toEdge));
  });
}

function perimeter(curve: (t: number) => ComplexPair): number {
  const pieces = 4096;
  const points = Array.from({ length: pieces + 1 }, (_, k) => curve(k / pieces));
  return points.slice(1).reduce((length, point, k) => length + modulus(minus(point, points[k])), 0);
}
