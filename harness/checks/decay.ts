/** Refinement in the polynomial degree p, under which the error of a smooth flow falls as C F^−p. */

import { type Static, Type } from '@sinclair/typebox';
import type { Run } from '../../references/results.js';
import { show } from '../support/words.js';
import { type CheckKind, checkSchema, Judged, type Judgement, Unmeasurable } from './check.js';
import {
  conclude,
  curve,
  limited,
  measurements,
  OF_DISCRETISATION_ERROR,
  requireSettled,
  requireSolved,
} from './evidence.js';

const schema = checkSchema(
  'decay',
  {
    quantity: Judged,
    exact: Type.Optional(
      Type.Number({ description: "The quantity's exact value. The default is 0, as for an error norm" }),
    ),
    atLeast: Type.Number({ exclusiveMinimum: 1, description: 'The factor by which each degree must divide the error' }),
  },
  'The factor is fitted to all degrees, and again to the three highest, where a floor would show. The error must fall at every degree.',
);

/** The least-squares line through the logarithms of the errors. */
function exponential(degrees: readonly number[], errors: readonly number[]): { factor: number; values: number[] } {
  const meanOf = (own: readonly number[]): number => own.reduce((a, b) => a + b) / own.length;
  const logs = errors.map((error) => Math.log(Math.abs(error)));
  const offsets = degrees.map((degree) => degree - meanOf(degrees));
  const slope = meanOf(offsets.map((offset, k) => offset * logs[k])) / meanOf(offsets.map((offset) => offset ** 2));
  return { factor: Math.exp(-slope), values: offsets.map((offset) => Math.exp(meanOf(logs) + slope * offset)) };
}

function judge({ quantity, exact = 0, atLeast }: Static<typeof schema>, runs: readonly Run[]): Judgement {
  if (runs.some(({ refined }) => refined?.name !== 'degree'))
    throw new Unmeasurable('it needs a study with "refine": { "degree": […] }');
  const degrees = runs.map(({ refined }) => refined?.value ?? 0);
  const errors = measurements(runs, quantity).map((own) => ({ ...own, value: own.value - exact }));
  for (const [k, error] of errors.entries()) {
    if (Math.abs(error.value) <= 1e-13 * (Math.abs(exact) || 1))
      throw new Unmeasurable(
        `the error of degree ${degrees[k]} is round-off, which shows no decay; leave that degree out`,
      );
    requireSettled(error, OF_DISCRETISATION_ERROR, Math.abs(error.value), 'its error');
  }
  requireSolved(runs);
  const values = errors.map(({ value }) => Math.abs(value));
  // A fall that slows, as at a floor or under a power law, shows in the highest degrees. Three even out odd and even ones.
  const [fit, last] = [0, -3].map((start) => exponential(degrees.slice(start), values.slice(start)));
  const [before, finest] = values.slice(-2);
  const rise = degrees.find((_, k) => values[k] >= values[k - 1]);
  const lastStep = (before / finest) ** (1 / (degrees[degrees.length - 1] - degrees[degrees.length - 2]));
  const verdict = conclude([
    limited('factor for each degree', fit.factor, { least: atLeast }),
    ...(runs.length > 3 ? [limited('over the three highest', last.factor, { least: atLeast })] : []),
    limited('at the last', lastStep, { least: Math.sqrt(atLeast) }),
    {
      passed: rise === undefined,
      text: rise === undefined ? `finest error ${show(finest)}` : `the error does not fall at degree ${rise}`,
    },
  ]);
  return {
    ...verdict,
    figures: { factor: fit.factor, lastFactor: last.factor, error: finest },
    plot: { type: 'errors', curves: [curve(quantity, errors)], fit },
    target: { value: exact, exact: true },
  };
}

export const decay: CheckKind<typeof schema> = {
  summary: 'The exponential fall of an error with the polynomial degree',
  schema,
  prepare: (spec) => ({
    leastGrids: 3,
    quantities: [{ key: ['quantity'], name: spec.quantity }],
    judge: (runs) => judge(spec, runs),
  }),
};
