import { type Static, Type } from '@sinclair/typebox';
import { closed, Range, Text, toleranceKeys } from '../../references/parts.js';
import type { Source } from '../../references/reference.js';
import type { Run } from '../../references/results.js';
import { choice } from '../../solver/choice.js';
import { RELATIVE_ROUND_OFF } from '../analysis/series.js';
import { show } from '../words.js';
import type { References } from './check.js';
import { BadCheck, type CheckKind, checkSchema, type Finding } from './check.js';
import { type Estimates, estimate } from './estimates.js';
import {
  type Clause,
  conclude,
  finite,
  limited,
  measurements,
  OF_TOLERANCE,
  requireReadable,
  requireSettled,
  requireSettledDifferences,
  spacings,
} from './evidence.js';
import { type Expectation, expectationProblem, lookUp, type Target, target } from './target.js';

const schema = checkSchema('value', {
  quantity: Text,
  of: Type.Optional(
    choice(['finest', 'extrapolated', 'order', 'gci', 'uncertainty'], { description: 'The finest value if left out' }),
  ),
  expect: Type.Optional(choice(['monotone', 'oscillatory'], { description: 'The kind of sequence that "of" may use' })),
  expected: Type.Optional(Type.Number()),
  range: Type.Optional(Range),
  reference: Type.Optional(Type.String({ minLength: 1, description: 'A shipped reference, or a .json file' })),
  figure: Type.Optional(
    Type.String({ minLength: 1, description: "In the reference; the quantity's name if left out" }),
  ),
  ...toleranceKeys,
  plusBandUpTo: Type.Optional(
    Type.Number({ exclusiveMinimum: 0, description: 'Widen the target by the GCI band, which may not exceed this' }),
  ),
  knownDifference: Type.Optional(
    closed(
      { reason: Text, expected: Type.Number(), ...toleranceKeys },
      { description: 'The figure to gate on where the reference does not reproduce' },
    ),
  ),
});
type Spec = Static<typeof schema>;

function checked(expectation: Expectation, path: string[]): Target {
  const problem = expectationProblem(expectation);
  if (problem) throw new BadCheck(path, problem);
  return target(expectation);
}

function wanted(spec: Spec, references: References): Expectation & { source?: Source } {
  const { reference, figure, expected, range, absolute, relative } = spec;
  if (reference === undefined) {
    if (figure !== undefined) throw new BadCheck(['figure'], 'needs a "reference" to look in');
    if (expected === undefined && !range) throw new BadCheck([], 'needs "expected", "range" or "reference"');
    return spec;
  }
  if (expected !== undefined || range) throw new BadCheck(['reference'], 'cannot stand beside "expected" or "range"');
  const found = lookUp(references(reference), figure ?? spec.quantity);
  return absolute === undefined && relative === undefined ? found : { ...found, absolute, relative };
}

function judge(spec: Spec, gate: Target, runs: readonly Run[]): Finding {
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
    const miss = Math.max(accepted.low - value, value - accepted.high);
    const text = miss <= 0 ? `expected ${gate.text}` : `needs ${gate.text}; outside by ${show(miss, 2)}`;
    clauses.push({ passed: miss <= 0, text: `${label} ${show(value, 8)} (${text})` });
  }
  if (plusBandUpTo) clauses.push(limited('widened by the GCI band', estimates?.band, { most: plusBandUpTo }));
  const drawn = of === 'finest' || of === 'extrapolated' ? { low: gate.low, high: gate.high } : undefined;
  return {
    ...conclude(clauses),
    figures: finite({ ...estimates?.figures, value, ...accepted }),
    plot: estimates && drawn && { ...estimates.plot, accepted: drawn },
  };
}

export const value: CheckKind<typeof schema> = {
  summary: 'A quantity, or its extrapolation, against an expected figure',
  schema,
  prepare(spec, references) {
    const { of = 'finest', knownDifference, plusBandUpTo } = spec;
    if (plusBandUpTo && of !== 'finest' && of !== 'extrapolated') {
      throw new BadCheck(['plusBandUpTo'], `a band cannot widen the target of "${of}"`);
    }
    const expectation = wanted(spec, references);
    const reference = checked(expectation, []);
    const gate = knownDifference ? checked(knownDifference, ['knownDifference']) : reference;
    return {
      leastGrids: of === 'uncertainty' ? 4 : of !== 'finest' || plusBandUpTo ? 3 : 1,
      quantities: [{ key: ['quantity'], name: spec.quantity }],
      judge(runs) {
        const { source, expected } = expectation;
        const isValue = expected !== undefined && (of === 'finest' || of === 'extrapolated');
        const aim = isValue ? { value: expected, exact: source?.kind === 'exact' } : undefined;
        const finding = { ...judge(spec, gate, runs), source, target: aim };
        if (!knownDifference) return finding;
        const message = `${finding.message}; a known difference from the reference's ${reference.text}`;
        return { ...finding, message, knownDifference: knownDifference.reason };
      },
    };
  },
};
