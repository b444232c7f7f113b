import { expect, test } from 'vitest';
import { buildProblem } from '../../cases/case.js';
import { cases } from '../../testing/helpers.js';
import { onGrids } from '../core/problem.js';
import { solve } from '../core/solve.js';
import { mapGrid } from '../mesh/grid.js';
import { fast } from './methods.js';

test.each([0, 2])(
  'an inviscid flow at α %i° converges with no safeguard on cells of an aspect ratio above a million',
  (alpha) => {
    const flow = buildProblem(cases['laminar-naca0012'], 2, { alpha, physics: 'inviscid' });
    const squeezed = mapGrid(96, 32, (xi, eta) => flow.blocks[0].map(xi, (1e5 ** eta - 1) / (1e5 - 1)));
    const problem = onGrids(flow, [squeezed], 2);
    const { area, volume, left } = problem.levels[2].mesh;
    expect(Math.max(...area.map((length, face) => (length * length) / volume[left[face]]))).toBeGreaterThan(1e6);
    expect(solve(problem, fast, { safeguards: false }, { tolerance: 1e-8, maxSteps: 400 }).status).toBe('converged');
  },
);
