/**
 * The NACA 0012 of Vassberg and Jameson (2010): the standard thickness polynomial, run on to its root so that the
 * trailing edge is sharp. The reference chord is 1 and moments are taken about (¼, 0).
 */
import { oGrid, type Section } from '../../solver/mesh/o-grid.js';
import { type Case, ParameterError, uniform } from '../case.js';

const EDGE = 1.008930411365;
const [A0, A1, A2, A3, A4] = [0.2969, -0.126, -0.3516, 0.2843, -0.1015].map((a) => 0.6 * a);

const section: Section = {
  point(t) {
    const root = Math.sqrt(EDGE) * (2 * t - 1);
    const x = root * root;
    if (t === 0 || t === 1) return [EDGE, 0];
    return [x, A0 * root + Math.sign(root) * x * (A1 + x * (A2 + x * (A3 + x * A4)))];
  },
  focus: [0.25 * A0 * A0, 0],
  wedge: -2 * Math.atan((0.5 * A0) / Math.sqrt(EDGE) + A1 + EDGE * (2 * A2 + EDGE * (3 * A3 + EDGE * 4 * A4))),
};

export const naca0012: Case = {
  summary: 'The NACA 0012 airfoil on O-grids',
  cells: [8, 8],
  level: 3,
  parameters: { mach: 0.8, alpha: 1.25, vortex: false },
  flow(parameters) {
    const { vortex, mach } = parameters;
    if (vortex && mach >= 1) throw new ParameterError(`the far-field vortex needs a subsonic stream, not Mach ${mach}`);
    const freeStream = uniform(parameters);
    return {
      freeStream,
      boundaries: { south: { kind: 'wall' }, north: { kind: 'far-field', state: () => freeStream } },
      body: { patch: 'south', centre: [0.25, 0], vortex },
      grid: (n) => oGrid(section, n),
      view: { x: [-0.6, 1.6], y: [-0.7, 1.1] },
    };
  },
};
