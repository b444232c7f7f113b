import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { summariseTrends } from '../../../reports/history/events.js';
import { renderHistory } from '../../../reports/history/page.js';
import { counted, countedStudy } from '../../../testing/counted.js';
import { BARE, repository } from '../../../testing/git.js';
import { damaged, expectResultOrClearError, project } from '../../../testing/helpers.js';
import { InputError } from '../../support/errors.js';
import { packageRoot } from '../../support/package.js';
import { readTrends } from './trends.js';

const machine = { eulerbench: '0.1.0', node: 'v20', platform: 'linux x64', cpu: 'A' };
const night = (k, figures, more = {}) => ({
  formatVersion: 1,
  date: new Date(Date.UTC(2020, 0, 1 + k)).toISOString(),
  commit: `c${k}`,
  machine,
  studies: { counted: { passed: true, figures: { 'solver, level 2': figures } } },
  ...more,
});
/** Their names are in no order. */
const records = (count, make) =>
  Object.fromEntries(Array.from({ length: count }, (_, k) => [`h/${(k * 7919) % count}.json`, make(k)]));

test('records are only ever added, merge cleanly across branches, and name the commits round a step that passes its check', async () => {
  const { run, git, commit, read, path, results } = repository();
  const record = async () => {
    const call = await run('verify', '--history', 'h', '--figures', 'png');
    expect(call.status).toBe(0);
    commit();
    return call;
  };
  await record();
  const [name] = readdirSync(path('h'));
  const first = read(`h/${name}`);
  expect(JSON.parse(first)).toMatchObject({
    commit: git('rev-parse', 'HEAD~'),
    date: results().environment.date,
    machine: { node: process.version },
    studies: { counted: { passed: true, figures: { 'solver, level 2': { thrust: [1.25, expect.any(Number)] } } } },
  });
  git('branch', 'other');
  const good = git('rev-parse', 'HEAD');
  await record();
  git('checkout', 'other');
  const bad = commit({ 'input/thrust': '1.251' });
  await record();
  git('merge', '--no-edit', 'main');
  const words = new RegExp(`between ${good.slice(0, 10)} \\(.*\\) and ${bad.slice(0, 10)} \\(`);
  expect((await record()).stderr).toMatch(
    /History: 1 step and 0 drifts in 4 records.*\n {2}step .*level 2: thrust from 1.250000 to 1.251000 \(\+0.08%\), and 2 more/,
  );
  for (const file of ['summary.md', 'report.html']) expect(read(`out/${file}`)).toMatch(words);
  expect(read('out/shifts.csv')).toMatch(
    new RegExp(`counted,"solver, level 2: thrust",step,.*,${good},.*,${bad},1.25,1.251\n`),
  );
  expect(read('out/report.html').match(/<svg/g)).toHaveLength(
    JSON.parse(read('out/trends.json')).studies[0].trends.length,
  );
  expect(readdirSync(path('out/figures'))).toContain('counted-history-of-solver-level-2-thrust.png');
  expect([read(`h/${name}`), readdirSync(path('h')).length]).toEqual([first, 4]);
  expect((await run('validate', `h/${name}`, 'out/trends.json')).status).toBe(0);
  await run('report', '--out', 'again');
  expect(read('again/report.html') === read('out/report.html')).toBe(true);
});

test("a drift within each night's tolerance is found, past a failed night and a damaged record", async () => {
  const thrust = (k) => 1.24 + (0.01 * Math.max(0, k - 20)) / 40;
  const { run, read } = counted({
    'counted.study.json': countedStudy({}, { noise: { relative: 1e-3 } }),
    ...records(60, (k) =>
      night(
        k,
        { thrust: [thrust(k), 1e-3, 1e-9] },
        k === 10 ? { studies: { counted: { passed: false, figures: {} } } } : {},
      ),
    ),
    'h/broken.json': '{ "formatVersion": 1,',
    'h/newer.json': night(5, {}, { formatVersion: 2 }),
    'h/README.md': 'Not a record',
  });
  const { status, stderr } = await run('verify', '--history', 'h');
  expect(status).toBe(0);
  expect(stderr).toMatch(
    /warning: h.broken.json:1:\d+: not valid JSON.*left out\nwarning: h.newer.json:.*needs a newer eulerbench/,
  );
  expect(stderr).toMatch(
    /1 drift in 61 records since 2020-01-01; 2 records could not be read\n {2}drift between c(19|20) .*cpu changed to .*thrust from 1.240 to 1.250/,
  );
  expect(read('out/report.html')).toContain('failed in 1 record, last on 2020-01-11');
  expect(JSON.parse((await run('history', 'h', '--json')).stdout).studies[0].trends[0].shifts).toMatchObject([
    { kind: 'drift', to: 60 },
  ]);
  expect(read('out/history.csv')).toContain(',drift,');
});

