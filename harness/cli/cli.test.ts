/** The contract of the built command. */

import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, rmSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { InputError, solve, verify } from '../../index.js';
import { CLI, project, smallStudy, timeless } from '../../testing/helpers.js';
import { inTurn } from '../../testing/in-process.js';

const failing = { ...smallStudy, name: 'failing', checks: [{ kind: 'order', quantity: 'entropyL2', atLeast: 1.9 }] };

describe('verify', () => {
  test("runs the folder's studies, reports progress apart from verdicts, and writes every report", async () => {
    const { run, runBuilt, results, path } = project({ 'a.json': smallStudy });
    const { status, stdout, stderr } = runBuilt('verify', '--verbose');
    expect(status).toBe(0);
    expect(stderr).toMatch(/1 study found in this folder\n\[1\/3\]/);
    expect(stdout).toMatch(
      /pass +order entropyL2 \(osher-fas\).* \[user\]\n\nChecks by the basis of their limit: user 1\nRan 1 study.*\nPASSED.*\nReport: out.report\.html\n$/,
    );
    expect(results()).toMatchObject({
      formatVersion: 1,
      studies: [{ name: 'small', checks: [{ kind: 'order', status: 'pass' }] }],
    });
    expect(readdirSync(path('out'))).toEqual(
      expect.arrayContaining(['report.html', 'junit.xml', 'summary.md', 'quantities.csv']),
    );
    expect(readdirSync(path('out/figures'))).toHaveLength(6);
    expect((await run('validate', 'a.json', 'out/results.json', 'out/fields/small-osher-fas.json')).status).toBe(0);
  });

  test('gives the same results whatever the number of workers, and --json prints just them', async () => {
    const { run, results } = project({
      'a.json': smallStudy,
      'b.json': { ...failing, methods: ['osher-fas', 'osher-dec'] },
    });
    const [one, three] = await inTurn(['1', '3'], (jobs) => run('verify', '--jobs', jobs, '--fresh', '--json'));
    expect([one.status, three.status]).toEqual([1, 1]);
    expect(JSON.parse(three.stdout)).toEqual(results());
    expect(timeless(JSON.parse(one.stdout))).toEqual(timeless(results()));
  });

  test("clears its own earlier files and keeps the user's", async () => {
    const { run, path, write } = project({ 'a.json': smallStudy, 'b.json': failing });
    await run('verify', 'a.json');
    write('out/figures/mine.png', 'mine');
    await run('verify', 'b.json');
    expect(readdirSync(path('out/figures')).filter((name) => !name.startsWith('failing'))).toEqual(['mine.png']);
  });

  test('leaves no earlier pass to be published after a wrong input, and loses no results', async () => {
    const { run, path, write } = project({ 'a.json': smallStudy });
    await run('verify');
    write('a.json', { ...smallStudy, checks: [] });
    expect((await run('verify')).status).toBe(2);
    expect(['junit.xml', 'summary.md', 'results.json'].map((name) => existsSync(path(`out/${name}`)))).toEqual([
      false,
      false,
      true,
    ]);
  });

  test('does not pass a loose tolerance, a capped run or a time-out, and the rest goes on', async () => {
    const { run, results } = project({
      'a.json': { ...smallStudy, name: 'loose', tolerance: 1e-2 },
      'b.json': { ...smallStudy, name: 'capped', maxSteps: 2 },
      'c.json': { ...smallStudy, name: 'slow', levels: [7], timeout: 0.5, checks: [{ kind: 'converges' }] },
      'd.json': smallStudy,
    });
    expect((await run('verify', '--executor', 'local')).status).toBe(1);
    expect(results().studies.map(({ checks: [{ status, message }] }) => `${status} ${message}`)).toEqual([
      expect.stringMatching(/^error the iterative error/),
      expect.stringMatching(/^fail .*capped/),
      'error level 7 failed: timed out after 0.5 s',
      expect.stringMatching(/^pass/),
    ]);
  });

  test("reads a user's reference beside the study", async () => {
    const source = { kind: 'baseline', origin: 'last week' };
    const { run, results } = project({
      'studies/refs/old.json': { formatVersion: 1, source, figures: { cd: { expected: 0.08, relative: 0.02 } } },
      'studies/a.json': { ...smallStudy, checks: [{ kind: 'value', quantity: 'cd', reference: 'refs/old.json' }] },
    });
    expect((await run('verify', 'studies')).status).toBe(0);
    expect(results().studies[0].checks[0].source).toEqual(source);
  });
});

