import { expect, test } from 'vitest';
import { expectClose } from '../../testing/helpers.js';
import { mapGrid } from './grid.js';
import { structuredHierarchy, structuredMesh } from './structured.js';

const skewed = (xi, eta) => [xi + 0.3 * eta + 0.1 * xi * eta, eta + 0.2 * xi];
const ring = (xi, eta) => [Math.cos, Math.sin].map((f) => (1 + eta) * f(2 * Math.PI * (xi % 1)));

test.each([
  ['right-handed', skewed],
  ['left-handed', (xi, eta) => skewed(eta, xi)],
])('a %s mesh obeys the divergence theorem in every cell', (_, map) => {
  const mesh = structuredMesh([mapGrid(5, 3, map)]);
  for (let cell = 0; cell < mesh.cells; cell++) {
    const sums = [0, 0, 0];
    for (const f of mesh.cellFaces.subarray(mesh.cellStart[cell], mesh.cellStart[cell + 1])) {
      const area = mesh.left[f] === cell ? mesh.area[f] : -mesh.area[f];
      sums[0] += area * mesh.normal[2 * f];
      sums[1] += area * mesh.normal[2 * f + 1];
      sums[2] += area * mesh.normal[2 * f] * mesh.midpoint[2 * f];
    }
    expectClose(sums, [0, 0, mesh.volume[cell]], 1e-14);
    expect(mesh.volume[cell]).toBeGreaterThan(0);
  }
});

test("a cell's centre is its centroid", () => {
  const trapezium = structuredMesh([mapGrid(1, 1, (xi, eta) => [3 * xi, eta * (1 + xi)])]);
  expectClose([...trapezium.volume, ...trapezium.centre], [4.5, 5 / 3, 7 / 9], 1e-15);
});

test('the cut of an O-grid is interior, and grid lines run across it', () => {
  const mesh = structuredMesh([mapGrid(8, 2, ring)]);
  expect(mesh.patches.map(({ name, start, end }) => [name, end - start])).toEqual([
    ['south', 8],
    ['north', 8],
  ]);
  const cut = mesh.left.findIndex((cell, f) => cell === 0 && mesh.right[f] === 7);
  expect([mesh.beyondLeft[cut], mesh.beyondRight[cut]]).toEqual([1, 6]);
});

test('the wake of a C-grid is interior', () => {
  const slit = (xi, eta) => {
    const s = 4 * xi - 2;
    const t = eta + (Math.abs(s) < 1 ? 0.1 * (1 - s * s) : 0);
    return [s * s - t * t, 2 * s * t];
  };
  const mesh = structuredMesh([mapGrid(8, 2, slit)]);
  expect(mesh.patches[0].end - mesh.patches[0].start).toBe(4);
  const cut = mesh.left.findIndex((cell, f) => cell === 0 && mesh.right[f] === 7);
  expect([mesh.beyondLeft[cut], mesh.beyondRight[cut]]).toEqual([8, 15]);
});

test('children fill their parents', () => {
  const [coarse, fine] = structuredHierarchy([mapGrid(6, 4, skewed)], 1);
  const sums = new Float64Array(coarse.mesh.cells);
  fine.parent.forEach((parent, cell) => {
    sums[parent] += fine.mesh.volume[cell];
  });
  expectClose(sums, coarse.mesh.volume, 1e-14);
  expect(() => structuredHierarchy([mapGrid(6, 4, skewed)], 2)).toThrow('3×2 cells cannot be halved');
});

test('a folded cell is refused, with its place', () => {
  const grid = mapGrid(4, 1, (xi, eta) => [xi === 0.5 ? 0.9 : xi, eta]);
  expect(() => structuredMesh([grid])).toThrow(
    'the cell i = 3, j = 1 (from 1) of the grid, at (0.900000, 0.00000), is folded',
  );
});

test('a cell whose edges cross is refused, though its area is positive', () => {
  const nodes = Float64Array.of(0, 0, 3, 0, 2, 1, 1, 1);
  expect(() => structuredMesh([{ ni: 1, nj: 1, nodes }])).toThrow('is folded');
});

test('blocks of either handedness join into the mesh of one block', () => {
  const whole = structuredMesh([mapGrid(8, 4, skewed)]);
  const halves = [
    mapGrid(4, 4, (xi, eta) => skewed(xi / 2, eta)),
    mapGrid(4, 4, (xi, eta) => skewed(0.5 + eta / 2, xi)),
  ];
  const [coarse, { mesh, parent }] = structuredHierarchy(halves, 1);
  const lines = ({ beyondLeft, beyondRight }) => [...beyondLeft, ...beyondRight].filter((cell) => cell >= 0).length;
  expect([mesh.interiorFaces, lines(mesh)]).toEqual([whole.interiorFaces, lines(whole)]);
  expect(coarse.mesh.volume[7]).toBeCloseTo(
    mesh.volume.reduce((sum, volume, cell) => sum + (parent[cell] === 7 ? volume : 0), 0),
    14,
  );
});
