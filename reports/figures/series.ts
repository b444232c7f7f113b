/** From a study's results to the points of charts. */

import type { Plot } from '../../references/plots.js';
import type { Observation, Run, StudyResult } from '../../references/results.js';
import { observations } from '../../references/verdicts.js';
import type { ChartPoint } from './chart.js';

type Of<Type> = Pick<Observation, 'target'> & { method: string; plot: Extract<Plot, { type: Type }> };

export function plots<Type extends Plot['type']>(study: StudyResult, type: Type): Of<Type>[] {
  return observations(study).flatMap(({ method = '', target, plot }) =>
    plot?.type === type ? [{ method, target, plot } as Of<Type>] : [],
  );
}

export function zip(xs: readonly number[], ys: readonly number[]): ChartPoint[] {
  return xs.map((x, k) => ({ x, y: ys[k] }));
}

export function groupBy<Item>(items: readonly Item[], keyOf: (item: Item) => string): [string, Item[]][] {
  const groups = new Map<string, Item[]>();
  for (const item of items) if (!groups.get(keyOf(item))?.push(item)) groups.set(keyOf(item), [item]);
  return [...groups];
}

export const REFINED = { timeStep: 'time step', degree: 'polynomial degree' };

export function runLabel({ level, cells, status, refined }: Run): string {
  const grid = cells === undefined ? `level ${level}` : `${cells} cells`;
  return `${refined ? `${REFINED[refined.name]} ${refined.value}` : grid}${status === 'converged' ? '' : ` (${status})`}`;
}
