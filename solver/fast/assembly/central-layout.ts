/** The tables that the kernels of the central scheme read. `../central-faces.ts` fills those of the faces. */
import { STATE } from '../../linear/assembly/gas';
import { NOWHERE, passOn } from './pair';

/** The bytes of a cell's `Conserved.flow`, and the places of its pairs (ρ, ρu), (ρv, ρH), (u, v), (p, c) and (ρw, w). */
export const FLOW = WIDE ? 80 : 64;
export const MASS = 0;
export const ENERGY = 16;
export const VELOCITY = 32;
export const PRESSURE = 48;
export const ALONG_Z = 64;
/** The bytes of a cell's centre, of its u, v, w and c², and of their gradients. */
export const CENTRE = WIDE ? 24 : 16;
export const FIELDS = 32;
export const GRADIENT = 96;

/** A face's stencil holds its four cells along the grid line, and the faces before and after it. A cell stands in for one that is missing beyond it. */
export const STENCIL = 24;
export const BEYOND_LEFT = 0;
export const LEFT = 1;
export const RIGHT = 2;
export const BEYOND_RIGHT = 3;
export const ON_LEFT = 4;
export const ON_RIGHT = 5;

/** Two faces share a record, with a pair for each of these: the area, the cells beyond, the factor on the slow waves' floor and the normal. */
export const SHAPE = WIDE ? 96 : 80;
export const AREA = 0;
export const REACH = 16;
export const FLOOR = 32;
export const NORMAL = 48;

/** Adds a flux out of the left cell and into the right one to the residuals of those that lie from `first` up to `end`. */
export function exchange(left: i32, right: i32, first: i32, end: i32, out: usize, low: v128, high: v128, z: f64): void {
  const from = WIDE ? select(out + STATE * left, NOWHERE, u32(left - first) < u32(end - first)) : out + STATE * left;
  const to = WIDE ? select(out + STATE * right, NOWHERE, u32(right - first) < u32(end - first)) : out + STATE * right;
  passOn(from, to, low, high);
  if (!WIDE) return;
  store<f64>(from, load<f64>(from, 32) + z, 32);
  store<f64>(to, load<f64>(to, 32) - z, 32);
}
