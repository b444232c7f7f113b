import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { gci, InputError, order, rate } from '../../../analysis.js';
import { verify } from '../../../index.js';
import { between, project } from '../../../testing/helpers.js';

/** Spacings that fall by uneven ratios. */
const spacings = (minLength) =>
  fc
    .array(between(1.3, 2.5), { minLength, maxLength: 5 })
    .map((ratios) => ratios.map((_, k) => ratios.slice(0, k).reduce((h, ratio) => h / ratio, 1)));
const H = [8, 4, 2, 1];
const csv = (columns) =>
  [Object.keys(columns), ...Object.values(columns)[0].map((_, k) => Object.values(columns).map((own) => own[k]))].join(
    '\n',
  );

describe('gci', () => {
  test.each([
    [[18000, 8000, 4500], [6.063, 5.972, 5.863], 'monotone', 1.53, 6.1685, 0.022],
    [[18000, 4500, 980], [10.788, 10.725, 10.605], 'monotone', 0.75, 10.8801, 0.011],
    [[18000, 4500, 980], [6.0042, 5.9624, 6.0909], 'oscillatory', 1.51, 6.0269, 0.005],
  ])("gives Celik's figures for the cells %j and the values %j", (cells, values, kind, p, limit, index) => {
    expect(gci({ h: cells.map((count) => count ** -0.5), values })).toMatchObject({
      kind,
      finest: values[0],
      order: expect.closeTo(p, 2),
      extrapolated: expect.closeTo(limit, 4),
      gci: expect.closeTo(index, 3),
    });
  });

  test('recovers any power law from either end, and its band holds the limit', () => {
    const property = fc.property(spacings(3), between(0.6, 3), between(-5, 5), between(0.1, 9), (h, p, limit, size) => {
      const values = h.map((own) => limit + size * own ** p);
      const found = gci({ h, values, order: p });
      expect(found).toMatchObject({
        order: expect.closeTo(p, 5),
        extrapolated: expect.closeTo(limit, 5),
        warnings: [],
      });
      expect(found.recommended).toBeGreaterThan(found.finest - limit);
      expect(gci({ h: Float64Array.from(h).reverse(), values: values.toReversed(), order: p })).toEqual(found);
    });
    fc.assert(property, { numRuns: 12 });
  });

  test.each([
    ['divergent', [1, 1.1, 1.4, 2.3]],
    ['oscillatory', [1, -2, 4, -8]],
  ])('gives no order and no limit of values that are %s', (kind, values) => {
    const found = gci({ h: H.slice(1), values: values.slice(1) });
    expect(found).toEqual({ grids: 3, kind, finest: values[3], warnings: [expect.stringContaining('no band')] });
  });

  test('gives the series of the command', async () => {
    const columns = { a: [1.64, 1.16, 1.04, 1.01], b: [2, 0.5, 1.2, 0.9], c: [1, 2, 4, 8], d: [3, 2, 1, 1] };
    const { series } = JSON.parse(
      (await project({ 'g.csv': `${csv({ h: H, ...columns })}\n` }).run('gci', 'g.csv', '--json')).stdout,
    );
    expect(series).toHaveLength(4);
    for (const own of series) {
      const found = gci({ h: H, values: columns[own.name] });
      expect(own).toMatchObject(found);
      for (const key of ['recommended', 'order', 'extrapolated', 'gci']) expect(found[key]).toBe(own[key]);
      expect(found.warnings.length > 0).toBe(own.name !== 'a');
    }
  });
});

