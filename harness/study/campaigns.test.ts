/** Matrices, `extends`, families of meshes, and refinement by name. */
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { project } from '../../testing/helpers.js';
import { JsonFile } from '../support/json.js';
import { fitsPattern } from '../support/words.js';
import { readStudyFile } from './study.js';

const read = (study) => readStudyFile(new JsonFile('s.json', JSON.stringify(study, null, 1)));
const converges = [{ kind: 'converges' }];
const ours = { name: 'm', case: 'naca0012', methods: ['osher-dec'], levels: [0], checks: converges };

/** The toy solver's drag is mach + size h^order, where the order depends on the scheme that its template names. */
const SOLVER = `. ./settings; [ $scheme = up ] && p=1 || p=2
echo "toy 1.$3"; awk "BEGIN { printf \\"cd = %.15g\\", $1 + 0.01 * (0.5 ^ $2) ^ $p }"`;
const toy = {
  command: ['sh', '{study}/toy.sh', '{mach}', '{level}', '0'],
  templates: ['settings'],
  dependsOn: ['toy.sh'],
  version: 'toy (\\S+)',
  patterns: { cd: { pattern: 'cd = (\\S+)' } },
};
const toyFiles = { 'toy.sh': SOLVER, settings: 'scheme={scheme}\n' };
const sweep = {
  name: 'sweep',
  matrix: { scheme: ['up', 'central'], mach: [0.5, 0.7, 0.8] },
  exclude: [{ scheme: 'up', mach: 0.8 }],
  solver: toy,
  levels: [0, 1, 2],
  checks: [
    { kind: 'order', quantity: 'cd', exact: '{mach}', atLeast: 0.9, when: { scheme: 'up' } },
    { kind: 'order', quantity: 'cd', exact: '{mach}', atLeast: 1.9, when: { scheme: ['central'] } },
  ],
};

