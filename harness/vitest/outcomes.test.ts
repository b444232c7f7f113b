import { expect, test } from 'vitest';
import { InputError } from '../../index.js';
import { outcomesOf, planStudies } from './outcomes.js';

const PASS = { kind: 'order', status: 'pass', message: 'order 2' };
const study = (name, own = {}) => ({ name, runs: [], checks: [PASS], ...own });
const outcomes = (results) => outcomesOf(results, ['a', 'b'], 'out');
const failures = (results) => ['a', 'b', undefined].map(outcomes(results)).map(({ failure }) => failure);
const holding = (text) => expect.stringContaining(text);

test.each([
  [{ checks: [PASS, { ...PASS, status: 'fail', message: 'order 1\u001b[2J' }] }, 'FAIL order: order 1\uFFFD[2J'],
  [{ checks: [{ ...PASS, status: 'error', message: 'no such quantity' }] }, 'ERROR order: no such quantity'],
  [{ checks: [] }, 'it ran no checks'],
  [{ runs: [{ method: 'm', level: 2, status: 'failed', message: 'exit 3' }] }, 'm, level 2 failed: exit 3'],
  [{ name: 'b' }, 'it was not run'],
])('a study fails its own test and no other: %j', (own, text) => {
  expect(failures({ studies: [study('a', own), study('b')] })).toEqual([holding(text), undefined, undefined]);
});

test('a run that was meant to stall is no failure', () => {
  const runs = [{ method: 'm', level: 2, status: 'stalled', meantToFail: true }];
  expect(failures({ studies: [study('a', { runs }), study('b')] })).toEqual([undefined, undefined, undefined]);
});

test('a finding fails its study, or else the whole call', () => {
  const findings = [
    { kind: 'source', message: 'one', study: 'b' },
    { kind: 'set-up', message: 'two' },
  ];
  expect(failures({ studies: [study('a'), study('b')], findings })).toEqual([
    undefined,
    holding('one'),
    holding('two'),
  ]);
});

test('each failing study of a battery tells the cause, and one that passed does not', () => {
  const [battery, checks] = [{ of: 'mine' }, [{ ...PASS, status: 'fail' }]];
  const studies = [study('a', { battery, checks }), study('b', { battery }), study('c', { battery, checks })];
  const findings = [{ kind: 'boundary', message: 'the wall', study: 'c' }];
  expect(failures({ studies, findings })).toEqual([holding('the wall'), undefined, holding('c: FAIL order')]);
});

test('each warning goes to one test', () => {
  const results = { studies: [study('a', { warnings: ['own'] }), study('b')], warnings: ['of all'] };
  expect(['a', 'b', undefined].map(outcomes(results))).toEqual([
    { warnings: ['warning: a: own'] },
    { warnings: [] },
    { warnings: ['warning: of all'] },
  ]);
});

test.each([[undefined], [{}], [{ studies: [] }], [{ studies: 'a' }], [{ studies: ['celik-2008'], shard: '1/2' }]])(
  'a call that would judge nothing of its own is refused: %j',
  (options) => {
    expect(() => planStudies(options)).toThrow(InputError);
  },
);
