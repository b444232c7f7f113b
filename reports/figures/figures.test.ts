import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { createCanvas, loadImage } from 'canvas';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { verify } from '../../harness/api/verify.js';
import { fieldReader, readResults } from '../../harness/formats/stored.js';
import { packageRoot } from '../../harness/support/package.js';
import { AWKWARD, collisions, svgTexts } from '../../testing/figures.js';
import { between, project } from '../../testing/helpers.js';
import { chartFigures } from './chart.js';
import { studyCharts } from './charts.js';
import { studyFigures } from './index.js';
import { markersOf, strokeOf } from './marks.js';
import { Edges } from './paths.js';
import { encodePng } from './png.js';
import { PAPER, SCREEN } from './scene.js';
import { chooseDetail } from './selection.js';
import { slopeTriangles } from './slopes.js';
import { toSvg } from './svg.js';

const data = (label) => ({ label, h: [4, 2, 1], quantities: { densityL2: [16, 4, 1], lift: [1.16, 1.04, 1.01] } });
const STUDY = {
  name: 'thesis',
  labels: { mine: 'Roe, $\\kappa = 1/3$' },
  data: [data('mine'), data(AWKWARD)],
  checks: [
    { kind: 'order', quantity: 'densityL2', atLeast: 1.9 },
    { kind: 'grid-convergence', quantity: 'lift', method: 'mine' },
  ],
};

test('a vector figure has real text, symbols, labels, a slope triangle and its data, and no title', async () => {
  const { run, read, path } = project({ 's.study.json': STUDY });
  expect((await run('verify', '--figures', 'svg,pdf')).status).toBe(0);
  expect(readdirSync(path('out/figures')).sort()).toEqual(
    ['thesis-density-error', 'thesis-lift-mine'].flatMap((name) =>
      ['csv', 'pdf', 'svg'].map((end) => `${name}.${end}`),
    ),
  );
  const svg = read('out/figures/thesis-density-error.svg');
  expect(svg).toMatch(/<svg [^>]*width="85mm"/);
  expect(svgTexts(svg)).toEqual(expect.arrayContaining(['‖Δρ‖2', 'Roe, κ\u2009=\u20091/3', AWKWARD]));
  expect(svgTexts(svg).join()).not.toMatch(/thesis|densityL2/);
  expect(read('out/figures/thesis-lift-mine.svg')).toMatch(/>C<\/tspan><tspan [^>]*dy="[\d.]+">L</);
  expect(read('out/figures/thesis-density-error.pdf')).toMatch(/^%PDF[\s\S]*FontFile2/);
  const rows = parse(read('out/figures/thesis-density-error.csv')).filter(([, label]) => label === AWKWARD);
  expect(rows.map((row) => row.slice(2).join())).toEqual(['4,16', '2,4', '1,1']);
  expect(read('out/report.html').match(/data:image\/png/g)).toHaveLength(2);

  expect((await run('report')).status).toBe(0);
  expect(readdirSync(path('out/figures')).sort()).toEqual(['thesis-density-error.png', 'thesis-lift-mine.png']);
  await verify({ studies: [path('s.study.json')], out: path('library'), figures: ['png', 'svg'] });
  expect(readdirSync(path('library/figures'))).toHaveLength(6);
});

test('gci, rate and compare write the formats that are asked for, and lose no table to the data of a figure', async () => {
  const { run, read, path } = project({
    's.study.json': STUDY,
    'grids.csv': 'h,lift\n1,1.01\n2,1.04\n4,1.16\n',
    'history.csv': 'step,residual\n1,1\n2,0.1\n3,0.01\n4,0.001\n',
  });
  await run('gci', 'grids.csv', '--out', 'o', '--figures', 'svg', '--label', 'lift=$L/W$ in = out');
  expect(svgTexts(read('o/gci/lift.svg'))).toContain('L/W in = out');
  await run('rate', 'history.csv', '--out', 'o', '--figures', 'pdf');
  expect(read('o/rate.csv')).toMatch(/^name,status/);
  expect(read('o/rate-data.csv')).toMatch(/^line,label,step,residual\n1,residual,1,1\n/);
  await run('verify', '--figures', 'none');
  await run('compare', 'out', 'out', '--label', 'old', '--label', 'new', '--out', 'o', '--figures', 'svg');
  expect(svgTexts(read('o/comparison/thesis-lift.svg'))).toContain('new: Roe, κ\u2009=\u20091/3');
  expect(read('o/comparison.md')).toContain('(comparison/thesis-lift.svg)');
  expect(read('o/comparison/thesis-gci.md')).toMatch(/old: Roe.*new: Roe/);
  expect(readdirSync(path('o'), { recursive: true }).join()).not.toContain('.png');
});

