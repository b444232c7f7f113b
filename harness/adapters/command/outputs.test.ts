/** No part of a result file is dropped, and nothing old or unsolved stands in for a result. */
import { describe, expect, test } from 'vitest';
import { judgeOutputs, rows } from '../../../testing/outside.js';
import { causeIn } from '../../formats/log.js';

const LIFT = { checks: [{ kind: 'value', quantity: 'cl', expected: 1, relative: 0.01 }] };
const ofTable = (text, solver = {}, more = {}) => judgeOutputs({ t: text }, { table: 't', ...solver }, more);

test.each([
  ['empty cells', 'cl,cd\n1,2\n,\n,\n'],
  ['one empty cell in quotes', 'cl\n1\n""\n'],
  ['dashes', 'cl cd\n1 2\n- -\n'],
  ['a counter and empty cells', 'it,cl\n1,1\n2,\n'],
  ["Microsoft's NaN between blanks", 'it cl cd\n1 1 2\n2 -nan(ind) nan(snan)\n'],
  ['a word', 'it,cl\n1,1\n2,error\n'],
])('a last row of %s does not converge', async (_, text) => {
  expect((await ofTable(text)).status).not.toBe('pass');
});

test('a second table is read under its own header', async () => {
  expect((await ofTable('cl,cd\n1,9\ncd,cl\n1,7\n')).run.quantities).toEqual({ cd: 1, cl: 7 });
  expect((await ofTable('it cl\n1 0.5\n2 1\n\ncells seconds memory\n64 3 9\n')).run.quantities).toEqual({
    it: 2,
    cl: 1,
    cells: 64,
    seconds: 3,
    memory: 9,
  });
});

test('of zones that stand side by side, none is taken for the result unless it is named', async () => {
  const text = 'variables=cl,cd\nzone t="wing"\n3.1 0.1\nzone t="flap"\n1 0.2\n';
  expect(await ofTable(text, {}, LIFT)).toMatchObject({ status: 'error', message: expect.stringContaining('"zones"') });
  expect(await ofTable(text, { zones: { t: 'last' } }, LIFT)).toMatchObject({ status: 'pass', warnings: [] });
  const stages = 'variables=iter,cl\nzone\n1 3\n2 2\nzone\n3 1\n';
  expect(await ofTable(stages, {}, LIFT)).toMatchObject({ status: 'pass', warnings: [] });
});

test("OpenFOAM's grouped forces are named after their parts, and also as the first release named them", async () => {
  const text =
    '# Time\tforces(pressure viscous)\tmoments(pressure viscous)\n1\t((1 2 3) (4 5 6)) ((7 8 9) (10 11 12))\n';
  expect((await ofTable(text)).run.quantities).toMatchObject({
    forces_pressure_z: 3,
    forces_viscous_x: 4,
    moments_viscous_y: 11,
    'forces(pressure_z': 3,
    'viscous_x (1)': 4,
  });
  expect((await ofTable(text, { columns: { drag: 'viscous_x (1)' } })).run.quantities).toEqual({ drag: 4 });
});

test('a file has one identity however it is spelt, so its columns keep their iterative error', async () => {
  const text = `iter,res,cl\n${rows(0, 90, (k) => `${k},${10 ** (-k / 10)},${0.1 + k / 100}`)}`;
  const found = await ofTable(text, { table: './x/../t', history: { file: 't' } }, LIFT);
  expect(found.message).toContain('the iterative error of cl');
});

