import { mapGrid } from '../../solver/index.js';
import { cellsAlong, shockFront } from '../captured.js';
import { type Case, requireSupersonic, uniform } from '../case.js';
import { behindShock } from '../exact/shocks.js';

export const bluntBody: Case = {
  summary: 'The bow shock of a cylinder',
  statement: [
    'The cylinder has radius 1, and the domain is the quarter annulus ahead of it, out to radius 6 (Spekreijse 1987, chapter 4).',
    'The exact stagnation pressure is the pitot pressure behind a normal shock: p/p∞ = [(γ + 1)M²/2]^(γ/(γ − 1)) [(γ + 1)/(2γM² − γ + 1)]^(1/(γ − 1)).',
  ],
  cells: [5, 4],
  level: 3,
  parameters: { mach: 2 },
  flow(parameters) {
    requireSupersonic(parameters);
    const freeStream = uniform(parameters);
    const shocked = behindShock(parameters.gamma, freeStream, Math.PI / 2);
    return {
      freeStream,
      boundaries: {
        // With the thesis's supersonic inflow here, the smeared shock of a coarse grid reaches the arc and the run diverges.
        west: { kind: 'far-field', state: () => freeStream },
        east: { kind: 'wall' },
        south: { kind: 'wall' },
        north: { kind: 'supersonic-outflow' },
      },
      body: { patch: 'east', centre: [0, 0] },
      grid: (ni, nj) =>
        mapGrid(ni, nj, (xi, eta) => {
          const radius = 6 - 5 * xi;
          return [-radius * Math.cos(0.5 * Math.PI * eta), radius * Math.sin(0.5 * Math.PI * eta)];
        }),
      quantities: ({ wall, cells }) => ({
        stagnationPressure: (wall.at(0)?.pressure ?? Number.NaN) / freeStream.p,
        standOff:
          -1 -
          shockFront(
            cellsAlong(
              cells((x, y) => y < -0.25 * x),
              [-6, 0],
              [-1, 0],
            ),
            freeStream.p,
            shocked.p,
          ),
      }),
    };
  },
};
