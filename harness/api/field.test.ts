import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { exactSolution, InputError, measure, order, readField, solve } from '../../index.js';
import { project } from '../../testing/helpers.js';
import { fieldOfFile } from '../measure/field/plain.js';
import { packageRoot } from '../support/package.js';

const VORTEX = { case: 'supersonic-vortex' };
const STREAM = { freeStream: { density: 1, pressure: 1 } };

/** The free vortex with Mach 2.25 at radius 1, from the isentropic relations. */
function vortexAt([x, y]) {
  const squared = x * x + y * y;
  const density = (1 + 0.2 * 2.25 ** 2 * (1 - 1 / squared)) ** 2.5;
  return { density, u: (2.25 * y) / squared, v: (-2.25 * x) / squared, pressure: density ** 1.4 / 1.4 };
}

/** The vortex at the nodes of a quarter annulus, with its density too high by `offset`. */
function builtVortex(n, offset) {
  const points = Array.from({ length: (n + 1) ** 2 }, (_, k) => {
    const [radius, angle] = [1 + (0.384 * (k % (n + 1))) / n, (Math.PI / 2 / n) * Math.floor(k / (n + 1))];
    return [radius * Math.cos(angle), radius * Math.sin(angle)];
  });
  const cells = Array.from({ length: n * n }, (_, k) => k + Math.floor(k / n)).map((a) => [
    a,
    a + 1,
    a + n + 2,
    a + n + 1,
  ]);
  const column = (name) => points.map((point) => vortexAt(point)[name] + (name === 'density' ? offset : 0));
  return {
    points,
    cells,
    nodeValues: Object.fromEntries(['density', 'u', 'v', 'pressure'].map((own) => [own, column(own)])),
  };
}

describe('exactSolution', () => {
  test('gives the free vortex', () => {
    for (const point of [
      [1, 0],
      [0.3, 1.2],
      [0.9, 0.9, 7],
    ]) {
      const expected = Object.entries(vortexAt(point)).map(([name, value]) => [name, expect.closeTo(value, 12)]);
      expect(exactSolution(VORTEX)(point)).toEqual(Object.fromEntries(expected));
    }
  });

  test("gives a scalar law's u, a 3D flow's w, and what the parameters say", () => {
    expect(
      [
        [0, 0.5],
        [0, 0.9],
      ].map(exactSolution({ case: 'circular-advection' })),
    ).toEqual([{ u: 1 }, { u: 0 }]);
    expect(exactSolution({ case: 'manufactured-3d' })([0.1, 0.2, 0.3])).toHaveProperty('w');
    const { u, v } = exactSolution({ case: 'uniform-flow', mach: 0.3 })([0, 0]);
    expect(Math.hypot(u, v)).toBeCloseTo(0.3, 12);
  });

  test("gives a case file's formulas", () => {
    const { path } = project({
      'mine.case.json': {
        name: 'mine',
        equations: 'euler',
        dimension: 2,
        grid: { cells: [2, 2], x: 'xi', y: 'eta' },
        exact: { density: '1 + 0.1*x*y', u: '0.6', v: '0.3', pressure: '1' },
        boundaries: { west: 'exact', east: 'exact', south: 'exact', north: 'exact' },
      },
    });
    expect(exactSolution({ case: path('mine.case.json') })([0.5, 1]).density).toBeCloseTo(1.05, 12);
  });
});

