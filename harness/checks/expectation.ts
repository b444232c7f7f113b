/** The keys by which a check states its expected figure, and the gate that they make. */
import { type Static, Type } from '@sinclair/typebox';
import { closed, explained, Range, Text, toleranceKeys } from '../../references/parts.js';
import type { Source } from '../../references/reference.js';
import { show } from '../support/words.js';
import { BadCheck, type Judgement, type References } from './check.js';
import type { Clause } from './evidence.js';
import { type Expectation, expectationProblem, lookUp, type Target, target } from './target.js';

const Stated = Type.Object({
  expected: Type.Optional(
    Type.Number({ description: 'The target. An expected 0 with no absolute tolerance gets 1e-12' }),
  ),
  range: Type.Optional(explained(Range, 'Or the least and the greatest value that pass')),
  reference: Type.Optional(
    Type.String({
      minLength: 1,
      description: 'The name of a shipped reference, or a .json file relative to the study',
    }),
  ),
  figure: Type.Optional(
    Type.String({ minLength: 1, description: "The figure in the reference. The default is the quantity's name" }),
  ),
  ...toleranceKeys,
  knownDifference: Type.Optional(
    closed(
      {
        reason: explained(Text, 'Why the two differ'),
        expected: Type.Number({ description: 'The figure to gate on' }),
        ...toleranceKeys,
      },
      { description: 'A figure to gate on where the reference does not reproduce. The report shows both' },
    ),
  ),
});
type Stated = Static<typeof Stated>;
export const expectationKeys = Stated.properties;

/** How a measured figure is classed against the reference's. */
interface Reading {
  /** A lower figure is `faster`, as for a convergence factor or a ratio of costs. */
  readonly isCost?: boolean;
  /** The half-width of the figure's own uncertainty. */
  readonly band?: number;
}

export interface Gate {
  readonly expectation: Expectation & { source?: Source; note?: string };
  readonly target: Target;
  /** A measured figure beside the reference's, if there are both. */
  beside(ours: number | undefined, reading?: Reading): NonNullable<Judgement['beside']>;
  /** Adds that, and any known difference. */
  annotate(finding: Judgement, ours: number | undefined, reading?: Reading): Judgement;
}

export function hasExpectation(spec: Stated): boolean {
  return Object.keys(expectationKeys).some((key) => key in spec);
}

function checked(expectation: Expectation, path: string[]): Target {
  const problem = expectationProblem(expectation);
  if (problem) throw new BadCheck(path, problem);
  return target(expectation);
}

function wanted(spec: Stated, name: string, references: References): Gate['expectation'] {
  const { reference, figure, expected, range, absolute, relative } = spec;
  if (reference === undefined) {
    if (figure !== undefined) throw new BadCheck(['figure'], 'needs a "reference" to look in');
    if (expected === undefined && !range) throw new BadCheck([], 'needs "expected", "range" or "reference"');
    return spec;
  }
  if (expected !== undefined || range) throw new BadCheck(['reference'], 'cannot stand beside "expected" or "range"');
  const found = lookUp(references(reference), figure ?? name);
  return absolute === undefined && relative === undefined ? found : { ...found, absolute, relative };
}

/** `name` is that of the reference's figure, unless the check gives another. */
export function gateOf(spec: Stated, name: string, references: References): Gate {
  const { knownDifference } = spec;
  const expectation = wanted(spec, name, references);
  const reference = checked(expectation, []);
  const { source, note, expected, range } = expectation;
  const figure = `${name}${(spec.figure ?? name) === name ? '' : `: ${spec.figure}`}${note ? ` (${note})` : ''}`;
  const stated = (range ?? [expected ?? 0]).map((value) => show(value, 10)).join(' to ');
  const beside: Gate['beside'] = (ours = Number.NaN, { isCost, band = 0 } = {}) => {
    const [isBelow, isAbove] = [ours + band < reference.low, ours - band > reference.high];
    const outcome = isBelow && isCost ? 'faster' : isBelow || isAbove ? 'differs' : 'reproduced';
    return source && Number.isFinite(ours) ? [{ figure, ours, reference: stated, outcome }] : [];
  };
  return {
    expectation,
    beside,
    target: knownDifference ? checked(knownDifference, ['knownDifference']) : reference,
    annotate(finding, ours, reading) {
      const sourced = { ...finding, ...(source && { beside: beside(ours, reading) }) };
      if (!knownDifference) return sourced;
      const message = `${finding.message}; a known difference from the reference's ${reference.text}`;
      return { ...sourced, message, knownDifference: knownDifference.reason };
    },
  };
}

/** For a check that lists its `figures`, all of the kind `name`. */
export function gatesOf(
  name: string,
  reference: string | undefined,
  figures: readonly string[],
  references: References,
): Gate[] {
  return figures.map((figure, k) => {
    try {
      return gateOf({ reference, figure }, name, references);
    } catch (error) {
      throw error instanceof BadCheck && error.path[0] === 'figure'
        ? new BadCheck(['figures', k], error.message)
        : error;
    }
  });
}

export function holdAgainst(label: string, value: number, { low, high, text }: Target, digits = 8): Clause {
  const miss = Math.max(low - value, value - high);
  const aim = miss <= 0 ? `expected ${text}` : `needs ${text}; outside by ${show(miss, 2)}`;
  return { passed: miss <= 0, text: `${label} ${show(value, digits)} (${aim})` };
}
