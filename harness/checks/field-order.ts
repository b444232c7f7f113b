/** The order of a whole field from three grids, with no exact solution: its differences between grids shrink as its error does. */

import { type Static, Type } from '@sinclair/typebox';
import type { FieldSamples } from '../../references/field-probes.js';
import type { Run } from '../../references/results.js';
import { choice } from '../../solver/index.js';
import { finite } from '../analysis/finite.js';
import { type Interpolated, interpolator } from '../analysis/interpolation.js';
import { cosine, rootMeanSquare } from '../analysis/lower-term.js';
import { richardson } from '../analysis/richardson.js';
import { MOST_SAMPLES } from '../measure/samples.js';
import { count, show, unknown } from '../support/words.js';
import { BadCheck, type CheckKind, checkSchema, type Judgement, Unmeasurable } from './check.js';
import { conclude, limited, requireDigits, requireHalved, requireSolved, spacings } from './evidence.js';
import { implausibleOrder } from './slips.js';

const schema = checkSchema('field-order', {
  of: Type.Optional(
    choice(['density', 'pressure', 'u', 'v', 'w'], {
      description: 'The variable. The default is density, or u for a scalar law',
    }),
  ),
  norm: Type.Optional(choice(['L1', 'L2'], { description: 'The default is L2. L1 suits a flow with shocks' })),
  atLeast: Type.Number({ exclusiveMinimum: 0, description: 'The least order' }),
  atMost: Type.Optional(Type.Number({ description: 'The greatest order' })),
});

/** A grid with more places than this is compared at so many of them, evenly picked. */
const MOST_POINTS = 20_000;
/** The finer grids must reach this share of a grid's places. */
const LEAST_REACHED = 0.98;
/** The doubt of the interpolation may move the order by this much. */
const MOST_DOUBT = 0.25;

interface Grid {
  readonly level: number;
  readonly samples: FieldSamples;
  readonly values: readonly number[];
}

/** A grid's own values at its places, and those of each finer grid there. */
function comparedOn(
  { level, samples: { places, dimension }, values }: Grid,
  finer: readonly ReturnType<typeof interpolator>[],
): { own: number; others: Interpolated[] }[] {
  const golden = (Math.sqrt(5) - 1) / 2;
  const picked = [...values.keys()].filter((k) => (k * golden) % 1 < MOST_POINTS / values.length);
  const rows = picked.flatMap((k) => {
    const others = finer.flatMap((valueAt) => valueAt(places.slice(dimension * k, dimension * (k + 1))) ?? []);
    return others.length === finer.length ? { own: values[k], others } : [];
  });
  if (rows.length >= LEAST_REACHED * picked.length) return rows;
  throw new Unmeasurable(
    `the finer grids can be interpolated at only ${rows.length} of ${count(picked.length, 'place')} of level ${level}; they may be too coarse, have under five rows of cells, or cover another domain`,
  );
}

function judge({ of, norm = 'L2', atLeast, atMost }: Static<typeof schema>, all: readonly Run[]): Judgement {
  const runs = all.slice(-3);
  const h = spacings(runs);
  requireHalved(runs);
  const name = of ?? ('density' in (runs[0].probes?.samples?.variables ?? {}) ? 'density' : 'u');
  const grids = runs.map(({ level, probes: { samples } = {} }): Grid => {
    if (!samples)
      throw new Unmeasurable(
        `level ${level} has no flow field on a mesh, of up to ${MOST_SAMPLES} values; an outside solver needs a "field"`,
      );
    const values = samples.variables[name];
    if (!values) throw new Unmeasurable(`level ${level}: ${unknown('variable', name, Object.keys(samples.variables))}`);
    return { level, samples, values };
  });
  const [medium, fine] = grids.slice(1).map(({ samples, values }) => interpolator(samples, values));
  // Each difference is taken at the coarser grid's own places, so that no cell of it is left out or smoothed.
  const [onCoarse, onMedium] = [comparedOn(grids[0], [medium, fine]), comparedOn(grids[1], [fine])];
  const sizeOf = (own: readonly number[]): number =>
    norm === 'L2' ? rootMeanSquare(own) : own.reduce((sum, value) => sum + Math.abs(value), 0) / own.length;
  const [found, rougher] = (['value', 'rougher'] as const).map((key) => {
    const changes = [onCoarse, onMedium].map((rows) => rows.map(({ own, others }) => others[0][key] - own));
    const sizes = changes.map(sizeOf);
    const { order } = richardson([sizes[0] + sizes[1], sizes[1], 0].map((value, k) => ({ h: h[k], value })));
    return {
      sizes,
      order,
      likeness: cosine(
        changes[0],
        onCoarse.map(({ others }) => others[1][key] - others[0][key]),
      ),
    };
  });
  const [{ sizes, order, likeness }, scale] = [found, sizeOf(grids[2].values)];
  if (sizes[1] <= 1e-12 * scale)
    throw new Unmeasurable(`${name} is the same on the two finest grids, which shows no order`);
  requireDigits(runs[2], sizes[1], scale);
  const verdict = conclude([
    {
      passed: order !== undefined,
      text: order === undefined ? 'diverging: the differences between grids do not shrink' : '',
    },
    { passed: likeness > 0, text: likeness > 0 ? '' : 'oscillating: the differences between grids change sign' },
    limited(`order of ${name} in ${norm}`, order, { least: atLeast, most: atMost }),
    {
      passed: true,
      text: `differences ${sizes.map((size) => show(size, 3)).join(' and ')}`,
    },
  ]);
  if (verdict.passed) requireSolved(runs);
  const other = rougher.order ?? 0;
  // A smooth error of the interpolation would add its own high order to a low one.
  if (verdict.passed && other < atLeast && (order ?? 0) - other > MOST_DOUBT)
    throw new Unmeasurable(
      `the grids are too coarse to interpolate: the order is ${show(order ?? 0, 3)} by quartics, but ${show(other, 3)} by cubics`,
    );
  return {
    ...verdict,
    warnings: atMost === undefined ? implausibleOrder(order, Math.ceil(atLeast), '"atMost"') : [],
    figures: finite({ order, difference: sizes[1], likeness }),
    plot: {
      type: 'errors',
      curves: [{ name: `change in ${name}`, h: h.slice(1), values: sizes }],
      slope: Math.ceil(atLeast - 0.25) || atLeast,
    },
  };
}

export const fieldOrder: CheckKind<typeof schema> = {
  summary: 'The order of a whole field, from its differences between the three finest grids',
  schema,
  prepare(spec) {
    if (spec.atLeast > (spec.atMost ?? Infinity)) throw new BadCheck(['atMost'], 'must not be below "atLeast"');
    return { leastGrids: 3, quantities: [], probe: 'samples', probedGrids: 3, judge: (runs) => judge(spec, runs) };
  },
};
