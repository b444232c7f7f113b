/** A faulty plug-in gets an error that names its file, the place and the cause, and never a pass. */
import { expect, test } from 'vitest';
import { project } from '../../testing/helpers.js';

const DATA = { name: 's', data: [{ label: 'a', h: [2, 1], quantities: { drag: [4, 1] } }] };
const FLOW = { name: 's', case: 'oblique-shock', levels: [0], checks: [{ kind: 'converges' }] };

/** Runs a study with a plug-in whose default export is `body`. */
async function outcome(body, study, files = {}) {
  const { run, results } = project({
    'p.ts': `export default ${body};`,
    's.json': { ...study, plugins: ['p.ts'] },
    ...files,
  });
  const { status, stderr } = await run('verify', 's.json');
  expect(stderr).not.toMatch(/^\s+at /m);
  return { status, said: status === 2 ? stderr : results().studies[0].checks[0].message };
}

const check = (judge, more = '') => `{ checks: { mine: { ${more} judge: ${judge} } } }`;
const PASSES = "() => ({ passed: true, message: 'fine' })";
const duct = (more) => `{ cases: { duct: {
  cells: [2, 2], grid: ({ xi, eta }) => [xi, eta], exact: () => ({ density: 1, u: 2, v: 0, pressure: 1 }),
  boundaries: { west: 'exact', east: 'exact', south: 'wall', north: 'wall' }, ${more} } } }`;

test.each([
  ['{ checks: {', /p\.ts:1: .*Unexpected token/],
  ["(() => {\nthrow new Error('no licence'); })()", /s\.json:\d+:\d+: plugins\[0\]: p\.ts:2: no licence/],
  ["require('./absent.js')", /p\.ts:1: Cannot find module '\.\/absent\.js'/],
  ['process.exit(0)', /p\.ts:1: a plug-in cannot call process\.exit/],
  ['() => ({})', /p\.ts: its default export must be an object/],
  ['{}', /p\.ts: it adds nothing/],
  ['{ check: {} }', /p\.ts: check: unknown key "check"; did you mean "checks"/],
  ['{ quantities: { a: 1 } }', /p\.ts: quantities\.a: must be a function, not 1/],
  ["{ quantities: { 'a b': () => 1 } }", /a name starts with a letter/],
  ["{ reporters: { 'A.txt': () => '' } }", /reporters\.A\.txt: this names a file/],
  ["{ dependsOn: ['gone.csv'], quantities: { a: () => 1 } }", /dependsOn\[0\]: gone\.csv: no such file/],
  [`{ checks: { order: { judge: ${PASSES} } } }`, /checks\.order: eulerbench has a check of this name/],
  [`{ checks: { mine: { jugde: ${PASSES} } } }`, /did you mean "judge"/],
  [check(PASSES, "options: { most: { type: 'nubmer' } },"), /options\.most: this is no JSON Schema/],
  [check(PASSES, "options: { most: { type: 'number', default: 'x' } },"), /options\.most\.default: must be a number/],
  [check(PASSES, "options: { most: { type: 'number' } },"), /checks\[0\]: the key "most" is missing/],
  [check(PASSES, "options: { method: { type: 'string' } },"), /every check has a key of this name/],
  [check(PASSES, 'leastGrids: 3,'), /needs at least 3 grids, but has 2/],
  ["{ formats: { a: { extension: '.a' } } }", /it needs "readField" or "writeGrid"/],
  [duct("boundaries: { west: 'exact', east: 'exact', south: 'wall' }"), /boundaries: the key "north" is missing/],
  [duct("body: 'west'"), /body: west must be a wall/],
])('%s is refused when it is loaded', async (body, message) => {
  expect(await outcome(body, { ...DATA, checks: [{ kind: 'mine' }] })).toEqual({
    status: 2,
    said: expect.stringMatching(message),
  });
});

const WRONG_CHECKS = [
  ["([run]) => ({ passed: !(run.quantities.darg > 1), message: 'x' })", /unknown quantity "darg"; did you mean "drag"/],
  ["([run]) => { try { run.quantities.darg; } catch {} return { passed: true, message: 'x' }; }", /unknown quantity/],
  ["() => ({ passed: 'no', message: 'x' })", /judge\(\)\.passed: must be a boolean/],
  ["() => ({ passed: true, message: 'x', figures: { a: Number.NaN } })", /figures\.a: must be a number, not NaN/],
  ['() => true', /must be an object, not true/],
  ['() => process.exit(0)', /cannot call process\.exit/],
  [`async ${PASSES}`, /cannot be async/],
  ['(runs) =>\nruns[5].level', /p\.ts:2: checks\.c7\.judge: Cannot read properties of undefined/],
];

test('no check passes by a slip', async () => {
  const kinds = WRONG_CHECKS.map(([judge], k) => `c${k}: { judge: ${judge} }`);
  const { run, results } = project({
    'p.ts': `export default { checks: { ${kinds} } };`,
    's.json': { ...DATA, plugins: ['p.ts'], checks: kinds.map((_, k) => ({ kind: `c${k}` })) },
  });
  expect((await run('verify', 's.json')).status).toBe(1);
  expect(results().studies[0].checks).toMatchObject(
    WRONG_CHECKS.map(([, message]) => ({ status: 'error', message: expect.stringMatching(message) })),
  );
});

