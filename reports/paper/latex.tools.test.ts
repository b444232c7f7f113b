import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { AWKWARD } from '../../testing/figures.js';
import { project } from '../../testing/helpers.js';
import { fromLabel, TEX_OF } from '../notation.js';
import { latex } from './latex.js';

function tool(folder, name, ...args) {
  const { status, stdout, error } = spawnSync(name, args, { cwd: folder, encoding: 'utf8' });
  expect(status, error?.message ?? stdout.slice(-2000)).toBe(0);
  return stdout;
}

/** Compiles a document, and gives its text. */
function compile({ folder, write, read }, body) {
  const packages = ['[T1]{fontenc}', '{lmodern}', '{booktabs}', '{graphicx}'].map((own) => `\\usepackage${own}`);
  write(
    'paper.tex',
    ['\\documentclass{article}', ...packages, '\\begin{document}', ...body, '\\end{document}'].join('\n'),
  );
  tool(folder, 'pdflatex', '-interaction=nonstopmode', '-halt-on-error', 'paper.tex');
  expect(read('paper.log')).not.toMatch(/Overfull \\hbox|Missing character/);
  return tool(folder, 'pdftotext', '-layout', 'paper.pdf', '-');
}

const inTable = (file) => `\\begin{table}\\centering\\input{${file}}\\caption{A table}\\end{table}\\clearpage`;

test('the tables and a figure compile together, and names come out as typed', async () => {
  const quantity = `q${AWKWARD}`;
  const solvers = [AWKWARD, '[*] "Ångström" Łódź'];
  const data = solvers.map((label) => ({ label, h: [4, 2, 1], quantities: { [quantity]: [0.16, 0.04, 0.01] } }));
  const checks = [
    { kind: 'order', quantity, atLeast: 1.9 },
    { kind: 'grid-convergence', quantity },
  ];
  const own = project({
    's.study.json': { name: 's', data, checks },
    'g.csv': `h,${quantity},日本 ρ\n1,1.01,1\n2,1.04,1.1\n4,1.16,0.7\n`,
  });
  expect((await own.run('verify', '--figures', 'pdf')).status).toBe(0);
  expect((await own.run('gci', 'g.csv', '--out', 'g')).status).toBe(0);
  expect((await own.run('compare', 'out', 'out', '--out', 'c')).status).toBe(0);
  const tables = ['out/tables/s', 'c/comparison/s'].flatMap((stem) => [`${stem}-orders`, `${stem}-gci`]);
  const figure = `out/figures/${readdirSync(own.path('out/figures')).find((name) => name.endsWith('-error.pdf'))}`;
  const body = [...[...tables, 'g/gci/orders', 'g/gci/gci'].map(inTable), `\\noindent\\includegraphics{${figure}}`];
  const pages = compile(own, body).normalize('NFC').split('\f').slice(0, -1);

  expect(pages).toHaveLength(7);
  for (const page of pages) expect(page).toContain(quantity);
  for (const page of [...pages.slice(0, 4), pages[6]]) expect(page).toContain(solvers[1]);
  expect(pages[5]).toMatch(/\[U\+65E5\]\[U\+672C\] ρ[\s\S]*oscillatory[\s\S]*\(2\.00\)/);

  const fonts = tool(own.folder, 'pdffonts', figure).trim().split('\n').slice(2);
  expect(fonts).toHaveLength(2);
  for (const font of fonts) expect(font).toMatch(/DejaVuSans.* TrueType .* yes yes yes /);
  expect(tool(own.folder, 'pdfinfo', figure)).toMatch(/Page size: +241 x/);
});

test('the tables of the shipped worked examples fit across a page', async () => {
  const own = project();
  expect((await own.run('verify', 'celik-2008', 'nasa-tmr', 'supersonic-vortex')).status).toBe(0);
  const files = readdirSync(own.path('out/tables')).filter((name) => name.endsWith('.tex'));
  expect(
    compile(
      own,
      files.map((name) => inTable(`out/tables/${name}`)),
    ),
  ).toMatch(/6\.1685 +10\.8801/);
});

test('any label compiles', () => {
  const pieces = [...'_%\\&$#{}~^<>|[]*-`\'" ,ax1éŁ日', ...TEX_OF.keys(), ...TEX_OF.values(), '\\mathrm{', '\\%'];
  const text = fc
    .array(fc.oneof(fc.constantFrom(...pieces), fc.constantFrom(...'_^{}a')), { maxLength: 6 })
    .map((own) => own.join(''));
  const labels = fc.sample(
    fc.oneof(
      text,
      text.map((own) => `$${own}$`),
      text.map((own) => `$x^2$$${own}$`),
    ),
    { numRuns: 3000, seed: 1 },
  );
  const own = project();
  const tables = labels.map((label) =>
    latex({ grids: [{ headings: [fromLabel(label)], blocks: [{ rows: [[fromLabel(label)]] }] }], notes: [] }),
  );
  expect(
    compile(
      own,
      tables.map((table) => `${table}\\par`),
    ).length,
  ).toBeGreaterThan(3000);
});