test.each([
  [['--out', 'o', '--figures', 'jpg'], 'a comma list of png, svg, pdf, or none'],
  [['--out', 'o', '--figures', 'svg,none'], 'a comma list of png, svg, pdf, or none'],
  [['--figures', 'svg'], '--figures needs --out'],
  [['--out', 'o', '--label', 'lfit=L'], '"lift"'],
  [['--out', 'o', '--label', 'lift'], 'is not NAME=TEXT'],
])('gci refuses %j', async (flags, words) => {
  const { status, stderr } = await project({ 'g.csv': 'h,lift\n1,1.01\n2,1.04\n4,1.16\n' }).run(
    'gci',
    'g.csv',
    ...flags,
  );
  expect([status, stderr]).toEqual([2, expect.stringContaining(words)]);
});

test('a large call draws one flow for each case, and all of a study that fails or warns', () => {
  const study = (name, cells, check = {}, more = {}) => ({
    name,
    case: name[0],
    runs: [{ cells, field: 'f' }],
    checks: [{ status: 'pass', ...check }],
    ...more,
  });
  const studies = [
    study('a', 4),
    study('a2', 16),
    study('b', 4),
    study('c', 4, { status: 'error' }),
    study('d', 4, { warnings: ['w'] }),
    study('e', 4, {}, { battery: {} }),
  ];
  const many = [...studies, ...Array.from({ length: 10 }, (_, k) => study(`z${k}`, 1))];
  expect(chooseDetail(many, false).slice(0, 6)).toEqual(['judged', 'flow', 'flow', 'all', 'all', 'none']);
  expect(chooseDetail(studies, true)).toEqual(['all', 'all', 'all', 'all', 'all', 'judged']);
});

test('no chart has only single points', () => {
  const run = { method: 'm', level: 0, status: 'converged', uniformCells: 4, cells: 4, quantities: { cd: 1 } };
  const study = (runs) => ({ name: 's', runs, checks: [{ status: 'pass', quantity: 'cd' }] });
  const titles = (runs) => studyFigures(study(runs), undefined, 'all').map(({ title }) => title);
  expect(titles([run, { ...run, method: 'n' }])).toEqual([]);
  expect(titles([run, { ...run, level: 1, cells: 16 }])).toEqual(['s: cd against unknowns']);
});

test('no text is cut off or meets other text, in the figures of stored results', () => {
  const folder = join(packageRoot, 'testing/released/v1/results');
  const figures = readResults(folder).results.studies.flatMap((study) =>
    studyFigures(study, fieldReader(folder), 'all'),
  );
  expect(figures.length).toBeGreaterThan(25);
  expect(figures.flatMap((figure) => [PAPER, SCREEN].flatMap((look) => collisions(figure.scene(look))))).toEqual([]);
});

test('whatever its names, and with up to six digits, a chart has readable text and is well-formed SVG', () => {
  const words = fc.oneof(fc.string({ unit: 'binary', maxLength: 12 }), fc.lorem({ maxCount: 25 }));
  const axis = fc.record({ title: words, log: fc.boolean(), size: between(-14, 9), range: between(-4, 5) });
  fc.assert(
    fc.property(axis, axis, fc.array(words, { minLength: 1, maxLength: 9 }), (x, y, labels) => {
      const at = ({ size, range }, k) => 10 ** size * (1 + k * 10 ** range);
      const points = [0, 1, 2].map((k) => ({ x: at(x, k), y: at(y, k) }));
      const lines = labels.map((label, colour) => ({ label, colour, points, style: 'measured' }));
      const scene = chartFigures([{ title: 't', x, y, lines }])[0].scene(PAPER);
      expect(collisions(scene)).toEqual([]);
      expect(svgTexts(toSvg(scene))).toHaveLength(scene.captions.length);
      for (const align of ['center', 'right']) {
        const ticks = scene.captions.filter((own) => own.align === align && own.text.startsWith('\uFDD0'));
        expect(new Set(ticks.map(({ text }) => text)).size).toBeGreaterThanOrEqual(Math.max(2, ticks.length));
      }
    }),
    { numRuns: 40 },
  );
});