describe('a table of points', () => {
  const line = async (text, more) => judgeOutputs({ w: text }, { lines: { wall: 'w' }, ...more });

  test("ends before Tecplot's elements", async () => {
    const text =
      'VARIABLES="x" "cp"\nZONE NODES=3, ELEMENTS=2, DATAPACKING=POINT, ZONETYPE=FELINESEG\n0 1\n0.5 -1\n1 0.2\n1 2\n2 3\n';
    expect((await line(text)).run.lines.wall).toEqual({ x: [0, 0.5, 1], cp: [1, -1, 0.2] });
  });

  test('has all its zones, or those of its last time', async () => {
    const parts = 'variables=x,cp\nzone\n0 1\n1 2\nzone\n2 3\n';
    expect(await line(parts)).toMatchObject({
      run: { lines: { wall: { cp: [1, 2, 3] } } },
      warnings: [expect.stringContaining('"zones"')],
    });
    expect((await line(parts, { zones: { w: 'all' } })).warnings).toEqual([]);
    const times = 'variables=x,cp\nzone solutiontime=1\n0 1\n1 2\nzone solutiontime=2\n0 5\n1 6\n';
    expect((await line(times)).run.lines.wall.cp).toEqual([5, 6]);
  });

  test('lacks no point', async () => {
    expect((await line('x,cp\n0,1\n,\n1,2\n')).message).toContain('w:3: this row is empty');
  });

  test('gives norms over all its blocks', async () => {
    const text = 'variables=volume,q,q_exact\nzone\n1 9 1\nzone\n3 1 1\n';
    const { run } = await judgeOutputs({ c: text }, { cellValues: { file: 'c' } });
    expect(run.quantities).toEqual({ qL1: 2, qL2: 4, qMax: 8 });
  });
});

describe('a result file that is also a template', () => {
  const after = (script, solver = { table: 'f' }, old = 'it,cl\n1,0.9\n2,1\n') =>
    judgeOutputs({}, { templates: ['case'], ...solver }, { ...LIFT, script, given: { 'case/f': old } });

  test.each([
    ['left alone', 'true'],
    ['touched', 'touch f'],
    ['given a header', 'echo it,cl >> f'],
    ['given an empty line', 'echo >> f'],
    ['given a wrong row', 'echo 1,5 >> f'],
  ])('does not pass if it is %s', async (_, script) => {
    expect((await after(script)).status).not.toBe('pass');
  });

  test('passes by a new row, or if it is written anew', async () => {
    expect((await after('echo 3,1.001 >> f')).status).toBe('pass');
    expect(await after('echo 1,1 >> f', undefined, 'it,cl\n')).toMatchObject({ status: 'pass', warnings: [] });
    expect(await after('printf "it,cl\\n1,0.9\\n2,1\\n" > f')).toMatchObject({
      status: 'pass',
      warnings: [expect.stringContaining('template')],
    });
  });

  test('gives a pattern nothing old to match, and is old under another name too', async () => {
    const patterns = { cl: { pattern: 'CL = (\\S+)', file: 'f' } };
    expect((await after('echo stop >> f', { patterns }, 'CL = 1\n')).message).toContain('nothing new in f');
    expect((await after('mv f g', { table: 'g', history: { file: 'f' } })).status).toBe('error');
  });
});

test('a pipe in place of a result is refused, and a file from before the run is warned of', async () => {
  expect((await judgeOutputs({}, { table: 't' }, { script: 'mkfifo t' })).message).toContain('no regular file');
  const { warnings } = await ofTable('cl\n1\n', {}, { script: 'touch -t 202001010000 t' });
  expect(warnings).toEqual([expect.stringContaining('older than this run')]);
});

describe('a first guess', () => {
  const ENTROPY = { checks: [{ kind: 'entropy', atMost: { entropyMax: 1e-4 } }], levels: [0] };
  const uniform = `rho,u,v,p,volume\n${rows(1, 16, () => '1.2,170,0,1e5,1')}`;
  const cellValues = { file: 'c', freeStream: { density: 1.2, pressure: 1e5, speed: 170 } };

  test.each(['sine-bump', 'supersonic-vortex'])('that is uniform does not solve %s', async (name) => {
    const found = await judgeOutputs({ c: uniform }, { cellValues }, { ...ENTROPY, case: name });
    expect(found).toMatchObject({ status: 'error', message: expect.stringContaining('first guess') });
  });

  test('that is uniform is warned of where the flow is not known', async () => {
    expect(await judgeOutputs({ c: uniform }, { cellValues }, ENTROPY)).toMatchObject({
      status: 'pass',
      warnings: [expect.stringContaining('first guess')],
    });
  });

  test('that is the exact solution shows no order', async () => {
    const script = `awk '/^NMARK/ {on = 0} on {r = $1*$1 + $2*$2; rho = (1 + 0.2*2.25^2*(1 - 1/r))^2.5; printf "%.17g,%.17g\\n", rho, rho^1.4} /^NPOIN/ {on = 1; print "rho,p"}' grid.su2 > c`;
    const found = await judgeOutputs(
      {},
      { grid: 'su2', cellValues: { file: 'c', freeStream: { density: 1, pressure: 1 } } },
      {
        script,
        case: 'supersonic-vortex',
        levels: [0, 1],
        checks: [{ kind: 'order', quantity: 'densityL2', atLeast: 1.9 }],
      },
    );
    expect(found).toMatchObject({ status: 'error', message: expect.stringContaining('shows no order') });
  });
});

