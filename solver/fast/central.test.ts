import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { buildProblem } from '../../cases/case.js';
import { solve } from '../../index.js';
import { byUnknowns } from '../../testing/fast.js';
import { between, cases, expectClose } from '../../testing/helpers.js';
import { gridLines } from '../central/grid-lines.js';
import { rkImplicit } from '../central/methods.js';
import { CentralScheme } from '../central/scheme.js';
import { Domain } from '../core/domain.js';
import { Work } from '../core/work.js';
import { Heap } from '../linear/heap.js';
import { orderForFactors } from '../mesh/along.js';
import { extrude, grid3D, mapGrid } from '../mesh/grid.js';
import { structuredHierarchy, structuredMesh } from '../mesh/structured.js';
import { Gas } from '../physics/gas.js';
import { BlockMatrix } from './block-matrix.js';
import { SimdCentralScheme } from './central-scheme.js';
import { GalerkinLevel } from './galerkin.js';

const plane = (ni, nj) => mapGrid(ni, nj, (xi, eta) => [xi + 0.2 * eta * eta, 0.3 * eta + 0.1 * Math.sin(3 * xi)]);
const twisted = (ni, nj, nk) =>
  grid3D(ni, nj, nk, (i, j, k) => [i + 0.05 * j * k, 0.3 * j + 0.1 * Math.sin(i + k), k + 0.04 * i * j]);
const skewed = grid3D(3, 3, 3, (i, j, k) => [i + 0.3 * j, j - 0.2 * k, 0.7 * k + 0.1 * i]);
const ring = mapGrid(8, 3, (xi, eta) => [Math.cos, Math.sin].map((of) => (1 + eta) * of(2 * Math.PI * (xi % 1))));
const LAMINAR = { reynolds: 30, temperature: 288 };
const defaults = rkImplicit.complete({});

const flows = fc.record({
  gamma: fc.constantFrom(1.4, 1.3),
  velocity: fc.tuple(between(0.1, 1.5), between(-1, 1), between(-1, 1)),
  viscous: fc.constantFrom(undefined, { reynolds: 30 }, LAMINAR, { reynolds: 3000, temperature: 288, turbulent: true }),
  noise: fc.constantFrom(0.001, 0.03, 0.2),
  k2: between(0, 3),
  k4: between(0, 0.2),
});

function setUp(mesh, { gamma = 1.4, velocity = [0.5, 0.2, 0.3], viscous = undefined, noise = 0.03, ...own }, heap) {
  const [u, v, w] = velocity;
  const freeStream = { rho: 1, u, v, w: mesh.dimension === 3 ? w : 0, p: 1 / gamma };
  const far = { kind: 'far-field', state: () => freeStream };
  const [south, back] = [{ kind: viscous ? 'no-slip' : 'wall' }, { kind: 'symmetry' }];
  const boundaries = { south, back, east: far, north: far, front: far, west: { ...far, kind: 'dirichlet' } };
  const equations = { gas: new Gas(gamma), freeStream, boundaries, viscous, source: (x, y) => [x, y, 1, 0] };
  const memory = heap ?? new Heap(2e6, mesh.dimension + 2);
  const matrix = new BlockMatrix(memory, mesh, [u, v]);
  const domain = new Domain({ ...equations, team: memory.team }, mesh);
  const scheme = new SimdCentralScheme(memory, domain, matrix, { ...defaults, ...own }, new Work());
  const q = domain.startingState().map((value, k) => value + noise * Math.sin(k * k));
  const plain = (more) =>
    new CentralScheme(new Domain(equations, mesh), gridLines(mesh), { ...defaults, ...own, ...more }, new Work());
  return { heap: memory, matrix, scheme, plain, q };
}

function residualOf(scheme, q) {
  const out = new Float64Array(q.length);
  scheme.residual(q, out);
  return out;
}

function expectAlike(found, wanted, tolerance) {
  const size = Math.max(...wanted.map(Math.abs));
  expectClose(...[found, wanted].map((values) => Array.from(values, (value) => value / size)), tolerance);
}

const wavy = (length) => Float64Array.from({ length }, (_, k) => Math.sin(k * k + 1));

