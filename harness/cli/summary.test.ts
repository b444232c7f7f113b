import fc from 'fast-check';
import { expect, test } from 'vitest';
import { project, smallStudy } from '../../testing/helpers.js';
import { summaryLines } from './summary.js';

const order = {
  kind: 'order',
  status: 'pass',
  quantity: 'densityL2',
  method: 'mine',
  message: 'order 1.987 (at least 1.9); by pairs, coarse to fine: 1.9, 1.99',
};
const converges = { kind: 'converges', status: 'pass', method: 'mine', message: 'converged: level 1' };
const lines = (study, width = Infinity) =>
  summaryLines({ studies: [{ name: 's', runs: [], ...study }] }, width)
    .join('\n')
    .split('\n');

test('the line of a pass gives a measured figure with its limit, and what the baseline found', () => {
  const baseline = { kind: 'baseline', status: 'pass', message: '8 figures as accepted; 1 improved\nwork: 9 to 8' };
  expect(lines({ checks: [converges, order, baseline], runs: [{ method: 'mine' }, { method: 'other' }] })).toEqual([
    'pass  s  densityL2: order 1.987 (at least 1.9) [mine]; 1 more check; 8 figures as accepted; 1 improved',
  ]);
});

test('no width hides a reservation, or cuts a number short', () => {
  const study = {
    checks: [{ ...order, kind: 'value', knownDifference: 'Why', warnings: ['doubt'] }, order],
    comparisons: ['differs', 'not comparable'].map((outcome) => ({ ...order, outcome })),
  };
  const words = lines(study)[0].split(' ');
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 170 }), (width) => {
      const [line] = lines(study, width);
      expect(line).toContain('1 warning; 1 known difference; 1 published figure differs; 1 published figure not comp');
      expect(line.length).toBeLessThanOrEqual(Math.max(width - 1, 104));
      expect(words).toEqual(expect.arrayContaining(line.replace(/ …$/, '').split(' ')));
    }),
    { seed: 23 },
  );
});

test.each([
  ['fail', 'FAIL  s: of 2 checks, 1 failed'],
  ['error', 'ERROR  s: of 2 checks, 1 could not be judged'],
])('a study with a verdict of %s has no line of a pass, and that verdict in full', (status, heading) => {
  const text = lines({ checks: [order, { ...converges, status, message: 'first\nsecond' }] }).join('\n');
  expect(text).toMatch(
    new RegExp(`^${heading}\n +${status.toUpperCase()} +converges \\(mine\\) +first\n +second$`, 'm'),
  );
  expect(text).not.toContain('pass');
});

test('a problem that a battery left out is named as not run', () => {
  const battery = { of: 'b', notRun: [{ problem: 'wall', why: 'no wall', unseen: 'walls' }] };
  expect(lines({ checks: [order], battery }).at(-1)).toBe('not run: b/wall: no wall; this leaves unseen: walls');
});

test('verify, merge and report print the summary and end on the verdict; --verbose lists every run and check', async () => {
  const wrong = {
    ...smallStudy,
    name: 'wrong',
    checks: [{ kind: 'converges' }, { ...smallStudy.checks[0], atLeast: 3 }],
  };
  const { run } = project({ 'a.study.json': smallStudy, 'b.study.json': wrong });
  const { status, stdout, stderr } = await run('verify');
  expect([status, stderr]).toEqual([1, 'Running 2 studies found in this folder\n']);
  expect(stdout).toMatch(/^pass {2}small {2}entropyL2: order 0\.\d+ \(at least 0\.7\)$/m);
  expect(stdout).toMatch(/^FAIL {2}wrong: of 2 checks, 1 failed\n {2}FAIL {2}order entropyL2 .*needs at least 3/m);
  expect(stdout).toMatch(/\n\nLikeliest cause: .*\n\nRan .*\nReport: out\/report\.html\nFAILED: of 3 checks.*\n$/);
  expect(stdout.match(/Likeliest cause/g)).toHaveLength(1);
  expect(stdout).not.toContain('converged');

  const verbose = await run('verify', '--verbose');
  expect(verbose.stderr).toContain('[3/3] small osher-fas level 1: converged, from the cache\n');
  expect(verbose.stdout).toMatch(/^ {2}pass {2}converges \(osher-fas\) +converged: level 1/m);

  await run('verify', '--shard', '1/1', '--out', 'shard', '--cache', 'out/.eulerbench-cache');
  for (const [flags, whole] of [
    [[], stdout],
    [['--verbose'], verbose.stdout],
  ])
    for (const call of [
      ['merge', 'shard'],
      ['report', '--figures', 'none'],
    ])
      expect(await run(...call, ...flags)).toEqual({
        status: 1,
        stdout: whole.replace(/^Ran .*\n/m, ''),
        stderr: '',
      });
});
