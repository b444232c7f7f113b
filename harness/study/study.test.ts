import { readdirSync, symlinkSync } from 'node:fs';
import { basename, join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { project, smallStudy } from '../../testing/helpers.js';
import { Fingerprints } from '../execute/fingerprints.js';
import { tasksOf } from '../execute/tasks.js';
import { InputError } from '../support/errors.js';
import { JsonFile } from '../support/json.js';
import { packageRoot } from '../support/package.js';
import { readStudies, selectStudies, shippedStudyFiles } from './find.js';
import { readStudyFile } from './study.js';

const plan = (studies) => tasksOf(studies, new Fingerprints([]));

const ignore = () => undefined;
const fromText = (text) => readStudyFile(new JsonFile('s.json', text))[0];
const read = (changes) => fromText(JSON.stringify({ ...smallStudy, ...changes }, null, 2));
const check = (spec) => ({ checks: [spec] });
const outside = (solver) => ({
  case: undefined,
  methods: undefined,
  solver: { command: ['run'], table: 't.csv', ...solver },
});
const data = (set) => ({ case: undefined, methods: undefined, levels: undefined, data: [{ label: 'a', ...set }] });

test('an error names the file, the line, the place and the nearest name, once', () => {
  expect(() => read(check({ kind: 'order', quantity: 'cl', atleast: 1 }))).toThrow(
    /^s\.json:16:7: checks\[0\]\.atleast: unknown key "atleast"; did you mean "atLeast"\?[^\n]*$/,
  );
});

test.each([
  [{ checks: [] }, 'checks: must not be empty'],
  [{ checks: undefined }, 'the key "checks" is missing'],
  [{ formatVersion: 2 }, 'needs a newer eulerbench'],
  [{ case: 'sinebump' }, 'case: unknown name "sinebump"; did you mean "sine-bump"?'],
  [{ methods: ['osher-dc'] }, 'methods[0]: unknown name "osher-dc"; did you mean "osher-dec"?'],
  [{ methods: [{ name: 'osher_fas' }] }, 'methods[0].name: unknown name "osher_fas"; did you mean "osher-fas"?'],
  [{ methods: [{ name: 'osher-dec', settings: { limiter: 'vanleer' } }] }, 'did you mean "van-leer"?'],
  [{ methods: [{ name: 'osher-fas', settings: { kappa: 0 } }] }, 'settings.kappa: unknown key'],
  [{ methods: ['osher-fas', 'osher-fas'] }, 'methods[1]: "osher-fas" is listed twice'],
  [{ levels: [1, 1] }, 'levels[1]: is listed twice'],
  [{ levels: [1, '2'] }, 'levels[1]: must be an integer, not "2"'],
  [{ levels: [1] }, 'needs at least 2 grids, but has 1'],
  [{ levels: [1, 25] }, 'level 25 has'],
  [{ levels: undefined }, 'the key "levels" is missing'],
  [{ parameters: { alpha: 1 } }, 'parameters.alpha: this case has no such parameter'],
  [{ case: 'blunt-body', parameters: { mach: 0.5 } }, 'needs a supersonic stream'],
  [{ case: 'shock-reflection', parameters: { mach: 1.5 } }, 'no regular reflection'],
  [{ data: [{ label: 'a', h: [1], quantities: { q: [1] } }] }, 'case: has no meaning beside "data"'],
  [{ methods: undefined }, 'needs "methods", "solver" or "data"'],
  [{ case: 'airfoil' }, 'needs either a shape or a grid'],
  [{ shape: 'naca2412' }, 'has its own grids'],
  [{ case: 'airfoil', shape: 'naca123' }, 'shape: NACA 123: a NACA name has 4 or 5 digits'],
  [{ case: 'airfoil', shape: 'naca27012' }, 'no standard mean line'],
  [outside({ table: undefined }), 'needs "table", "patterns"'],
  [outside({ command: ['run', '--mesh={grid}'] }), '{grid} needs a "case"'],
  [outside({ patterns: { a: { pattern: 'CL = \\S+' } } }), 'patterns.a.pattern: must have one group'],
  [outside({ patterns: { a: { pattern: '(' } } }), 'Invalid regular expression'],
  [outside({ history: { file: '/tmp/old.csv' } }), "history.file: must lie in the job's own folder"],
  [outside({ templates: ['none.cfg'] }), 'none.cfg: no such file'],
  [outside({ templates: ['.'] }), 'must not hold the study itself'],
  [check({ kind: 'ordre' }), 'checks[0].kind: unknown kind "ordre"; did you mean "order"?'],
  [
    check({ kind: 'order', quantity: 'entropyl2', atLeast: 1 }),
    'unknown quantity "entropyl2"; did you mean "entropyL2"?',
  ],
  [check({ kind: 'converges', method: 'osher-dec' }), 'unknown method "osher-dec"'],
  [check({ kind: 'converges', levels: [7] }), 'the study has no level 7'],
  [check({ kind: 'rate' }), 'needs a limit'],
  [check({ kind: 'entropy', atMost: {} }), 'atMost: must not be empty'],
  [check({ kind: 'grid-convergence', quantity: 'cl', formalOrder: 2 }), 'any two values fit'],
  [check({ kind: 'value', quantity: 'cl' }), 'needs "expected", "range" or "reference"'],
  [check({ kind: 'value', quantity: 'cl', expected: 1 }), 'needs a tolerance'],
  [check({ kind: 'value', quantity: 'cl', range: [2, 1] }), 'least value first'],
  [check({ kind: 'value', quantity: 'cl', reference: 'pito' }), 'did you mean "pitot"?'],
  [check({ kind: 'value', quantity: 'cl', reference: 'pitot', figure: 'constructor' }), 'unknown figure'],
  [check({ kind: 'value', quantity: 'cl', reference: 'none.json' }), 'none.json: cannot read it: no such file'],
  [outside({ command: 'run.sh 1' }), 'solver.command: must be an array'],
  [outside({ command: ['run', '{levl}'] }), 'did you mean "{level}"?'],
  [outside({ cells: 'n' }), 'needs the study\'s "dimension"'],
  [outside({ table: '../old.csv' }), "must lie in the job's own folder"],
  [{ ...outside({}), tolerance: 1e-3 }, 'tolerance: has no meaning for a solver with no "history"'],
  [data({ h: [1, 2], quantities: { entropyL2: [1] } }), 'has 1 value for 2 grids'],
  [data({ quantities: { entropyL2: [1] } }), 'needs either "cells" or "h"'],
])('%j is refused', (changes, words) => {
  expect(() => read(changes)).toThrow(words);
});

test.each([
  ['', 's.json: the file is empty'],
  ['{\n"name": "a"\n"case": 1}', 's.json:3:1: not valid JSON: comma expected'],
  ['{"checks": [1],\n "checks": []}', 's.json:2:2: the key "checks" is given twice'],
  ['{"name": "a", "tolerance": 1e999, "checks": [{"kind": "converges"}]}', 'tolerance: must be a number, not Infinity'],
  ['[]', 'must be an object'],
  ['['.repeat(1e5), 'nested more than'],
])('the text %# is refused', (text, words) => {
  expect(() => fromText(text)).toThrow(words);
});

test('a study may have comments, trailing commas, a byte-order mark and either UTF-16', () => {
  const text = `\uFEFF// Désidéri\r\n${JSON.stringify({ ...smallStudy, name: 'κ' }).replace(/}$/, ',}')}`;
  const { path } = project({
    'a.json': text,
    'b.json': Buffer.from(text, 'utf16le'),
    'c.json': Buffer.from(text, 'utf16le').swap16(),
    'd.json': Buffer.from(text.slice(1), 'latin1'),
  });
  for (const file of ['a.json', 'b.json', 'c.json']) expect(readStudies([path(file)])[0].about.name).toBe('κ');
  expect(() => readStudies([path('d.json')])).toThrow('d.json:1: this is not UTF-8 text');
});

test('any damage to a study gives a study or a clear error', () => {
  const whole = { ...smallStudy, methods: [{ name: 'osher-dec', settings: { kappa: 0 } }], parameters: { mach: 0.4 } };
  const text = JSON.stringify(whole);
  const spliced = fc
    .tuple(fc.nat(text.length), fc.nat(6), fc.string())
    .map(([at, cut, insert]) => text.slice(0, at) + insert + text.slice(at + cut));
  const keys = [...new Set(text.match(/\w+(?=":)/g))];
  const replaced = fc.tuple(fc.constantFrom(...keys), fc.jsonValue({ maxDepth: 2 })).map(([key, value]) => {
    let once = true;
    return JSON.stringify(whole, (name, old) => {
      if (name !== key || !once) return old;
      once = false;
      return value;
    });
  });
  fc.assert(
    fc.property(fc.oneof(spliced, replaced), (damaged) => {
      try {
        expect(fromText(damaged).checks.length).toBeGreaterThan(0);
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
        expect(error.message).toMatch(/^s\.json:/);
      }
    }),
    { numRuns: 600 },
  );
});

test('every shipped study is sound and named as its file, and each suite holds the one before', () => {
  const { studies: full } = selectStudies([], 'full', ignore);
  for (const { file, about } of full) expect(basename(file)).toBe(`${about.name.split('/')[0]}.study.json`);
  const [quick, nightly] = ['quick', 'nightly'].map((suite) =>
    selectStudies([], suite, ignore).studies.map(({ about }) => about.name),
  );
  expect(nightly).toEqual(expect.arrayContaining([...quick, 'naca0012-transonic']));
  expect(quick).not.toContain('naca0012-transonic');
  // Each study takes a line of the terminal, and the whole suite must print under 60.
  expect(quick.length).toBeLessThanOrEqual(50);
  expect(new Set(full.map(({ file }) => file)).size).toBe(shippedStudyFiles().length);
});

test("a folder's own studies come before the quick suite, and a broken one is not passed over", () => {
  const { folder, write } = project({ 'package.json': { name: 'x' }, 'node_modules/a/b.study.json': '{' });
  expect(selectStudies([], undefined, ignore, folder).summary).toContain("eulerbench's own quick suite");
  write('deep/down/mine.json', { ...smallStudy, suite: 'full' });
  expect(selectStudies([], undefined, ignore, folder).studies.map(({ about }) => about.name)).toEqual(['small']);
  expect(() => selectStudies([folder], 'quick')).toThrow('no study of');
  write('broken.json', '{ "case": "sine-bump" "levels": [1] "chekcs": [] }');
  expect(() => selectStudies([], undefined, ignore, folder)).toThrow('broken.json:1:');
});

test('studies share equal runs, and long runs go first', () => {
  const spelledOut = read({
    name: 'b',
    levels: [2, 4],
    methods: [{ name: 'osher-fas', settings: { cycle: 'V' } }],
    parameters: { mach: 0.5 },
  });
  const { tasks } = plan([read({}), spelledOut, read({ name: 'c', levels: [0, 1], parameters: { mach: 0.4 } })]);
  expect(tasks.map(({ job }) => job.level)).toEqual([4, 3, 2, 1, 1, 0]);
  expect(plan([read({ levels: [6, 7, 8] })]).tasks.map(({ withField }) => withField)).toEqual([false, true, false]);
});

test('a linked folder is searched, once', () => {
  const { path } = project({ 'here/a.json': smallStudy, 'there/b.json': { ...smallStudy, name: 'linked' } });
  symlinkSync(path('there'), path('here/studies'));
  symlinkSync(path('here'), path('there/back'));
  expect(selectStudies([], undefined, ignore, path('here')).studies).toHaveLength(2);
  const warnings = [];
  selectStudies([], 'quick', (message) => warnings.push(message), path('here'));
  expect(warnings).toEqual([expect.stringContaining("for this folder's studies, run")]);
});

test('too many runs are refused before any starts', () => {
  const h = Array.from({ length: 100 }, (_, k) => k + 1);
  const sets = Array.from({ length: 101 }, (_, k) => ({ label: `set ${k}`, h, quantities: { q: h } }));
  const { path } = project({ 'a.json': { name: 'a', data: sets, checks: [{ kind: 'converges' }] } });
  expect(() => selectStudies([path('a.json')], undefined, ignore)).toThrow('10100 runs, over the limit of 10000');
});

const examplesWithStudies = readdirSync(join(packageRoot, 'examples')).filter((name) => name !== 'vitest');
test.each(examplesWithStudies)('the example %s is a sound study', (name) => {
  expect(selectStudies([join(packageRoot, 'examples', name)], undefined, ignore).studies).not.toHaveLength(0);
});

test('a label for "solver" draws a warning if the solver has another name', () => {
  const warningsOf = (labels) => JSON.stringify(fromText(JSON.stringify({ ...smallStudy, labels })));
  expect(warningsOf({ solver: 'mine' })).toContain('labels.solver: no solver is named');
  expect(warningsOf({ cd: 'drag' })).not.toContain('no solver is named');
});