test.each(['measured', 'solid'])('fourteen %s lines differ in more than their colour', (style) => {
  const looks = Array.from({ length: 14 }, (_, colour) => {
    const line = { colour, style, points: [] };
    const markers = markersOf(line, [[0, 0]]).map(({ paths, fill }) => [paths, fill === '#ffffff']);
    return JSON.stringify([strokeOf(line).dash, markers]);
  });
  expect(new Set(looks).size).toBe(14);
});

test('a slope triangle has its slope, and no curve runs through it', () => {
  const curve = fc.record({ slope: fc.integer({ min: 1, max: 5 }), order: between(0.5, 5), size: between(-3, 0) });
  fc.assert(
    fc.property(fc.array(curve, { minLength: 1, maxLength: 5 }), (curves) => {
      const at = ({ order, size }, x) => 10 ** size * x ** order;
      const drawn = curves.map((own) => ({ ...own, points: [1, 0.5, 0.25, 0.125].map((x) => ({ x, y: at(own, x) })) }));
      const triangles = slopeTriangles(drawn);
      expect(triangles.map(({ slope }) => slope)).toEqual([...new Set(curves.map(({ slope }) => slope))]);
      for (const { slope, from, to, above } of triangles) {
        expect(Math.log(to.y / from.y) / Math.log(to.x / from.x)).toBeCloseTo(slope, 9);
        const corners = [from, to, above ? { x: from.x, y: to.y } : { x: to.x, y: from.y }];
        for (const own of curves) expect(new Set(corners.map(({ x, y }) => y > at(own, x))).size).toBe(1);
      }
    }),
  );
});

test('a very short curve among long ones still gets its triangle', () => {
  const curve = (...xs) => xs.map((x) => ({ x, y: x * x }));
  const [{ from, to }] = slopeTriangles([{ points: curve(1, 1.01), slope: 2 }, { points: curve(10, 1e4) }]);
  expect(to.y / from.y).toBeCloseTo((to.x / from.x) ** 2, 9);
});

test('an extrapolation says so if its values oscillate', () => {
  const plot = {
    type: 'extrapolation',
    curve: { name: 'f', h: [4, 2, 1], values: [5, 1, 2] },
    limit: { value: 2, order: 2 },
  };
  const [{ lines }] = studyCharts({ name: 's', runs: [], checks: [{ plot }] });
  expect(lines.map(({ label }) => label)).toContain('order 2.00, oscillating');
});

test('joined polygons keep their area, whichever way round they run', () => {
  const area = (path) =>
    path.reduce(
      (sum, x, k) =>
        k % 2 ? sum : sum + (x * path.at(k + 3 - path.length) - path.at(k + 2 - path.length) * path[k + 1]) / 2,
      0,
    );
  fc.assert(
    fc.property(fc.array(fc.constantFrom('out', 'left', 'right'), { minLength: 25, maxLength: 25 }), (squares) => {
      const edges = new Edges();
      for (const [k, sense] of squares.entries()) {
        const [x, y] = [k % 5, Math.floor(k / 5)];
        if (sense === 'left') edges.addPolygon([x, y, x + 1, y, x + 1, y + 1, x, y + 1]);
        if (sense === 'right') edges.addPolygon([x, y, x, y + 1, x + 1, y + 1, x + 1, y]);
      }
      const covered = edges.paths().reduce((sum, path) => sum + area(path), 0);
      expect(covered).toBe(squares.filter((sense) => sense !== 'out').length);
    }),
  );
});

test("the canvas library's decoder reads back the pixels of a PNG file", async () => {
  const pixels = Uint8Array.from({ length: 4 * 7 * 5 }, (_, k) => (k % 4 === 3 ? 255 : (k * 37) % 256));
  const pen = createCanvas(7, 5).getContext('2d');
  pen.drawImage(await loadImage(encodePng(pixels, 7, 5)), 0, 0);
  expect([...pen.getImageData(0, 0, 7, 5).data]).toEqual([...pixels]);
});