describe("a failed run's output", () => {
  const ruler = '-'.repeat(74);
  const abort = `${ruler}\nMPI_ABORT was invoked on rank 0 in communicator MPI_COMM_WORLD\n${rows(1, 12, (k) => `More of the notice, ${k}`)}${ruler}\n`;
  const steps = rows(1, 40, (k) => `step ${k} L2 error: 0.${k}`);

  test("shows the solver's cause, and not the launcher's notice", () => {
    const cause = 'Error in "void Config::parse()":\nLine 27 MG_SIZE: invalid option name.';
    const shown = causeIn(
      `${steps}${`${cause}\n`.repeat(4)}${abort}[node:17] 3 more processes have sent help message\n`,
    );
    expect(shown.endsWith(cause)).toBe(true);
    expect(shown.match(/Error in/g)).toHaveLength(1);
  });

  test('shows a cause that stands far above the end', () => {
    const shown = causeIn(
      `${steps}--> FOAM FATAL ERROR:\nNegative initial temperature\n${rows(1, 30, (k) => `closing file ${k}`)}`,
    );
    expect(shown).toMatch(/^--> FOAM FATAL ERROR:\nNegative initial temperature\n[\s\S]*…\n[\s\S]*closing file 30$/);
  });

  test('shows the last lines if none gives a cause', () => {
    expect(causeIn(steps)).toBe(steps.trimEnd().split('\n').slice(-10).join('\n'));
  });
});

test.each([
  ['([\\d.]+) = cl', '0.5 = cl\nNaN = cl\n'],
  ['^\\d+ ([-+\\d.e]+)$', '4 0.5\n5 -nan\n'],
  ['cl = ([-+\\d.eE]+)', 'cl = 0.5\ncl = 1.#QNAN\n'],
])('the pattern %s does not pass over a final NaN', async (pattern, text) => {
  const checks = [{ kind: 'value', quantity: 'cl', range: [0, 2] }];
  const verdict = await judgeOutputs(
    { 'log.txt': text },
    { patterns: { cl: { pattern, file: 'log.txt' } } },
    { checks },
  );
  expect(verdict).toMatchObject({ status: 'error', message: expect.stringMatching(/nan/i) });
});

test('a pattern that stops at a decimal comma draws a warning', async () => {
  const { warnings } = await judgeOutputs(
    { 'log.txt': 'error = 0,25\n' },
    { patterns: { error: { pattern: 'error = ([\\d.]+)', file: 'log.txt' } } },
  );
  expect(warnings).toEqual([expect.stringContaining('takes "0" of "0,25"')]);
});

describe('a table of cells with an unusual name', () => {
  const files = { c: `dens,p\n${rows(1, 16, (k) => `1,${1 + k / 100}`)}`, t: 'densityL2\n0\n' };
  const checks = [{ kind: 'value', quantity: 'densityL2', expected: 0, absolute: 1 }];
  const judged = (solver) => judgeOutputs(files, solver, { case: 'supersonic-vortex', levels: [0], checks });

  test('is named as the reason for a missing norm', async () => {
    const { status, message } = await judged({ cellValues: { file: 'c' } });
    expect([status, message]).toEqual(['error', expect.stringContaining('c: no column was taken as density; name')]);
  });

  test('does not hide a norm that the solver reports', async () => {
    expect((await judged({ cellValues: { file: 'c' }, table: 't' })).status).toBe('pass');
  });
});
