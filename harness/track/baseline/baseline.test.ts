import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { describe, expect, test } from 'vitest';
import { project, smallStudy } from '../../../testing/helpers.js';
import { readStudies, shippedStudyFiles } from '../../study/find.js';
import { packageRoot } from '../../support/package.js';
import { acceptResults } from './accept.js';
import { readBaseline } from './file.js';
import { gate } from './gate.js';

const history = (factor) => [1, ...Array.from({ length: 30 }, (_, k) => factor ** k)];
const study = (changes = {}, name = 's') => ({
  name,
  runs: [1, 2].map((level) => ({
    method: 'm',
    level,
    h: 2 ** -level,
    status: 'converged',
    residuals: history(0.5),
    quantities: { q: 1 + 4 ** -level, entropyL2: 0.1 },
    iterativeErrors: { q: 1e-6, entropyL2: 0 },
    ...(level === 2 && changes),
  })),
  checks: [
    {
      kind: 'order',
      status: 'pass',
      method: 'm',
      quantity: 'q',
      figures: { order: 2 },
      target: { value: 1, exact: true },
      plot: { type: 'errors', curves: [{ h: [0.5, 0.25] }] },
    },
  ],
});
const baselineOf = (...studies) => ({ studies: acceptResults({ studies }).studies });
const verdicts = (studies, baseline, options = {}) =>
  gate(studies, baseline, { suite: 'full', partial: false, ...options }).map(({ checks }) => checks.at(-1));
const withQ = (q, more) => ({ quantities: { q, entropyL2: 0.1 }, ...more });

test.each([
  ['nothing', {}, 'pass', '9 figures as accepted'],
  ['a change within the iterative error', withQ(1.0625015), 'pass', 'as accepted'],
  ['round-off', { quantities: { q: 1.0625, entropyL2: 0.1 + 1e-14 } }, 'pass', 'as accepted'],
  ['one step fewer', { residuals: history(0.5).slice(0, -1) }, 'pass', 'as accepted'],
  [
    'a worse value',
    withQ(1.06251),
    'fail',
    'm, level 2: q moved from 1.0625 to 1.06251, by 1e-5 (9.4e-4%, tolerance 2e-6), away from the exact 1',
  ],
  ['a better value', withQ(1.06), 'fail', 'towards the exact 1'],
  ['a worse order', withQ(1.125), 'fail', 'order of q moved from 2 to 1, by -1 (-50%'],
  ['a change that a looser run would hide', withQ(1.063, { iterativeErrors: { q: 0.01 } }), 'fail', 'q moved'],
  ['a slower iteration', { residuals: history(0.53) }, 'fail', 'slower'],
  ['a lost quantity', { quantities: { q: 1.0625 } }, 'fail', 'm, level 2: entropyL2 is missing'],
  ['a run that now needs a safeguard', { notes: ['it grew'] }, 'fail', 'm, level 2 has no rate, as it grew'],
  ['a run that stalls', { status: 'stalled' }, 'fail', 'missing'],
  ['a new quantity', { quantities: { q: 1.0625, entropyL2: 0.1, cl: 3 } }, 'pass', 'm, level 2: cl is new'],
])('the gate on %s', (_, changes, status, words) => {
  expect(verdicts([study(changes)], baselineOf(study()))).toMatchObject([
    { kind: 'baseline', status, message: expect.stringContaining(words) },
  ]);
});

test("an outside solver's timings decide nothing, and a study can allow for its printed digits", () => {
  const outside = (q, seconds, noise) => ({
    ...study({
      reported: ['q', 'wallTime', 'wall_s', 'Time(sec) (1)'],
      quantities: { q, wallTime: seconds, wall_s: seconds, 'Time(sec) (1)': seconds },
      iterativeErrors: undefined,
      residuals: undefined,
    }),
    noise,
  });
  expect(verdicts([outside(1.0625, 2)], baselineOf(outside(1.0625, 1)))[0].status).toBe('pass');
  expect(verdicts([outside(1.062501, 1)], baselineOf(outside(1.0625, 1)))[0].status).toBe('fail');
  const noise = { relative: 1e-6 };
  expect(verdicts([outside(1.062501, 1, noise)], baselineOf(outside(1.0625, 1, noise)))[0].status).toBe('pass');
});

