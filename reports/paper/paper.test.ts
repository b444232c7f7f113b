import fc from 'fast-check';
import { expect, test } from 'vitest';
import { project } from '../../testing/helpers.js';
import { namesOf } from '../names.js';
import { fromLabel, math, partsOf, plainText } from '../notation.js';
import { escapeLatex } from './latex.js';
import { markdown } from './markdown.js';

/** The cells of a Markdown table by the first of their row, without the marks of notes. */
const rowsOf = (text) =>
  Object.fromEntries(
    text
      .replace(/<sup>[a-z,]+<\/sup>|<\/?sub>/g, '')
      .split('\n')
      .filter((line) => line.startsWith('|'))
      .map((line) =>
        line
          .split('|')
          .slice(1, -1)
          .map((cell) => cell.trim()),
      )
      .map(([first, ...cells]) => [first, cells]),
  );

const gci = async (table, ...flags) => {
  const { run, read } = project({ 'g.csv': table });
  expect((await run('gci', 'g.csv', '--out', 'o', '--figures', 'none', ...flags)).status).toBe(0);
  return { text: read('o/gci/gci.md'), rows: rowsOf(read('o/gci/gci.md')), read };
};

test("Celik's table has the figures of Table 1 of the paper, from gci and from verify alike", async () => {
  const sequences = [
    ['first', [18000, 8000, 4500], [6.063, 5.972, 5.863]],
    ['second', [18000, 4500, 980], [10.788, 10.725, 10.605]],
    ['third', [18000, 4500, 980], [6.0042, 5.9624, 6.0909]],
  ];
  const lines = sequences.flatMap(([name, cells, values]) => cells.map((count, k) => [name, count, values[k]].join()));
  const { rows } = await gci(['case,cells,phi', ...lines].join('\n'), '--dimension', '2');
  const { run, read } = project();
  await run('verify', 'celik-2008');
  for (const own of [rows, rowsOf(read('out/tables/celik-2008-gci.md'))]) {
    const rounded = (name, decimals) => own[name].map((cell) => Number(cell.replace(/[()%]/g, '')).toFixed(decimals));
    expect([own['N₃'], own['r₂₁'], own['r₃₂']].join(' ')).toBe('4500,980,980 1.500,2.000,2.000 1.333,2.143,2.143');
    expect(own.p).toEqual(['1.53', '0.75', '(1.51)']);
    expect(rounded('ϕext', 4)).toEqual(['6.1685', '10.8801', '6.0269']);
    expect(rounded('GCIfine', 1)).toEqual(['2.2', '1.1', '0.5']);
    // These follow by hand from the paper's values: 0.091/6.063 and 0.1055/6.1685, and so on.
    expect(rounded('ea', 2)).toEqual(['1.50', '0.58', '0.70']);
    expect(rounded('eext', 2)).toEqual(['1.71', '0.85', '0.38']);
  }
});

test.each([
  ['oscillatory', [1, 1.1, 0.7], [], '(2.00)', /values oscillate/],
  ['oscillatory', [1, 1.4, 1.3], [], '–', /do not shrink/],
  ['divergent', [1, 1.4, 1.5], [], '–', /do not shrink/],
  ['flat', [1, 1, 1.5], [], '–', /are equal/],
  ['monotone', [1, 1.001, 1.257], [], '(8.00)', /not credible/],
  ['monotone', [1, 1.1, 1.21], [], '(0.14)', /not credible/],
  ['two grids', [1, 1.1], ['--order', '2'], '(2.00)', /formal one is assumed/],
])('a sequence that is %s, as %j, gets no confident number', async (kind, values, flags, order, note) => {
  const { rows, text } = await gci(`h,f\n${values.map((value, k) => `${2 ** k},${value}`).join('\n')}\n`, ...flags);
  expect([rows.convergence, rows.p]).toEqual([[kind], [order]]);
  for (const name of ['ϕext', 'eext', 'GCIfine']) expect(rows[name][0]).toMatch(/^(?:–|\(.*\))$/);
  expect(text).toMatch(note);
});