test('a long series is thinned without losing its extremes, and a time is drawn but not searched', () => {
  const value = (k) => (k === 333 ? 50 : Math.sin(k * k));
  const { path } = project(
    records(600, (k) => night(k, { q: [value(k), 1], flat: [2, 0], 'wall time, s': [k > 300 ? 9 : 1] })),
  );
  const [q, flat, time] = readTrends(path('h'), () => {}).studies[0].trends;
  expect([q.nights.length <= 202, q.values]).toEqual([true, q.nights.map(value)]);
  expect(q.nights).toEqual(expect.arrayContaining([0, 333, 599]));
  expect(flat.nights).toEqual([0, 599]);
  expect(time).toMatchObject({ nights: [0, 300, 301, 599], shifts: [] });
});

test("users' text stays text on the page and in the table", () => {
  const name = '=<script>alert(1)</script>';
  const studies = (k) => ({
    [name]: { passed: true, figures: { [name]: { [name]: [k, 0] } } },
    ['__proto__']: { passed: true, figures: {} },
  });
  const { path } = project(
    records(2, (k) => night(k, {}, { studies: studies(k), commit: name, machine: { ...machine, cpu: name + k } })),
  );
  const files = renderHistory(readTrends(path('h'), () => {}));
  expect(files.get('history.html')).not.toContain('<script');
  expect(files.get('history.html')).toContain('the commit is the same; cpu changed to =&#60;script');
  expect(files.get('history.csv')).not.toMatch(/(^|,)=/m);
});

test('a damaged record is read whole or left out with its name', () => {
  const { path, write } = project({ 'a.json': night(0, { q: [1, 1e-9] }) });
  const read = (text) => {
    write('f.json', text);
    const { skipped, studies } = readTrends(path(''), () => {});
    if (skipped.length > 0) throw new InputError(skipped[0].replace(path('f.json'), 'f'));
    return studies;
  };
  const sound = (studies) => expect(JSON.stringify(studies)).not.toContain('null');
  expectResultOrClearError(damaged(JSON.stringify(night(1, { q: [2, 1e-9, 1e-10] }))), read, sound, 400);
});

test("the docs' recipe finds the commit that moved a figure, past one that does not build", () => {
  const { commit, first, folder, git } = repository({ 'build.sh': '' });
  const changes = [{}, {}, { 'build.sh': 'exit 1' }, { 'build.sh': '' }, { 'input/thrust': '1.2501' }, {}, {}];
  const commits = changes.map(commit);
  const [, recipe] = /```sh\nexport good=.*\n([^`]*)```/.exec(
    readFileSync(join(packageRoot, 'docs/how-to/track-history.md'), 'utf8'),
  );
  const env = {
    ...process.env,
    ...BARE,
    good: first,
    bad: commits[6],
    study: 'counted.study.json',
    build: 'sh build.sh',
  };
  const { stdout, status } = spawnSync('sh', ['-e', '-c', recipe], { cwd: folder, encoding: 'utf8', env });
  expect([status, stdout]).toEqual([0, expect.stringContaining(`${commits[4]} is the first bad commit`)]);
  expect(git('symbolic-ref', '--short', 'HEAD')).toBe('main');
});

test('the summary says that a study has been failing, and that a figure is too restless to judge', () => {
  const crashed = { studies: { counted: { passed: false, figures: {} } } };
  const { path } = project(
    records(14, (k) => night(k, { q: [Math.sin(k * k), 1e-9] }, k === 3 || k > 11 ? crashed : {})),
  );
  expect(summariseTrends(readTrends(path('h'), () => {})).slice(1)).toEqual([
    'counted has failed since c12 (2020-01-13)',
    'scatter beyond the tolerance may hide a change in 1 figure, such as counted, solver, level 2: q',
  ]);
});
