import fc from 'fast-check';
import { expect, test } from 'vitest';
import { normal, seeded } from '../../benchmarks/seeded.js';
import { trial } from '../../benchmarks/shifts.js';
import { between } from '../../testing/helpers.js';
import { Ramps } from './ramp.js';
import { findShifts } from './shifts.js';

const series = (length, at) => Array.from({ length }, (_, k) => at(k));
const ramp = (from, to) => (k) => Math.min(1, Math.max(0, (k - from) / (to - from)));
const find = (values, tolerance = 1e-9, floor = tolerance) =>
  findShifts(
    values,
    () => tolerance,
    () => floor,
  ).map(({ kind, from, to }) => `${kind} ${from}-${to}`);

test("a ramp's levels and gain are those of a plain regression on its shape", () => {
  fc.assert(
    fc.property(
      fc.array(between(-1, 1), { minLength: 12, maxLength: 12 }),
      fc.nat(2),
      fc.nat(3),
      fc.nat(3),
      (values, start, lead, width) => {
        const [from, to] = [start + lead, start + lead + width + 1];
        const { was, now, gain } = new Ramps(values).at({ start, end: 11 }, from, to);
        const places = series(11 - start, (k) => start + k);
        const total = (term) => places.reduce((sum, k) => sum + term(k), 0);
        const left = (k) => values[k] - was - (now - was) * ramp(from, to)(k);
        const mean = total((k) => values[k]) / places.length;
        expect(total(left)).toBeCloseTo(0, 10);
        expect(total((k) => left(k) * ramp(from, to)(k))).toBeCloseTo(0, 10);
        expect(total((k) => (values[k] - mean) ** 2 - left(k) ** 2)).toBeCloseTo(gain, 10);
      },
    ),
  );
});

test.each([
  ['one night', [1], []],
  ['a step on the second night', [1, 2], ['step 0-1']],
  ['a step on the last night', series(50, (k) => 1 + 1e-8 * (k === 49)), ['step 48-49']],
  ['a change that was taken back', series(50, (k) => 1 + (k === 20)), ['step 19-20', 'step 20-21']],
  ['steps of very different sizes', series(50, (k) => 1 + (k > 10) + 1e-8 * (k > 30)), ['step 10-11', 'step 30-31']],
  ['round-off', series(99, (k) => 1 + 4e-10 * Math.sin(k * k)), []],
  ['a step within the floor', series(99, (k) => 1 + 9e-10 * (k > 50)), []],
  [
    'a drift of a fifth of the tolerance a night',
    series(100, (k) => 1 + 8e-9 * ramp(30, 70)(k)),
    [expect.stringMatching(/^drift (2[89]|30)-7[012]$/)],
  ],
  ['a drift from the first night to the last', series(12, (k) => 1 + 5e-10 * k), ['drift 0-11']],
  ['a drift beyond the tolerance on every night', series(100, (k) => 1 + ramp(60, 80)(k)), ['drift 60-80']],
  ['the same over most nights', series(100, (k) => 1 + ramp(10, 90)(k)), ['drift 10-90']],
  [
    'stairs that each lie within the tolerance',
    series(60, (k) => 1 + 8e-10 * Math.floor(k / 20)),
    [expect.stringMatching(/^drift/)],
  ],
  ['real changes on most nights', [1, 1, 1, 1.1, 1.3, 1.35, 1.5, 1.5, 1.5], ['drift 2-6']],
  ['a step amid a drift', series(60, (k) => 1 + 3e-10 * k + (k > 30)), ['drift 0-30', 'step 30-31', 'drift 31-59']],
])('%s', (_, values, expected) => {
  expect(find(values)).toEqual(expected);
});

test('a lasting step within a loose tolerance is found, and one night within it is not', () => {
  expect(
    find(
      series(30, (k) => 1 + 1e-4 * (k > 14)),
      1e-2,
      1e-9,
    ),
  ).toEqual(['step 14-15']);
  expect(
    find(
      series(30, (k) => 1 + 1e-4 * (k === 14)),
      1e-2,
      1e-9,
    ),
  ).toEqual([]);
});

test('scatter beyond the tolerance is no step, and does not hide one', () => {
  const random = seeded(3);
  expect(find(series(200, (k) => normal(random) + 20 * (k > 150)))).toEqual(['step 150-151']);
});

test('scatter alone raises no alarm, and a change within it is found, named and placed', () => {
  for (const nights of [10, 30, 300]) expect(trial({ nights, size: 0, from: 0, to: 1 }, 500, 7).found).toBe(0);
  for (const scenario of [
    { size: 2, from: 49, to: 50 },
    { size: -8, from: 30, to: 70 },
  ]) {
    const { named, spanned } = trial({ nights: 100, ...scenario }, 300, 7);
    expect(Math.min(named, spanned)).toBeGreaterThan(0.95);
  }
});

test('any values give finite shifts within the series, the same when they are mirrored', () => {
  const levels = fc.array(fc.tuple(fc.integer({ min: -9, max: 9 }), fc.integer({ min: 1, max: 15 })), {
    minLength: 1,
    maxLength: 8,
  });
  fc.assert(
    fc.property(levels, fc.integer({ min: 1, max: 999 }), between(0, 5), (runs, seed, tolerance) => {
      const random = seeded(seed);
      const values = runs.flatMap(([level, length]) => series(length, () => level + 0.1 * normal(random)));
      const [shifts, mirrored] = [1, -1].map((sign) =>
        findShifts(
          values.map((value) => sign * value),
          () => tolerance,
          () => tolerance / 10,
        ),
      );
      for (const { from, to, was, now } of shifts) {
        expect([from >= 0, to > from, to < values.length, Math.abs(now - was) > tolerance / 10]).toEqual([
          true,
          true,
          true,
          true,
        ]);
      }
      expect(mirrored.map(({ kind, from, to }) => [kind, from, to])).toEqual(
        shifts.map(({ kind, from, to }) => [kind, from, to]),
      );
    }),
  );
});