test('the tables of a study say where an order is capped or oscillates, and where a check failed', async () => {
  const { run, read } = project({
    's.study.json': {
      name: 's',
      data: [{ label: 'm', h: [4, 2, 1], quantities: { f: [2.8, 2.1, 2], e: [0.16, 0.04, -0.01] } }],
      checks: [
        { kind: 'grid-convergence', quantity: 'f', formalOrder: 2, gciAtMost: 0.1 },
        { kind: 'order', quantity: 'e', atLeast: 1.9 },
      ],
    },
  });
  expect((await run('verify')).status).toBe(1);
  // 1.25 × (0.1 / 2) / (2² − 1)
  expect(rowsOf(read('out/tables/s-gci.md'))).toMatchObject({ p: ['(2.81)'], GCIfine: ['2.08%'] });
  expect(read('out/tables/s-gci.tex')).toContain('the GCI is taken at the order 2.');
  const orders = read('out/tables/s-orders.md');
  expect([rowsOf(orders)[2], rowsOf(orders)[1]]).toEqual([
    ['2.10', '–', '4.00×10⁻²', '2.00'],
    ['2.00', '2.81', '−1.00×10⁻²', 'osc.'],
  ]);
  expect(orders).toMatch(/changes sign[\s\S]*The order check failed/);
});

test('code names become symbols, and other names stay as typed', () => {
  const { quantity, solver } = namesOf({ thrust: '$F_x$ in kN', cd: 'costs $5 or $\\input{x}$' });
  const names = ['densityL2', 'entropyMax', 'lift', 'Cl', 'thrust', 'cd', 'speedMax', '$x$', 'constructor'];
  expect(names.map((name) => plainText(quantity(name)).replaceAll('\u2009', ''))).toEqual([
    '‖Δρ‖_2',
    '‖Δs‖_∞',
    'C_L',
    'C_l',
    'F_x in kN',
    expect.stringMatching(/\\input\{x\}\$$/),
    'speedMax',
    '$x$',
    'constructor',
  ]);
  expect(solver('density')).toBe('density');
});

test.each(['a_b_c', 'a^', '{a', 'a}', '\\input{x}', '\\mathrm a', 'a%', 'a&b', '#1', '{}', '__a'])(
  'the formula %s is left as text',
  (tex) => expect(partsOf(fromLabel(`$${tex}$`))).toEqual([{ spans: [expect.objectContaining({ text: `$${tex}$` })] }]),
);

const PIECES = [..."_%\\&$#{}~^<>|[]*-`' \nax1ρé日\uFDD0\uFDD1", '\\input', '\\alpha', '\\mathrm'];
const wild = fc.array(fc.constantFrom(...PIECES), { maxLength: 12 }).map((pieces) => pieces.join(''));
const anyText = fc.oneof(wild, wild.map(fromLabel), wild.map(math));

test('no text gives LaTeX a command of its own, a comment, a column or an open group', () => {
  fc.assert(
    fc.property(anyText, (text) => {
      const bare = escapeLatex(text).replace(/\\(?:text[a-z]+|eulerbenchletter|alpha|rho|mathrm|[_%&$#{}|])/g, 'x');
      expect(bare).not.toMatch(/[\\%&#~\n]/);
      expect(bare.split('{')).toHaveLength(bare.split('}').length);
      expect(bare.replace(/\$[^$]+\$/g, '')).not.toMatch(/[$_^<>|]/);
    }),
    { numRuns: 2000 },
  );
});

test('no text adds a row, a column or a tag to a Markdown table', () => {
  fc.assert(
    fc.property(anyText, (text) => {
      const table = markdown({ grids: [{ headings: [text, 'b'], blocks: [{ rows: [['1', text]] }] }], notes: [] });
      expect(table.replace(/\\.|<\/?su[bp]>/g, '').replace(/[^|\n<]/g, '')).toBe('|||\n|||\n|||\n');
    }),
    { numRuns: 500 },
  );
});
