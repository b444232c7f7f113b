/** What the checks of a line share: their keys, and the curves of a run and of a reference. */

import { type Static, type TObject, type TOptional, type TString, Type } from '@sinclair/typebox';
import { explained, Text } from '../../references/parts.js';
import { linesOf, spelling } from '../../references/quantities.js';
import type { Run } from '../../references/results.js';
import { choice } from '../../solver/index.js';
import { type Curve, distinct, rising, type Side, sidesOf } from '../analysis/curves.js';
import { count, show, unknown } from '../support/words.js';
import { BadCheck, Unmeasurable } from './check.js';
import { type Points, TableChoice } from './distribution-table.js';
import { expectationKeys } from './expectation.js';

const named = (description: string): TOptional<TString> => Type.Optional(Type.String({ minLength: 1, description }));

export const lineKeys = {
  line: named('The name of the line. The default is wall'),
  of: explained(Text, 'The column to judge, such as cp'),
  along: named('The column of the places. The default is x'),
  side: Type.Optional(
    choice(['upper', 'lower'], { description: 'Judge only this side of a line that runs round a body' }),
  ),
  from: Type.Optional(Type.Number({ description: 'Judge only the places from this one on' })),
  to: Type.Optional(Type.Number({ description: 'Judge only the places up to this one' })),
};
export type LineSpec = Static<TObject<typeof lineKeys>> & { readonly log?: boolean };

/** Where a reference's points come from. */
export const curveKeys = {
  reference: expectationKeys.reference,
  curve: Type.Optional(explained(Text, 'The name of a curve in the reference')),
  table: Type.Optional(explained(TableChoice, 'A table of your own, in place of a reference')),
};

/** Fewer make a check of a value, not of a distribution. */
export const LEAST_POINTS = 3;

/** The reference's points within the check's reach, for each side that it judges; with no side, for the whole line. */
export function expectedPoints(
  { side, from = -Infinity, to = Infinity, log }: LineSpec,
  { x, values, heights }: Points,
): Map<Side | undefined, Curve> {
  const whole = { x, y: values };
  const sides = heights && sidesOf(whole, heights);
  if (heights && !sides)
    throw new BadCheck([], 'the reference has heights, but its points do not run once round a body, in order');
  const parts = sides
    ? (side ? [side] : (['upper', 'lower'] as const)).map((each) => [each, sides[each]] as const)
    : [[side, whole] as const];
  return new Map(
    parts.map(([each, all]) => {
      const curve = distinct(all);
      const kept = [...curve.x.keys()].filter((k) => curve.x[k] >= from && curve.x[k] <= to);
      const places = new Set(kept.map((k) => curve.x[k])).size;
      if (places < LEAST_POINTS)
        throw new BadCheck(
          [],
          `needs at least ${LEAST_POINTS} points of the reference between "from" and "to", at different places, but has ${places}`,
        );
      if (log && kept.some((k) => curve.x[k] <= 0)) throw new BadCheck(['log'], 'needs places above 0');
      return [each, { x: kept.map((k) => curve.x[k]), y: kept.map((k) => curve.y[k]) }];
    }),
  );
}

/** One side of a run's line, with x rising, and the column's iterative error. */
export function computedCurve(
  { line = 'wall', of, along = 'x' }: LineSpec,
  run: Run,
  side?: Side,
): Curve & { iterativeError: number } {
  const lines = linesOf(run);
  const refuse = (message: string): never => {
    throw new Unmeasurable(`level ${run.level}: ${message}`);
  };
  const columns = Object.hasOwn(lines, line) ? lines[line] : refuse(unknown('line', line, Object.keys(lines)));
  const names = Object.keys(columns).filter((name) => columns[name]);
  const column = (name: string): number[] =>
    (names.includes(spelling(names, name)) && columns[spelling(names, name)]) || refuse(unknown('column', name, names));
  const whole = { x: column(along), y: column(of) };
  if (whole.x.length < LEAST_POINTS) refuse(`the line "${line}" has only ${count(whole.x.length, 'point')}`);
  if (side && !names.includes(spelling(names, 'y')))
    refuse(`the line "${line}" needs a column y, to tell its upper side from its lower`);
  const curve = distinct(
    (side ? sidesOf(whole, column('y'), true)?.[side] : rising(whole)) ??
      refuse(
        side
          ? `the line "${line}" does not run once round a body, with its rows in order`
          : `${along} turns back on the line "${line}"; put its rows in order, or if it runs round a body give a "side" or the reference's heights`,
      ),
  );
  const doubled = curve.x.find((x, k) => x === curve.x[k - 1]);
  if (doubled !== undefined) refuse(`the line "${line}" has two values of ${of} at ${along} = ${show(doubled)}`);
  return {
    ...curve,
    iterativeError: run.lineErrors?.[`${line}.${spelling(names, of)}`] ?? (run.takenAtWord ? 0 : Infinity),
  };
}
