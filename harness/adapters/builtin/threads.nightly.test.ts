import { expect, test } from 'vitest';
import { project, timeless } from '../../../testing/helpers.js';

test.each([
  ['onera-m6', '--level', '1', '--nk', '8'],
  ['onera-m6', '--level', '1', '--nk', '8', '--set', 'startCycles=1'],
  ['onera-m6', '--level', '1', '--nk', '8', '--method', 'jst', '--set', 'localSteps=false', '--set', 'startCycles=1'],
  ['onera-m6', '--level', '1', '--nk', '8', '--physics', 'inviscid'],
  ['manufactured-3d', '--level', '3', '--ni', '4'],
  ['manufactured-3d', '--level', '3', '--ni', '4', '--set', 'startCycles=1'],
])('the results of %s %s %s %s %s %s do not depend on the threads, to the last bit', (...args) => {
  const { runBuilt } = project();
  const [one, ...more] = ['1', '2', '3'].map((threads) =>
    timeless(JSON.parse(runBuilt('solve', ...args, '--max-steps', '2', '--threads', threads, '--json').stdout)),
  );
  expect(one.residuals).toHaveLength(4);
  expect(more).toEqual([one, one]);
});

test("a study's one large run takes all its jobs as threads, with the same results", () => {
  const checks = [{ kind: 'converges' }];
  const { runBuilt, results } = project({
    'a.study.json': {
      name: 'a',
      case: 'onera-m6',
      methods: ['rk-implicit', 'fast-central'],
      levels: [0, 1],
      tolerance: 1e-3,
      checks,
    },
  });
  const [one, two] = ['1', '2'].map((jobs) => {
    expect(runBuilt('verify', 'a.study.json', '--jobs', jobs, '--out', jobs).status).toBe(0);
    return timeless(results(jobs).studies);
  });
  expect(two).toEqual(one);
});
