/**
 * C-grids round a symmetric section of chord 1. The root ζ = √(z − focus) unwraps the section and its wake into a shallow bump,
 * over which the grid lines rise straight (Jameson 1974). An eighth of the cells lie along each side of the wake.
 */

import type { RimEdge, Viscous } from '../solver/index.js';
import { ParameterError } from './case.js';
import { startingAt } from './stretching.js';

export interface CShape {
  /** Half the thickness, which is 0 at both ends. */
  halfThickness(x: number): number;
  /** How far the grid reaches, in chords. */
  readonly far: number;
  /** The height of the cells at the wall, times their number along j. */
  readonly wallSlope: number;
  /** How fast that grows right behind the tail, with the distance from it; 0 if left out. */
  readonly opening?: number;
}

const ON_SECTION = 0.75;
/** The slopes of √x along the section, at its nose and at its tail. */
const [NOSE, TAIL] = [0.8, 0.3];
/** How fast the cells on the cut grow with the square of the distance from the tail. */
const SPREAD = 0.05;

/** For the upper half of grid line i: its points, and their distances from the wall or the cut, for η from 0 to 1. */
export function cLine(
  { halfThickness, far, wallSlope, opening = 0 }: CShape,
  i: number,
  ni: number,
): (eta: number) => { x: number; y: number; distance: number } {
  const u = Math.abs(2 * i - ni) / ni / ON_SECTION;
  const wake = startingAt((2 * TAIL * (1 / ON_SECTION - 1)) / far);
  const x =
    u < 1
      ? (u * (NOSE + u * (3 - 2 * NOSE - TAIL + u * (NOSE + TAIL - 2)))) ** 2
      : 1 + far * wake((u - 1) / (1 / ON_SECTION - 1));
  const y = u < 1 ? halfThickness(x) : 0;
  // Half the radius of the nose.
  const focus = (0.25 * halfThickness(1e-12) ** 2) / 1e-12;
  const size = Math.hypot(x - focus, y);
  const [along, up] = [Math.sqrt(0.5 * (size + (x - focus))), Math.sqrt(0.5 * (size - (x - focus)))];
  const behind = Math.max(0, x - 1);
  const rise = startingAt((wallSlope + ((SPREAD * behind + opening) * behind) / (1 + behind)) / far);
  return (eta) => {
    const distance = far * rise(eta);
    const height = up + distance / (Math.sqrt(size) + Math.sqrt(size + distance));
    return { x: focus + along * along - height * height, y: 2 * along * height, distance };
  };
}

/** The patches `wall`, `outflow`, `far` and, in space, `root`. */
export function cPatch({ side }: RimEdge): string {
  return { south: 'wall', east: 'outflow', west: 'outflow', back: 'root' }[side as string] ?? 'far';
}

/** One that resolves the boundary layer on 48 cells along j: the first has y⁺ near 1 if it is turbulent. */
export function wallSlopeFor(viscous: Viscous | undefined): number {
  if (!viscous) return 0.15;
  return viscous.turbulent ? 500 * viscous.reynolds ** -0.9 : 3 / Math.sqrt(viscous.reynolds);
}

export function requireWholeWake(ni: number): void {
  if (ni % 8 !== 0) throw new ParameterError(`a C-grid needs a multiple of 8 cells along i, not ${ni}`);
}
