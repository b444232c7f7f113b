import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { printable } from '../harness/cli/terminal.js';
import { between } from '../testing/helpers.js';
import { annotations } from './annotations.js';
import { studyCharts } from './figures/charts.js';
import { contour, outline, triangulate } from './figures/contours.js';
import { drawStudy } from './figures/index.js';
import { linearTicks, logTicks, tickLabels } from './figures/ticks.js';
import { builtInReporters, renderReports } from './index.js';
import { markdown } from './markdown.js';
import { plainText } from './notation.js';

const environment = { eulerbench: '0', node: 'v20', platform: 'linux', cpu: 'cpu', date: 'today' };
const run = { method: 'm', level: 0, status: 'converged', quantities: { cd: -0.5 }, residuals: [1, 0.1], work: [1, 2] };
function render(...studies) {
  const results = { formatVersion: 1, environment, studies };
  return renderReports(
    Object.entries(builtInReporters),
    results,
    new Map(studies.map((own) => [own.name, drawStudy(own, () => undefined)])),
  );
}
const study = (name, status, more = {}) => ({
  name,
  runs: [run],
  checks: [{ kind: 'value', status, message: name, ...more }],
});

test('failures come first in the page and the summary, and JUnit counts them', () => {
  const files = render(study('good', 'pass'), study('bad', 'fail'), study('ugly', 'error'));
  for (const name of ['report.html', 'summary.md']) {
    expect(files.get(name)).toMatch(/FAILED.*of 3 checks in 3 studies, 1 failed, 1 could not be judged, 1 passed/i);
    expect(files.get(name).indexOf('ugly')).toBeLessThan(files.get(name).indexOf('good'));
  }
  expect(files.get('junit.xml')).toContain('<testsuites name="eulerbench" tests="3" failures="1" errors="1">');
});

test('a baseline is never presented as exact or published', () => {
  const page = render(study('a', 'pass', { source: { kind: 'baseline', origin: 'last week' } })).get('report.html');
  expect(page).toContain('Baseline, neither exact nor published: last week');
});

test('a formula stays text in CSV, and a negative number stays a number', () => {
  const [row] = parse(render(study('=cmd("a,b")', 'pass')).get('quantities.csv'), { columns: true });
  expect(row).toMatchObject({ study: `'=cmd("a,b")`, quantity: 'cd', value: '-0.5' });
});

test('markup stays text in Markdown, and names stay inside the folder', () => {
  const files = render(study('../<b>|[a](b)\n#', 'fail'), study('../ b a b', 'fail'));
  expect(files.get('summary.md')).toContain('| ../&#60;b&#62;\\|\\[a\\](b) \\# |');
  expect([...files.keys()].filter((name) => name.endsWith('.png'))).toEqual([
    'figures/b-a-b-residual-m.png',
    'figures/b-a-b-residual-m-2.png',
  ]);
});

test('a reference slope has its slope, and the extrapolation curve meets the data', () => {
  const curve = { name: 'e', h: [4, 2, 1], values: [17, 5, 2] };
  const plots = [
    { type: 'errors', curves: [curve], slope: 3 },
    { type: 'extrapolation', curve, limit: { value: 1, order: 2 } },
  ];
  const [errors, extrapolation] = studyCharts({ name: 's', runs: [], checks: plots.map((plot) => ({ plot })) });
  const [{ from, to }] = errors.triangles;
  expect(to.y / from.y).toBeCloseTo((to.x / from.x) ** 3, 12);
  const { points } = extrapolation.lines.find(({ label }) => label === 'order 2.00');
  expect([points[0], points.at(-1)]).toEqual([
    { x: 0, y: 1 },
    { x: 4, y: 17 },
  ]);
});

test('ticks are round numbers, and decades on a log axis', () => {
  expect(linearTicks(-0.31, 0.7, 5)).toEqual([-0.2, 0, 0.2, 0.4, 0.6]);
  expect(tickLabels(logTicks(3e-5, 0.2, 8), true).map(plainText)).toEqual(['10^−4', '10^−3', '10^−2', '10^−1']);
});

test('contour bands tile the mesh, and lines lie on their levels', () => {
  const mesh = {
    nodes: [0, 0, 1, 0, 2, 0, 0, 1, 1, 1, 2, 1],
    cells: [
      [0, 1, 4, 3],
      [1, 2, 5, 4],
    ],
  };
  const area = (polygon) =>
    polygon.reduce((sum, [x, y], k) => sum + (x * polygon.at(k - 1)[1] - y * polygon.at(k - 1)[0]) / -2, 0);
  expect(outline(mesh.cells)).toHaveLength(6);
  fc.assert(
    fc.property(between(0.01, 0.99), (level) => {
      // The nodal values rise from 0 to 1 as x/2.
      const { bands, lines } = contour(triangulate(mesh, [0, 1]), [level]);
      expect(bands.map((polygons) => polygons.reduce((sum, polygon) => sum + area(polygon), 0))).toEqual([
        expect.closeTo(2 * level, 12),
        expect.closeTo(2 - 2 * level, 12),
      ]);
      for (const [x] of lines.flat()) expect(x).toBeCloseTo(2 * level, 12);
    }),
  );
});

