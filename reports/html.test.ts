import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { checkKinds } from '../harness/checks/check.js';
import { gate } from '../harness/track/baseline/gate.js';
import { solverChanges, solversOf } from '../harness/track/baseline/solvers.js';
import { pageOf, pageSaying, studyWith, verdict } from '../testing/pages.js';
import { namesOf } from './names.js';
import { addressOf, entriesOf } from './page/entries.js';
import { subjectOf } from './page/subjects.js';

const plain = (markup) =>
  markup
    .replace(/<[^>]*>/g, ' ')
    .replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code))
    .replace(/\s+/g, ' ')
    .replace(/ ([.;])/g, '$1')
    .trim();
const answer = (page, question) => plain(page.match(new RegExp(`<dt>${question}</dt><dd>(.*?)</dd>`, 's'))[1]);
const heading = (page) => page.match(/<h1>(.*?)<\/h1>/)[1];
const passing = studyWith('good', [verdict('pass')]);

test('whatever did not pass stands open, and only a page of passes says that it passed', () => {
  const statuses = fc.array(fc.constantFrom('pass', 'pass', 'pass', 'fail', 'error'), { minLength: 1, maxLength: 3 });
  fc.assert(
    fc.property(fc.array(statuses, { minLength: 1, maxLength: 14 }), (all) => {
      const page = pageOf(
        all.map((own, k) =>
          studyWith(
            `s${k}`,
            own.map((status) => verdict(status)),
          ),
        ),
      );
      expect(heading(page)).toBe(all.flat().every((status) => status === 'pass') ? 'Passed' : 'Failed');
      for (const [k, own] of all.entries()) {
        const [, tag, mark] = page.match(
          new RegExp(`<details id="study-s${k}"([^>]*)><summary[^>]*><span class="status (\\w+)`),
        );
        const worst = ['fail', 'error', 'pass'].find((status) => own.includes(status));
        expect([mark, tag.endsWith(' open')]).toEqual([worst, worst !== 'pass']);
      }
    }),
    { seed: 1, numRuns: 60 },
  );
});

test('a warning, a problem left out and a lone shard qualify a pass on the first screen', () => {
  const warned = pageOf([studyWith('a', [verdict('pass', { warnings: ['too coarse'] })])]);
  expect([heading(warned), answer(warned, 'Warnings')]).toEqual(['Passed, with warnings', 'a : value (m): too coarse']);
  expect(warned).toContain('id="study-a" class="study urgent" open');
  const battery = { name: 'b', of: 'mine', problem: 'p', notRun: [{ problem: 'wall', why: 'no walls', unseen: 'x' }] };
  const partial = pageOf([{ ...passing, battery }]);
  expect([heading(partial), answer(partial, 'What was run')]).toEqual([
    'Passed, with problems left out',
    expect.stringContaining('1 problem was not run'),
  ]);
  expect(answer(pageOf([passing], { shard: { index: 2, count: 3 } }), 'What was run')).toMatch(/^Shard 2 of 3 alone/);
});

test('the list of failures names every failed study before it names one twice', () => {
  const many = studyWith('many', Array(12).fill(verdict('fail')));
  const [list] = pageOf([many, studyWith('one', [verdict('error')])]).match(/<section id="failures">.*?<\/section>/s);
  expect(plain(list)).toMatch(/not judged one value it is error And 3 more/);
});

test('the table of a matrix marks each solver of a point by its own checks', () => {
  const matrix = { of: 'x', coordinates: { mach: 1 }, figures: { a: {}, b: {}, c: {} } };
  const checks = Object.entries({ a: 'pass', b: 'error', c: 'fail' }).map(([method, own]) => verdict(own, { method }));
  expect(plain(pageOf([studyWith('x/1', checks, { matrix })]))).toContain('1 a passed 1 b not judged 1 c failed');
});

test('a comparison is never marked as a pass', () => {
  const page = pageOf([{ ...passing, comparisons: [{ kind: 'rate', message: 'slower', outcome: 'differs' }] }]);
  expect(page).toMatch(/id="study-good:rate" data-is="aside"><span class="status aside">differs/);
});

describe('what changed', () => {
  const told = (studies, more) => answer(pageOf(studies, more), 'What changed');
  const gated = (name, status, more) =>
    studyWith(name, [verdict('pass'), verdict(status, { kind: 'baseline', ...more })]);

  test('says when nothing was compared', () => {
    expect(told([passing])).toMatch(/^Nothing was compared/);
    const baseline = { studies: [{ name: 'gone', suite: 'quick' }] };
    expect(told(gate([passing], baseline, { suite: 'quick', partial: false }))).toBe(
      'Baseline: nothing was compared; 1 study missing; 1 study not in the baseline.',
    );
    expect(told([gated('a', 'error')])).toBe('Baseline: nothing was compared; 1 study could not be compared.');
    const trends = { nights: [{ date: '2020-01-01' }], skipped: [], studies: [] };
    expect(told([passing], { trends })).toMatch(/^History: .* nothing was compared/);
  });

  test('counts the changes, allowed ones too, and names a new version of the solver', () => {
    expect(told([gated('a', 'pass')])).toBe('Baseline: no figure changed in 1 study.');
    const allowed = gated('b', 'pass', { changes: [{ figure: 'cd', allowed: true }] });
    expect(told([gated('a', 'pass'), allowed])).toBe('Baseline: 1 figure changed in 1 of 2 studies.');
    const run = { method: 'm', solverVersion: '1', program: 'a', configuration: ['x'] };
    const accepted = { solvers: solversOf({ runs: [run] }) };
    for (const other of [
      { solverVersion: '2' },
      { program: 'b' },
      { configuration: ['y'] },
      { configuration: ['x', 'y'] },
      {},
    ]) {
      const [line] = solverChanges({ runs: [{ ...run, ...other }] }, accepted, new Set(['m']));
      const said = told([gated('a', 'fail', { message: `1 moved\ncd moved\n${line}` })]);
      expect(said.includes(line), line).toBe(Object.keys(other).length > 0);
    }
  });

  test('names a new version of the solver that moved no figure of the history', () => {
    const nights = ['1', '2'].map((version) => ({ date: `2020-01-0${version}`, solver: { version } }));
    expect(told([passing], { trends: { nights, skipped: [], studies: [] } })).toMatch(
      /no step or drift.*went from 1 to 2/,
    );
  });
});

