import { expect, test } from 'vitest';
import { project } from '../../../testing/helpers.js';
import { JsonFile } from '../../support/json.js';
import { readStudyFile } from '../study.js';
import { batteries } from './battery.js';

const solver = { command: ['true'], field: { file: 'flow.vtk' } };
const read = (more) =>
  readStudyFile(new JsonFile('s.json', JSON.stringify({ name: 'b', battery: 'smooth-2d', order: 2, solver, ...more })));

test.each(batteries.entries())('each problem of %s adds to an earlier one', (_, { problems }) => {
  const names = Object.keys(problems);
  const earlier = Object.values(problems).map(({ after, copyOf }, k) =>
    [after, copyOf].every((name) => name === undefined || names.slice(0, k).includes(name)),
  );
  expect(earlier).toEqual(names.map(() => true));
});

test.each([
  [{ order: undefined }, 'the key "order" is missing'],
  [{ battery: undefined, case: 'swirl', levels: [1] }, 'order: has no meaning without a "battery"'],
  [{ battery: 'smooth' }, 'smooth-2d'],
  [{ case: 'wedge' }, 'case: has no meaning beside a "battery"'],
  [{ levels: [2, 3] }, 'a battery needs at least 3 levels'],
  [{ parameters: { mach: 2 } }, 'parameters.mach: a battery takes only mesh and seed'],
  [{ solver: { command: ['true'], table: 't.csv' } }, "a battery needs the solver's flow"],
  [{ solver: { ...solver, cannot: ['subsonic flow', 'supersonic flow'] } }, 'none of its problems can be run'],
])('a faulty battery is refused (%#)', (more, words) => {
  expect(() => read(more)).toThrow(words);
});

test('what a solver cannot do is listed in every report, and a solver that writes nothing passes no problem', async () => {
  const study = {
    name: 'b',
    battery: 'smooth-2d',
    order: 2,
    solver: { ...solver, cannot: ['sources', 'subsonic flow', 'walls'] },
  };
  const made = project({ 's.json': study });
  const { status, stdout } = await made.run('verify', 's.json');
  const { studies, findings } = made.results();
  expect([status, studies.map(({ name }) => name)]).toEqual([1, ['b/fan', 'b/fan-twisted', 'b/conservation']]);
  expect(findings).toMatchObject([{ kind: 'set-up', message: expect.stringContaining('flow.vtk') }]);
  expect(stdout).toContain('14 problems were not run');
  for (const text of [stdout, ...['summary.md', 'junit.xml', 'report.html'].map((name) => made.read(`out/${name}`))])
    expect(text).toMatch(/the solver takes no walls; this leaves unseen: faults of walls at the first and last i/);
});

test('a scheme of first order passes as that, and as one of second order is found at fault in the interior', async () => {
  const study = (order) => ({ name: 'b', battery: 'smooth-2d', order, levels: [1, 2, 3], methods: ['osher-fas'] });
  const { run, results, read: text } = project({ '1.json': study(1), '2.json': study(2) });
  expect([(await run('verify', '1.json')).status, results().findings]).toEqual([0, []]);
  for (const shard of [1, 2])
    await run('verify', '2.json', '--shard', `${shard}/2`, '--out', `s${shard}`, '--cache', 'out/.eulerbench-cache');
  const { status, stdout } = await run('merge', 's1', 's2');
  expect([status, results().findings[0]]).toMatchObject([1, { kind: 'interior', study: 'b/swirl' }]);
  expect(stdout).toMatch(/^Likeliest cause: interior .* which adds a flow that varies to "uniform"/m);
  for (const name of ['summary.md', 'report.html'])
    expect(text(`out/${name}`)).toMatch(/of too low an order.*needs 1.7/s);
});
