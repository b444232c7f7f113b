// A plug-in with one entry of each kind. The study beside it names this file.
import type { Plugin, PluginAdapter, PluginCase, PluginCheck, PluginFormat } from 'eulerbench';
import { supersonicMach } from './area-mach.js';

/** A supersonic stream that spreads from a point, between two straight walls. No formula gives its Mach number. */
const diffuser: PluginCase = {
  summary: 'Supersonic source flow between two straight walls',
  cells: [4, 2],
  parameters: { mach: 1.5, opening: 20 },
  grid({ xi, eta }, { opening }) {
    const [radius, angle] = [1 + xi, (eta * opening * Math.PI) / 180];
    return [radius * Math.cos(angle), radius * Math.sin(angle)];
  },
  exact({ x, y }, { mach: inflow, gamma }) {
    const radius = Math.hypot(x, y);
    const mach = supersonicMach(radius, inflow, gamma);
    const temperature = (2 + (gamma - 1) * inflow ** 2) / (2 + (gamma - 1) * mach ** 2);
    const [density, speed] = [temperature ** (1 / (gamma - 1)), mach * Math.sqrt(temperature)];
    return { density, u: (speed * x) / radius, v: (speed * y) / radius, pressure: (density * temperature) / gamma };
  },
  boundaries: { west: 'supersonic-inflow', east: 'supersonic-outflow', south: 'wall', north: 'wall' },
};

const shrinks: PluginCheck = {
  summary: 'A quantity shrinks by a factor from each grid to the next',
  options: { quantity: { type: 'string' }, factor: { type: 'number', exclusiveMinimum: 1, default: 1.5 } },
  leastGrids: 2,
  judge(runs, { quantity, factor }) {
    const sizes = runs.map((run) => Math.abs(run.quantities[quantity]));
    const least = Math.min(...sizes.slice(1).map((size, k) => sizes[k] / size));
    return {
      passed: least >= factor,
      message: `it shrinks by ${least.toPrecision(4)} or more on each grid (at least ${factor})`,
      figures: { least },
    };
  },
};

/** The files of `solver.mjs`: a grid as JSON, and a flow as four doubles for each cell. */
const toyFormat: PluginFormat = {
  extension: '.toy',
  writeGrid: (grid) => JSON.stringify(grid),
  readField(bytes) {
    const numbers = new Float64Array(Uint8Array.from(bytes).buffer);
    const [density, u, v, pressure] = [0, 1, 2, 3].map((column) => numbers.filter((_, k) => k % 4 === column));
    return { cellValues: { density, u, v, pressure } };
  },
};

const toySolver: PluginAdapter = {
  program: 'node',
  grid: 'toy',
  options: { cfl: { type: 'number', exclusiveMinimum: 0, default: 0.9 } },
  whyUnable: ({ boundaries }) =>
    boundaries.every(({ kind }) => kind === 'wall' || kind.startsWith('supersonic'))
      ? undefined
      : 'the toy solver takes only walls and supersonic boundaries',
  files: ({ gamma, grid, boundaries }, { tolerance, options }) => ({
    'settings.json': JSON.stringify({ gamma, grid, boundaries, tolerance, cfl: options.cfl }),
  }),
  solver: ({ program }) => ({
    command: [program, '{plugin}/solver.mjs', 'settings.json'],
    dependsOn: ['{plugin}/solver.mjs'],
    history: { pattern: 'residual (\\S+)' },
    field: { file: 'flow.toy' },
  }),
};

export default {
  cases: { diffuser },
  quantities: {
    // The error in the mass of the gas in the domain, as a fraction of the exact mass.
    massError({ points, exact }) {
      if (!exact) return undefined;
      let [found, wanted] = [0, 0];
      for (const point of points) {
        found += point.volume * point.density;
        wanted += point.volume * exact(point).density;
      }
      return found / wanted - 1;
    },
  },
  checks: { shrinks },
  formats: { toy: toyFormat },
  adapters: { toy: toySolver },
  reporters: {
    'badge.json'({ studies }) {
      const verdicts = studies.flatMap(({ checks }) => checks);
      const passed = verdicts.filter(({ status }) => status === 'pass').length;
      return JSON.stringify({ label: 'verification', message: `${passed} of ${verdicts.length} passed` });
    },
  },
} satisfies Plugin;