describe('the SIMD central scheme', () => {
  test.each([
    ['an odd number of faces', plane(6, 5)],
    ['a cut', ring],
    ['one row', plane(5, 1)],
    ['warped faces', twisted(5, 4, 3)],
    ['a cut in 3D', extrude(ring, 1, 0.5)],
  ])('has the plain residual on a mesh with %s', (_, grid) => {
    const mesh = structuredMesh([grid]);
    fc.assert(
      fc.property(flows, (flow) => {
        const { scheme, plain, q } = setUp(mesh, flow);
        expectAlike(residualOf(scheme, q), residualOf(plain(), q), 1e-12);
      }),
      { numRuns: 25 },
    );
  });

  test.each([
    [2, mapGrid(3, 3, (xi, eta) => [xi + 0.3 * eta, 0.5 * eta]), 4],
    [3, skewed, 13],
  ])(
    'has in %iD the Jacobian of the first-order scheme, in the inner cell of a uniform flow',
    (dimension, grid, cell) => {
      const [mesh, unknowns] = [structuredMesh([grid]), dimension + 2];
      fc.assert(
        fc.property(flows, fc.constantFrom(undefined, LAMINAR), ({ gamma, velocity }, viscous) => {
          // This fourth difference damps the shortest wave as the first-order scheme does.
          const { scheme, matrix, plain, q } = setUp(mesh, { gamma, velocity, viscous, noise: 0, k4: 1 / 8 });
          residualOf(scheme, q);
          scheme.linearise(matrix, { inverseCfl: 0, caution: 0 });
          const firstOrder = plain({ firstOrder: 0.5 });
          const own = (field) => field.subarray(unknowns * cell, unknowns * (cell + 1));
          const columns = Array.from(q, (_, j) => own(matrix.times(q.map((__, k) => Number(k === j)))));
          const found = Array.from({ length: unknowns }, (_, i) => columns.map((column) => column[i])).flat();
          expectAlike(
            found,
            byUnknowns((state) => own(residualOf(firstOrder, state)), q, unknowns),
            1e-5,
          );
        }),
        { numRuns: 8 },
      );
    },
  );

  test('has the whole derivative in one cell, whose faces all lie on the boundary, and time terms in all five unknowns', () => {
    const { scheme, matrix, plain, q } = setUp(structuredMesh([twisted(1, 1, 1)]), {});
    const block = (inverseCfl) => {
      residualOf(scheme, q);
      scheme.linearise(matrix, { inverseCfl, caution: 0 });
      return Array.from({ length: 25 }, (_, k) => matrix.blocks[matrix.entry(0, Math.floor(k / 5), k % 5)]);
    };
    const steady = block(0);
    expectAlike(
      steady,
      byUnknowns((state) => residualOf(plain(), state), q, 5),
      1e-5,
    );
    const conserved = (state) => {
      const { rho, u, v, w, p } = new Gas(1.4).load(state, 0, 3);
      return [rho, rho * u, rho * v, p / 0.4 + 0.5 * rho * (u * u + v * v + w * w), rho * w];
    };
    const [found, wanted] = [block(1).map((value, k) => value - steady[k]), byUnknowns(conserved, q, 5)];
    expectAlike(
      found.map((value) => (value * wanted[0]) / found[0]),
      wanted,
      1e-5,
    );
  });
});

describe('the linear solver for five unknowns', () => {
  function system(grid, depth) {
    const heap = new Heap(2e6, 5);
    const levels = structuredHierarchy([grid], depth);
    const all = levels.map(({ mesh }) => setUp(mesh, { viscous: LAMINAR }, heap));
    const multigrid = levels.reduce(
      (level, { parent }, k) => new GalerkinLevel(heap, all[k].matrix, new Work(), level && { level, parent }),
      undefined,
    );
    const { scheme, matrix, q } = all[depth];
    residualOf(scheme, q);
    scheme.linearise(matrix, { inverseCfl: 0, caution: 0 });
    multigrid.prepare();
    return { matrix, coarse: all[0].matrix, parent: levels[depth].parent, multigrid };
  }

  test.each(['before', 'after'])('has exact factors along one row of cells, %s the coarse grid', (phase) => {
    const { matrix, multigrid } = system(twisted(1, 7, 1), 0);
    const solution = wavy(35);
    matrix.write(matrix.b, matrix.times(solution));
    matrix.x.fill(0.5);
    multigrid.smooth(phase);
    expectClose(matrix.read(matrix.x), solution, 2e-4);
  });

  test('has a coarse matrix that is the fine one, restricted by sums and prolonged by constants', () => {
    const { matrix, coarse, parent } = system(twisted(4, 2, 4), 1);
    const [values, summed] = [wavy(20), new Float64Array(20)];
    const above = (k) => 5 * parent[Math.floor(k / 5)] + (k % 5);
    const fine = matrix.times(Float64Array.from({ length: 160 }, (_, k) => values[above(k)]));
    for (const [k, value] of fine.entries()) summed[above(k)] += value;
    expectAlike(coarse.times(values), summed, 1e-5);
  });

  test.each([1, -1])(
    "leaves no cell of a C-grid's wake with two later neighbours on its line, with j running %i",
    (way) => {
      const { blocks } = buildProblem(cases['laminar-naca0012'], 0);
      const mesh = structuredMesh([
        extrude(
          mapGrid(24, 6, (xi, eta) => blocks[0].map(xi, way > 0 ? eta : 1 - eta)),
          1,
          1,
        ),
      ]);
      const order = new Int32Array(mesh.cells);
      orderForFactors(mesh, [1, 0], order);
      const isLater = (cell, than) => order.indexOf(cell) > order.indexOf(than);
      const forks = [...order].filter((cell) =>
        [0, 2].every((side) => {
          const face = mesh.cellFaces[6 * cell + side];
          return isLater(mesh.left[face] + mesh.right[face] - cell, cell);
        }),
      );
      expect([new Set(order).size, forks]).toEqual([mesh.cells, []]);
    },
  );
});

test.each([
  { case: 'laminar-naca0012', alpha: 1, level: 1 },
  { case: 'turbulent-plate', level: 1 },
  { case: 'naca0012', level: 1, vortex: true },
  { case: 'cone', level: 1 },
  { case: 'onera-m6', level: 0 },
])('fast-central has the answer of rk-implicit on $case, and needs no safeguard', (flow) => {
  const settings = { k2: 0.8, k4: 0.04 };
  const [own, plain] = ['fast-central', 'rk-implicit'].map((method) =>
    solve({ ...flow, method, settings, tolerance: 1e-9 }),
  );
  expect([own.status, plain.status, own.notes]).toEqual(['converged', 'converged', []]);
  expect(Object.keys(own.quantities)).toEqual(Object.keys(plain.quantities));
  expectClose(Object.values(own.quantities), Object.values(plain.quantities), 1e-6);
});
