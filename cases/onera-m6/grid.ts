/**
 * Nested C-O grids of the ONERA M6 wing, with x downstream, y along the span and z up, in units of the mean chord. Each station has
 * the section's C-grid. Towards the tip its two halves lean outwards, and round the tip, which is half a body of revolution, they
 * close like a book. So the line ahead of the tip and the line behind it are axes, where faces have no area.
 */
import { type Grid, grid3D, type Vector } from '../../solver/index.js';
import { cLine, requireWholeWake } from '../c-grid.js';

/** In millimetres, from NASA's Turbulence Modeling Resource, for the wing with its trailing edge made sharp. */
const MEAN_CHORD = 646.07;
const [ROOT, TIP] = [810.491 / MEAN_CHORD, 455.914 / MEAN_CHORD];
export const SEMISPAN = 1196.3 / MEAN_CHORD;
export const AREA = 0.5 * (ROOT + TIP) * SEMISPAN;
const SWEEP = Math.tan((29.999 * Math.PI) / 180);

/** The weights of the Bernstein polynomials of √x in half the thickness over √x (1 − x): a least-squares fit, within 1e-4 chords. */
const SECTION = [
  0.1867, 0.10268, 0.43055, -0.36688, 0.64434, -0.29035, 0.37667, -0.02802, 0.20983, 0.12937, 0.09717, 0.15239, 0.12087,
];

/** The part of the cells along k that lies before the tip. */
const BEFORE_TIP = 3 / 4;
/** In chords: how far the grid reaches, and how far from the wall its halves start to lean. */
const [FAR, UPRIGHT] = [8, 0.15];

/** Behind the tip the cells on the axis widen at once, as explicit steps are unstable in its thinnest wedges. */
const OPENING = 0.5;

export function halfThickness(x: number): number {
  const root = Math.sqrt(x);
  let weights = SECTION;
  while (weights.length > 1) weights = weights.slice(1).map((next, k) => weights[k] + root * (next - weights[k]));
  return root * (1 - x) * weights[0];
}

export function planform(y: number): { leadingEdge: number; chord: number } {
  return { leadingEdge: SWEEP * y, chord: ROOT + ((TIP - ROOT) * y) / SEMISPAN };
}

export function wingGrid(ni: number, nj: number, nk: number, wallSlope: number): Grid {
  requireWholeWake(ni);
  const stations = Array.from({ length: nk + 1 }, (_, k) => station(ni, k / nk, wallSlope));
  return grid3D(ni, nj, nk, (i, j, k) => stations[k](i, j / nj));
}

/** The nodes of the grid surface that lies a part `zeta` of the way along k. */
function station(ni: number, zeta: number, wallSlope: number): (i: number, eta: number) => Vector {
  const s = Math.min(1, zeta / BEFORE_TIP);
  const shape = { halfThickness, far: FAR, wallSlope, opening: OPENING * s ** 12 };
  const lines = Array.from({ length: ni / 2 + 1 }, (_, i) => cLine(shape, i, ni));
  const y = SEMISPAN * s * (1.4 - 0.4 * s * s);
  const { leadingEdge, chord } = planform(y);
  // The leans are in right angles.
  const atWall = Math.max(0, (zeta - BEFORE_TIP) / (1 - BEFORE_TIP));
  const farOut = zeta ** 2.5;
  return (i, eta) => {
    const { x, y: radius, distance } = lines[Math.min(i, ni - i)](eta);
    const lean = atWall + ((farOut - atWall) * distance) / (distance + UPRIGHT);
    const outwards = chord * radius * Math.sin(0.5 * Math.PI * lean);
    const up = chord * radius * Math.sin(0.5 * Math.PI * (1 - lean));
    return [leadingEdge + chord * x, y + outwards, 2 * i < ni ? -up : up];
  };
}
