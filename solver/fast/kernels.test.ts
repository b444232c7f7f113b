import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { byUnknowns } from '../../testing/fast.js';
import { between, expectClose } from '../../testing/helpers.js';
import { Domain } from '../core/domain.js';
import { Work } from '../core/work.js';
import { LARGEST_CHANGE, relativeChange } from '../iteration/step-limit.js';
import { Gmres } from '../linear/gmres.js';
import { Heap } from '../linear/heap.js';
import { mapGrid } from '../mesh/grid.js';
import { structuredHierarchy, structuredMesh } from '../mesh/structured.js';
import { Gas } from '../physics/gas.js';
import { Reconstruction } from '../upwind/reconstruction.js';
import { UpwindScheme } from '../upwind/scheme.js';
import { BlockMatrix } from './block-matrix.js';
import { GalerkinLevel } from './galerkin.js';
import { moved } from './linear-correction.js';
import { SimdUpwindScheme } from './scheme.js';

const curved = (xi, eta) => [xi + 0.2 * eta * eta, eta + 0.1 * Math.sin(3 * xi)];
const ring = (xi, eta) =>
  [Math.cos(2 * Math.PI * (xi % 1)), Math.sin(2 * Math.PI * (xi % 1))].map((x) => x * (1 + eta));
const albada = { limiter: 'van-albada', kappa: 0, smoothing: 1 };
const noTime = { inverseCfl: 0, caution: 0 };

/** A flow of any speed and direction, with noise from 0.1% to enough for sonic points, vacuum and negative face values. */
const flows = fc.record({
  gamma: fc.constantFrom(1.4, 1.3, 5 / 3),
  u: between(-2, 2),
  v: between(-2, 2),
  noise: fc.constantFrom(0.001, 0.03, 0.3, 0.95),
  phase: between(0, 100),
});

function setUp({ gamma = 1.4, u = 0.5, v = 0.2, noise = 0.03, phase = 0 }, mesh, settings = albada) {
  const freeStream = { rho: 1, u, v, p: 1 / gamma };
  const far = { kind: 'far-field', state: () => freeStream };
  const boundaries = { south: { kind: 'wall' }, east: far, north: far, west: far };
  const domain = new Domain({ gas: new Gas(gamma), freeStream, boundaries, source: (x, y) => [x, y, 1, 0] }, mesh);
  const heap = new Heap(2e6);
  const scheme = new SimdUpwindScheme(heap, domain, settings, new Work());
  const q = domain.startingState().map((value, k) => value + noise * (k % 4 === 1 ? 5 : 1) * Math.sin(k * k + phase));
  const residualOf = (of) => (state) => {
    const out = new Float64Array(q.length);
    of.residual(Float64Array.from(state), out);
    return out;
  };
  const matrix = new BlockMatrix(heap, mesh, [u, v]);
  return { heap, domain, scheme, q, residualOf, matrix };
}

/** Row-major, with unknowns in the order of the cells or, with `byRows`, of the matrix's rows. */
function dense({ size, order, lower, upper, columns, blocks }, byRows = false) {
  const entries = new Float64Array(16 * size * size);
  const place = (row) => 4 * (byRows ? row : order[row]);
  for (let row = 0; row < size; row++) {
    const range = (starts) => Array.from({ length: starts[row + 1] - starts[row] }, (_, k) => starts[row] + k);
    for (const slot of [row, ...range(lower), ...range(upper)]) {
      for (let k = 0; k < 16; k++)
        entries[(place(row) + (k % 4)) * 4 * size + place(columns[slot]) + (k >> 2)] += blocks[16 * slot + k];
    }
  }
  return entries;
}

const times = (entries, x) =>
  Array.from(x, (_, i) => x.reduce((sum, value, j) => sum + entries[i * x.length + j] * value, 0));
const wavy = (length) => Float32Array.from({ length }, (_, k) => Math.sin(k * k + 1));