test('a missing study fails unless it lies outside the suite or the call is partial, and a new one is listed', () => {
  const baseline = baselineOf(study(), { ...study({}, 'long'), suite: 'nightly' });
  const statuses = (studies, options) =>
    verdicts(studies, baseline, options).map(({ status, message }) => `${status} ${message.split(/[: ]/)[0]}`);
  expect(statuses([study(), study({}, 'extra')])).toEqual(['pass 9', 'pass new', 'fail missing']);
  expect(statuses([study()], { suite: 'quick' })).toEqual(['pass 9']);
  expect(statuses([study()], { partial: true })).toEqual(['pass 9']);
  expect(statuses([study({}, 'extra')], { partial: true })).toEqual(['error new']);
});

test('accepting keeps the figures of a study that has not moved, so that they cannot creep', () => {
  const old = baselineOf(study(), study({}, 'other'));
  expect(acceptResults({ studies: [study(withQ(1.0625015))] }, old)).toMatchObject({
    studies: old.studies,
    changed: [],
  });
});

test('the shipped baseline has every shipped study, in its suite', () => {
  const accepted = readBaseline(join(packageRoot, 'references/baseline.json')).studies.map(
    ({ name, suite }) => `${name} ${suite}`,
  );
  expect(accepted.sort()).toEqual(
    readStudies(shippedStudyFiles())
      .map(({ about: { name, suite } }) => `${name} ${suite}`)
      .sort(),
  );
});

