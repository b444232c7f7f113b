/** The whole verdict on a smooth flow with an exact solution, by limits that follow from the scheme's formal order alone. */

import { type Static, Type } from '@sinclair/typebox';
import { INTERIOR } from '../../references/findings.js';
import type { Run } from '../../references/results.js';
import { finite } from '../analysis/finite.js';
import { lowerTerm, rootMeanSquare } from '../analysis/lower-term.js';
import { pairOrders } from '../analysis/order.js';
import type { Sample } from '../analysis/series.js';
import { fixed, show } from '../support/words.js';
import { type CheckKind, checkSchema, type Judgement, Unmeasurable } from './check.js';
import {
  curve,
  measurements,
  OF_DISCRETISATION_ERROR,
  requireDigits,
  requireHalved,
  requireSettled,
  requireSolved,
  spacings,
} from './evidence.js';

const schema = checkSchema('formal-order', {
  order: Type.Number({ minimum: 1, maximum: 20, description: "The scheme's order on a smooth flow" }),
  roundOff: Type.Optional(
    Type.Number({
      minimum: 0,
      description: 'Errors up to this count as 0, for a flow that the scheme should keep exactly',
    }),
  ),
});

const NORMS = ['density', 'velocity', 'pressure'].flatMap((variable) => [`${variable}L1`, `${variable}L2`]);

/**
 * How far an order may lie below the formal one. Each limit lies between what a sound scheme may lose and what a fault does.
 * - L1: nothing, against 1.
 * - L2: ⅓, where a corner sends its error of one order less along a Mach line, against the ½ of a whole layer of that order.
 * - L2 beside a wall, and density and pressure in a viscous flow: the ½ of a layer that is `EXCUSED`, against 1.
 * - A boundary's layer: ½, by the dissipation across it, against 1.
 * - What is left without the term of the formal order: nothing, against 1.
 */
const SLACK = { L1: 0.3, L2: 0.4, excused: 0.75, layer: 0.75, term: 0.5 };
/** A term of lower order counts if it keeps its shape from grid to grid, and makes this part of the error. */
const TERM = { likeness: 0.9, share: 0.1 };

/** What one series of errors says. `doubt` is why these grids cannot tell. */
interface Reading {
  readonly order: number;
  readonly fault?: string;
  readonly doubt?: string;
}

/** The next term halves an order's distance from its limit with each level, and a term of lower order doubles it. */
function readOrder(name: string, errors: readonly Sample[], formal: number, slack: number, level: number): Reading {
  const [before, order] = pairOrders(errors).slice(-2);
  const [least, rise] = [formal - slack, order - before];
  const told = `${name} has the order ${fixed(order, 2)}, after ${fixed(before, 2)}`;
  if (order >= least) {
    const isSinking = order < formal - (2 * slack) / 3 && order + 2 * rise < least;
    return { order, doubt: isSinking ? `${told}, and may go on to fall; level ${level + 1} would tell` : undefined };
  }
  // An error that has not begun to fall as it should is no slow start, however its order jumps.
  if (!(order + rise >= least && order > formal - 1)) return { order, fault: `${told} (needs ${show(least, 3)})` };
  const telling = level + Math.ceil(Math.log2((formal - order) / slack));
  return { order, doubt: `${told}, and is still rising; level ${telling} would tell` };
}

/**
 * What a boundary's layer cannot be held to. Entropy and shear stand still across a slip wall, so nothing carries away what the usual
 * closure of one order less makes of them in its first cells. In a viscous flow, the pressure follows the gradient of the
 * velocity, whose error beside a boundary is of one order less.
 */
const EXCUSED: Partial<Record<string, readonly string[]>> = {
  wall: ['density', 'velocity'],
  symmetry: ['density', 'velocity'],
  'no-slip': ['density', 'pressure'],
  dirichlet: ['density', 'pressure'],
};

/** A layer whose error is smaller than the interior's may owe its order to terms that cancel, and is passed over. */
function readLayers(runs: readonly Run[], formal: number): Reading[] {
  const [h, finest] = [spacings(runs), runs[runs.length - 1]];
  return (finest.breakdown?.regions ?? []).flatMap(({ name, condition }) => {
    const sizeIn = (run: Run, region: string): number => {
      const { errors = {}, entering = 0 } = run.breakdown?.regions.find((own) => own.name === region) ?? {};
      const held = Object.keys(errors).filter((variable) => !EXCUSED[condition ?? '']?.includes(variable));
      return Math.hypot(entering, ...held.map((variable) => errors[variable]));
    };
    const errors = runs.map((run, k) => ({ h: h[k], value: sizeIn(run, name) }));
    const isKnown = condition && errors.slice(-3).every(({ value }) => value > 0);
    return isKnown && sizeIn(finest, name) > sizeIn(finest, INTERIOR)
      ? readOrder(`the layer at ${name}`, errors, formal, SLACK.layer, finest.level)
      : [];
  });
}