describe('the SIMD scheme', () => {
  const meshes = {
    'an odd number of faces': structuredMesh([mapGrid(6, 5, curved)]),
    'a cut': structuredMesh([mapGrid(8, 4, ring)]),
    'one row': structuredMesh([mapGrid(5, 1, curved)]),
  };
  const limiters = fc.record({
    limiter: fc.constantFrom('van-albada', 'psi-kappa', 'none', 'van-leer'),
    kappa: between(-1, 1),
    smoothing: fc.constantFrom(0, 0.3, 1),
  });

  test.each(Object.entries(meshes))('has the plain residual on a mesh with %s', (_, mesh) => {
    fc.assert(
      fc.property(flows, limiters, (flow, settings) => {
        const { domain, scheme, q, residualOf } = setUp(flow, mesh, settings);
        const plain = residualOf(new UpwindScheme(domain, 'P', new Work(), new Reconstruction(mesh, settings)))(q);
        const size = Math.max(...plain.map(Math.abs));
        expectClose(
          residualOf(scheme)(q).map((value) => value / size),
          plain.map((value) => value / size),
          1e-12,
        );
      }),
      { numRuns: 300 },
    );
  });

  test.each(Object.entries(meshes))(
    'has the Jacobian of differences of the first-order residual on a mesh with %s',
    (_, mesh) => {
      fc.assert(
        fc.property(
          flows.filter(({ noise }) => noise < 0.5),
          (flow) => {
            const { domain, scheme, q, residualOf, matrix } = setUp(flow, mesh);
            residualOf(scheme)(q);
            scheme.linearise(matrix, noTime);
            const expected = byUnknowns(residualOf(new UpwindScheme(domain, 'P', new Work())), q);
            const size = Math.max(...expected.map(Math.abs));
            expectClose(
              dense(matrix).map((value) => value / size),
              expected.map((value) => value / size),
              1e-5,
            );
          },
        ),
        { numRuns: 20 },
      );
    },
  );

  test('has time terms that are the derivative of the conserved variables, times a rate that grows with the residual', () => {
    const mesh = structuredMesh([mapGrid(1, 1, (x, y) => [x, y])]);
    const { heap, domain, scheme, q, residualOf, matrix } = setUp({ gamma: 1.3, noise: 0, u: 0.3, v: 0.4 }, mesh);
    const [mass, x, y, energy] = residualOf(scheme)(q).map(Math.abs);
    const blocks = heap.floats(16);
    // The signal speed is 1.5, the density 1 and the perimeter 4.
    const inverseCfl = 0.1 + (2 * (mass + (x + y) / 1.5 + energy / 1.5 ** 2)) / (1.5 * 4);
    expect(scheme.addTimeTerms(matrix, { inverseCfl: 0.1, caution: 2 }, blocks)).toBeCloseTo(inverseCfl, 12);
    const conserved = (state) => {
      const { rho, u, v, p } = domain.equations.gas.load(Float64Array.from(state), 0);
      return [rho, rho * u, rho * v, p / 0.3 + 0.5 * rho * (u * u + v * v)];
    };
    const rate = inverseCfl * 4 * (0.5 + 0.5 / Math.PI);
    expectClose(
      dense({ ...matrix, blocks }),
      byUnknowns(conserved, q).map((value) => rate * value),
      1e-6,
    );
  });
});

