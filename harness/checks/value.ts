import { type Static, Type } from '@sinclair/typebox';
import type { Run } from '../../references/results.js';
import { choice } from '../../solver/index.js';
import { finite } from '../analysis/finite.js';
import { pairOrders } from '../analysis/order.js';
import { spacing } from '../analysis/refinement.js';
import { RELATIVE_ROUND_OFF } from '../analysis/series.js';
import { BadCheck, type CheckKind, checkSchema, Judged, type Judgement } from './check.js';
import { type Estimates, estimate } from './estimates.js';
import {
  type Clause,
  conclude,
  limited,
  measurements,
  OF_TOLERANCE,
  requireReadable,
  requireSettled,
  requireSettledDifferences,
  spacings,
} from './evidence.js';
import { expectationKeys, type Gate, gateOf, holdAgainst } from './expectation.js';
import type { Target } from './target.js';

const schema = checkSchema('value', {
  quantity: Judged,
  of: Type.Optional(
    choice(['finest', 'extrapolated', 'order', 'gci', 'uncertainty'], {
      description: 'Which figure of the quantity to judge. The default is the finest value',
    }),
  ),
  expect: Type.Optional(
    choice(['monotone', 'oscillatory'], {
      description: 'The kind of sequence that an extrapolation or a band may rest on. The default is monotone',
    }),
  ),
  ...expectationKeys,
  plusBandUpTo: Type.Optional(
    Type.Number({ exclusiveMinimum: 0, description: 'Widen the target by the GCI band, which may not exceed this' }),
  ),
  orApproaches: Type.Optional(
    Type.Number({
      exclusiveMinimum: 0,
      description:
        'A finest value outside the target passes with a warning, if at this order or more it would come inside within two levels',
    }),
  ),
});
type ValueSpec = Static<typeof schema>;

/** A value is on its way to the target only if so many more levels would bring it there, at the least order. */
const MOST_LEVELS_AWAY = 2;

/** Why the grids cannot tell, if the two finest values near the target's middle fast enough, from one side. */
function approach(
  { quantity, orApproaches }: ValueSpec,
  { low, high }: Target,
  runs: readonly Run[],
): string | undefined {
  if (orApproaches === undefined) return undefined;
  const errors = measurements(runs.slice(-2), quantity).map((own) => ({ ...own, value: own.value - (low + high) / 2 }));
  const [[order], { value, level }] = [pairOrders(errors), errors[1]];
  const away = Math.ceil(Math.log2((2 * Math.abs(value)) / (high - low)) / orApproaches);
  if (!(order >= orApproaches && away <= MOST_LEVELS_AWAY && value * errors[0].value > 0)) return undefined;
  return `these grids cannot tell: the error falls at the order ${order.toFixed(2)}; level ${level + away} would tell`;
}

function judge(spec: ValueSpec, { target: gate, expectation }: Gate, runs: readonly Run[]): Judgement {
  const { of = 'finest', expect = 'monotone', plusBandUpTo } = spec;
  const usesSequence = of !== 'finest' || plusBandUpTo !== undefined;
  spacings(runs); // The last run must really be the finest.
  for (const run of runs) requireReadable(run, spec.quantity);
  const series = measurements(usesSequence ? runs : runs.slice(-1), spec.quantity);
  const finest = series[series.length - 1];
  const noise = RELATIVE_ROUND_OFF * Math.abs(finest.value);
  if (of === 'finest' || of === 'extrapolated') {
    requireSettled(finest, OF_TOLERANCE, Math.max((gate.high - gate.low) / 2, noise), 'the tolerance');
  }
  const clauses: Clause[] = [];
  let estimates: Estimates | undefined;
  if (usesSequence) {
    requireSettledDifferences(series, noise);
    estimates = estimate(spec.quantity, series);
    const { kind } = estimates;
    if ((of !== 'uncertainty' || spec.expect) && kind !== expect)
      clauses.push({ passed: false, text: `${kind} (needs ${expect})` });
  }
  const value = of === 'finest' ? finest.value : estimates?.figures[of];
  const allowance = plusBandUpTo === undefined ? 0 : (estimates?.figures.band ?? 0);
  const accepted = { low: gate.low - allowance, high: gate.high + allowance };
  const label = of === 'finest' ? `level ${finest.level} gives` : of;
  if (value === undefined) {
    clauses.push({ passed: false, text: `no ${of} value (needs ${gate.text})` });
  } else {
    clauses.push(holdAgainst(label, value, { ...gate, ...accepted }));
  }
  if (plusBandUpTo) clauses.push(limited('widened by the GCI band', estimates?.band, { most: plusBandUpTo }));
  if (estimates && (of === 'finest' || of === 'extrapolated')) {
    const { recommended, warnings } = estimates;
    clauses.push(
      recommended === undefined ? { passed: true, text: warnings[0] } : limited('recommended band ±', recommended),
    );
  }
  const doubt = clauses.some(({ passed }) => !passed) && approach(spec, gate, runs);
  const drawn = of === 'finest' || of === 'extrapolated' ? { low: gate.low, high: gate.high } : undefined;
  // Only counts of cells put another solver's grids on the same axis.
  const published = Object.entries((runs[0].cells && expectation.sequences) || {}).map(
    ([name, { cells, dimension, values }]) => ({
      name,
      h: cells.map((count) => spacing(count, dimension)),
      values,
    }),
  );
  return {
    ...conclude(clauses),
    ...(doubt && { passed: true, warnings: [doubt] }),
    figures: finite({ ...estimates?.figures, value, ...accepted }),
    plot: estimates && drawn && { ...estimates.plot, accepted: drawn, ...(published.length > 0 && { published }) },
  };
}

export const value: CheckKind<typeof schema> = {
  summary: 'A quantity, or its extrapolation, against an expected figure',
  schema,
  ofAccuracy: true,
  prepare(spec, references) {
    const { of = 'finest', plusBandUpTo } = spec;
    if (plusBandUpTo && of !== 'finest' && of !== 'extrapolated') {
      throw new BadCheck(['plusBandUpTo'], `a band cannot widen the target of "${of}"`);
    }
    if (spec.orApproaches && (of !== 'finest' || plusBandUpTo))
      throw new BadCheck(['orApproaches'], 'is only for the finest value, with no band');
    const gate = gateOf(spec, spec.quantity, references);
    return {
      leastGrids: of === 'uncertainty' ? 4 : of !== 'finest' || plusBandUpTo ? 3 : spec.orApproaches ? 2 : 1,
      source: gate.expectation.source,
      quantities: [{ key: ['quantity'], name: spec.quantity }],
      judge(runs) {
        const { source, expected } = gate.expectation;
        const isValue = expected !== undefined && (of === 'finest' || of === 'extrapolated');
        const aim = isValue ? { value: expected, exact: source?.kind === 'exact' } : undefined;
        const found = judge(spec, gate, runs);
        const { value: ours, band = 0 } = found.figures ?? {};
        return gate.annotate({ ...found, target: aim }, ours, { band: Math.min(band, plusBandUpTo ?? 0) });
      },
    };
  },
};
