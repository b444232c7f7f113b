import { mapGrid } from '../../solver/index.js';
import { cLine, cPatch, requireWholeWake, wallSlopeFor } from '../c-grid.js';
import { type Case, uniform, viscousOf } from '../case.js';
import { firstCrossing } from '../lines.js';

const halfThickness = (x: number): number =>
  0.6 * (0.2969 * Math.sqrt(x) + x * (-0.126 + x * (-0.3516 + x * (0.2843 - 0.1036 * x))));

export const laminarNaca0012: Case = {
  summary: 'Laminar flow round the NACA 0012, with separation, on C-grids',
  statement: [
    'The section is y = ±0.6 (0.2969√x − 0.126x − 0.3516x² + 0.2843x³ − 0.1036x⁴). The last coefficient closes it at x = 1, as in the workshops on high-order methods.',
    'The grids reach out to 50 chords. At Mach 0.5 and a Reynolds number of 5000, the flow separates near the tail.',
  ],
  cells: [24, 6],
  level: 3,
  parameters: { mach: 0.5, alpha: 0, physics: 'laminar', reynolds: 5000, viscosity: 'sutherland' },
  flow(parameters) {
    const freeStream = uniform(parameters);
    const viscous = viscousOf(parameters);
    const shape = { halfThickness, far: 50, wallSlope: wallSlopeFor(viscous) };
    const outside = { kind: 'far-field', state: () => freeStream } as const;
    return {
      freeStream,
      viscous,
      boundaries: { wall: { kind: viscous ? 'no-slip' : 'wall' }, far: outside, outflow: outside },
      body: { patch: 'wall', centre: [0.25, 0] },
      view: { x: [-0.4, 1.8], y: [-0.6, 0.6] },
      patchOf: cPatch,
      grid(ni, nj) {
        requireWholeWake(ni);
        const lines = Array.from({ length: ni + 1 }, (_, i) => cLine(shape, i, ni));
        return mapGrid(ni, nj, (xi, eta) => {
          const { x, y } = lines[Math.round(xi * ni)](eta);
          return [x, xi < 0.5 ? -y : y];
        });
      },
      quantities({ wall }): Record<string, number> {
        const upper = wall.filter(({ x, y }) => y > 0 && x > 0.1).sort((a, b) => a.x - b.x);
        // A flow that stays attached leaves at the tail.
        return viscous && upper[0]?.friction
          ? {
              separation:
                firstCrossing(
                  upper.map(({ x }) => x),
                  upper.map(({ friction }) => friction?.cf ?? 0),
                ) ?? 1,
            }
          : {};
      },
    };
  },
};