describe('the address of a verdict', () => {
  const ids = (studies) => entriesOf({ studies }).flatMap(({ verdicts }) => verdicts.map(({ id }) => id));

  test('does not depend on its status or on other studies, and is its own', () => {
    const checks = (...statuses) => statuses.map((status) => verdict(status, { quantity: 'c d' }));
    const expected = ['study-a/b:value:c+d:m', 'study-a/b:value:c+d:m@2'];
    expect(ids([studyWith('a/b', checks('pass', 'pass'))])).toEqual(expected);
    expect(ids([passing, studyWith('a/b', checks('pass', 'fail'))]).slice(1)).toEqual(expected);
  });

  test('differs for different names, and survives a URL', () => {
    const name = fc.string({ unit: fc.constantFrom(...'a +~2b:@%#"é渦😀\ud800'), maxLength: 4 });
    fc.assert(
      fc.property(fc.constantFrom('', 'x'.repeat(78)), fc.uniqueArray(name, { maxLength: 40 }), (start, names) => {
        const all = names.map((own) => addressOf(start + own));
        expect(new Set(all).size).toBe(names.length);
        for (const own of all) expect(decodeURIComponent(new URL(`file:///a#${own}`).hash.slice(1))).toBe(own);
      }),
      { seed: 1 },
    );
  });
});

test('a subject is given or derived, and a gate does not change it', () => {
  const of = (kinds, more) =>
    subjectOf(
      studyWith(
        's',
        kinds.map((kind) => verdict('pass', { kind })),
        more,
      ),
    );
  expect(of(['order'], { subject: 'Mine', battery: { name: 'b', of: 's' } })).toBe('Mine');
  expect(of(['order'], { battery: { name: 'b', of: 's' } })).toBe('Battery b: s');
  expect(of(['converges', 'converges', 'order', 'baseline', 'history'])).toBe('Order of accuracy');
  expect(of(['order', 'rate', 'rate'])).toBe('Iterative convergence and cost');
  expect(checkKinds.names().filter((kind) => of([kind]) === of(['of a plug-in']))).toEqual([]);
});

test('a study shows its grids, errors and orders under its labels, and the basis of its limit', () => {
  const h = [0.4, 0.2, 0.1];
  const runs = h.map((own, level) => ({
    method: 'm',
    level,
    h: own,
    cells: 4 ** level,
    status: 'converged',
    quantities: {},
  }));
  const plot = { type: 'errors', curves: [{ name: 'e', h, values: h.map((own) => own ** 3) }] };
  const checks = [verdict('pass', { kind: 'entropy', quantity: 'e', basis: 'theory', plot })];
  const page = plain(pageOf([studyWith('s', checks, { runs, labels: { e: 'Error of lift' } })]));
  expect(page).toContain(
    'Level Cells h Error of lift Order 0 1 0.400 6.400e-2 1 4 0.200 8.000e-3 3.00 2 16 0.100 1.000e-3 3.00',
  );
  expect(page).toContain('entropy: Error of lift it is pass The limit rests on theory.');
});

test('a formula in a label is set, and the rest of the label stays text', () => {
  const study = studyWith('s', [verdict('pass', { quantity: 'cd' })], {
    labels: { cd: '<b> $C_D$', m: '$\\alpha^2$' },
  });
  const page = pageOf([study]);
  expect(page).toContain('value: &#60;b&#62; <i>C</i><sub><i>D</i></sub>');
  expect(page).toContain('1 run of <i>α</i><sup>2</sup>');
});

test('a solver whose version has its name is named once, and a label finds its solver in any letter case', () => {
  const runs = [{ method: 'SU2', level: 0, status: 'converged', quantities: {}, solverVersion: 'SU2 8.5.0' }];
  expect(pageOf([studyWith('s', [verdict('pass')], { runs })])).toContain('1 run of SU2 8.5.0.');
  expect(namesOf({ su2: 'JST' }).solver('SU2')).toBe('JST');
});

test('a failure of the baseline alone is told apart from a failed check', () => {
  const causeOf = (...checks) => pageOf([studyWith('s', [verdict('fail', { kind: 'baseline' }), ...checks])]);
  expect(causeOf(verdict('pass'))).toContain('every other check passed');
  expect(causeOf(verdict('fail'))).not.toContain('every other check passed');
});

test('no text of a user adds an element or an attribute to the page', () => {
  const skeleton = (page) =>
    page
      .replace(/ class="long"|="[^"]*"/g, '')
      .match(/<[^>]*>/g)
      .join('');
  const expected = skeleton(pageSaying('x'));
  const pieces = fc.constantFrom('<script>', '</', '"', "'", '<!--', '&', '>', ' onclick=', '$&', '\0', '__proto__');
  fc.assert(
    fc.property(fc.array(pieces, { minLength: 1, maxLength: 5 }), (own) => {
      expect(skeleton(pageSaying(own.join('')))).toBe(expected);
    }),
    { seed: 1, numRuns: 60 },
  );
});
