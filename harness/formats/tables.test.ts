import { readdirSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { damaged, expectResultOrClearError, project } from '../../testing/helpers.js';
import { convergenceRate, trend } from '../analysis/rate.js';
import { decode } from '../support/text.js';
import { findHistories } from './history/histories.js';
import { readNumber } from './number.js';
import { findSequences } from './sequences/sequences.js';
import { parseTable } from './table/index.js';

const ignore = () => undefined;
const sequences = (text, options = {}, warn = ignore) =>
  findSequences(parseTable('f', text), { leastGrids: 3, ...options }, warn);
const histories = (text, options = {}, warn = ignore) =>
  findHistories(parseTable('f', text).zones, options, String, warn);

const CLEAN = 'h,lift\n0.4,17.5\n0.2,-5.25\n0.1,2\n';
const SAMPLES = [
  { h: 0.4, value: 17.5 },
  { h: 0.2, value: -5.25 },
  { h: 0.1, value: 2 },
];

const FORMS = {
  CSV: CLEAN,
  'another order, no last line end': 'lift,h\r2,0.1\r17.5,0.4\r-5.25,0.2',
  'tabs, units and a title': 'Run 12 of 2024\n\nH\tlift\n[m]\t[-]\n0.4\t17.5\n0.2\t-5.25\n0.1\t2\n',
  'semicolons, decimal commas and empty rows':
    'sep=;\r\nStudy;;\r\nh;lift;\r\n0,4;17,5;\r\n;;\r\n0,2;-5,25;\r\n0,1;2;\r\n',
  'blanks and decimal commas': 'h lift\n0,4 17,5\n0,2 −5,25\n0,1 2\n',
  'quoted decimal commas': '"h","lift"\n"0,4","17,5"\n"0,2","-5,25"\n"0,1","2"\n',
  'a column of words, one with a line end':
    'grid,dx (m),lift\n"very\ncoarse",0.4,17.5\nmedium,0.2,-5.25\nfine,0.1,2\nTotal,0.7,14.25\n',
  'an index column': ',h,lift\n0,0.4,17.5\n1,0.2,-5.25\n2,0.1,2\n',
  'a remark after a row': 'h lift\n0.4 17.5\n0.2 -5.25 ! restarted at 2\n0.1 2\n',
  'a column of orders and a second size': 'h,lift,order,N\n0.4,17.5,-,25\n0.2,-5.25,1.9,100\n0.1,2,2,400\n',
  Markdown: '| h | lift |\n|---|---:|\n| 0.4 | 17.5 |\n| 0.2 | -5.25 |\n| 0.1 | 2 |\n',
  Fortran: '  h  lift\n 0.4D+00 0.175d2\n 0.2000E+00-0.5250E+01\n 1.0D-01 2.\n',
  'a header in the last comment':
    '# Forces\n# CofR : (0 0 0)\n#  h \tsolver\t lift\n0.4 \tGAMG\t17.5\n# again\n0.2 \tGAMG\t-5.25\n0.1 \tGAMG\t2\n',
  Tecplot:
    'TITLE = "a"\nVARIABLES = "h=sqrt(1/N)"\n"h^2" "lift"\nZONE I=3,\n F=POINT\n0.4, 1, 17.5\n#0.3 1 9\n0.2 1\n-5.25\n0.1 1 2\n',
};

describe('a table of grids', () => {
  test.each(Object.entries(FORMS))('reads the same as %s', (_, text) => {
    expect(sequences(text)).toEqual([{ name: 'lift', quantity: 'lift', samples: SAMPLES }]);
  });

  test('reads the same in every encoding', () => {
    const text = CLEAN.replace('lift', 'portée');
    const utf32 = Buffer.from(Uint32Array.from(`\uFEFF${text}`, (character) => character.codePointAt(0)).buffer);
    const utf16 = [text, `\uFEFF${text}`].flatMap((each) => [
      Buffer.from(each, 'utf16le'),
      Buffer.from(each, 'utf16le').swap16(),
    ]);
    for (const bytes of [Buffer.from(`\uFEFF${text}`), ...utf16, utf32, Buffer.from(utf32).swap32()])
      expect(decode('f', bytes)).toBe(text);
    const warnings = [];
    expect(decode('f', Buffer.from(text, 'latin1'), (message) => warnings.push(message))).toBe(text);
    expect(warnings).toEqual([expect.stringContaining('f:1: not UTF-8')]);
  });

  test('is split by its zones, or by a column of words', () => {
    const zoned = 'variables="N","C_f,x=1"\nzone, t="a, i=9"\n4 1\n16 2\n64 3\n ZONE\n4 1\n16 2\n64 3\n';
    expect(sequences(zoned, { dimension: 2 }).map(({ name, samples }) => [name, samples[2].h])).toEqual([
      ['a, i=9: C_f,x=1', 0.125],
      ['zone 2: C_f,x=1', 0.125],
    ]);
    expect(sequences('code,h,q\na,1,1\nb,1,2\na,2,1\nb,2,2\na,4,1\nb,4,2\n').map(({ name }) => name)).toEqual([
      'a: q',
      'b: q',
    ]);
  });

  test('keeps a quantity that is only named like a size', () => {
    expect(sequences('H,dx\n2.6,4\n2.51,2\n2.5,1\n').map(({ name }) => name)).toEqual(['H']);
  });

  test('never reads an empty cell as 0, and says that it left that grid out', () => {
    const warnings = [];
    expect(sequences(`${CLEAN}0.05,\n`, {}, (message, level) => level ?? warnings.push(message))[0].samples).toEqual(
      SAMPLES,
    );
    expect(warnings).toEqual([expect.stringContaining('f:5: "lift" has no value')]);
  });

  test.each([
    ['cells,q\n4,1\n16,2\n64,3\n', 'give --dimension'],
    ['a,q\n4,1\n16,2\n64,3\n', 'Name it with --h or --cells'],
    ['4 1\n2 2\n1 3\n', 'which of "column 1", "column 2"'],
    ['h,q\n1,1\n2,2\n', 'give the formal order'],
    [`${CLEAN}0.1,3\n`, 'f:5: this grid has the same size as that of line 4'],
    [`${CLEAN}0,3\n`, 'f:5: "h" is 0'],
    [`${CLEAN}0.05,NaN\n`, 'f:5: "lift" is "NaN"'],
    [`${CLEAN}0.05,*******\n`, 'f:5: "lift" is "*******"'],
    [`${CLEAN}#DIV/0!,1\n`, 'f:5: "h" is "#DIV/0!"'],
    [CLEAN.replace('17.5', 'about 17'), 'f:2: "lift" is "about 17"'],
    [`${CLEAN}0.05`, 'f:5: the last line is half-written'],
    [`${CLEAN}0.05,1.2e-`, 'f:5: the last line is half-written'],
    ['h q\n4 1.70E-03\n2 5.00E-04\n1 2.0', 'f:4: the last line is half-written'],
    ['variables=h,q\nzone i=4\n4 1\n2 2\n1 3\n', 'ends after 3 of its 4 rows'],
    ['variables=h,q\nzone f=block\n4 2 1\n1 2 3\n', 'block format'],
    ['h q r\n4 1 1\n2 2\n1 3 3\n0.5 3 3\n', 'f:3: this row has 2 values'],
    ['h,q\n0,4,17,5\n0,2,5,25\n0,1,2,5\n', 'f:1: the header has 2 names, but line 2 has 4 values'],
    ['h\tq\n1\t1,250\n2\t1,500\n4\t2,500\n', 'could mark decimals or thousands'],
    ['h;q\n1;995\n2;1.160\n4;1.800\n', 'the point of "1.160" on line 3 could mark decimals or thousands'],
    ['h;q\n0,5;1.25\n1;2\n2;3\n', 'use one decimal mark'],
    [`h,q\n${'1'.repeat(100_001)}`, 'f:2: the line is longer than the limit'],
  ])('refuses table %#', (text, words) => {
    expect(() => sequences(text)).toThrow(words);
  });
});

test.each([
  ['1.5D-03', 1.5e-3],
  ['0.5771964-104', 0.5771964e-104],
  ['-.5+101', -0.5e101],
  ['1e999', Number.NaN],
  ['-nan(ind)', Number.NaN],
  ['1.#QNAN0e+000', Number.NaN],
  ['', undefined],
  ['2024-001', undefined],
  ['0x10', undefined],
  ['1.2.3', undefined],
])('the number %j is %s', (text, value) => {
  expect(readNumber(text)).toBe(value);
});

test('any finite number survives any separator', () => {
  const numbers = fc.array(fc.double({ noNaN: true, noDefaultInfinity: true }), { minLength: 2, maxLength: 6 });
  fc.assert(
    fc.property(numbers, fc.constantFrom(',', ', ', ';', '\t', '   ', ' | '), (values, separator) => {
      const text = ['k', ...values.keys()].map((k) => `${k}${separator}${values[k] ?? 'q'}\n`).join('');
      expect(parseTable('f', text).zones[0].columns[1].values).toEqual(values.map((value) => value + 0));
    }),
  );
});

const rows = (line, from = 0) => Array.from({ length: 9 }, (_, k) => `${line(k + from, 0.1 ** k)}\n`).join('');
const HISTORIES = {
  plain: [`iteration,residual,cl\n${rows((k, r) => [k, r, 0.3])}`, ['residual']],
  'every third step': [`cycle resid\n${rows((k, r) => `${3 * k} ${r ** 3}`)}`, ['resid']],
  'unusual names': [
    `ncyc resRho RESRHOU rho_rms pressure result\n${rows((k, r) => `${2 * k} ${r * r} ${r * r} ${r * r} 1 1`)}`,
    ['resRho', 'RESRHOU', 'rho_rms'],
  ],
  'some named and some not': [
    `Itr,continuity,pressure_res\n${rows((k, r) => [k, r, r])}`,
    ['continuity', 'pressure_res'],
  ],
  'too few decimals': [`k res\n${rows((k, r) => `${k} ${r.toFixed(5)}`)}`, ['res']],
  'no header': [rows((k, r) => `${k} ${r}`), ['column 2']],
  SU2: [
    `"Time_Iter","Inner_Iter",  "Time(sec)"  , "Time(sec)" ,   "rms[Rho]"   ,"LinSolRes",  "CL"\n${rows((k) => `   0,  ${k}, 0.1, 0.2,  ${9.5 - k},  -1,  0.3`)}`,
    ['rms[Rho]'],
  ],
  CFL3D: [
    `  Wing\n Final res=  0.9E-09\n Final cl,cd=  0.2E+00  0.1E-01\n     9 it   log(res)   cl   cd\n${rows((k) => `  ${k} -0.${k}000E+01 -0.6E-03  0.1E-01`, 1)}`,
    ['log(res)'],
  ],
  "OpenFOAM's solverInfo": [
    `# Solver information\n# Time  \tU_solver \tUx_initial \tUx_final \tUx_iters \tU_converged\n${rows((k, r) => `${k}  \tsmoothSolver\t${r}\t${r / 9}\t2\tfalse`, 1)}`,
    ['Ux_initial'],
  ],
  "OpenFOAM's residuals": [
    `# Residuals\n# Time \tp \tUx\n0 \tN/A\tN/A\n${rows((k, r) => `${k}\t${r}\t${r}`, 1)}`,
    ['p', 'Ux'],
  ],
  "Fluent's transcript": [
    `Reading "a.cas"\n\n${[1, 10].map((from) => `  iter  continuity  x-velocity  cd-1   time/iter\n${rows((k) => `  ${k} 1.0e-${k} 2.0e-${k} 0.3 0:00:10  ${99 - k}`, from)} reversed flow in 12 faces on pressure-outlet 5.\n`).join('')}!  18 solution is converged\n`,
    ['continuity', 'x-velocity'],
  ],
  "Fluent's report file": [
    `"mass-rfile"\n"Iteration" "mass etc.."\n("Iteration" "mass" "flow-time")\n${rows((k, r) => `${k} ${r} 0`)}`,
    ['mass'],
  ],
  "Fluent's plot": [
    `(title "Residuals")\n(labels "Iterations" "")\n\n${['continuity', 'k'].map((name) => `((xy/key/label "${name}")\n${rows((k, r) => `${k}\t${r}`)})\n\n`).join('')}`,
    ['continuity', 'k'],
  ],
};

describe('a history', () => {
  test.each(Object.entries(HISTORIES))('in the form %s gives its residuals and their rate', (_, [text, names]) => {
    const found = histories(text);
    expect(found.map(({ name }) => name)).toEqual(names);
    for (const history of found)
      expect([trend(history), convergenceRate(history).mean]).toEqual(['converging', expect.closeTo(0.1, 12)]);
  });

  test("with OpenFOAM's vectors has a column for each component", () => {
    const names = (header) => parseTable('f', `${header}\n1\t(1 2 3)\n`).zones[0].columns.map(({ name }) => name);
    for (const header of ['# Time\ttotal', '# Time\t(total_x total_y total_z)'])
      expect(names(header)).toEqual(['Time', 'total_x', 'total_y', 'total_z']);
  });

  test('of a million rows is read whole', () => {
    const text = `iter,res\n${Array.from({ length: 1e6 }, (_, k) => `${k},${(0.99999 ** k).toExponential(7)}\n`).join('')}`;
    expect(convergenceRate(histories(text)[0])).toMatchObject({ steps: 999_999, mean: expect.closeTo(0.99999, 10) });
  });
});

test('any damage to a table gives finite figures or a clear error', () => {
  const finite = (values) => expect(values.every(Number.isFinite)).toBe(true);
  expectResultOrClearError(
    fc.constantFrom(...Object.values(FORMS)).chain(damaged),
    sequences,
    (found) => finite(found.flatMap(({ samples }) => samples.flatMap(Object.values))),
    3000,
  );
  const texts = Object.values(HISTORIES).map(([text]) => text);
  expectResultOrClearError(
    fc.constantFrom(...texts).chain(damaged),
    histories,
    (found) => finite(found.flatMap((history) => Object.values(convergenceRate(history) ?? {}))),
    3000,
  );
});

test('gci gets right what other packages get wrong, and writes its files', async () => {
  const { run, path, read } = project({
    't.csv': 'h,a,b,c,d,=e\n1,1.00,2,0,1,1\n2,1.04,5,0.003,2,1\n4,1.05,17,0.015,3,1.1\n',
    'uneven.csv': 'h,q\n1,1.01\n1.1,1.0121\n2.2,1.0484\n',
  });
  const { status, stdout } = await run('gci', 't.csv', '--json', '--out', 'o');
  const contract = (text) =>
    JSON.parse(text).series.map(({ name, kind, order, extrapolated, gci, band }) => ({
      name,
      kind,
      order,
      extrapolated,
      gci,
      band,
    }));
  const near = (value) => expect.closeTo(value, 9);
  expect(status).toBe(0);
  expect(contract(stdout)).toEqual([
    { name: 'a', kind: 'divergent' },
    { name: 'b', kind: 'monotone', order: near(2), extrapolated: near(1), gci: near(0.625), band: near(1.25) },
    { name: 'c', kind: 'monotone', order: near(2), extrapolated: near(-0.001), band: near(0.00125) },
    { name: 'd', kind: 'divergent' },
    { name: '=e', kind: 'flat' },
  ]);
  expect(contract((await run('gci', 'uneven.csv', '--json')).stdout)).toMatchObject([
    { order: near(2), extrapolated: near(1) },
  ]);
  expect(readdirSync(path('o/gci')).filter((name) => name.endsWith('.png'))).toHaveLength(5);
  expect(read('o/gci.csv')).toContain("\n'=e,");
});

test('rate reports a half-written last line and a breakdown, and writes its files', async () => {
  const { run, path } = project({ 'h.csv': 'iter,res_a,res_b\n1,1,1\n2,0.1,0.1\n3,0.01,NaN\n4,0.0' });
  const { status, stdout, stderr } = await run('rate', 'h.csv', '--json', '--out', 'o');
  const near = (value) => expect.closeTo(value, 12);
  expect([status, JSON.parse(stdout).series]).toMatchObject([
    0,
    [
      {
        name: 'res_a',
        status: 'converging',
        steps: 2,
        orders: near(2),
        meanRate: near(0.1),
        asymptoticRate: near(0.1),
      },
      { name: 'res_b', status: 'diverging' },
    ],
  ]);
  expect(stderr).toMatch(/h\.csv:5: the last line is half-written.*\n.*h\.csv:4: "res_b" is not finite/);
  expect(readdirSync(path('o'))).toEqual(expect.arrayContaining(['rate.csv', 'rate.png']));
});
