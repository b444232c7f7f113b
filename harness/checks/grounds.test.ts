import { describe, expect, test } from 'vitest';
import { project } from '../../testing/helpers.js';
import { readStudies, shippedStudyFiles } from '../study/find.js';
import { basisOf } from './grounds.js';

const paper = {
  formatVersion: 1,
  source: { kind: 'published', citation: 'A paper', place: 'Table 1', reading: 'first-hand' },
  figures: { lift: { expected: 1, absolute: 0.05 }, factor: { expected: 0.5, absolute: 0.005 } },
};
const lift = { kind: 'value', quantity: 'lift', reference: 'paper.json' };
const own = { kind: 'value', quantity: 'lift', range: [0, 9] };

async function verified(value, ...checks) {
  const study = { name: 's', data: [{ label: 'mine', h: [1], quantities: { lift: [value] } }], checks };
  const { run, results, read } = project({ 's.study.json': study, 'paper.json': paper });
  const call = await run('verify', 's.study.json', '--figures', 'none', '--verbose');
  return { ...call, read, study: call.status === 2 ? undefined : results().studies[0] };
}

describe('the basis of a limit', () => {
  test("is the author's, else that of the reference, else user, and every report shows and counts it", async () => {
    const { status, stdout, study, read } = await verified(1, { ...own, basis: 'theory' }, lift, own);
    expect(status).toBe(0);
    expect(study.checks.map(({ basis }) => basis)).toEqual(['theory', 'published', 'user']);
    for (const report of [stdout, read('out/summary.md'), read('out/report.html')])
      expect(report).toContain('Checks by the basis of their limit: theory 1, published 1, user 1');
    expect(read('out/junit.xml')).toContain('Basis: theory');
    expect(read('out/checks.csv')).toMatch(/,user\r?\n/);
  });

  test('is baseline for a known difference, whatever its author says', async () => {
    const knownDifference = { reason: 'ours', expected: 2, absolute: 0.1 };
    const { study } = await verified(2, { ...lift, basis: 'published', knownDifference });
    expect(study.checks[0]).toMatchObject({ status: 'pass', basis: 'baseline', outcome: 'differs' });
  });
});

describe('the outcome against a published figure', () => {
  test.each([
    [1.01, 'reproduced', 0],
    [1.2, 'reproduced', 1],
    [1.2, 'differs', 0],
    [1.01, 'differs', 1],
    [0.5, 'faster', 1],
  ])('of %d, claimed as %s, exits with %d', async (value, outcome, status) => {
    expect((await verified(value, own, { ...lift, outcome, note: 'Why.' })).status).toBe(status);
  });

  test.each(['differs', 'not comparable'])('"%s" is shown, and never counted as passed', async (outcome) => {
    const { study, stdout, read } = await verified(1.2, own, { ...lift, outcome, note: 'Why.', departures: ['Ours.'] });
    expect(study.checks).toHaveLength(1);
    expect(study.comparisons).toMatchObject([{ outcome, departures: ['Ours.'] }]);
    expect(stdout).toMatch(/of 1 check in 1 study, 1 passed/);
    expect(read('out/published.csv')).toContain(`${outcome},Ours.`);
  });

  test('of a rate is faster below the published one, and reproduced only near it', async () => {
    const check = { kind: 'rate', reference: 'paper.json', figures: ['factor'] };
    const study = { name: 's', case: 'sine-bump', methods: ['fast'], levels: [1] };
    const outcomeAt = async (expected, claim) => {
      const figures = { factor: { expected, absolute: 0.005 } };
      const { run, results } = project({
        's.study.json': { ...study, checks: [{ ...check, outcome: claim }] },
        'paper.json': { ...paper, figures },
      });
      await run('verify', 's.study.json', '--figures', 'none');
      return results().studies[0].checks[0];
    };
    const faster = await outcomeAt(0.99);
    expect(faster).toMatchObject({ status: 'pass', outcome: 'faster' });
    expect(await outcomeAt(0.99, 'reproduced')).toMatchObject({ status: 'fail', outcome: 'faster' });
    expect(await outcomeAt(faster.beside[0].ours)).toMatchObject({ status: 'pass', outcome: 'reproduced' });
    expect(await outcomeAt(0.01)).toMatchObject({ status: 'fail', outcome: 'differs' });
  });

  test.each([
    [[{ ...lift, outcome: 'differs', note: 'Why.' }], /supports no pass/],
    [[own, { ...lift, outcome: 'differs' }], /needs a "note"/],
    [[{ ...own, outcome: 'reproduced' }], /needs a "reference" whose source is published/],
    [[{ ...lift, basis: 'exact' }], /source of its reference is of the kind "published"/],
  ])('refuses %j', async (checks, message) => {
    const { status, stderr } = await verified(1, ...checks);
    expect(status).toBe(2);
    expect(stderr).toMatch(message);
  });
});

test('no shipped limit is our own output or has no basis, and every published figure is classed', () => {
  const checks = readStudies(shippedStudyFiles()).flatMap(({ about, checks }) =>
    checks.map((check) => ({ study: about.name, ...check })),
  );
  const named = (wrong) => checks.filter(wrong).map(({ study, line }) => `${study}:${line}`);
  expect(checks.length).toBeGreaterThan(300);
  expect(named((check) => ['user', 'baseline'].includes(basisOf(check)))).toEqual([]);
  expect(named(({ spec, question }) => question.source?.kind === 'published' && !spec.outcome)).toEqual([]);
});
