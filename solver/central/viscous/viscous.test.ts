import fc from 'fast-check';
import { expect, test } from 'vitest';
import { buildProblem } from '../../../cases/case.js';
import { solve } from '../../../index.js';
import { between, cases, expectClose } from '../../../testing/helpers.js';
import { Domain } from '../../core/domain.js';
import { grid3D, mapGrid } from '../../mesh/grid.js';
import { structuredMesh } from '../../mesh/structured.js';
import { Conserved } from '../../physics/conserved.js';
import { Gas } from '../../physics/gas.js';
import { gridLines } from '../grid-lines.js';
import { findColumns } from './columns.js';
import { ViscousFlux } from './flux.js';
import { Spacing } from './spacing.js';
import { Viscosity } from './viscosity.js';

const gas = new Gas(1.4);
const freeStream = { rho: 1, u: 1, v: 0, p: 1 / 1.4 };
const total = (values) => values.reduce((a, b) => a + b, 0);

/** The net viscous outflow of each cell, for a given flow. */
function outflow(mesh, boundaries, viscous, flowAt) {
  const { dimension } = mesh;
  const domain = new Domain({ gas, freeStream, boundaries, viscous }, mesh);
  const q = domain.startingState();
  for (let cell = 0; cell < mesh.cells; cell++)
    gas.store(
      flowAt(...mesh.centre.subarray(dimension * cell, dimension * (cell + 1))),
      q,
      domain.variables * cell,
      dimension,
    );
  const cells = new Conserved(gas, mesh.cells, dimension);
  cells.load(q);
  const flux = new ViscousFlux(domain, () => gridLines(mesh), viscous, false);
  const out = new Float64Array(q.length);
  flux.add(cells, out);
  return { out, flux };
}

test("Sutherland's law gives the tabulated viscosity of air", () => {
  // The US Standard Atmosphere has 1.7894e-5 Pa s at 288.15 K and 1.4216e-5 at 216.65 K.
  const air = new Viscosity({ reynolds: 1, temperature: 288.15 }, gas, freeStream);
  expectClose([air.at(1), air.at(216.65 / 288.15)], [1, 1.4216 / 1.7894], 3e-5);
  expect(new Viscosity({ reynolds: 50 }, gas, freeStream).at(3)).toBe(0.02);
});

test('a linear flow on a skewed grid feels no force, and is heated by the dissipation function', () => {
  const mesh = structuredMesh(
    [grid3D(3, 3, 3, (i, j, k) => [i + 0.3 * j, j - 0.2 * k, 0.7 * k + 0.1 * i])],
    () => 'rim',
  );
  fc.assert(
    fc.property(fc.array(between(-0.1, 0.1), { minLength: 9, maxLength: 9 }), (a) => {
      const state = (x, y, z) => {
        const [u, v, w] = [0, 3, 6].map((row) => a[row] * x + a[row + 1] * y + a[row + 2] * z);
        return { rho: 1, u, v, w, p: 1 + 0.02 * x - 0.03 * z };
      };
      const { out } = outflow(mesh, { rim: { kind: 'dirichlet', state } }, { reynolds: 1 }, state);
      const heating =
        total(a.map((each, k) => each * (each + a[3 * (k % 3) + Math.floor(k / 3)]))) -
        (2 / 3) * (a[0] + a[4] + a[8]) ** 2;
      expectClose(
        out,
        out.map((_, k) => (k % 5 === 3 ? -heating * mesh.volume[0] : 0)),
        1e-13,
      );
    }),
    { numRuns: 20 },
  );
});

test('no heat and no work cross a no-slip wall or a symmetry plane', () => {
  const mesh = structuredMesh([mapGrid(5, 4, (xi, eta) => [xi + 0.2 * eta, eta * (1 + 0.3 * xi)])]);
  const [still, mirror] = [{ kind: 'no-slip' }, { kind: 'symmetry' }];
  const flow = (x, y) => ({ rho: 1 + x * y, u: Math.sin(3 * y), v: x * x, p: 2 - y });
  const { out } = outflow(mesh, { south: still, west: still, north: mirror, east: mirror }, { reynolds: 1 }, flow);
  const energy = out.filter((_, k) => k % 4 === 3);
  expect(Math.max(...energy)).toBeGreaterThan(0.1);
  expect(total(energy)).toBeCloseTo(0, 13);
});

test("in a wake, the eddy viscosity is Baldwin and Lomax's outer formula", () => {
  const [deficit, width] = [0.2, 0.02];
  const { levels, boundaries } = buildProblem(cases['laminar-naca0012'], 4, { physics: 'turbulent', reynolds: 1e6 });
  const { mesh } = levels[4];
  const wake = (_, y) => ({ ...freeStream, u: 1 - deficit * Math.exp(-((y / width) ** 2)) });
  const { eddy } = outflow(mesh, boundaries, { reynolds: 1e6, turbulent: true }, wake).flux.turbulence;
  const behind = eddy.filter((_, cell) => Math.abs(mesh.centre[2 * cell] - 2) < 0.3);
  // F = y |u′| peaks at y = width with 2 deficit/e, which is less than deficit²/F.
  expect(Math.max(...behind) / (0.0168 * 1.6 * width * ((2 * deficit) / Math.E))).toBeCloseTo(1, 1);
});

test("a column's reach is set by its distance behind the leading edge of its own station", () => {
  const { levels, ...equations } = buildProblem(cases['onera-m6'], 1);
  const { mesh } = levels[1];
  const domain = new Domain(equations, mesh);
  const columns = findColumns(domain, gridLines(mesh), new Spacing(domain), (run) => 0.1 + run).filter(
    ({ isWall }) => isWall,
  );
  const misses = columns.map(({ cells: [foot], reach }) => {
    const [x, y] = mesh.centre.subarray(3 * foot);
    return Math.abs(reach - 0.1 - (x - Math.tan(Math.PI / 6) * Math.min(y, 1196.3 / 646.07)));
  });
  expect(misses).toHaveLength(36 * 8);
  expect(Math.max(...misses)).toBeLessThan(0.02);
});

test.each(['rk-implicit', 'jst'])('with %s, an extruded turbulent flow is the plane one', (method) => {
  const [plane, extruded] = [{}, { nk: 1 }].map((more) =>
    solve({
      case: 'turbulent-plate',
      level: 1,
      method,
      tolerance: 1e-8,
      reynolds: 1e5,
      aspect: 30,
      ...more,
    }),
  );
  expect([plane.status, extruded.status, extruded.cells]).toEqual(['converged', 'converged', 2 * plane.cells]);
  expect(extruded.quantities.cd / plane.quantities.cd).toBeCloseTo(1, 5);
});