test('a check or a reporter that changes what it gets changes no other verdict', async () => {
  const body = `{
    checks: { mine: { judge(runs) { runs[1].quantities.drag = 0; return { passed: true, message: 'x' }; } } },
    reporters: { 'a.txt'({ studies }) { for (const verdict of studies[0].checks) verdict.status = 'pass'; return ''; } } }`;
  const checks = [{ kind: 'mine' }, { kind: 'value', quantity: 'drag', expected: 0, absolute: 0.1 }];
  expect((await outcome(body, { ...DATA, checks })).status).toBe(1);
});

test.each([
  [duct('grid: ({ xi }) => [xi]'), /cases\.duct\.grid: it must give 2 finite coordinates/],
  [duct('grid: ({ xi, eta }) => [xi, eta * (1 - 2 * xi)]'), /cases\.duct\.grid: /],
  [duct('exact: () => ({ rho: 1, u: 2, v: 0, p: 1 })'), /must give the numbers density, u, v and pressure/],
  [
    duct('exact: ({ x }) => ({ density: 1 + 0.01 * x, u: 2, v: 0, pressure: 1 })'),
    /Euler equations .* mass is not conserved/,
  ],
  [
    duct('exact: ({ x, y }) => ({ density: 1, u: 2, v: 0, pressure: x > 0.8 ? 1 + y : 1 })'),
    /y momentum is not conserved/,
  ],
  [
    duct('exact: () => ({ density: 1, u: 2, v: 2, pressure: 1 })'),
    /boundaries\.south: .* crosses this side, at an angle of 45°/,
  ],
])('the case %# is refused before it can blame a solver', async (body, message) => {
  expect(await outcome(body, { ...FLOW, case: 'duct', methods: ['fast'] })).toEqual({
    status: 2,
    said: expect.stringMatching(message),
  });
});

test('a contact in an exact solution is no fault', async () => {
  const body = duct('exact: ({ y }) => ({ density: y > 0.5 ? 2 : 1, u: 2, v: 0, pressure: 1 })');
  expect((await outcome(body, { ...FLOW, case: 'duct', methods: ['fast'] })).status).toBe(0);
});

test.each([
  ['{ quantities: { entropyL2: () => 0 } }', 2, /eulerbench measures a quantity of this name/],
  ["{ quantities: { a: () => '1' } }", 2, /quantities\.a: it must give a number, not '1'/],
  [
    "{ quantities: { a: ({ points }) => { if (points.some(({ v }, k) => k > 0 && Math.abs(v - points[0].v) > 1e-3)) throw new Error('bent'); } } }",
    1,
    /failed: p\.ts:1: quantities\.a: bent/,
  ],
  ["{ reporters: { 'a.txt': () => { throw new Error('no ink'); } } }", 2, /p\.ts:1: reporters\.a\.txt: no ink/],
])('%s fails in use', async (body, status, message) => {
  expect(await outcome(body, { ...FLOW, methods: ['fast'] })).toEqual({ status, said: expect.stringMatching(message) });
});

const adapter = (more, read = '() => ({ cellValues: { density: [1] } })') => `{
  formats: { mine: { extension: '.mine', readField: ${read} } },
  adapters: { mine: { program: 'cp', files: () => ({ 'in.txt': 'x' }),
    solver: ({ program }) => ({ command: [program, 'in.txt', 'flow.mine'], field: { file: 'flow.mine' } }), ${more} } } }`;

test.each([
  [adapter("solver: () => ({ comand: ['x'] })"), 2, /adapters\.mine\.solver\(\)\.comand: unknown key/],
  [adapter("options: { cfl: { type: 'number' } }"), 2, /solver\.options: the key "cfl" is missing/],
  [adapter("whyUnable: () => 'it is 1D'"), 2, /cannot run this case: it is 1D/],
  [adapter("files: () => ({ '../x': '' })"), 1, /"\.\.\/x" is no path within the job's folder/],
  [
    adapter(''),
    1,
    /flow\.mine: p\.ts: formats\.mine\.readField: field\.cellValues\.density: has 1 values for \d+ cells/,
  ],
  [
    adapter('', "() => { throw new Error('bad magic'); }"),
    1,
    /flow\.mine: p\.ts:2: formats\.mine\.readField: bad magic/,
  ],
])('the adapter or format %# says what is wrong', async (body, status, message) => {
  expect(await outcome(body, { ...FLOW, solver: { adapter: 'mine' } })).toEqual({
    status,
    said: expect.stringMatching(message),
  });
});

test('two plug-ins of one call cannot share a name', async () => {
  const files = { 'a.mjs': `export default ${check(PASSES)};`, 'b.mjs': `export default ${check(PASSES)};` };
  const study = (name) => ({ ...DATA, name, plugins: [`${name}.mjs`], checks: [{ kind: 'mine' }] });
  const { run } = project({ ...files, 'a.study.json': study('a'), 'b.study.json': study('b') });
  expect((await run('verify')).stderr).toContain('b.mjs: checks.mine: a.mjs has a check of this name');
});