test("an annotation marks a failed study at its first failed check, and users' text cannot start another", () => {
  const wild = 'a,b: 5%\r\n::error::x';
  const checks = [
    { kind: 'order', status: 'pass', message: '', line: 3 },
    { kind: 'value', status: 'fail', message: wild, line: 9 },
  ];
  const studies = [
    { name: wild, file: 'a,b.json', runs: [], checks },
    { name: 'sound', runs: [], checks: checks.slice(0, 1) },
  ];
  expect(annotations({ studies })).toBe(
    '::error file=a%2Cb.json,line=9,title=eulerbench%3A a%2Cb%3A 5%25%0D%0A%3A%3Aerror%3A%3Ax::value: a,b: 5%25%0D%0A::error::x\n',
  );
  expect(printable('  ::stop-commands::x\n##[error]y a::b')).toBe('  : :stop-commands::x\n# #[error]y a::b');
});

test('annotations beyond the ten that GitHub shows are gathered into the tenth', () => {
  const checks = [{ kind: 'value', status: 'fail', message: 'm', warnings: ['w'] }];
  const studies = Array.from({ length: 12 }, (_, k) => ({ name: `s${k}`, runs: [], checks }));
  const lines = annotations({ studies }).trimEnd().split('\n');
  expect(lines.map((line) => line.split(' ')[0])).toEqual([
    ...Array(10).fill('::error'),
    ...Array(10).fill('::warning'),
  ]);
  expect(lines[9]).toMatch(/3 more::.*s9, s10, s11$/);
});

test("a summary keeps within GitHub's limit, with the failures in it", () => {
  const checks = Array.from({ length: 5000 }, (_, k) => ({
    kind: 'value',
    status: k < 4999 ? 'pass' : 'fail',
    message: `${'é'.repeat(150)} ${k}`,
  }));
  const summary = markdown({ studies: [{ name: 's', runs: [], checks }] });
  expect([Buffer.byteLength(summary) < 2 ** 20, summary.includes(' 4999 |')]).toEqual([true, true]);
});

test('published figures stand beside ours, with any known difference, and other sources do not', () => {
  const source = { kind: 'published', citation: '<A> 1984', place: 'p', reading: 'first-hand' };
  const beside = [{ figure: 'lift', ours: 0.1234567, reference: '0.2' }];
  const files = render(
    study('a', 'pass', { source, beside, knownDifference: 'Another grid' }),
    study('b', 'fail', { source, beside, knownDifference: 'Another grid' }),
    study('c', 'pass', { source: { kind: 'baseline', origin: 'us' }, beside }),
  );
  const row = { source: '<A> 1984', figure: 'lift', published: '0.2', ours: '0.1234567', remark: 'Another grid' };
  expect(parse(files.get('published.csv'), { columns: true })).toMatchObject([
    { ...row, status: 'differs' },
    { ...row, status: 'fail' },
  ]);
  expect(files.get('report.html')).toMatch(
    /<h3>&#60;A&#62; 1984<\/h3>[\s\S]*<td>0.2<\/td><td>0.123457<\/td><td>differs/,
  );
  expect(render(study('a', 'pass')).get('report.html')).not.toContain('published');
});

test('methods are compared by their error against time, and by their residual against one unit of work', () => {
  const runOf = (method, level, workUnit) => ({ ...run, method, level, workUnit, uniformCells: 4, seconds: 2 });
  const runs = [runOf('a', 0, 1), runOf('a', 1, 1), runOf('a', 2, 1), runOf('b', 0, 50), runOf('b', 1, 50)];
  const charts = studyCharts({ name: 's', runs, checks: [{ quantity: 'cd', target: { value: 1 } }] });
  const titled = (title) => charts.find((chart) => chart.title === title);
  expect(titled('s: cd error against time').lines[1].points[0]).toEqual({ x: 2, y: 1.5 });
  const { x, lines } = titled('s: residual');
  expect([x.log, ...lines.map(({ points }) => points[1].x)]).toEqual([true, 2, 100]);
});

test('a large page holds the figures of its failures, and links to the later ones', () => {
  const studies = [study('good', 'pass'), study('bad', 'fail')];
  const drawn = new Map(studies.map(({ name }) => [name, [{ title: name, png: Buffer.alloc(9e6) }]]));
  const files = renderReports(Object.entries(builtInReporters), { formatVersion: 1, environment, studies }, drawn);
  const sources = [...files.get('report.html').matchAll(/<(?:img|a class="file").*? (src|href)="([^"]{1,16})/g)];
  expect(sources.map(([, key, source]) => [key, source])).toEqual([
    ['src', 'data:image/png;b'],
    ['href', 'figures/good.png'],
  ]);
  expect(files.has('figures/good.png')).toBe(true);
});