describe('measure', () => {
  test("finds the error that was put into a program's field", () => {
    const { cells, at, quantities, warnings } = measure(builtVortex(20, 1e-3), VORTEX);
    expect({ cells, at, warnings }).toEqual({ cells: 400, at: 'nodes', warnings: [] });
    for (const norm of ['L1', 'L2', 'Max']) expect(quantities[`density${norm}`]).toBeCloseTo(1e-3, 12);
    expect(quantities.pressureMax).toBeLessThan(1e-12);
  });

  test('warns of a copy of the exact solution, also one of few digits', () => {
    expect(measure(builtVortex(20, 0), VORTEX).warnings).toEqual([expect.stringContaining('holds the exact solution')]);
    expect(measure({ ...builtVortex(20, 1e-7), digits: 6 }, VORTEX).warnings).toHaveLength(1);
    expect(measure(builtVortex(20, 1e-7), VORTEX).warnings).toEqual([]);
  });

  // The second cell has three times the size of the first, and the entropy errors are 0.1 and 0.5.
  const strip = (across) => [0, 1, 4].flatMap((x) => across.map((own) => [x, ...own]));
  const SQUARE = [
    [0, 0],
    [1, 0],
    [1, 1],
    [0, 1],
  ];
  const FACES = [
    [3, 2, 1, 0],
    [4, 5, 6, 7],
    [0, 1, 5, 4],
    [1, 2, 6, 5],
    [2, 3, 7, 6],
    [3, 0, 4, 7],
  ];
  const BOXES = { points: strip(SQUARE), cells: [0, 4].map((k) => [0, 1, 2, 3, 4, 5, 6, 7].map((own) => own + k)) };
  test.each([
    [
      'lines',
      {
        points: strip([[]]),
        cells: [
          [0, 1],
          [1, 2],
        ],
      },
    ],
    [
      'quadrilaterals',
      {
        points: strip([[0], [1]]),
        cells: [
          [0, 2, 3, 1],
          [2, 4, 5, 3],
        ],
      },
    ],
    [
      'quadrilaterals with a z',
      {
        points: strip([
          [0, 5],
          [1, 5],
        ]),
        cells: [
          [0, 2, 3, 1],
          [2, 4, 5, 3],
        ],
      },
    ],
    ['hexahedra', BOXES],
    ['a polyhedron', { ...BOXES, polyhedra: { 0: FACES } }],
  ])('weighs %s by their size', (_, mesh) => {
    const cellValues = { rho: [1, 1], U: [1, 0, 0, 1, 0, 0], p: [1.1, 1.5] };
    expect(measure({ ...mesh, cellValues }, STREAM).quantities.entropyL1).toBeCloseTo(0.4, 12);
  });

  test.each([{}, { mesh: 'triangles' }, { case: 'manufactured-3d', level: 0 }, { case: 'burgers-smooth' }])(
    'gives the norms of the solver on its snapshot, with %j',
    ({ level = 2, ...own }) => {
      const { snapshot, quantities, cells } = solve({ ...VORTEX, ...own, level, snapshot: true, threads: 1 });
      const found = measure(structuredClone(snapshot), { ...VORTEX, ...own });
      const norm = 'uL2' in quantities ? 'uL2' : 'densityMax';
      expect((snapshot.cellValues ?? snapshot.nodeValues).u).toHaveLength(cells);
      expect(found.quantities[norm] / quantities[norm]).toBeCloseTo(1, 6);
    },
  );

  test('shows the order of snapshots, which only a call that asks for them gets', () => {
    const levels = [2, 3];
    const errors = levels.map(
      (level) => measure(solve({ ...VORTEX, level, snapshot: true }).snapshot, VORTEX).quantities.densityL1,
    );
    expect(order({ h: levels.map((level) => 2 ** -level), errors }).order).toBeGreaterThan(1.7);
    expect(solve({ ...VORTEX, level: 0 })).not.toHaveProperty('snapshot');
  });
});

describe('readField', () => {
  test('and measure give all that the command prints, and the field is the snapshot', async () => {
    const { run, path } = project();
    const file = path('flow.vtu');
    await run('solve', 'naca0012', '--level', '1', '--mach', '0.5', '--vtk', file);
    const printed = JSON.parse((await run('measure', file, '--case', 'naca0012', '--mach', '0.5', '--json')).stdout);
    const field = await readField(file);
    expect(printed.quantities).toHaveProperty('cl');
    expect(measure(field, { case: 'naca0012', mach: 0.5 })).toEqual(printed);
    const { snapshot } = solve({ case: 'naca0012', level: 1, mach: 0.5, snapshot: true });
    expect([field.cells, field.cellValues.density]).toEqual([snapshot.cells, snapshot.cellValues.density]);
  });

  const VTK = (arrays) =>
    `# vtk DataFile Version 3.0\nt\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS 3 double\n0 0 0 1 0 0 0 1 0\nCELLS 1 4\n3 0 1 2\nCELL_TYPES 1\n5\nCELL_DATA 1\nFIELD f ${arrays.length}\n${arrays.map((name) => `${name} 1 1 double\n2\n`).join('')}`;

  test('keeps any name, passes its warnings on, and loses no array in silence', async () => {
    const { path } = project({ 'a.vtk': VTK(['__proto__', 'q', 'q_exact']) });
    const field = await readField(path('a.vtk'), { grid: 'grid.su2' });
    expect(Object.keys(field.cellValues)).toEqual(['__proto__', 'q', 'q_exact']);
    expect(measure(field)).toMatchObject({
      quantities: { qL2: 0 },
      warnings: [expect.stringContaining('"grid" has no effect')],
    });
    const twin = { name: 'q', at: 'cells' };
    expect(() => fieldOfFile('f', { arrays: [twin, twin] })).toThrow('two arrays at its cells are called "q"');
  });

  test.each([['absent.vtu'], [7], ['package.json'], ['package.json', { gird: 'x' }]])(
    'refuses %j',
    async (...given) => {
      await expect(readField(...given)).rejects.toThrow(InputError);
    },
  );
});