function readTerms(runs: readonly Run[], formal: number, isLoose: (name: string) => boolean): string[] {
  const [h, { breakdown, rounding }] = [spacings(runs), runs[runs.length - 1]];
  const inside = breakdown?.regions[0].errors ?? {};
  return Object.keys(breakdown?.means ?? {}).flatMap((name) => {
    const term = lowerTerm(
      runs.map((run, k) => ({ h: h[k], values: run.breakdown?.means?.[name] ?? [] })),
      formal,
    );
    const size = rootMeanSquare(term?.values ?? [0]);
    const share = size / (inside[name] ?? inside.velocity);
    const isReal = term && term.likeness > TERM.likeness && share > TERM.share && size > (rounding?.relative ?? 1e-11);
    return isReal && term.order < formal - SLACK.term - Number(isLoose(name))
      ? `a term of order ${fixed(term.order, 1)} makes ${Math.min(100, Math.round(100 * share))}% of the error in ${name}`
      : [];
  });
}

function judge({ order: formal, roundOff }: Static<typeof schema>, runs: readonly Run[]): Judgement {
  const finest = runs[runs.length - 1];
  const all = NORMS.map((name) => ({ name, errors: measurements(runs, name) }));
  requireHalved(runs);
  requireSolved(runs);
  const floor = roundOff === undefined ? 0 : Math.max(roundOff, 10 * (finest.rounding?.relative ?? 0));
  const real = all.filter(({ errors }) => errors.slice(-2).some(({ value }) => value > floor));
  const largest = Math.max(...all.map(({ errors }) => errors[errors.length - 1].value));
  if (real.length === 0 && roundOff === undefined) throw new Unmeasurable('an error of 0 shows no order');
  if (real.length === 0) return { passed: true, message: `the error is at most ${show(largest, 2)}` };
  for (const { errors } of real)
    for (const error of errors.slice(-2)) requireSettled(error, OF_DISCRETISATION_ERROR, error.value, 'its error');

  const conditions = (finest.breakdown?.regions ?? []).map(({ condition = '' }) => condition);
  const isViscous = conditions.includes('dirichlet') || conditions.includes('no-slip');
  const isLoose = (name: string): boolean => isViscous && /^(?:density|pressure)/.test(name);
  const hasWall = conditions.some((condition) => condition in EXCUSED && condition !== 'dirichlet');
  const norms = real.map(({ name, errors }) => {
    const slack =
      isLoose(name) || (hasWall && name.endsWith('L2')) ? SLACK.excused : SLACK[name.endsWith('L1') ? 'L1' : 'L2'];
    return readOrder(name, errors, formal, slack, finest.level);
  });
  const [lowest, layers] = [norms, readLayers(runs, formal)].map((own) => own.toSorted((a, b) => a.order - b.order));
  const worst = [lowest, layers].flatMap((own) => own.find(({ fault }) => fault)?.fault ?? []);
  const faults = worst.length > 0 ? worst : readTerms(runs, formal, isLoose).slice(0, 1);
  if (faults.length > 0) requireDigits(finest, largest);
  const doubt = [...lowest, ...layers].find((own) => own.doubt)?.doubt;
  const range = [lowest[0], lowest[lowest.length - 1]].map(({ order }) => fixed(order, 2)).join(' to ');
  const warnings = [
    doubt && `these grids cannot tell: ${doubt}`,
    roundOff !== undefined &&
      `the flow is not kept exactly, but with an error of ${show(largest, 2)} that falls at the formal order`,
  ];
  return {
    passed: faults.length === 0,
    message: [...faults, `orders ${range} in L1 and L2`, `largest error ${show(largest, 2)}`].join('; '),
    warnings: faults.length > 0 ? [] : warnings.filter((text) => typeof text === 'string'),
    figures: finite(Object.fromEntries(real.map(({ name }, k) => [`order.${name}`, norms[k].order]))),
    plot: { type: 'errors', curves: real.map(({ name, errors }) => curve(name, errors)), slope: formal },
  };
}

export const formalOrder: CheckKind<typeof schema> = {
  summary: 'Density, velocity and pressure converge at the formal order, up to each boundary',
  schema,
  ofAccuracy: true,
  prepare: (spec) => ({
    leastGrids: 3,
    basis: 'theory',
    quantities: NORMS.map((name) => ({ key: [], name })),
    judge: (runs) => judge(spec, runs),
  }),
};
