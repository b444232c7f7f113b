/** What a failing gate says, what a study's policy changes of it, and whole fields. */
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { between, project } from '../../../testing/helpers.js';
import { madeUpSnapshot } from '../../../testing/made-up-fields.js';
import { sketchOf } from '../../measure/sketch.js';
import { gateShifts } from '../history/gate.js';
import { acceptResults } from './accept.js';
import { gate } from './gate.js';

const studyOf = (run, policy) => ({
  name: 's',
  gate: policy,
  runs: [{ method: 'm', level: 2, status: 'converged', quantities: {}, ...run }],
  checks: [],
});
function gated(was, now, policy) {
  const { studies } = JSON.parse(JSON.stringify(acceptResults({ studies: [studyOf(was, policy)] })));
  return gate([studyOf(now, policy)], { studies }, { suite: 'quick', partial: false })[0].checks[0];
}
const falling = (steps) => ({
  residuals: Array.from({ length: steps + 1 }, (_, k) => 1e-8 ** (k / steps)),
  steps: [...Array(steps + 1).keys()],
  ownStopping: true,
});

test('the worst change comes first, in drag counts and in steps, with what has changed of the solver', () => {
  const small = (factor) => Object.fromEntries([...'abcdefghij'].map((name) => [name, factor]));
  const solver = { solverVersion: '1.0', program: 'abc', configuration: ['a.cfg: CFL= 5', 'a.cfg: K= 2'] };
  const { message, changes, plot } = gated(
    { ...solver, ...falling(187), quantities: { ...small(1), cd: 0.001 } },
    {
      ...solver,
      ...falling(297),
      quantities: { ...small(1.05), cd: 0.003 },
      solverVersion: '1.1',
      configuration: ['a.cfg: CFL= 3', 'a.cfg: K= 2'],
    },
  );
  expect(message.split('\n')[1]).toMatch(/^m, level 2: cd moved from 0.001 to 0.003, by 20 drag counts \(3 times/);
  expect(message).toContain('converges in 297 steps instead of 187 (+59% for each tenfold fall');
  expect(message).toContain(
    'm: its version went from 1.0 to 1.1; its configuration had "a.cfg: CFL= 5", and now has "a.cfg: CFL= 3"; its program is as accepted',
  );
  expect([changes[0].figure, plot.curves[0]]).toMatchObject([
    'm, level 2: cd',
    { was: { y: [0.001] }, now: { y: [0.003] } },
  ]);
});

describe("a study's policy", () => {
  const was = { ...falling(100), quantities: { cl: 0.3, cd: 0.01, densityL2: 1e-3 } };
  const now = (quantities, steps = 100) => ({ ...falling(steps), quantities: { ...was.quantities, ...quantities } });
  test.each([
    [{}, now({ cd: 0.01005 }), 'fail'],
    [{ tolerances: { CD: { absolute: 1e-4 } } }, now({ cd: 0.01005 }), 'pass'],
    [{ tolerances: { cd: { absolute: 1e-4 } } }, now({ cd: 0.01015 }), 'fail'],
    [{ tolerances: { cd: { absolute: 1e-4 } } }, now({ cl: 0.30005 }), 'fail'],
    [{ tolerances: { cd: { absolute: 0 }, 'c*': { relative: 0.1 } } }, now({ cd: 0.01005 }), 'fail'],
    [{ tolerances: { '* rate': { relative: 0.2 } } }, now({}, 115), 'pass'],
    [{ tolerances: { '* rate': { relative: 0.2 } } }, now({}, 150), 'fail'],
    [{ ignore: ['m, level 2: c?', 'cl'] }, now({ cl: 5 }), 'pass'],
    [{ ignore: ['*'] }, now({ cl: 5 }), 'error'],
    [{}, now({ densityL2: 5e-4 }, 50), 'fail'],
    [{ improvements: 'pass' }, now({ densityL2: 5e-4 }, 50), 'pass'],
    [{ improvements: 'pass' }, now({ densityL2: 2e-3 }), 'fail'],
    [{ improvements: 'pass' }, now({}, 150), 'fail'],
    [{ improvements: 'pass' }, now({ cd: 0.005 }), 'fail'],
    [{ fields: true }, now({}), 'error'],
  ])('%j (%#)', (policy, run, status) => {
    expect(gated(was, run, policy).status).toBe(status);
  });

  test('is warned of if a pattern fits nothing, or a tolerance has lost its minus', () => {
    expect(gated(was, was, { tolerances: { cd: { absolute: 1e5 } } }).warnings[0]).toContain('is a minus missing');
    expect(gated(was, was, { ignore: ['drag'] }).warnings).toEqual([`"drag" of the study's "gate" fits no figure`]);
  });

  test.each([
    [['drift'], 2, undefined, 'fail'],
    [['step'], 2, undefined, 'pass'],
    [['drift'], 1, undefined, 'pass'],
    [['drift'], 1, '2026-01-01T12:00:00Z', 'fail'],
    [['drift'], 1, '2026-01-02T12:00:00Z', 'pass'],
  ])('gates %j against a drift that ended on night %d, and an acceptance at %s: %s', (history, to, date, status) => {
    const nights = [1, 2, 3].map((day) => ({ date: `2026-01-0${day}T00:00:00Z` }));
    const trend = {
      figure: 'm, level 2: cd',
      nights: [0, 1, 2],
      noise: 1e-9,
      shifts: [{ kind: 'drift', from: 0, to, was: 1, now: 2 }],
    };
    const [{ checks }] = gateShifts(
      [studyOf({}, { history })],
      { nights, studies: [{ name: 's', trends: [trend] }] },
      date && { history: [{ date }] },
    );
    expect(checks).toMatchObject([{ kind: 'history', status }]);
  });
});

test('a line passes with its rows in another order and some of them twice, but not with two values swapped', () => {
  const line = (x, cp) => ({ lines: { cut: { x, cp } } });
  const was = line([0, 1, 2, 3], [5, 6, 7, 8]);
  expect(gated(was, line([2, 3, 0, 1, 2], [7, 8, 5, 6, 7])).status).toBe('pass');
  expect(gated(was, line([2, 3, 0, 1], [8, 7, 5, 6])).status).toBe('fail');
});

describe('a field of 100,000 cells', () => {
  const { places, values } = madeUpSnapshot(317, (x, y) => 1 + x * y);
  const all = [...values.density.keys()];
  const runOf = (densityOf = (k) => values.density[k], order = all, shift = 0) => {
    const density = Float64Array.from(order, densityOf);
    const own = Float64Array.from(
      { length: 2 * order.length },
      (_, n) => places[2 * order[n >> 1] + (n & 1)] * (1 + shift),
    );
    return { probes: { sketch: sketchOf({ values: { density }, places: own, weights: density }) } };
  };
  const was = runOf();
  const against = (now) => gated(was, now, { fields: true });

  test('passes in another order, with cells that two pieces share, and with noise within its tolerance', () => {
    const shuffled = [...all.map((k) => (k * 7919) % all.length), ...all.slice(0, 500)];
    expect(against(runOf((k) => values.density[k] + 3e-9 * Math.cos(k), shuffled, 2e-16)).status).toBe('pass');
  });

  test('has a change of 1e-5 in any one cell found, at that cell', () => {
    fc.assert(
      fc.property(between(0, all.length - 1), (drawn) => {
        const cell = Math.floor(drawn);
        const { status, plot } = against(runOf((k) => values.density[k] + (k === cell ? 1e-5 : 0)));
        const [[x, y]] = plot.fields[0].places;
        expect([status, Math.hypot(x - places[2 * cell], y - places[2 * cell + 1]) < 1e-4]).toEqual(['fail', true]);
      }),
      { numRuns: 5 },
    );
  });

  test.each([
    [
      'two cells that have changed places',
      runOf((k) => values.density[k === 500 ? 20_000 : k === 20_000 ? 500 : k]),
      'moved in',
    ],
    ['a change of 1e-8 everywhere', runOf((k) => values.density[k] + 1e-8), 'moved in 32 of 32 parts'],
    ['a lost cell', runOf(undefined, all.slice(1)), 'is on another mesh'],
    ['a larger mesh', runOf(undefined, all, 1e-4), 'its places have moved'],
  ])('fails with %s', (_, now, words) => {
    expect(against(now)).toMatchObject({ status: 'fail', message: expect.stringContaining(words) });
  });
});

test("a field's further arrays are held too, but for those of the partitioning, and it needs no free stream", async () => {
  const file = (nut, rank) => {
    const arrays = Object.entries({ rho: '1 2', p: '1 2', u: '1 2', v: '1 2', nut, rank }).filter(([, own]) => own);
    const grid = 'DATASET STRUCTURED_POINTS\nDIMENSIONS 3 2 1\nORIGIN 0 0 0\nSPACING 1 1 1\nCELL_DATA 2\n';
    return `# vtk DataFile Version 3.0\nf\nASCII\n${grid}${arrays.map(([name, own]) => `SCALARS ${name} double\nLOOKUP_TABLE default\n${own}\n`).join('')}`;
  };
  const solver = { command: ['cp', '{study}/given', 'flow.vtk'], field: { file: 'flow.vtk' } };
  const { run, write } = project({
    given: file('3 4.123456789', '0 0'),
    's.json': { name: 's', levels: [0], gate: { fields: true }, solver, checks: [{ kind: 'converges' }] },
  });
  await run('verify', 's.json');
  await run('accept', 'out', '--baseline', 'b.json', '--why', 'First');
  const said = async (...arrays) => {
    write('given', file(...arrays));
    return (await run('verify', 's.json', '--baseline', 'b.json', '--figures', 'none')).stdout;
  };
  expect(await said('3 4.123456789', '0 1')).toMatch(/leaves out "rank".*PASSED/s);
  expect(await said('3 9.123456789', '0 0')).toMatch(/field nut moved.*its program changed/s);
  expect(await said(undefined, '0 0')).toContain('field nut is missing');
});