describe('the linear solver', () => {
  function system(flow, ni, nj, depth = 0) {
    const levels = structuredHierarchy([mapGrid(ni, nj, curved)], depth);
    const { heap, scheme, q, residualOf, matrix } = setUp(flow, levels.at(-1).mesh);
    const matrices = [...levels.slice(0, -1).map(({ mesh }) => new BlockMatrix(heap, mesh, [1, 0])), matrix];
    const multigrid = levels.reduce(
      (level, { parent }, k) => new GalerkinLevel(heap, matrices[k], new Work(), level && { level, parent }),
      undefined,
    );
    residualOf(scheme)(q);
    scheme.linearise(matrix, noTime);
    multigrid.prepare();
    return { heap, matrix, matrices, multigrid, levels };
  }

  test.each([
    ['along one row of cells', { u: 0.5 }, 9, 1],
    ['in a flow that is supersonic across every face', { u: 3, v: 4 }, 5, 4],
    ['in the opposite flow', { u: -4, v: -3 }, 5, 4],
  ])('has exact factors %s', (_, flow, ni, nj) => {
    const { multigrid, matrix } = system(flow, ni, nj);
    const { size, b, x } = matrix;
    const solution = wavy(4 * size);
    for (const phase of ['before', 'after']) {
      b.set(times(dense(matrix, true), solution));
      x.fill(0.5);
      multigrid.smooth(phase);
      expectClose(x, solution, 2e-4);
    }
  });

  test('has a coarse matrix that is the fine one, restricted by sums and prolonged by constants', () => {
    const { matrices, levels } = system({}, 4, 4, 1);
    const { parent } = levels[1];
    const coarse = wavy(16);
    const fine = times(
      dense(matrices[1]),
      Array.from({ length: 64 }, (_, k) => coarse[4 * parent[k >> 2] + (k % 4)]),
    );
    const summed = Array(16).fill(0);
    for (const [k, value] of fine.entries()) summed[4 * parent[k >> 2] + (k % 4)] += value;
    expectClose(times(dense(matrices[0]), coarse), summed, 1e-5);
  });

  test('gains from its coarse grids', () => {
    const [single, nested] = [0, 3].map((depth) => {
      const { matrix, multigrid } = system({ noise: 0 }, 16, 16, depth);
      const smooth = Float32Array.from({ length: 4 * matrix.size }, (_, k) => Number(k % 4 === 0));
      matrix.b.set(times(dense(matrix, true), smooth));
      multigrid.cycle();
      return Math.hypot(...matrix.x.map((value, k) => value - smooth[k]));
    });
    expect(nested).toBeLessThan(single / 3);
  });

  test('GMRES solves a system, and reports its true residual when it is stopped early', () => {
    const { heap, matrix } = system({}, 3, 2);
    const entries = dense(matrix);
    const rhs = wavy(24);
    const [early, full] = [5, 40].map((most) => {
      const x = heap.floats(24);
      x.set(rhs);
      const found = new Gmres(heap, 6).solve((vector, out) => out.set(times(entries, vector)), x, 1e-4, most);
      return {
        ...found,
        actual: Math.hypot(...times(entries, x).map((value, k) => value - rhs[k])) / Math.hypot(...rhs),
      };
    });
    expect(early.iterations).toBe(5);
    expect(early.reduction).toBeCloseTo(early.actual, 4);
    expect(full.actual).toBeLessThan(2e-4);
    expect(full.iterations).toBeLessThanOrEqual(25);
  });
});

test('the vector kernels follow their formulas', () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 200 }), between(0.001, 2), (cells, size) => {
      const heap = new Heap(1e5);
      const { dot, combine, narrow, advance } = heap.kernels;
      const [a, b, out] = [0, 1, 2].map(() => heap.floats(4 * cells));
      const [q, rows] = [heap.doubles(4 * cells), heap.indices(cells)];
      a.set(wavy(4 * cells));
      b.set(a.map((value, k) => value + Math.cos(k)));
      q.set(a.map((value) => 2 + value));
      rows.set(rows.map((_, cell) => cells - 1 - cell));
      const byCell = (vector) => vector.map((_, k) => vector[4 * rows[k >> 2] + (k % 4)]);

      expectClose([dot(cells, a, b)], [a.reduce((sum, value, k) => sum + value * b[k], 0)], 1e-5);
      narrow(cells, rows, q, -3, out);
      expectClose(
        byCell(out),
        q.map((value) => -3 * value),
        1e-6,
      );
      combine(cells, size, a, -size, b, out);
      expectClose(
        out,
        a.map((value, k) => size * (value - b[k])),
        1e-6,
      );

      const [change, before] = [byCell(out), q.slice()];
      const sizes = Array.from(rows, (_, cell) => relativeChange(q, 4 * cell, change, 4 * cell));
      const limited = change.map((value, k) => value * Math.min(1, LARGEST_CHANGE / sizes[k >> 2]));
      expectClose([advance(cells, rows, out, LARGEST_CHANGE, q)], [Math.max(...sizes)], 1e-6);
      expectClose(byCell(out), limited, 1e-6);
      expectClose(q, moved(before, byCell(out), 4), 1e-12);
      // The fourth unknown leaves the pressure alone.
      expectClose([q[0] / q[3]], [(before[0] + byCell(out)[0]) / before[3]], 1e-12);
      out[4 * (cells >> 1) + 1] = Number.NaN;
      expect(advance(cells, rows, out, LARGEST_CHANGE, q)).toBeNaN();
    }),
  );
});
