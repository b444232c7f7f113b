import { type Static, Type } from '@sinclair/typebox';
import { toleranceKeys } from '../../references/parts.js';
import type { Run } from '../../references/results.js';
import { finite } from '../analysis/finite.js';
import { RELATIVE_ROUND_OFF } from '../analysis/series.js';
import { show } from '../support/words.js';
import { Against, BadCheck, type CheckKind, checkSchema, Judged, type Judgement } from './check.js';
import { estimate } from './estimates.js';
import {
  conclude,
  limited,
  measurements,
  OF_TOLERANCE,
  requireSettled,
  requireSettledDifferences,
} from './evidence.js';

const schema = checkSchema(
  'agreement',
  {
    against: Against,
    quantity: Judged,
    ...toleranceKeys,
    uncertaintyAtMost: Type.Optional(
      Type.Number({
        exclusiveMinimum: 0,
        description:
          'Compare the extrapolations from four grids. They must agree within the larger least-squares uncertainty, which may not exceed this',
      }),
    ),
  },
  'Both solvers need the same grids.',
);
type AgreementSpec = Static<typeof schema>;

const allowed = ({ absolute = 0, relative = 0 }: AgreementSpec, value: number): number =>
  absolute + relative * Math.abs(value);

function onEachGrid(spec: AgreementSpec, runs: readonly Run[], others: readonly Run[]): Judgement {
  const [own, other] = [runs, others].map((each) => measurements(each, spec.quantity));
  const pairs = own.map((measured, k) => {
    const room = allowed(spec, other[k].value);
    for (const each of [measured, other[k]]) requireSettled(each, OF_TOLERANCE, room, 'the tolerance');
    return { level: measured.level, difference: Math.abs(measured.value - other[k].value), room };
  });
  const { level, difference, room } = pairs.reduce((a, b) => (b.difference - b.room >= a.difference - a.room ? b : a));
  return {
    ...conclude([limited(`on level ${level} it differs from ${spec.against} by`, difference, { most: room })]),
    figures: { difference },
  };
}

function extrapolated(spec: AgreementSpec, runs: readonly Run[], others: readonly Run[]): Judgement {
  const [own, other] = [runs, others].map((each) => {
    const series = measurements(each, spec.quantity);
    requireSettledDifferences(series, RELATIVE_ROUND_OFF * Math.abs(series[series.length - 1].value));
    return estimate(spec.quantity, series);
  });
  if (own.extrapolated === undefined || other.extrapolated === undefined)
    return {
      passed: false,
      message: `no extrapolation: the sequence is ${own.kind}, and that of ${spec.against} ${other.kind}`,
    };
  const uncertainty = Math.max(own.uncertainty ?? Number.NaN, other.uncertainty ?? Number.NaN);
  const difference = Math.abs(own.extrapolated - other.extrapolated);
  return {
    ...conclude([
      {
        passed: true,
        text: `extrapolated ${show(own.extrapolated, 6)}, against ${show(other.extrapolated, 6)} of ${spec.against}`,
      },
      limited('difference', difference, {
        most: uncertainty + allowed(spec, other.extrapolated),
      }),
      limited('least-squares uncertainty', uncertainty, { most: spec.uncertaintyAtMost }),
    ]),
    figures: finite({ extrapolated: own.extrapolated, against: other.extrapolated, difference, uncertainty }),
    plot: own.plot,
  };
}

export const agreement: CheckKind<typeof schema> = {
  summary: 'Two methods give the same quantity, on every grid or in the limit',
  schema,
  ofAccuracy: true,
  prepare(spec) {
    const { absolute, relative, uncertaintyAtMost } = spec;
    if (absolute === undefined && relative === undefined && !uncertaintyAtMost)
      throw new BadCheck([], 'needs "absolute", "relative" or "uncertaintyAtMost"');
    return {
      leastGrids: uncertaintyAtMost ? 4 : 1,
      quantities: [{ key: ['quantity'], name: spec.quantity }],
      judge: (runs, others) => (uncertaintyAtMost ? extrapolated : onEachGrid)(spec, runs, others),
    };
  },
};