test("a plug-in's case, quantity and format serve the calls that name it, and no others", async () => {
  const diffuser = { plugins: [join(packageRoot, 'examples/plugin/plugin.ts')], case: 'diffuser' };
  const { snapshot, quantities } = solve({ ...diffuser, level: 1, snapshot: true });
  expect(measure(snapshot, diffuser).quantities.massError).toBeCloseTo(quantities.massError, 10);
  expect(exactSolution({ ...diffuser, mach: 2 })([1, 0]).u).toBeCloseTo(2, 8);
  const { path } = project({ 'flow.toy': 'x'.repeat(32) });
  await expect(readField(path('flow.toy'), { plugins: diffuser.plugins })).rejects.toThrow('name that with "grid"');
  expect(() => solve({ case: 'diffuser' })).toThrow(InputError);
});

const CELL = {
  points: [
    [0, 0],
    [1, 0],
    [0, 1],
  ],
  cells: [[0, 1, 2]],
  cellValues: { rho: [1], u: [1], v: [0], p: [1] },
};
const changed = (change) => () => measure({ ...CELL, ...change }, STREAM);
const withValues = (own) => changed({ cellValues: { ...CELL.cellValues, ...own } });

test.each([
  [() => exactSolution({ case: 'naca0012' }), 'naca0012 has no exact solution'],
  [() => exactSolution({ case: 'ringlep' }), 'did you mean "ringleb"'],
  [() => exactSolution({ ...VORTEX, level: 1 }), 'unknown key "level"'],
  [() => exactSolution('ringleb'), 'options: must be an object'],
  [() => exactSolution(VORTEX)(1, 0), 'point: must be a list of numbers, but is 1'],
  [() => exactSolution(VORTEX)([1, Number.NaN]), 'point[1]: must be a finite number'],
  [() => exactSolution(VORTEX)([0.1, 0]), 'no exact solution at (0.1, 0)'],
  [() => exactSolution({ case: 'manufactured-3d' })([0, 0]), 'has 2 coordinates, but manufactured-3d is 3D'],
  [() => solve({ ...VORTEX, snapshot: 'yes' }), 'snapshot: must be'],
  [() => solve({ ...VORTEX, plugins: 'plugin.ts' }), 'plugins: must be'],
  [() => measure(undefined, VORTEX), 'field: must be an object'],
  [() => measure(Promise.resolve(CELL), VORTEX), 'await it first'],
  [() => measure(CELL), 'no error can be measured without a "case" or a "freeStream"'],
  [() => measure(CELL, { mach: 2 }), '"mach" needs a "case"'],
  [() => measure(CELL, { freeStream: { density: Number.NaN, pressure: 1 } }), 'freeStream.density'],
  [() => measure(CELL, VORTEX), "do not cover the case's domain"],
  [changed({ values: {} }), 'unknown key "values"'],
  [changed({ points: [0, 0, 1, 0, 0, 1] }), 'field.points[0]: must be a list of numbers, but is 0'],
  [changed({ points: [[0, 0], [1], [0, 1]] }), 'field.points[1]: has 1 coordinates'],
  [
    changed({
      points: [
        [0, 0],
        [1, Number.NaN],
        [0, 1],
      ],
    }),
    'field.points[1][1]: must be a finite number',
  ],
  [changed({ cells: [] }), 'field.cells: must be an array of one or more lists'],
  [changed({ cells: [[1, 2, 3]] }), 'field.cells[0][2]: must be the index of a point, from 0 to 2, but is 3'],
  [changed({ cells: [[0, 1]] }), 'field.cells[0]: has 2 corners, which no cell in 2D has'],
  [changed({ types: [22] }), 'field.types[0]: must be one of'],
  [changed({ types: [9] }), 'cell 0 has 3 corners, and its shape needs 4'],
  [changed({ polyhedra: { 1: [[0, 1, 2]] } }), 'there is no cell 1'],
  [changed({ gamma: 1 }), 'field.gamma: must be above 1'],
  [changed({ nodeValues: { q: [1, 2] } }), 'field.nodeValues.q: has 2 values for 3 nodes'],
  [withValues({ rho: [null] }), 'field.cellValues.rho[0]: must be a number, but is null'],
  [withValues({ rho: [Number.NaN] }), 'the density is NaN'],
  [withValues({ p: [-1] }), 'the pressure is -1'],
])('wrong input is refused: %#', (call, message) => {
  expect(call).toThrow(InputError);
  expect(call).toThrow(message);
});
