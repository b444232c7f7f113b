/**
 * A Mach 2 stream turned by a 10° ramp that starts at x = ½, in [0, 1.5] × [0, 1]. The shock leaves through the
 * outlet, so the exact solution is two uniform states.
 */
import { mapGrid } from '../../solver/mesh/grid.js';
import { type Case, meanState, ParameterError, uniform } from '../case.js';
import { behindShock, levellingShock } from '../exact/shocks.js';

const RAMP = (10 * Math.PI) / 180;
const CORNER = 0.5;

export const wedge: Case = {
  summary: 'The oblique shock of a 10° wedge',
  cells: [3, 2],
  level: 4,
  parameters: { mach: 2 },
  flow(parameters, gas) {
    const { gamma, mach } = parameters;
    const ahead = uniform(parameters);
    // Seen from the ramp, the stream descends and the shock makes it level.
    const fromRamp = levellingShock(gamma, { ...ahead, u: mach * Math.cos(RAMP), v: -mach * Math.sin(RAMP) });
    const angle = (fromRamp ?? Infinity) + RAMP;
    if (!(angle < Math.PI / 4)) throw new ParameterError(`at Mach ${mach} the shock does not leave through the outlet`);
    const behind = behindShock(gamma, ahead, angle);
    const between = (x: number, y: number): boolean => {
      const share = (Math.atan2(y, x - CORNER) - RAMP) / (angle - RAMP);
      return x > 1 && share > 0.2 && share < 0.6;
    };
    return {
      freeStream: ahead,
      exact: (x, y) => (y < (x - CORNER) * Math.tan(angle) ? behind : ahead),
      boundaries: {
        west: { kind: 'supersonic-inflow', state: () => ahead },
        north: { kind: 'wall' },
        east: { kind: 'supersonic-outflow' },
        south: { kind: 'wall' },
      },
      body: { patch: 'south', centre: [0, 0] },
      grid: (ni, nj) =>
        mapGrid(ni, nj, (xi, eta) => [1.5 * xi, eta + (1 - eta) * Math.max(0, 1.5 * xi - CORNER) * Math.tan(RAMP)]),
      quantities: (probe) => meanState(probe, 2, between, gas, ahead),
    };
  },
};