describe('the commands', () => {
  const second = { ...smallStudy, name: 'second', methods: ['osher-dec'] };
  const accept = ['accept', 'out/results.json', '--baseline', 'ci/base.json', '--why'];
  const verify = ['verify', '--baseline', 'ci/base.json'];

  test('pass round-off, fail a real change, and record why it was accepted', async () => {
    const { run, write, read, folder } = project({ 'a.json': smallStudy, 'b.json': second });
    const git = (...args) =>
      execFileSync('git', ['-c', 'user.name=t', '-c', 'user.email=t@localhost', ...args], {
        cwd: folder,
        encoding: 'utf8',
      }).trim();
    git('init', '-q');
    git('commit', '-q', '--allow-empty', '-m', 'start');
    await run('verify');
    expect((await run(...accept, 'first')).stdout).toContain('second: new, with');

    // This γ takes the general power in place of products, which changes every last bit.
    write('b.json', { ...second, parameters: { gamma: 1.4000000000000001 } });
    expect((await run(...verify)).status).toBe(0);
    write('b.json', { ...second, parameters: { mach: 0.5001 } });
    const changed = await run(...verify);
    expect([changed.status, changed.stdout]).toEqual([
      1,
      expect.stringMatching(
        /entropyL2 moved from .* away from the exact 0.*had "mach: 0.5", and now has "mach: 0.5001"/s,
      ),
    ]);
    expect(parse(read('out/changes.csv'), { columns: true })).toContainEqual(
      expect.objectContaining({
        study: 'second',
        figure: 'osher-dec, level 3: entropyL2',
      }),
    );

    const before = read('ci/base.json');
    expect((await run(...accept, 'look', '--dry-run')).stdout).toContain('entropyL2 moved');
    expect(read('ci/base.json')).toBe(before);
    expect((await run(...accept, 'faster inflow')).status).toBe(0);
    const record = {
      why: 'faster inflow',
      commit: git('rev-parse', 'HEAD'),
      date: expect.stringMatching(/^\d{4}-/),
      studies: ['second'],
    };
    expect(JSON.parse(read('ci/base.json')).history).toMatchObject([{ why: 'first' }, record]);
    expect([(await run(...verify)).status, (await run('validate', 'ci/base.json', 'out/results.json')).status]).toEqual(
      [0, 0],
    );

    expect((await run(...verify, 'a.json')).status).toBe(1);
    expect((await run(...accept, 'retired')).stdout).toContain('second: dropped');
    expect((await run(...verify, 'a.json')).status).toBe(0);
  });

  test.each([
    [{ maxSteps: 2 }, 'osher-fas on level 3 capped'],
    [{ checks: [{ kind: 'order', quantity: 'entropyL2', atLeast: 2 }] }, 'the order check did not pass'],
  ])('refuse to accept %j', async (changes, words) => {
    const { run, path } = project({ 'a.json': { ...smallStudy, ...changes } });
    await run('verify');
    const { status, stderr } = await run(...accept, 'why');
    expect([status, stderr, existsSync(path('ci/base.json'))]).toEqual([1, expect.stringContaining(words), false]);
  });

  test('never write over a file that is no baseline', async () => {
    const { run, read } = project({ 'a.json': smallStudy, 'ci/base.json': '<<<<<<< HEAD' });
    await run('verify');
    expect([(await run(...accept, 'why')).status, read('ci/base.json')]).toEqual([2, '<<<<<<< HEAD']);
  });

  test('compare commits, methods and studies of one flow, and leave the results in place', async () => {
    const { run, read, path } = project({
      'a.json': smallStudy,
      'b.json': second,
      'c.json': { ...smallStudy, name: 'far', case: 'gaussian-bump', checks: [{ kind: 'converges' }] },
    });
    for (const [file, out] of [
      ['a.json', 'out'],
      ['a.json', 'again'],
      ['b.json', 'dec'],
      ['c.json', 'far'],
    ])
      await run('verify', file, '--out', out);
    expect((await run('compare', 'out', 'again/results.json')).stdout).toMatch(/^small: 0 of \d\d figures differ/);
    expect((await run('compare', 'out', 'far')).status).toBe(2);

    expect((await run('compare', 'out', 'dec', '--label', '=one', '--label', '<b>two')).status).toBe(0);
    const row = parse(read('out/comparison.csv'), { columns: true }).find(
      ({ level, figure }) => level === '2' && figure === 'entropyL2',
    );
    expect(row).toMatchObject({ base: "'=one: osher-fas", differs: 'yes', direction: 'towards the exact 0' });
    expect(Number(row.baseValue)).toBeCloseTo(9.547518e-3, 8);
    expect(Number(row.difference)).toBeCloseTo(row.otherValue - row.baseValue, 15);
    expect(readdirSync(path('out/comparison'))).toEqual(
      expect.arrayContaining(['small-and-second-entropyl2.png', 'small-and-second-entropyl2-error-against-time.png']),
    );
    expect(readdirSync(path('out/comparison')).filter((name) => name.endsWith('.png'))).toHaveLength(5);
    for (const name of ['comparison.html', 'comparison.md'])
      expect(read(`out/${name}`)).toMatch(/^(?![\s\S]*<b>)[\s\S]*&#60;b&#62;two/);
    expect(existsSync(path('out/results.json'))).toBe(true);
  });
});

test('entropy counts as an error only where a check treats it as one', () => {
  const moved = (figures) => {
    const [was, now] = [study(), study({ quantities: { q: 1.0625, entropyL2: 0.2 } })];
    now.checks.push({ kind: 'entropy', status: 'pass', figures });
    return verdicts([now], baselineOf(was))[0].changes[0].direction;
  };
  expect([moved({ entropyMax: 1 }), moved({ enthalpyL2: 1 })]).toEqual(['away from the exact 0', undefined]);
});

test('only a whole name marks a column as a timing, and the verdict lists it', () => {
  const outside = (value) =>
    study({
      reported: ['q', 'time_avg_cl', 'residence_time', 's', 'seconds'],
      quantities: { q: 1.0625, time_avg_cl: value, residence_time: value, s: value, seconds: value },
    });
  const [{ changes, message }] = verdicts([outside(2)], baselineOf(outside(1)));
  expect(changes.map(({ figure }) => figure.split(': ')[1])).toEqual(['time_avg_cl', 'residence_time', 's']);
  expect(message).toContain('not compared, as timings or residuals: seconds');
});

describe('a gate that would judge nothing', () => {
  const outside = (run, more = {}) => ({
    name: 's',
    runs: [
      {
        method: 'm',
        level: 0,
        status: 'converged',
        reported: Object.keys(run.quantities ?? {}),
        quantities: {},
        ...run,
      },
    ],
    checks: [{ kind: 'converges', status: 'pass', method: 'm' }],
    ...more,
  });
  const verdict = (now, was) => verdicts([now], baselineOf(was))[0];

  test.each(['total', 'wall', 'run', 'solver', 'rms', 'rms(error)', 'rms[error]', 'rss', 'time(cl_max)'])(
    'compares %s',
    (name) => {
      expect(verdict(outside({ quantities: { [name]: 2 } }), outside({ quantities: { [name]: 1 } })).status).toBe(
        'fail',
      );
    },
  );

  test.each(['time', 'Time(sec) (2)', 'wall_s', 'CPU time [s]', 'elapsed', 'peak_mem_MB', 'rms[RhoE]', 'residual'])(
    'skips %s',
    (name) => {
      const [was, now] = [1, 2].map((value) => outside({ quantities: { cl: 1, [name]: value } }));
      expect(verdict(now, was).status).toBe('pass');
    },
  );

  test('is an error without a figure', () => {
    const empty = outside({ cells: 64, quantities: { seconds: 1 } });
    expect(verdict(empty, empty)).toMatchObject({
      status: 'error',
      message: expect.stringContaining('holds no figure'),
    });
  });

  test('holds every point of a line, and says so if an older baseline does not', () => {
    const line = (cp) => outside({ quantities: { cl: 1 }, lines: { wall: { cp } } });
    expect(verdict(line([1, 2, 3]), line([1, 2, 3])).status).toBe('pass');
    expect(verdict(line([3, 2, 1.1]), line([1, 2, 3])).message).toContain('line wall.cp at point 1 moved from 1 to 3');
    expect(verdict(line([1, 2]), line([1, 2, 3])).status).toBe('fail');
    expect(verdict(line([1]), outside({ quantities: { cl: 1 } })).warnings).toEqual([
      expect.stringContaining('does not hold'),
    ]);
  });

  test.each([{ relative: 1e6 }, { absolute: 1e6 }])(
    'is an error with the noise %j, also once the study is mended',
    (noise) => {
      const was = outside({ quantities: { cd: 0.02 } }, { noise });
      for (const more of [{ noise }, {}])
        expect(verdict(outside({ quantities: { cd: 10 } }, more), was).status).toBe('error');
    },
  );

  test('warns of a lost check until that is accepted', () => {
    const now = outside({ quantities: { cl: 1 } });
    const old = baselineOf({ ...now, checks: [...now.checks, { kind: 'value', quantity: 'cl', status: 'pass' }] });
    expect(verdicts([now], old)[0]).toMatchObject({
      status: 'pass',
      warnings: [expect.stringContaining('value cl is missing')],
    });
    expect(verdicts([now], acceptResults({ studies: [now] }, old))[0].warnings).toBeUndefined();
  });
});

test('a figure that a baseline holds is compared, though its name is that of a timing', () => {
  const study = (value) => ({
    name: 's',
    runs: [{ method: 'm', level: 0, status: 'converged', quantities: { time_min: value }, reported: ['time_min'] }],
    checks: [],
  });
  const baseline = {
    studies: [{ name: 's', suite: 'quick', figures: { 'm, level 0: time_min': { value: 2, noise: 1e-9 } } }],
  };
  const statuses = [2, 3].map((value) => gate([study(value)], baseline, { suite: 'quick' })[0].checks[0].status);
  expect(statuses).toEqual(['pass', 'fail']);
});
