import fc from 'fast-check';
import { expect, test } from 'vitest';
import { checkKinds } from '../harness/checks/check.js';
import { judge } from '../harness/checks/judge.js';
import { between } from '../testing/helpers.js';
import { convergenceTables } from './convergence.js';

/** A study of one solver, judged by the real checks. `quantitiesAt` gives the quantities on a grid of spacing h. */
function studyOf(spacings, quantitiesAt, specs, more = () => ({})) {
  const runs = spacings.map((h, level) => ({
    method: 'm',
    level,
    h,
    cells: Math.round(h ** -2),
    status: 'converged',
    quantities: quantitiesAt(h, level),
    ...more(level),
  }));
  const checks = specs.map((spec) => ({ spec, question: checkKinds.get(spec.kind).prepare(spec) }));
  return { name: 's', runs, checks: judge({ series: [{ label: 'm' }], checks }, runs) };
}
const HALVED = [1 / 8, 1 / 16, 1 / 32, 1 / 64];
const orders = ({ rows }) => rows.map(({ order }) => (order === undefined ? order : Number(order.toFixed(5))));
const order = (quantity, more = {}) => ({ kind: 'order', quantity, atLeast: 0.5, ...more });
const spacings = fc
  .array(between(1.3, 2.5), { minLength: 2, maxLength: 4 })
  .map((ratios) => [1, ...ratios].map((_, k) => ratios.slice(0, k).reduce((h, ratio) => h / ratio, 0.5)));

test('a power law has its power as every order, at any ratios, as an error, a value and an unjudged norm', () => {
  fc.assert(
    fc.property(spacings, between(0.8, 3), between(0.5, 5), (h, p, c) => {
      const study = studyOf(h, (own) => ({ cl: 3 - c * own ** p, cd: 1 + c * own ** p, uMax: c * own ** p }), [
        order('cl', { exact: 3 }),
        { kind: 'grid-convergence', quantity: 'cd' },
      ]);
      const tables = convergenceTables(study);
      expect(tables).toMatchObject([
        { method: 'm', quantity: 'cl', kind: 'error', exact: 3, judged: true },
        { quantity: 'cd', kind: 'value', judged: true },
        { quantity: 'uMax', kind: 'error', judged: false },
      ]);
      for (const { rows, kind } of tables) {
        expect(rows.map((row) => row.h)).toEqual(h);
        for (const [k, row] of rows.entries()) {
          if (k < (kind === 'value' ? 2 : 1)) expect(row.order).toBeUndefined();
          else expect(row.order).toBeCloseTo(p, 5);
        }
      }
      expect(tables[0].rows[1].value).toBeCloseTo(-c * h[1] ** p, 12);
    }),
    { seed: 1, numRuns: 60 },
  );
});

test('the finest order of any sequence is the one that its check states', () => {
  const values = fc.array(between(-1, 1), { minLength: 5, maxLength: 5 });
  fc.assert(
    fc.property(spacings, values, (h, own) => {
      const specs = [order('a'), { kind: 'grid-convergence', quantity: 'b' }];
      const study = studyOf(h, (_, level) => ({ a: 2 + own[level], b: own[level] }), specs);
      const found = convergenceTables(study).map(({ rows }) => rows.at(-1).order);
      expect(found).toEqual(study.checks.map(({ figures }) => figures.order));
    }),
    { seed: 1, numRuns: 200 },
  );
});

test('a check of the formal order gives a table for each of its norms', () => {
  const names = ['density', 'velocity', 'pressure'].flatMap((name) => [`${name}L1`, `${name}L2`]);
  const quantitiesAt = (h) => Object.fromEntries(names.map((name, k) => [name, h ** 2 + k * h ** 3]));
  const study = studyOf(HALVED, quantitiesAt, [{ kind: 'formal-order', order: 2 }]);
  const tables = convergenceTables(study);
  expect(tables.map(({ quantity }) => quantity)).toEqual(names);
  for (const { quantity, rows } of tables)
    expect(rows[3].order).toBeCloseTo(study.checks[0].figures[`order.${quantity}`], 12);
});

test('round-off, a run that has not converged and a rising degree show no order', () => {
  const of = (...args) => convergenceTables(studyOf(HALVED, ...args)).map(orders);
  const none = [undefined, undefined, undefined, undefined];
  expect(of((h) => ({ e: 1e-7 * h, uL1: 1e-14 * h }), [order('e', { roundOff: 1e-6 })])).toEqual([none, none]);
  const stalled = (level) => (level === 3 ? { status: 'stalled' } : {});
  expect(of((h) => ({ eL2: h, uL1: h }), [order('eL2')], stalled)).toEqual([none, [undefined, 1, 1, undefined]]);
  const degree = (value) => ({ refined: { name: 'degree', value } });
  expect(of((h) => ({ e: h }), [{ kind: 'decay', quantity: 'e', atLeast: 1.5 }], degree)).toEqual([none]);
});

test('an error that changes sign is marked', () => {
  const [{ rows }] = convergenceTables(studyOf(HALVED, (h, level) => ({ e: level < 3 ? h : -h }), [order('e')]));
  expect(rows.map(({ oscillates }) => oscillates)).toEqual([undefined, undefined, undefined, true]);
});

test('checks of one quantity share a table, unless they pair other grids', () => {
  const specs = [order('e', { levels: [1, 2] }), order('e'), order('e'), order('e', { levels: [0, 2] })];
  const tables = convergenceTables(studyOf(HALVED, (h) => ({ e: h + h * h }), specs));
  expect(tables.map(({ rows }) => rows.map(({ level }) => level).join(''))).toEqual(['0123', '02']);
});

test('the changes of a field have the order of their check, and one grid makes no table', () => {
  const study = studyOf(HALVED, () => ({}), []);
  const plot = { type: 'errors', curves: [{ name: 'change in u', h: HALVED.slice(2), values: [4, 1] }] };
  study.checks = [{ kind: 'field-order', method: 'm', plot, figures: { order: 2, likeness: 1 } }];
  const [{ kind, rows }] = convergenceTables(study);
  expect([kind, rows.map(({ level, value, order }) => [level, value, order])]).toEqual([
    'change',
    [
      [1, undefined, undefined],
      [2, 4, undefined],
      [3, 1, 2],
    ],
  ]);
  expect(convergenceTables(studyOf([1], () => ({ uL1: 1 }), []))).toEqual([]);
});