test.each([
  [[], 'Usage'],
  [['verfy'], 'Did you mean verify?'],
  [['verify', 'missing.json'], 'missing.json: no such file'],
  [['verify', 'sinebump'], 'did you mean "sine-bump"?'],
  [['verify', 'empty'], 'this folder holds no study'],
  [['verify', '--suite', 'nighty'], 'did you mean "nightly"?'],
  [['verify', 'a.json', '--jobs', '0'], 'jobs: must be >= 1'],
  [['verify', 'a.json', '--out', 'a.json'], 'a.json: cannot write it'],
  [['verify', 'a.json', 'twin.json'], 'a.json has this name too'],
  [['verify', 'a.json', '--shard', '3/2'], 'must be I/N'],
  [['verify', 'a.json', '--shard', '0/2'], 'must be I/N'],
  [['verify', 'a.json', '--shard', '1/2', '--history', 'h'], 'give --history to merge'],
  [['verify', 'a.json', '--history', 'a.json'], 'a.json: cannot write it'],
  [['verify', 'a.json', '--cache', 'a.json'], 'a.json: cannot write it'],
  [['verify', 'a.json', '--executor', 'slrm'], 'did you mean "slurm"?'],
  [['verify', 'a.json', '--mem', '1G'], '--memory has no meaning without --executor slurm'],
  [['verify', 'a.json', '--executor', 'slurm', '--sbatch=--array=1'], 'would keep eulerbench from following'],
  [['merge', 'a.json'], 'the key "formatVersion" is missing'],
  [['history', 'empty'], 'this folder holds no record'],
  [['solve', 'naca012'], 'did you mean "naca0012"?'],
  [['solve', 'naca0012', '--mach', 'fast'], 'must be a number'],
  [['solve', 'naca0012', '--mach', '1.2', '--vortex'], 'needs a subsonic stream'],
  [['solve', 'naca0012', '--level', '20'], 'needs about'],
  [['solve', 'sine-bump', '--alpha', '2', '--json'], 'no such parameter'],
  [['solve', 'sine-bump', '--set', 'limitter=none'], 'did you mean "limiter"?'],
  [['solve', 'airfoil'], 'needs either a shape or a grid'],
  [['solve', 'airfoil', '--grid', 'a.json'], 'a.json:1: "{" is not a finite number'],
  [['solve', 'sine-bump', '--vtk', 'flow.txt'], 'must end in .vtk or .vtu'],
  [['verify', 'a.json', '--baseline', 'none.json'], 'none.json: cannot read it'],
  [['accept', 'a.json', '--baseline', 'b.json', '--why', ' '], 'must give a reason'],
  [['accept', 'a.json', '--baseline', 'b.json'], "'--why <text>' not specified"],
  [['compare', 'a.json'], 'missing required argument'],
  [['gci', 'empty/notes.txt'], 'the table is empty'],
  [['gci', 'a.json', '--dimension', '4'], 'dimension: must be <= 3'],
  [['rate', '/dev/zero'], 'larger than the limit'],
  [['init', '--example', 'foam'], 'did you mean'],
  [['validate', 'empty'], 'it is a folder'],
  [['report', 'a.json'], 'the key "formatVersion" is missing'],
])('%j is a wrong call', async (args, words) => {
  const { run, path } = project({ 'a.json': smallStudy, 'twin.json': smallStudy, 'empty/notes.txt': '' });
  const { status, stdout, stderr } = await run(...args);
  expect([status, stdout, existsSync(path('out'))]).toEqual([2, '', false]);
  expect(stderr).toContain(words);
  expect(stderr).not.toMatch(/\n\s+at /);
});