describe('order', () => {
  test('recovers the power of any errors on each pair of grids', () => {
    const property = fc.property(spacings(3), between(0.2, 5), fc.constantFrom(-3, 0.01, 1e6), (h, p, size) => {
      const found = order({ h, errors: h.map((own) => size * own ** p) });
      expect(found).toMatchObject({ kind: 'converging', order: expect.closeTo(p, 9), warnings: [] });
      expect(found.table.map((row) => row.order)).toEqual(h.map((_, k) => (k ? expect.closeTo(p, 9) : undefined)));
    });
    fc.assert(property);
  });

  const TROUBLED = [
    ['flat', [4, 1, 1, 1]],
    ['diverging', [1, 2, 4, 8]],
    ['diverging', [0.1, 16, 4, 1]],
    ['oscillating', [64, -16, 4, -1]],
    ['abrupt', [64, 16, 4, 1e-15]],
    ['exact', [64e-15, 16e-15, 4e-15, 1e-15]],
  ];

  test.each(TROUBLED)('names errors %s, and gives no order of %j', (kind, errors) => {
    expect(order({ h: H, errors })).toEqual({ kind, table: expect.any(Array), warnings: [expect.any(String)] });
  });

  test('warns of errors that stall, and of two grids', () => {
    expect(order({ h: H, errors: [16, 4, 1, 0.99] }).warnings).toEqual([expect.stringContaining('0.01 after 2.00')]);
    expect(order({ h: [2, 1], errors: [4, 1] }).warnings).toEqual([expect.stringContaining('only one pair')]);
  });

  test('takes an error of 0 once the round-off is given', () => {
    expect(order({ h: [2, 1], errors: [0, 0], roundOff: 1e-14 }).kind).toBe('exact');
  });

  test('has an order just where the check has one that can pass', async () => {
    const all = [[64, 16, 4, 1], [9, 5, 2, 1], ...TROUBLED.slice(0, -1).map(([, errors]) => errors)];
    const data = all.map((error, k) => ({ label: `${k}`, h: H, quantities: { error } }));
    const studies = [{ name: 's', data, checks: [{ kind: 'order', quantity: 'error', atLeast: 1e-6 }] }];
    const { results } = await verify({ studies, out: project().path('out'), figures: 'none' });
    expect(
      results.studies[0].checks.map(({ status, figures }) => (status === 'pass' ? figures.order : undefined)),
    ).toEqual(all.map((errors) => order({ h: H, errors }).order));
  });
});

describe('rate', () => {
  const falling = (factor, length) => Array.from({ length }, (_, k) => factor ** k);

  test('recovers any factor, at any stride', () => {
    const property = fc.property(between(0.05, 0.7), fc.integer({ min: 1, max: 50 }), (factor, stride) => {
      const residuals = falling(factor, 25);
      const each = expect.closeTo(factor ** (1 / stride), 10);
      expect(rate({ residuals, steps: residuals.map((_, k) => 7 + k * stride) })).toMatchObject({
        status: 'converging',
        steps: 24 * stride,
        orders: expect.closeTo(-24 * Math.log10(factor), 9),
        meanRate: each,
        asymptoticRate: each,
        warnings: [],
      });
    });
    fc.assert(property);
  });

  const HISTORIES = {
    sound: [falling(0.5, 20), 'converging', undefined],
    short: [falling(0.9, 20), 'converging', 'needs a fall of 3'],
    stalled: [[...falling(0.2, 10), ...Array(10).fill(0.2 ** 9)], 'stalled', 'is stalled'],
    diverging: [falling(2, 20), 'diverging', 'is diverging'],
    placeholder: [[1e30, ...falling(0.99, 19)], 'converging', 'needs a fall of 3'],
    clamped: [[...falling(0.9, 19), 1e-20], 'converging', 'needs a fall of 3'],
    dropped: [falling(0.9, 20).map((value, k) => (k < 10 ? value : value * 1e-8)), 'converging', 'residuals[10]: the'],
    zeros: [[...falling(0.9, 17), 0, 0, 0], 'converging', 'needs a fall of 3'],
  };

  test.each(Object.entries(HISTORIES))(
    'reads the %s history as the command does',
    async (_, [residuals, status, warning]) => {
      const { run } = project({ 'r.csv': `${csv({ iteration: [...residuals.keys()], residual: residuals })}\n` });
      const { taken, warnings, ...figures } = rate({ residuals });
      expect(JSON.parse((await run('rate', 'r.csv', '--json')).stdout).series).toMatchObject([figures]);
      expect(figures.status).toBe(status);
      expect(warnings).toEqual(warning ? [expect.stringContaining(warning)] : []);
    },
  );

  test('says what it left out, and leaves out nothing if it is literal', () => {
    const [residuals] = HISTORIES.placeholder;
    expect(rate({ residuals }).taken).toEqual([expect.stringMatching(/^residuals\[0\]: .* placeholder/)]);
    expect(rate({ residuals, literal: true })).toMatchObject({ steps: 19, taken: [] });
  });
});

