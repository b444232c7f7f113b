import { type Static, Type } from '@sinclair/typebox';
import type { Run } from '../../references/results.js';
import { finite } from '../analysis/finite.js';
import { ERROR_ROUND_OFF, hasBetterCoarseGrid, ORDER_TROUBLE, observedOrder } from '../analysis/order.js';
import { show } from '../support/words.js';
import { BadCheck, type CheckKind, checkSchema, Judged, type Judgement } from './check.js';
import {
  type Clause,
  conclude,
  curve,
  limited,
  measurements,
  OF_DISCRETISATION_ERROR,
  requireDigits,
  requireHalved,
  requireSettled,
  requireSolved,
} from './evidence.js';
import { implausibleOrder, wrongDimension } from './slips.js';

const schema = checkSchema('order', {
  quantity: Judged,
  exact: Type.Optional(
    Type.Number({ description: "The quantity's exact value. The default is 0, as for an error norm" }),
  ),
  atLeast: Type.Number({ exclusiveMinimum: 0, description: 'The least order' }),
  atMost: Type.Optional(Type.Number({ description: 'The greatest order' })),
  ratio: Type.Optional(
    Type.Number({
      exclusiveMinimum: 1,
      description: 'The factor by which h must shrink between the finest grids, to within 5%',
    }),
  ),
  roundOff: Type.Optional(
    Type.Number({
      minimum: 0,
      description: 'Errors up to this count as 0. The default is 1e-12, times the size of any exact value',
    }),
  ),
});

function judge(spec: Static<typeof schema>, runs: readonly Run[]): Judgement {
  const { quantity, exact = 0, atLeast, atMost } = spec;
  const roundOff = spec.roundOff ?? ERROR_ROUND_OFF * (Math.abs(exact) || 1);
  const errors = measurements(runs, quantity).map((measured) => ({ ...measured, value: measured.value - exact }));
  requireHalved(errors);
  const observed = observedOrder(errors, roundOff);
  const clauses: Clause[] = [];
  const warnings: string[] = [];
  if (spec.ratio) {
    const [{ h: coarse }, { h: fine }] = errors.slice(-2);
    clauses.push(limited('refinement ratio', coarse / fine, { least: spec.ratio / 1.05, most: spec.ratio * 1.05 }));
  } else {
    warnings.push(...wrongDimension(runs));
  }
  if (observed.kind === 'exact') {
    if (spec.roundOff === undefined)
      warnings.push(
        'the error is round-off on every grid, as it is of a solver that only writes its first guess; if the scheme is exact here, give "roundOff"',
      );
    const text = `exact: the error is round-off, about ${show(roundOff)} or less`;
    clauses.push({ passed: true, text }, limited('order', undefined, { most: atMost }));
  } else if (observed.kind === 'abrupt') {
    clauses.push({ passed: false, text: ORDER_TROUBLE.abrupt });
  } else {
    for (const error of errors.slice(observed.finer - 1, observed.finer + 1)) {
      requireSettled(error, OF_DISCRETISATION_ERROR, Math.max(Math.abs(error.value), roundOff), 'its error');
    }
    if (observed.kind !== 'converging') clauses.push({ passed: false, text: ORDER_TROUBLE[observed.kind] });
    else if (hasBetterCoarseGrid(errors, observed.finer, roundOff))
      clauses.push({ passed: false, text: ORDER_TROUBLE.betterCoarseGrid });
    clauses.push(limited('order', observed.order, { least: atLeast, most: atMost }));
    if (atMost === undefined) warnings.push(...implausibleOrder(observed.order, Math.ceil(atLeast), '"atMost"'));
  }
  const { passed, message } = conclude(clauses);
  const pairs = observed.pairs.map((order) => order?.toFixed(2) ?? 'none').join(', ');
  const error = errors[errors.length - 1].value;
  if (!passed) requireDigits(runs[runs.length - 1], error, Math.abs(exact) || 1, ` (by pairs: ${pairs})`);
  if (passed) requireSolved(runs);
  // A limit of 1.9 stands for second order.
  const slope = atLeast > 0.7 && Math.abs(Math.round(atLeast) - atLeast) < 0.25 ? Math.round(atLeast) : atLeast;
  return {
    passed,
    warnings,
    message: `${message}; by pairs, coarse to fine: ${pairs}; finest error ${show(error)}`,
    figures: finite({
      order: 'order' in observed ? observed.order : undefined,
      error,
      ...Object.fromEntries(observed.pairs.map((order, k) => [`order.level${errors[k + 1].level}`, order])),
    }),
    plot: { type: 'errors', curves: [curve(quantity, errors)], slope },
    target: { value: exact, exact: true },
  };
}

export const order: CheckKind<typeof schema> = {
  summary: 'The observed order of an error, on the finest pair of grids',
  schema,
  ofAccuracy: true,
  prepare(spec) {
    if (spec.atLeast > (spec.atMost ?? Infinity)) throw new BadCheck(['atMost'], 'must not be below "atLeast"');
    return {
      leastGrids: 2,
      quantities: [{ key: ['quantity'], name: spec.quantity }],
      judge: (runs) => judge(spec, runs),
    };
  },
};
