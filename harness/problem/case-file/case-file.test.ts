import { expect, test } from 'vitest';
import { FORMULA_CASES } from '../../../cases/by-formulas.js';
import { defineFlow } from '../../../cases/case.js';
import { solve } from '../../../index.js';
import { gridElements } from '../../../solver/index.js';
import { meshText, plot3dText } from '../../../testing/grids.js';
import { cases, damaged, expectClose, expectResultOrClearError, project } from '../../../testing/helpers.js';
import { blocks } from '../../../testing/manual.js';
import { JsonFile } from '../../support/json.js';
import { caseOf, flowChoice } from '../cases.js';
import { DESIGNED_CASES } from '../designed/all.js';
import { emitProblem } from '../formulas/emit.js';
import { readCaseFile, shippedCaseFile } from './read.js';

const mine = JSON.parse(blocks('docs/how-to/define-a-case.md', 'json')[0]);
const read = (text) => readCaseFile(new JsonFile('f', text), () => undefined);
const changed = (changes) => read(JSON.stringify({ ...mine, ...changes }));
const exact = (more) => ({ exact: { ...mine.exact, ...more } });
const south = (kind) => ({ boundaries: { ...mine.boundaries, south: kind } });
const viscous = {
  equations: 'navier-stokes',
  parameters: { size: 0.1, reynolds: 10 },
  freeStream: { density: 1, u: 1, v: 0, pressure: 1 },
};
const line = {
  dimension: 1,
  grid: { cells: [2], x: 'xi + 0.3*xi^2' },
  exact: { density: '1 + 0.1*sin(2*x)', u: '0.6 + 0.1*x^2', pressure: '1 + 0.1*cos(x)' },
  boundaries: { west: 'exact', east: 'exact' },
};

test.each(FORMULA_CASES)('the shipped %s is a valid case file', (name) => {
  expect(readCaseFile(new JsonFile(shippedCaseFile(name)), () => undefined).formulas.name).toBe(name);
  expect(cases[name].statement.join()).toContain('`density = ');
});

test.each(Object.entries(DESIGNED_CASES))('the designed case %s is a sound case file', (name, formulas) => {
  expect(read(JSON.stringify(formulas)).formulas.name).toBe(name);
});

test('a faulty formula is shown with its line and column, also after an escape', () => {
  const text = JSON.stringify({ ...mine, ...exact({ u: '\t1 + sise' }) }, null, 1);
  const row = text.split('\n').findIndex((each) => each.includes('sise'));
  const place = `f:${row + 1}:${text.split('\n')[row].indexOf('sise') + 1}`;
  expect(() => read(text)).toThrow(`${place}: exact.u: unknown name "sise"; did you mean "size"?`);
});

test.each([
  [exact({ density: '0.5 - x' }), 'exact.density: must be positive'],
  [exact({ u: 'sqrt(0.5 - x)' }), 'exact.u: is not finite at x = 0.5'],
  [exact({ u: '1/(x - 0.3137)' }), 'a divisor passes through zero'],
  [exact({ u: 'sqrt(x)' }), 'the source of mass is not finite at x = 0'],
  [{ grid: { ...mine.grid, x: 'xi + 0.2*sin(8*pi*xi)' } }, 'grid: is folded at xi ='],
  [south('wall'), 'the velocity through it'],
  [{ ...south('wall'), ...exact({ v: '0.01*sin(64*pi*x)' }) }, 'the velocity through it'],
  [{ ...south('symmetry'), ...exact({ v: 'y', density: '1 + y' }) }, "the density's normal derivative"],
  [{ ...viscous, ...south('no-slip'), ...exact({ v: 'y' }) }, 'the speed is 0.6'],
  [{ ...viscous, ...south('no-slip'), ...exact({ u: 'y', v: 0, density: '1 + y' }) }, "the temperature's"],
  [{ ...viscous, ...south('wall'), ...exact({ u: '1 + y', v: 0 }) }, 'the rate of shear'],
  [south('supersonic-inflow'), 'must enter faster than sound'],
  [south('supersonic-outflow'), 'must leave faster than sound'],
  [south(undefined), 'the side "south" has no condition'],
  [{ sourceFree: true }, 'the mass equation needs a source'],
  [{ define: { a: 'b', b: '2*a' } }, 'a → b → a'],
  [{ define: { x: '1' } }, 'is taken'],
  [exact({ w: 0 }), 'has no meaning in 2D'],
])('%j is refused', (changes, message) => expect(() => changed(changes)).toThrow(message));

