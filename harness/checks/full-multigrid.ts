/** What multigrid is for: a fixed number of cycles after the full-multigrid start solves each grid as well as it deserves. */

import { type Static, Type } from '@sinclair/typebox';
import { spelling } from '../../references/quantities.js';
import type { Run } from '../../references/results.js';
import { MOST_CYCLES } from '../analysis/approach.js';
import { errorBand, richardson } from '../analysis/richardson.js';
import { count, show } from '../support/words.js';
import { BadCheck, type CheckKind, checkSchema, Judged, type Judgement, Unmeasurable } from './check.js';
import {
  conclude,
  limited,
  type Measurement,
  measurements,
  OF_TOLERANCE,
  requireHalved,
  requireSettledDifferences,
} from './evidence.js';

const schema = checkSchema('full-multigrid', {
  quantity: Judged,
  cycles: Type.Integer({ minimum: 0, maximum: MOST_CYCLES, description: 'The cycles on each grid, after its start' }),
  exact: Type.Optional(Type.Number({ description: "The quantity's exact value, which is 0 for an error norm" })),
  order: Type.Optional(
    Type.Number({ exclusiveMinimum: 0, description: 'The formal order, to extrapolate where no value is exact' }),
  ),
  atMost: Type.Optional(
    Type.Number({
      exclusiveMinimum: 0,
      description: 'The greatest ratio of the algebraic to the discretisation error. The default is 1',
    }),
  ),
});
type Spec = Static<typeof schema>;

/** Too large a discretisation error would pass anything, so the higher of the formal and the observed order is taken. */
function extrapolated(series: readonly Measurement[], formalOrder: number): number {
  requireSettledDifferences(series);
  const { kind, order = 0 } = richardson(series);
  if (kind !== 'monotone')
    throw new Unmeasurable(
      `${series[0].quantity} is ${kind} on the three finest grids, so its discretisation error is unknown; give "exact", or finer grids`,
    );
  return errorBand(series, Math.max(order, formalOrder), 1).extrapolated ?? Number.NaN;
}

/** The most that the quantity is from its converged value, at `cycles` or at any time later. `allowed` is the limit on that. */
function algebraicError(run: Run, measured: Measurement, cycles: number, allowed: number): number {
  const { approaches = {}, level, ownStopping, iterativeErrors } = run;
  const { quantity, value, iterativeError } = measured;
  const key = spelling(Object.keys(approaches), quantity);
  if (!Object.hasOwn(approaches, key))
    throw new Unmeasurable(`level ${level} has no history of finite values of ${quantity}; it needs a column of them`);
  const approach = approaches[key];
  // Only our own solver is known to stop because it has converged.
  const isOurs = !ownStopping && iterativeErrors !== undefined;
  if (!isOurs && approach.end <= cycles)
    throw new Unmeasurable(`the history of level ${level} ends after ${count(approach.end, 'cycle')}; let it go on`);
  const at = approach.cycles.findLastIndex((cycle) => cycle <= cycles);
  if (at < 0) throw new Unmeasurable(`the history of level ${level} has no ${quantity} up to cycle ${cycles}`);
  const beyond = isOurs ? 0 : approach.beyond;
  if (beyond === undefined)
    throw new Unmeasurable(
      `the history of level ${level} does not show that ${quantity} has converged: it has under five values, or never moves`,
    );
  const doubt = Math.max(iterativeError, beyond, Math.abs(approach.last - value));
  if (!(doubt <= OF_TOLERANCE * allowed))
    throw new Unmeasurable(
      `the history of level ${level} does not reach the converged ${quantity}: ${Number.isFinite(doubt) ? `it may be ${show(doubt, 2)} away` : 'its distance is unknown'}, and the limit is ${show(allowed, 2)}; let it converge further`,
    );
  return approach.distances[at] + doubt;
}

function judge({ quantity, cycles, exact, order = 0, atMost = 1 }: Spec, runs: readonly Run[]): Judgement {
  const series = measurements(runs, quantity);
  requireHalved(series);
  const limit = exact ?? extrapolated(series, order);
  const errors = series.map(({ value }) => Math.abs(value - limit));
  const none = errors.findIndex((error) => !(error > 1e-12 * (Math.abs(limit) || 1)));
  if (none >= 0) throw new Unmeasurable(`level ${runs[none].level} has no discretisation error in ${quantity}`);
  const algebraic = runs.map((run, k) => algebraicError(run, series[k], cycles, atMost * errors[k]));
  const ratios = algebraic.map((error, k) => error / errors[k]);
  // A solver that converges to the wrong answer has an error that any iteration is below.
  const rise = runs.find((_, k) => errors[k] >= errors[k - 1]);
  const verdict = conclude([
    limited(`algebraic over discretisation error after ${count(cycles, 'cycle')}`, Math.max(...ratios), {
      most: atMost,
    }),
    { passed: true, text: runs.map(({ level }, k) => `level ${level}: ${show(ratios[k], 2)}`).join(', ') },
    { passed: !rise, text: rise ? `the discretisation error does not fall on level ${rise.level}` : '' },
  ]);
  return { ...verdict, figures: Object.fromEntries(runs.map(({ level }, k) => [`ratio.level${level}`, ratios[k]])) };
}

export const fullMultigrid: CheckKind<typeof schema> = {
  summary: 'The algebraic error after the full-multigrid start and some cycles, against the discretisation error',
  schema,
  prepare(spec) {
    if ((spec.exact === undefined) === (spec.order === undefined))
      throw new BadCheck([], 'needs either "exact" (0 for an error norm) or "order"');
    return {
      leastGrids: spec.order ? 3 : 2,
      basis: 'theory',
      hasOwnLimits: spec.atMost !== undefined,
      probe: 'approaches',
      probedGrids: Infinity,
      quantities: [{ key: ['quantity'], name: spec.quantity }],
      judge: (runs) => judge(spec, runs),
    };
  },
};
