/** The shipped benchmarks with real SU2, on coarse grids. */
import { expect, test } from 'vitest';
import { project } from '../../testing/helpers.js';
import { parseTable } from '../formats/table/index.js';
import { requireColumn } from '../formats/table/table.js';

async function timed(study, levels) {
  const { run, read } = project({}, 'eulerbench-');
  const { status, stdout } = await run('bench', study, '--levels', levels, '--only', 'SU2', '--rounds', '1', '--json');
  expect(status, stdout).toBe(0);
  return { read, solves: JSON.parse(stdout).solves };
}

test.each([
  ['laminar', '3'],
  ['transonic', '3'],
])('SU2 converges on %s, and is timed to the step at which it has', async (study, level) => {
  const { read, solves } = await timed(study, level);
  const [history] = parseTable('history.csv', read(`out/bench/${study}-su2-level-${level}/history.csv`)).zones;
  const logs = requireColumn(history, 'rms[Rho]').values;
  expect(solves[0].steps).toBe(logs.findIndex((log) => log <= Math.max(...logs) - 8));
});

test("SU2's error in 3D is of second order, and it can stop early", async () => {
  const [coarse, fine] = (await timed('euler-3d', '1,2')).solves;
  expect(Math.log2(coarse.error / fine.error)).toBeGreaterThan(1.8);
  expect(fine.stopped.steps).toBeLessThan(fine.steps);
});
