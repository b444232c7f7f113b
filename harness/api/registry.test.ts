/** One part of each kind is registered, and all that follows from the registry must then know it. */
import { Type } from '@sinclair/typebox';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { channel } from '../../cases/channel.js';
import { project } from '../../testing/helpers.js';
import { checkSchema } from '../checks/check.js';
import { standardOf } from '../measure/quantity.js';
import { flowVariables } from '../model/snapshot.js';
import { caseMesh } from '../problem/meshes.js';
import { register } from './registry.js';

const duct = {
  summary: 'A straight duct',
  cells: [4, 2],
  level: 0,
  parameters: { mach: 0.5, ductHeight: 1 },
  ownParameters: { ductHeight: Type.Number({ exclusiveMinimum: 0, description: 'The height of the duct' }) },
  flow: (parameters) =>
    channel({ x: (xi) => 4 * xi, floor: () => 0, height: parameters.ductHeight }, parameters, 'far-field'),
};

/** A solver whose density is that of the exact solution, off by `error` times the square of the spacing. */
const nearlyExact = {
  key: 'nearlyExact',
  schema: () => Type.Object({ error: Type.Number() }),
  validateKeys: () => [],
  plan: (solver, { flow, levels }) => [
    { label: 'nearly', jobs: levels.map((level) => ({ adapter: 'nearly-exact', solver, flow, level, stopping: {} })) },
  ],
  estimate: () => ({ cost: 1, bytes: 0, threads: 1 }),
  inputs: () => ({ complete: true }),
  run({ solver, flow, level }) {
    const {
      mesh,
      volumes: { cells, centre, volume },
    } = caseMesh(flow, level);
    const { exact } = standardOf(flow).flow;
    const values = flowVariables(cells, (cell) => {
      const state = exact(centre[2 * cell], centre[2 * cell + 1]);
      return { ...state, rho: state.rho + solver.error / 4 ** level };
    });
    const run = { status: 'converged', h: 2 ** -level, quantities: {} };
    return { run, snapshot: { at: 'cells', mesh, values, places: centre, weights: volume } };
  },
};

const positive = {
  summary: 'A quantity is above 0',
  schema: checkSchema('positive', { quantity: Type.String() }),
  prepare: ({ quantity }) => ({
    leastGrids: 1,
    quantities: [{ key: ['quantity'], name: quantity }],
    judge: (runs) => ({ passed: runs.every(({ quantities }) => quantities[quantity] > 0), message: 'its sign' }),
  }),
};

let undo = () => {};
beforeAll(() => {
  undo = register({
    cases: { duct },
    adapters: { 'nearly-exact': nearlyExact },
    quantities: { area: ({ weights }) => ({ area: Array.from(weights).reduce((a, b) => a + b) }) },
    checks: { positive },
    formats: {
      count: {
        grid: { files: ['grid.count'], lines: (mesh) => ['elements', mesh.types.length] },
        field: { extension: '.count', write: ({ values }) => Object.keys(values).join() },
      },
    },
    reporters: { 'names.txt': { render: ({ studies }) => studies.map(({ name }) => name).join() } },
  });
});
afterAll(() => undo());

const study = (more) => ({
  name: 's',
  case: 'duct',
  levels: [0, 1],
  checks: [{ kind: 'positive', quantity: 'area' }],
  ...more,
});

test("a case's own parameter is a key of studies, and a quantity, a check and a report take part", async () => {
  const { run, results, read } = project({ 's.json': study({ methods: ['fast'], parameters: { ductHeight: 3 } }) });
  expect((await run('verify', 's.json')).status).toBe(0);
  const [{ runs, checks }] = results().studies;
  expect(runs.map(({ quantities }) => quantities.area)).toEqual([12, 12]);
  expect(checks).toMatchObject([{ kind: 'positive', status: 'pass' }]);
  expect(read('out/names.txt')).toBe('s');
});

test.each([
  [{ parameters: { ductHeight: -1 } }, 'parameters.ductHeight: must be > 0'],
  [{ case: 'sine-bump', parameters: { ductHeight: 2 } }, 'parameters.ductHeight: this case has no such parameter'],
  [{ checks: [{ kind: 'positive', quantity: 'aera' }] }, 'did you mean "area"'],
])('a study with %j is refused', async (more, message) => {
  const { run } = project({ 's.json': study({ methods: ['fast'], ...more }) });
  expect(await run('validate', 's.json')).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});

test('the parameter is a flag of solve, and the format writes its solution', async () => {
  const { run, read } = project();
  const { stdout } = await run('solve', 'duct', '--duct-height', '0.5', '--vtk', 'flow.count', '--json');
  expect(JSON.parse(stdout).quantities.area).toBe(2);
  expect(read('flow.count')).toBe('density,pressure,mach,entropy,u,v');
  expect((await run('list')).stdout).toMatch(/duct +4×2 +A straight duct \(gamma=1.4 mach=0.5 ductHeight=1\)/);
});

test('the format writes the grid of an outside solver', async () => {
  const solver = { command: ['cp', '{grid}', 'result'], grid: 'count', table: 'result' };
  const { run, results } = project({
    's.json': study({ solver, checks: [{ kind: 'positive', quantity: 'elements' }] }),
  });
  expect((await run('verify', 's.json')).status).toBe(0);
  expect(results().studies[0].runs.map(({ quantities }) => quantities.elements)).toEqual([8, 32]);
});

test('an adapter that gives only a snapshot gets norms, orders and a picture', async () => {
  const checks = [{ kind: 'order', quantity: 'densityL2', atLeast: 1.999, atMost: 2.001 }];
  const { run, results, read } = project({
    's.json': study({ case: 'manufactured', nearlyExact: { error: 0.01 }, checks }),
  });
  expect((await run('verify', 's.json')).status).toBe(0);
  const { quantities, field } = results().studies[0].runs[1];
  expect(quantities.densityMax).toBeCloseTo(0.0025, 12);
  expect(Object.keys(JSON.parse(read(`out/${field}`)).values)).toEqual(['Mach number', 'density', 'error in density']);
});

test('a name that is taken is refused', () => {
  expect(() => register({ cases: { wedge: duct } })).toThrow('there is a case called "wedge" already');
});
