/** Drawing the figures of stored results on several cores. It takes processes, as the canvas library has global state. */

import { fork } from 'node:child_process';
import { join } from 'node:path';
import type { Results } from '../../references/results.js';
import { drawStudy, type Image } from '../../reports/figures/index.js';
import { chooseDetail, type Detail } from '../../reports/figures/selection.js';
import { deal } from '../execute/shards/split.js';
import { fieldReader } from '../formats/stored.js';
import { packageRoot } from '../support/package.js';
import { yieldToStop } from '../support/stop.js';

/** About how many figures a study has. */
const COSTS: Record<Detail, number> = { none: 0, judged: 2, flow: 4, all: 12 };
/** A further process pays for its start only with this many figures to draw. */
const LEAST_COST = 48;

/** The figures of each study of the results in `folder`, by `jobs` processes. This one is among them, and stands in for any that fails. */
export async function drawStudies(
  { studies }: Results,
  folder: string,
  { all = false, jobs = 1 }: { all?: boolean; jobs?: number } = {},
): Promise<Map<string, Image[]>> {
  const details = all ? studies.map((): Detail => 'all') : chooseDetail(studies, false);
  const cost = (k: number): number => COSTS[details[k]];
  const count = Math.max(1, Math.min(jobs, Math.floor(details.reduce((sum, _, k) => sum + cost(k), 0) / LEAST_COST)));
  const shares = deal([...studies.keys()], count, cost);
  const drawn = shares.slice(1).map((indices) =>
    drawInProcess(
      folder,
      indices.map((k) => [k, details[k]]),
    ),
  );
  const draw = (k: number): Image[] => drawStudy(studies[k], fieldReader(folder), details[k]);
  const figures = new Map([...shares[0].map((k) => [k, draw(k)] as const), ...(await Promise.all(drawn)).flat()]);
  return new Map(studies.map(({ name }, k) => [name, figures.get(k) ?? draw(k)]));
}

function drawInProcess(folder: string, share: readonly [number, Detail][]): Promise<[number, Image[]][]> {
  return new Promise((resolve) => {
    const child = fork(join(packageRoot, 'dist', 'drawer.js'), [folder, ...share.map((task) => task.join())], {
      serialization: 'advanced',
      stdio: 'ignore',
      execArgv: [],
    })
      .on('message', resolve)
      .on('error', () => resolve([]))
      .on('close', () => resolve(yieldToStop(child).then(() => [])));
  });
}
