/** Figures that are already computed, and stand in the study file. */

import type { Static } from '@sinclair/typebox';
import { Type } from '@sinclair/typebox';
import { closed, dictionary, explained, Text } from '../../../references/parts.js';
import { approachesOf } from '../../analysis/approach.js';
import { spacing } from '../../analysis/refinement.js';
import type { Adapter, PlanContext } from '../../model/adapter.js';
import type { BareRun, Job, Series } from '../../model/job.js';
import { DEFAULTS } from '../../model/job.js';
import { LIMITS } from '../../support/limits.js';
import type { Issue, Path } from '../../support/schema.js';
import { count } from '../../support/words.js';
import { idleKeys, NO_DIMENSION } from '../study-keys.js';

const Sizes = Type.Optional(
  Type.Array(Type.Number({ exclusiveMinimum: 0 }), { minItems: 1, maxItems: LIMITS.grids, uniqueItems: true }),
);

const DataSets = Type.Array(
  closed({
    label: explained(Text, 'The name of the data set'),
    cells: explained(Sizes, 'The count of cells of each grid, in any order'),
    h: explained(Sizes, 'Or the spacing of each grid'),
    quantities: dictionary(Type.Array(Type.Number()), {
      minProperties: 1,
      description: 'For each quantity, one value for each grid',
    }),
    histories: Type.Optional(
      dictionary(Type.Array(Type.Array(Type.Number(), { minItems: 1 })), {
        description: 'For a quantity, on each grid: its value after the start, and after each cycle',
      }),
    ),
  }),
  { minItems: 1, description: 'Figures that are already computed, in place of a solver' },
);
export type DataSets = Static<typeof DataSets>;

const ABOUT_RUNNING = 'case shape grid boundaries parameters methods solver levels tolerance maxSteps timeout effort';

export const dataAdapter: Adapter<DataSets, BareRun> = {
  key: 'data',
  instant: true,
  schema: () => DataSets,
  validateKeys: (_, study) => idleKeys(study, ABOUT_RUNNING.split(' '), 'beside "data"'),
  plan: (sets, context) => sets.map((set, k) => seriesOf(set, ['data', k], context)),
  estimate: () => ({ cost: 0, bytes: 0, threads: 1 }),
  inputs: () => ({ complete: true }),
  run: ({ solver: run }) => ({ run }),
};

/** The grids become levels 0, 1, 2… from the coarsest. */
function seriesOf(
  { label, cells, h, quantities, histories }: DataSets[number],
  path: Path,
  { study, refuse }: PlanContext,
): Series {
  if (!cells === !h) refuse([{ path, message: 'needs either "cells" or "h"' }]);
  if (cells && !study.dimension) refuse([{ path: [...path, 'cells'], message: NO_DIMENSION }]);
  const spacings = h ?? cells?.map((number) => spacing(number, study.dimension ?? 1)) ?? [];
  const columns = Object.entries(quantities);
  const courses = Object.entries(histories ?? {});
  const miscounted = (key: string, noun: string, lists: readonly [string, readonly unknown[]][]): Issue[] =>
    lists
      .filter(([, values]) => values.length !== spacings.length)
      .map(([name, values]) => ({
        path: [...path, key, name],
        message: `has ${count(values.length, noun)} for ${count(spacings.length, 'grid')}`,
      }));
  refuse([...miscounted('quantities', 'value', columns), ...miscounted('histories', 'list', courses)]);
  const jobs = [...spacings.keys()]
    .sort((a, b) => spacings[b] - spacings[a])
    .map((grid, level): Job<BareRun> => {
      const figures = Object.fromEntries(columns.map(([name, values]) => [name, values[grid]]));
      const approaches = approachesOf(
        courses.map(([name, lists]) => [name, lists[grid].map((value, cycle) => ({ cycle, value }))]),
      );
      const run: BareRun = {
        cells: cells?.[grid],
        h: spacings[grid],
        status: 'converged',
        quantities: figures,
        ...(histories && { approaches }),
      };
      return { adapter: 'data', solver: run, level, h: run.h, stopping: { tolerance: DEFAULTS.tolerance } };
    });
  return { label, jobs, quantities: Object.keys(quantities) };
}
