import { expect, test } from 'vitest';
import { solve } from '../../index.js';
import { project, timeless } from '../../testing/helpers.js';

test("a plug-in's 3D case converges to its exact solution, on two threads as on one", () => {
  const { path } = project({
    'p.mjs': `export default { cases: { layers: {
      cells: [2, 2, 2],
      grid: ({ xi, eta, zeta }) => [xi, eta + 0.1 * xi * (1 - xi), zeta + 0.1 * xi * eta],
      exact: ({ y, z }) => ({ density: 1 + 0.1 * Math.sin(2 * y + z), u: 0.6, v: 0, w: 0, pressure: 1 }),
      boundaries: { west: 'exact', east: 'exact', south: 'exact', north: 'exact', back: 'exact', front: 'exact' },
    } } };`,
  });
  const run = (level, threads) => timeless(solve({ plugins: [path('p.mjs')], case: 'layers', level, threads }));
  const [coarse, fine] = [run(2, 1), run(3, 1)];
  expect(fine.status).toBe('converged');
  expect(Math.log2(coarse.quantities.densityL1 / fine.quantities.densityL1)).toBeGreaterThan(1.5);
  expect(run(3, 2)).toEqual(fine);
});