test('a damaged case file gives a sound case or a clear error', () => {
  const check = (geometry) => expect(defineFlow(caseOf(geometry)).source(0.3, 0.4).every(Number.isFinite)).toBe(true);
  expectResultOrClearError(damaged(JSON.stringify(mine)), read, check, 300);
});

test("the manual's study passes, and an edit of its case is not taken from the cache", async () => {
  const { run, write, results } = project({
    'in/mine.case.json': mine,
    'in/mine.study.json': blocks('docs/how-to/define-a-case.md', 'json')[1],
  });
  expect((await run('validate', 'in/mine.case.json')).stdout).toContain('a valid case');
  expect((await run('verify', 'in')).status).toBe(0);
  const error = () => results().studies[0].runs[0].quantities.densityL2;
  const before = error();
  write('in/mine.case.json', { ...mine, ...exact({ u: '0.5' }) });
  await run('verify', 'in');
  expect(error()).not.toBe(before);
  expect((await run('solve', 'in/mine.case.json', '--parameter', 'size=-9')).stderr).toContain('must be positive');
  expect((await run('solve', 'in/mine.case.json', '--parameter', 'sise=9')).stderr).toContain('did you mean "size"');
});

test.each(['fast', 'rk-implicit'])('%s is of second order in 1D', (method) => {
  const { path } = project({ 'a.case.json': { ...mine, ...line } });
  const [coarse, fine] = [3, 4].map(
    (level) => solve({ case: path('a.case.json'), method, level }).quantities.densityL2,
  );
  expect(Math.log2(coarse / fine)).toBeGreaterThan(1.8);
});

test('grids from files give the errors of the same grids by formulas', () => {
  const { grid } = defineFlow(caseOf(changed({})));
  const { path, write } = project({
    'a.xy': plot3dText([grid(4, 4)]),
    'b.xy': plot3dText([grid(8, 8)]),
    'b.su2': meshText('su2', gridElements([grid(8, 8)])),
  });
  const errorOn = (own, options = {}) => {
    write('a.case.json', { ...mine, grid: own });
    return solve({ case: path('a.case.json'), ...options }).quantities.densityL2;
  };
  const expected = [errorOn(mine.grid, { level: 2 }), errorOn(mine.grid, { level: 2, mesh: 'elements' })];
  expectClose(
    [errorOn({ file: 'b.xy' }), errorOn({ files: ['a.xy', 'b.xy'] }), errorOn({ file: 'b.su2' })],
    [expected[0], ...expected],
    1e-7,
  );
  expect(() => errorOn({ files: ['b.xy', 'a.xy'] })).toThrow('level 1 must have 16×16');
});

test('a case with no exact solution has forces on its body, and no code', () => {
  const own = {
    exact: undefined,
    freeStream: viscous.freeStream,
    body: { boundary: 'south' },
    grid: { cells: [2, 2], x: 'xi', y: 'eta + 0.02*sin(pi*xi)^2' },
    boundaries: { south: 'wall', open: { kind: 'far-field', sides: ['west', 'east', 'north'] } },
  };
  const { path } = project({ 'a.case.json': { ...mine, ...own } });
  expect(solve({ case: path('a.case.json'), level: 2 }).quantities.cl).toBeGreaterThan(0);
  expect(() => emitProblem(flowChoice(changed(own)), 'c')).toThrow('no "exact" solution');
  expect(() => emitProblem(flowChoice('wedge'), 'c')).toThrow('wedge has no formulas');
});

test("a user's equation gets its source, and our methods refuse terms that they lack", () => {
  const extras = { nu: { exact: 'x^2*y', equation: 'd(u*nu, x) - d(d(nu, x), x)' } };
  const [plain, flow] = [{}, { extras, terms: { y: 'nu' } }].map((more) => defineFlow(caseOf(changed(more))));
  expectClose([flow.extras.nu.source(0.5, 2), flow.source(0.5, 2)[2] - plain.source(0.5, 2)[2]], [1.2 - 4, 0.5], 1e-14);
  for (const more of [{ terms: { y: 1 } }, { ...viscous, eddyViscosity: 'mu*y' }]) {
    const { path } = project({ 'a.case.json': { ...mine, ...more } });
    expect(() => solve({ case: path('a.case.json') })).toThrow('needs an outside solver');
  }
});

test('the sides of a ring are joined, and take no condition', () => {
  const grid = { cells: [8, 2], x: '(1 + eta)*cos(2*pi*xi)', y: '(1 + eta)*sin(2*pi*xi)' };
  expect(() => changed({ grid, boundaries: { south: 'exact', north: 'exact' } })).not.toThrow();
  expect(() => changed({ grid })).toThrow('"west" has no open face');
});