test.each([
  [gci, undefined, 'must be an object with keys among h, values, order, but is undefined'],
  [gci, { h: H, value: H }, 'unknown key "value"; did you mean "values"?'],
  [gci, { h: H }, 'values: must be a list of numbers, but is undefined'],
  [gci, { h: H, values: [1, 2, Number.NaN, 4] }, 'values[2]: must be a finite number, but is NaN'],
  [gci, { h: H, values: [1, '2', 3, 4] }, 'values[1]: must be a finite number, but is the text "2"'],
  [gci, { h: H, values: Array(4) }, 'values[0]: must be a finite number, but is undefined'],
  [gci, { h: H, values: [1, 2, 3] }, 'h and values must be equally long, but have 4 and 3 entries'],
  [gci, { h: [8, 2, 4, 1], values: H }, 'h[2]: 4 is out of order'],
  [gci, { h: [8, 4, 4, 1], values: H }, 'h[2]: repeats the spacing 4'],
  [gci, { h: [2, 1, 0], values: [1, 2, 3] }, 'h[2]: must be a finite number above 0, but is 0'],
  [gci, { h: [2, 1], values: [1, 2] }, 'two grids cannot show an order'],
  [gci, { h: H, values: H, order: 0 }, 'order: must be from 0.01 to 100, but is 0'],
  [order, { h: [1], errors: [1] }, 'h: must have from 2 to 100 grids, but has 1'],
  [order, { h: H, errors: [4, 2, 1, 0] }, 'errors[3]: an error of 0 shows no order'],
  [order, { h: H, errors: H, roundOff: Number.NaN }, 'roundOff: must be'],
  [order, Promise.resolve(), 'a promise; await it first'],
  [rate, [1, 0.1], 'but is a list'],
  [rate, { residuals: [1, Infinity] }, 'residuals[1]: must be a finite number, but is Infinity'],
  [rate, { residuals: [0, -1, -2] }, 'residuals[1]: is negative'],
  [rate, { residuals: [1, 0] }, 'two or more that are above 0'],
  [rate, { residuals: [1e30, 1] }, 'look like placeholders'],
  [rate, { residuals: [1, 0.1], steps: [3, 3] }, 'steps[1]: must be above 3, but is 3'],
  [rate, { residuals: [1, 0.1], steps: [0, 0.5] }, 'steps[1]: must be whole'],
  [rate, { residuals: [1, 0.1], literal: 'no' }, 'literal: must be true or false'],
])('a wrong argument is refused: %#', (call, given, message) => {
  expect(() => call(given)).toThrow(InputError);
  expect(() => call(given)).toThrow(message);
});

test('any numbers give finite figures or an InputError', () => {
  const number = fc.oneof(fc.double(), fc.double({ min: 0, noNaN: true, noDefaultInfinity: true }), between(0, 1));
  const numbersIn = (value) => (typeof value === 'object' ? Object.values(value).flatMap(numbersIn) : [value]);
  const property = fc.property(fc.array(fc.tuple(number, number), { maxLength: 3 }), (rows) => {
    const [h, values] = [rows.map(([own]) => own).sort((a, b) => a - b), rows.map(([, own]) => own)];
    for (const call of [
      () => gci({ h, values, order: 2 }),
      () => order({ h, errors: values }),
      () => rate({ residuals: values }),
    ]) {
      let found: unknown;
      try {
        found = call();
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
        continue;
      }
      expect(numbersIn(found).filter((own) => typeof own !== 'string' && !Number.isFinite(own))).toEqual([]);
    }
  });
  fc.assert(property, { numRuns: 600 });
});
