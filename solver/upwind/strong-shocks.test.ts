import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { solve } from '../../index.js';
import { byUnknowns } from '../../testing/fast.js';
import { between, expectClose } from '../../testing/helpers.js';
import { Domain } from '../core/domain.js';
import { Work } from '../core/work.js';
import { BlockMatrix } from '../fast/block-matrix.js';
import { SimdUpwindScheme } from '../fast/scheme.js';
import { Heap } from '../linear/heap.js';
import { mapGrid } from '../mesh/grid.js';
import { structuredMesh } from '../mesh/structured.js';
import { Gas } from '../physics/gas.js';
import { Reconstruction } from './reconstruction.js';
import { upwindScheme } from './scheme.js';
import { hasFastInflow, StrongShocks } from './strong-shocks.js';

const mesh = structuredMesh([mapGrid(8, 4, (x, y) => [x, y])]);
const gas = new Gas(1.4);
const settings = { flux: 'osher', limiter: 'van-albada', kappa: 0, smoothing: 1, shockFix: true };

/** A shock at x = 1/2 by the relations of Rankine and Hugoniot, with the Mach numbers across and along it. */
function shock(mach, along = 0, noise = 0) {
  const ahead = { rho: 1, u: mach, v: along, p: 1 / 1.4 };
  const rho = (6 * mach ** 2) / (mach ** 2 + 5);
  const behind = { rho, u: mach / rho, v: along, p: (7 * mach ** 2 - 1) / 6 / 1.4 };
  const far = { kind: 'far-field', state: (x) => (x < 0.5 ? ahead : behind) };
  const boundaries = { south: far, east: far, north: far, west: far };
  const domain = new Domain({ gas, freeStream: ahead, boundaries }, mesh);
  const q = domain.startingState();
  for (let cell = 0; cell < mesh.cells; cell++) gas.store(far.state(mesh.centre[2 * cell]), q, 4 * cell);
  return { domain, q: q.map((value, k) => value + noise * Math.sin(k * k)) };
}

function residualOf(scheme, q) {
  const out = new Float64Array(q.length);
  scheme.residual(Float64Array.from(q), out);
  return out;
}

describe('the fix for strong shocks', () => {
  const placesOf = ({ domain, q }) => {
    const shocks = new StrongShocks(domain);
    shocks.find(q);
    return [...new Set(shocks.faces.map((face) => mesh.midpoint[2 * face]))].sort();
  };

  test('acts on the faces of the two cells at a normal shock, and not at Mach 2 or at an oblique one', () => {
    expect(placesOf(shock(4))).toEqual([0.375, 0.4375, 0.5, 0.5625, 0.625]);
    expect([2, 2.1].map((mach) => hasFastInflow(shock(mach).domain))).toEqual([false, true]);
    expect(placesOf(shock(3, 4))).toEqual([]);
  });

  test('is conservative, the same in SIMD, and leaves nothing behind once the shock has gone', () => {
    fc.assert(
      fc.property(between(2.15, 10), between(-0.5, 0.5), (mach, along) => {
        const { domain, q } = shock(mach, along, 0.02);
        const plainWith = (shockFix) =>
          upwindScheme(domain, { ...settings, shockFix }, new Work(), new Reconstruction(mesh, settings));
        const [fixed, plain] = [true, false].map((shockFix) => residualOf(plainWith(shockFix), q));
        const simd = new SimdUpwindScheme(new Heap(1e6), domain, settings, new Work());
        expectClose(residualOf(simd, q), fixed, 1e-9);
        const change = fixed.map((value, k) => value - plain[k]);
        expect(Math.max(...change)).toBeGreaterThan(1e-3);
        for (let k = 0; k < 4; k++)
          expect(change.filter((_, at) => at % 4 === k).reduce((a, b) => a + b)).toBeCloseTo(0, 9);
        const weak = shock(1.1, along, 0.02).q;
        expectClose(residualOf(simd, weak), residualOf(plainWith(false), weak), 1e-9);
      }),
      { numRuns: 30 },
    );
  });

  test("has the derivative of differences where van Leer's flux has the whole share", () => {
    const { domain, q } = shock(6, 0.1, 0.02);
    const heap = new Heap(1e6);
    const [simd, matrix] = [
      new SimdUpwindScheme(heap, domain, settings, new Work()),
      new BlockMatrix(heap, mesh, [1, 0]),
    ];
    residualOf(simd, q);
    simd.linearise(matrix, { inverseCfl: 0, caution: 0 });
    const expected = byUnknowns((state) => residualOf(upwindScheme(domain, settings, new Work()), state), q);
    for (const cell of [11, 12]) {
      const block = matrix.blocks.subarray(16 * matrix.rows[cell], 16 * matrix.rows[cell] + 16);
      const wanted = block.map((_, k) => expected[(4 * cell + (k % 4)) * q.length + 4 * cell + (k >> 2)]);
      const size = Math.max(...wanted.map(Math.abs));
      expectClose(
        block.map((value) => value / size),
        wanted.map((value) => value / size),
        1e-5,
      );
    }
  });
});

describe('a bow shock at Mach 4', () => {
  const bow = (options) => solve({ case: 'blunt-body', mach: 4, level: 2, tolerance: 1e-5, ...options });
  const isWarned = ({ notes }) => notes.some((note) => note.includes('carbuncle'));

  test.each([{}, { method: 'osher-dec', settings: { shockFix: true } }])(
    "has Rayleigh's pressure with %j",
    (options) => {
      const result = bow({ ...options, level: 3 });
      expect(result.status).toBe('converged');
      expect(Math.abs(result.quantities.stagnationPressure / 21.068 - 1)).toBeLessThan(0.02);
      expect(isWarned(result)).toBe(false);
    },
  );

  test.each([{ method: 'osher-fas' }, { method: 'jst' }, { settings: { shockFix: false } }, { mesh: 'triangles' }])(
    'draws a warning with %j',
    (options) => expect(isWarned(bow(options))).toBe(true),
  );

  test('draws no warning at Mach 2', () => expect(isWarned(bow({ method: 'osher-fas', mach: 2 }))).toBe(false));
});