describe('solve', () => {
  test('prints the keys of the contract, and the first-order entropy error of a separate code', async () => {
    const { status, stdout } = await project().run(
      'solve',
      'sine-bump',
      '--method',
      'osher-fas',
      '--level',
      '2',
      '--json',
    );
    const result = JSON.parse(stdout);
    expect(status).toBe(0);
    expect(result).toMatchObject({
      case: 'sine-bump',
      method: 'osher-fas',
      level: 2,
      cells: 256,
      status: 'converged',
      seconds: expect.any(Number),
    });
    expect(result.quantities.entropyL2).toBeCloseTo(9.547518e-3, 8);
    expect(result.residuals.at(-1)).toBeLessThanOrEqual(1e-8);
    expect(result.residuals.at(-2)).toBeGreaterThan(1e-8);
    expect(solve({ case: 'sine-bump', method: 'osher-fas', level: 2 }).quantities).toEqual(result.quantities);
  });

  test('exits with 1 if it does not converge, and can still draw the flow', async () => {
    const { run, path } = project();
    const { status, stdout } = await run(
      'solve',
      'naca0012',
      '--level',
      '1',
      '--alpha',
      '-2',
      '--max-steps',
      '2',
      '--set',
      'safeguards=false',
      '--out',
      'o',
    );
    expect([status, stdout.split(' ')[0]]).toEqual([1, 'capped']);
    expect(readdirSync(path('o/figures'))).toContain('naca0012-mach-number-fast-level-1-capped.png');
  });
});

test('report draws the same files from the results alone, and exits as verify did', async () => {
  const { run, read, path } = project({ 'a.json': failing });
  await run('verify', '--figures', 'png');
  rmSync(path('a.json'));
  expect((await run('report', 'out/results.json', '--out', 'again')).status).toBe(1);
  for (const name of ['report.html', 'junit.xml', 'figures.csv'])
    expect(read(`again/${name}`)).toBe(read(`out/${name}`));
  expect((await run('report')).status).toBe(1);
  expect(read('out/report.html')).toBe(read('again/report.html'));
  expect(existsSync(path('out/results.json'))).toBe(true);
});

test('--figures none leaves out the pictures and nothing else, and report can draw them later', async () => {
  const { run, path, results } = project({ 'a.json': smallStudy });
  for (const figures of ['png', 'none']) await run('verify', '--figures', figures, '--out', figures);
  expect(readdirSync(path('none'))).toEqual(readdirSync(path('png')).filter((name) => name !== 'figures'));
  expect(timeless(results('none'))).toEqual(timeless(results('png')));
  await run('report', 'none');
  expect(readdirSync(path('none/figures'))).toEqual(readdirSync(path('png/figures')));
  expect(await run('verify', '--figures', 'gif')).toMatchObject({ status: 2, stderr: expect.stringContaining('png') });
});

test('list names the cases with their quantities', async () => {
  const { run } = project();
  expect((await run('list')).stdout).toMatch(/sine-bump +8×2/);
  expect(
    JSON.parse((await run('list', '--json')).stdout).cases.find(({ name }) => name === 'naca0012').quantities,
  ).toEqual(expect.arrayContaining(['cl', 'cd', 'cm']));
});

test('the library verifies, and throws a named error for bad input', async () => {
  const { path } = project({ 'a.json': failing });
  const { passed, results } = await verify({ studies: [path('a.json')], out: path('out'), jobs: 1 });
  expect([passed, results.studies[0].checks[0].status]).toEqual([false, 'fail']);
  await expect(verify({ study: [] })).rejects.toThrow(InputError);
  expect(() => solve({ case: 'sine-bump', level: 1.5 })).toThrow(InputError);
});

test('the figures and the page are the same whether one process draws them or two', async () => {
  const studies = Array.from({ length: 8 }, (_, k) => [
    `${k}.study.json`,
    { ...smallStudy, name: `s${k}`, levels: [k % 2], checks: [{ kind: 'converges' }] },
  ]);
  const { run, path, read } = project(Object.fromEntries(studies));
  expect((await run('verify', '--jobs', '2', '--figures', 'png')).status).toBe(0);
  expect((await run('report', '--out', 'alone')).status).toBe(0);
  expect(readdirSync(path('out/figures')).length).toBeGreaterThanOrEqual(16);
  expect(read('out/report.html') === read('alone/report.html')).toBe(true);
});

test.runIf(process.platform === 'linux')('under a limit on virtual memory the error names a remedy that works', () => {
  const limited = (NODE_OPTIONS) =>
    spawnSync('sh', ['-c', 'ulimit -v 8000000 && exec "$@"', 'sh', process.execPath, CLI, 'solve', 'sine-bump'], {
      encoding: 'utf8',
      env: { ...process.env, NODE_OPTIONS },
    });
  const [, remedy] = /NODE_OPTIONS=([\w-]+)/.exec(limited('').stderr);
  expect(limited(remedy).stdout).toMatch(/^converged/);
});

test('a grid beyond the memory of any machine is refused with the reason', () => {
  expect(() => solve({ case: 'naca0012', level: 12 })).toThrow(/level 12 has 1073741824 cells and needs about 1100 GB/);
});