describe('a matrix', () => {
  test('sets parameters, settings and placeholders, and keeps the type that each key needs', () => {
    const matrix = { mach: [0.5], limiter: ['none', 'van-leer'], k: [0.5] };
    const methods = [{ name: 'osher-dec', label: '{k}', settings: { kappa: '{k}' } }];
    const points = read({ ...ours, matrix, methods }).map(({ about, series: [{ label, jobs }] }) => {
      const { limiter, kappa } = jobs[0].solver.settings;
      return [about.name, jobs[0].flow.parameters.mach, limiter, kappa, label];
    });
    expect(points).toEqual([
      ['m/mach=0.5,limiter=none,k=0.5', 0.5, 'none', 0.5, '0.5'],
      ['m/mach=0.5,limiter=van-leer,k=0.5', 0.5, 'van-leer', 0.5, '0.5'],
    ]);
  });

  const many = Array.from({ length: 1000 }, (_, k) => k);
  test.each([
    [{ matrix: { schem: ['a', 'b'] }, description: '{schem}' }, 'matrix.schem: changes no run'],
    [{ matrix: { mach: [0.5] }, methods: [{ name: 'fast', parameters: { mach: 0.3 } }] }, 'changes no run'],
    [
      { matrix: { mach: [0.5] }, methods: undefined, solver: { command: ['a', '{grid}'], table: 't' } },
      'changes no run',
    ],
    [{ matrix: { mach: [0.5, 'fast'] } }, /changes no run.*at mach=fast/],
    [{ matrix: { mach: [0.5, -1] } }, /parameters.mach.*at mach=-1/],
    [{ matrix: { limiter: ['non'] } }, 'did you mean "none"'],
    [{ matrix: { mach: [0.5, '0.5'] } }, 'has a value twice'],
    [{ matrix: { level: [1] } }, '{level} has a meaning already'],
    [{ matrix: { mach: [] } }, 'must not be empty'],
    [{ matrix: { mach: [0.5] }, exclude: [{ mach: 0.6 }] }, 'the matrix has no 0.6'],
    [{ matrix: { mach: [0.5] }, exclude: [{ mach: 0.5 }] }, 'leaves no point'],
    [{ exclude: [{ mach: 0.5 }] }, 'has no meaning without a "matrix"'],
    [{ matrix: { mach: [0.5] }, checks: [{ kind: 'converges', when: { mac: 0.5 } }] }, 'did you mean "mach"'],
    [{ matrix: { mach: [0.5, 0.6] }, checks: [{ kind: 'converges', when: { mach: 0.5 } }] }, /none is left.*mach=0.6/],
    [{ matrix: { a: many, b: many, c: many, d: many } }, '1000000000000 runs, over the limit'],
    [{ matrix: { a: many, b: many, c: many }, exclude: [{ a: 0 }] }, 'over the limit'],
  ])('is refused if it is faulty (%#)', (more, words) => {
    expect(() => read({ ...ours, ...more })).toThrow(words);
  });

  test('gives one table, says what differs, and writes columns that gci reads back', async () => {
    const { run, results, read: text } = project({ ...toyFiles, 's.json': sweep });
    const { status, stdout } = await run('verify', 's.json', '--verbose');
    expect([status, results().studies.length]).toEqual([0, 5]);
    const { cd, 'order of cd': order } = results().studies[4].matrix.figures.solver;
    expect([cd.value, order.value]).toEqual([0.8 + 0.01 / 16, expect.closeTo(2, 6)]);
    expect(cd.band).toBeGreaterThan(0.01 / 16);
    expect(stdout).toMatch(/scheme: up → central +order of cd +1 → 2 \(\+100%\)/);
    expect(text('out/report.html').match(/<section id="matrix/g)).toHaveLength(1);
    expect(parse(text('out/runs.csv'), { columns: true })[0]).toMatchObject({ scheme: 'up', mach: '0.5' });
    const { series } = JSON.parse((await run('gci', 'out/quantities.csv', '--json')).stdout);
    expect(series.map((own) => Number(own.extrapolated.toFixed(9)))).toEqual([0.5, 0.7, 0.5, 0.7, 0.8]);
  });

  test('is filtered by coordinate, and a dry run lists what is cached and leaves the results current', async () => {
    const { run, results } = project({ ...toyFiles, 's.json': sweep });
    await run('verify', 's.json', '--only', 'scheme=central', '--only', 'mach=0.50', '--only', 'mach=0.8');
    expect(results().studies.map(({ matrix }) => matrix.coordinates.mach)).toEqual([0.5, 0.8]);
    const { jobs } = JSON.parse((await run('verify', 's.json', '--dry-run', '--json', '--only', 'sw*')).stdout);
    expect([jobs.length, jobs.filter(({ cached }) => cached).length]).toEqual([15, 6]);
    const mistyped = await run('verify', 's.json', '--dry-run', '--only', 'scheme=centrl');
    expect([mistyped.status, mistyped.stderr]).toEqual([2, expect.stringContaining('did you mean "scheme=central"')]);
    expect((await run('accept', 'out', '--baseline', 'b.json', '--why', 'First')).status).toBe(0);
    expect((await run('verify', 's.json', '--baseline', 'b.json', '--only', 'mach=0.8')).status).toBe(0);
  });
});

test('a pattern fits as its regular expression does', () => {
  const word = (...letters) => fc.string({ unit: fc.constantFrom(...letters), maxLength: 7 });
  fc.assert(
    fc.property(word('a', 'b'), word('a', 'b', '*'), (text, pattern) => {
      expect(fitsPattern(text, pattern)).toBe(new RegExp(`^${pattern.replaceAll('*', '.*')}$`).test(text));
    }),
  );
});

describe('a study that extends a file', () => {
  const files = {
    'common/toy.sh': SOLVER,
    'common/settings': toyFiles.settings,
    'common/toy.json': { solver: { ...toy, placeholders: { mach: 0.5, scheme: 'up' } }, levels: [0, 1] },
  };
  const heir = {
    name: 'heir',
    extends: '../common/toy.json',
    solver: { placeholders: { scheme: 'central' } },
    checks: [{ kind: 'order', quantity: 'cd', exact: 0.5, atLeast: 1.9 }],
  };

  test('has its keys, with their paths from that file, which is no study itself', async () => {
    const { run, results } = project({ ...files, 'studies/a.json': heir });
    expect([(await run('verify')).status, results().studies.length]).toEqual([0, 1]);
    expect(results().studies[0].runs[1]).toMatchObject({
      solverVersion: '1.0',
      configuration: expect.arrayContaining(['settings: scheme=central']),
    });
  });

  test.each([
    [{ solver: { ...toy, tabel: 'a' } }, /^error: common.toy.json:\d+:5: solver.tabel: unknown key/],
    [{ extends: '../studies/a.json' }, 'leads back to this file'],
    [{ extends: 'none.json' }, 'extends: none.json: no such file'],
  ])('shows a fault in the file that has it (%#)', async (base, words) => {
    const { run } = project({ ...files, 'studies/a.json': heir, 'common/toy.json': base });
    expect((await run('validate', 'studies/a.json')).stderr).toMatch(words);
  });
});

test('several outside solvers are held against each other', async () => {
  const solver = ['up', 'central'].map((scheme) => ({ ...toy, label: scheme, placeholders: { scheme, mach: 0 } }));
  const study = {
    name: 's',
    solver,
    levels: [1],
    checks: [{ kind: 'agreement', against: 'up', quantity: 'cd', absolute: 1e-3 }],
  };
  const { run, write, results } = project({ ...toyFiles, 's.json': study });
  expect((await run('verify', 's.json')).status).toBe(1);
  expect(results().studies[0].runs.map(({ quantities }) => quantities.cd)).toEqual([0.005, 0.0025]);
  write('s.json', { ...study, solver: [solver[0], { ...solver[1], columns: { a: 'b' } }] });
  expect((await run('validate', 's.json')).stderr).toContain('solver[1].columns: needs a "table"');
});

describe('a family of meshes', () => {
  /** A channel of n × n squares. */
  function mesh(n) {
    const range = (length) => [...Array(length).keys()];
    const marker = (name, start, step) =>
      `MARKER_TAG= ${name}\nMARKER_ELEMS= ${n}\n${range(n)
        .map((k) => `3 ${start + k * step} ${start + (k + 1) * step}\n`)
        .join('')}`;
    const cells = range(n * n)
      .map((k) => k + Math.floor(k / n))
      .map((k) => `9 ${k} ${k + 1} ${k + n + 2} ${k + n + 1}\n`);
    const points = range((n + 1) ** 2).map((k) => `${(k % (n + 1)) / n} ${Math.floor(k / (n + 1)) / n}\n`);
    const markers = [
      marker('my_wall', 0, 1),
      marker('far', n * (n + 1), 1),
      marker('inlet', 0, n + 1),
      marker('outlet', n, n + 1),
    ];
    return `NDIME= 2\nNELEM= ${n * n}\n${cells.join('')}NPOIN= ${(n + 1) ** 2}\n${points.join('')}NMARK= 4\n${markers.join('')}`;
  }
  const files = { 'm1.su2': mesh(2), 'm2.su2': mesh(3), 'm3.su2': mesh(5) };
  const solver = {
    command: ['sh', '-c', 'test -f {problem} && grep -q my_wall {grid} && awk "BEGIN { print 1 / {cells}, {level} }"'],
    grid: 'su2',
    patterns: { error: { pattern: '^(\\S+) ' }, level: { pattern: ' (\\d+)$' } },
  };
  const study = { name: 's', solver, checks: [{ kind: 'order', quantity: 'error', atLeast: 1.99, atMost: 2.01 }] };

  test.each([
    [{ grid: ['m1.su2', 'm2.su2', 'm3.su2'] }, [0, 1, 2]],
    [{ grid: 'm{level}.su2', levels: [3, 1, 2] }, [1, 2, 3]],
  ])('has the sizes and the markers of its files (%#)', async (family, levels) => {
    const { run, results } = project({ ...files, 's.json': { ...study, ...family } });
    const { status, stdout } = await run('verify', 's.json');
    expect(status, stdout).toBe(0);
    const found = results().studies[0].runs.map(({ cells, level, quantities }) => [cells, level, quantities.level]);
    expect(found).toEqual([4, 9, 25].map((cells, k) => [cells, levels[k], levels[k]]));
  });

  test.each([
    [{ grid: ['m2.su2', 'm1.su2'] }, 'grid[1]: m1.su2 has 4 cells, and must have more than the 9'],
    [{ grid: ['m1.su2', 'm2.su2'], levels: [1, 2] }, 'are the levels 0 to 1'],
    [{ grid: 'm{level}.su2', levels: [3, 4] }, 'm4.su2'],
  ])('is refused if it is faulty (%#)', async (family, words) => {
    const { run } = project({ ...files, 's.json': { ...study, ...family } });
    expect((await run('validate', 's.json')).stderr).toContain(words);
  });
});

describe('refinement by name', () => {
  async function refined(refine, formula, check) {
    const solver = {
      command: ['awk', `BEGIN { printf "%.15g", ${formula} }`],
      patterns: { error: { pattern: '^(\\S+)$' } },
    };
    const { run, results } = project({
      's.json': { name: 's', refine, solver, checks: [{ quantity: 'error', ...check }] },
    });
    await run('verify', 's.json');
    return results().studies[0].checks[0];
  }

  test('in the time step gives the order in it', async () => {
    const { figures } = await refined({ timeStep: [0.01, 0.1, 0.04] }, '{timeStep} ^ 3', {
      kind: 'order',
      atLeast: 2.9,
    });
    expect(figures.order).toBeCloseTo(3, 9);
  });

  test.each([
    ['2 * 7 ^ -{degree}', { kind: 'decay', atLeast: 6.9 }, 'pass', 'factor for each degree 7 '],
    ['{degree} ^ -4', { kind: 'decay', atLeast: 4 }, 'fail', 'over the three highest 2.778 (needs'],
    ['1e-3 + 100 ^ -{degree}', { kind: 'decay', atLeast: 1.5 }, 'fail', 'over the three highest 1'],
    ['({degree} == 4 ? 0.01 : 100 ^ -{degree})', { kind: 'decay', atLeast: 3 }, 'fail', 'does not fall at degree 4'],
    ['({degree} == 5 ? 0.99e-8 : 100 ^ -{degree})', { kind: 'decay', atLeast: 3 }, 'fail', 'at the last 1.01 (needs'],
    ['7 ^ -{degree}', { kind: 'order', atLeast: 1 }, 'error', 'a rising degree has no order'],
  ])('in the degree, an error of %s with %j gives %s', async (formula, check, status, words) => {
    expect(await refined({ degree: [1, 2, 3, 4, 5] }, formula, check)).toMatchObject({
      status,
      message: expect.stringContaining(words),
    });
  });

  test('in the degree is a setting of our own methods of high order', () => {
    const [{ series }] = read({ ...ours, case: 'ringleb', methods: ['sd-newton'], refine: { degree: [1, 2] } });
    expect(series[0].jobs.map(({ solver, level }) => [solver.settings.degree, level])).toEqual([
      [1, 0],
      [2, 0],
    ]);
  });
});
