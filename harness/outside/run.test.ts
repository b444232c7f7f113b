import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { connect } from 'node:net';
import { expect, test, vi } from 'vitest';
import { CLI, project } from '../../testing/helpers.js';

const study = (solver = {}) => ({
  name: 'nozzle',
  dimension: 2,
  levels: [0, 1, 2],
  solver: { command: [process.execPath, '{study}/run.cjs', '{level}'], table: 'result.csv', cells: 'cells', ...solver },
  checks: [
    { kind: 'order', quantity: 'error', atLeast: 1.9 },
    { kind: 'value', quantity: 'thrust', expected: 1.25, relative: 0.01, absolute: 1e-9 },
  ],
});
const script = (body) => `const fs = require('fs'); const n = 3 ** process.argv[2];
const table = (...row) => fs.writeFileSync('result.csv', 'cells, error, thrust\\n1,9,9\\n' + row.join() + '\\n'); ${body}`;
const GOOD = 'table(100 * n * n, 1 / n / n, 1.25);';

test("the contract's study passes, with spacings from the cell counts", () => {
  const { run, results } = project({ 's.json': study(), 'run.cjs': script(GOOD) });
  expect(run('verify').status).toBe(0);
  expect(results().studies[0].checks[0].figures.order).toBeCloseTo(2, 12);
});

test.each([
  ['a NaN', 'table(100 * n * n, NaN, NaN);', '"NaN" in result.csv, not a finite number'],
  ['an infinity', 'table(100 * n * n, "-inf", "1e999");', 'not a finite number'],
  ['an empty cell', 'table(100 * n * n, "", "");', 'not a finite number'],
  ['a half-written row', 'table(100 * n * n, 1);', 'not a CSV table'],
  ['an empty table', 'fs.writeFileSync("result.csv", "");', 'the table is empty'],
  ['no table, where an earlier run left one', '', 'no such file'],
  [
    'a crash after a good table',
    `${GOOD} console.error("boom"); process.exit(3);`,
    'exited with status 3; its output ends:\nboom',
  ],
  ['a signal', `${GOOD} process.kill(process.pid, "SIGKILL");`, 'was ended by SIGKILL'],
  ['a grid that ignores the level', 'table(100, 1 / n / n, 1.25);', 'not finer'],
])('%s never passes', (_, body, words) => {
  const { run, results, write } = project({ 's.json': study(), 'run.cjs': script(GOOD) });
  if (body === '') expect(run('verify').status).toBe(0);
  write('run.cjs', script(body));
  expect(run('verify').status).toBe(1);
  const error = { status: 'error', message: expect.stringContaining(words) };
  expect(results().studies[0].checks).toMatchObject([error, error]);
});

test('a missing program is an error, and arguments never meet a shell', () => {
  const { run, results, path } = project({ 's.json': study({ command: ['touch x; true'] }) });
  expect(run('verify').status).toBe(1);
  expect(results().studies[0].checks[0].message).toContain('cannot start touch x; true');
  expect(existsSync(path('out/jobs/nozzle-solver-level-0/x'))).toBe(false);
});

/** The solver's child listens on a socket in the test's folder for as long as it lives. */
const HANG = `${GOOD} require('child_process').spawn(process.execPath, ['-e', 'require("net").createServer().listen(process.argv[1])', __dirname + '/alive']);
setInterval(() => {}, 1000);`;
const alive = (socket) =>
  new Promise((resolve) =>
    connect(socket)
      .on('connect', () => resolve(true))
      .on('error', () => resolve(false))
      .unref(),
  );
const hanging = (solver) =>
  project({ 's.json': { ...study(solver), levels: [0], checks: [{ kind: 'converges' }] }, 'run.cjs': script(HANG) });

test('a time-out is an error, and ends the children of the solver too', async () => {
  const { run, results, path } = hanging({ timeout: 3 });
  expect(run('verify').status).toBe(1);
  expect(results().studies[0].checks[0]).toMatchObject({
    status: 'error',
    message: expect.stringContaining('timed out after 3 s'),
  });
  await vi.waitFor(async () => expect(await alive(path('alive'))).toBe(false), 20_000);
});

test('Ctrl-C ends them as well, and leaves no earlier results in place', async () => {
  const { folder, path, run } = hanging();
  expect(run('verify', 'nparc').status).toBe(0);
  const child = spawn(process.execPath, [CLI, 'verify'], { cwd: folder, stdio: 'ignore' });
  await vi.waitFor(async () => expect(await alive(path('alive'))).toBe(true), 60_000);
  child.kill('SIGINT');
  expect(await once(child, 'exit')).toEqual([130, null]);
  await vi.waitFor(async () => expect(await alive(path('alive'))).toBe(false), 20_000);
  expect(existsSync(path('out/junit.xml'))).toBe(false);
});
