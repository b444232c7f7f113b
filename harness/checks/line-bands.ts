/** A band at each point of a line, from the three finest grids. */

import { type Static, Type } from '@sinclair/typebox';
import type { Run } from '../../references/results.js';
import { choice } from '../../solver/index.js';
import { USUAL_ORDER } from '../analysis/band.js';
import { type Curve, cubicAt, type Side, valueAt } from '../analysis/curves.js';
import { finite } from '../analysis/finite.js';
import { rootMeanSquare } from '../analysis/lower-term.js';
import { type PointBands, pointBands } from '../analysis/point-bands.js';
import { count, show } from '../support/words.js';
import { type CheckKind, checkSchema, type Judgement, Unmeasurable } from './check.js';
import { type Clause, conclude, limited, OF_TOLERANCE, requireHalved, requireSettled, spacings } from './evidence.js';
import { computedCurve, LEAST_POINTS, type LineSpec, lineKeys } from './line-curves.js';

export const bandKeys = {
  formalOrder: Type.Optional(
    Type.Number({ minimum: 0.5, description: 'The highest order that a band may use. The default is 2' }),
  ),
  norm: Type.Optional(choice(['max', 'rms'], { description: 'The norm over the points. The default is max' })),
};

export const sizeBy = (norm: 'max' | 'rms' | undefined, values: readonly number[]): number =>
  norm === 'rms' ? rootMeanSquare(values) : values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

export interface LineBands extends Omit<PointBands, 'bands'> {
  /** For each side: the places, and the finest values with their bands. */
  readonly sides: { x: number[]; y: number[]; band: number[] }[];
  readonly iterativeError: number;
}

/** Refuses a finest line that leaves the one before it by far more between the places than it does at them. */
function requireNoSwings(
  [coarse, medium, fine]: readonly Curve[],
  places: readonly number[],
  values: readonly number[][],
  level: number,
): void {
  const [from, to] = [Math.min(...places), Math.max(...places)];
  const gapOf = (own: Curve, other: Curve): number =>
    sizeBy(
      'max',
      own.x.flatMap((x, k) => (x >= from && x <= to ? own.y[k] - cubicAt(other, x) : [])),
    );
  const [between, usual] = [
    gapOf(fine, medium),
    Math.max(
      gapOf(medium, coarse),
      sizeBy(
        'max',
        values.map((own) => own[2] - own[1]),
      ),
    ),
  ];
  if (between > 3 * usual + 1e-12 * sizeBy('max', fine.y))
    throw new Unmeasurable(
      `level ${level} swings by ${show(between, 2)} between the points that are judged, so their bands would not hold`,
    );
}

/** More points than this that diverge leave the mean order no meaning. */
export const mostlyConverging = (diverging: number): Clause => ({
  passed: diverging <= 0.5,
  text: `${percent(diverging)} of the points diverge${diverging > 0.5 ? ' (needs at most 50%)' : ''}`,
});

/** The bands at the given places on each side of a line. */
export function bandsAt(
  spec: LineSpec & { readonly formalOrder?: number },
  runs: readonly Run[],
  places: ReadonlyMap<Side | undefined, readonly number[]>,
): LineBands {
  requireHalved(runs);
  const sides = [...places].map(([side, x]) => {
    const curves = runs.map((run) => computedCurve(spec, run, side));
    const values = x.map((place) =>
      curves.map((curve, k) => {
        if (valueAt(curve, place)) return cubicAt(curve, place);
        throw new Unmeasurable(
          `level ${runs[k].level}: the line does not reach ${spec.along ?? 'x'} = ${show(place)}; give "from" and "to"`,
        );
      }),
    );
    requireNoSwings(curves, x, values, runs[2].level);
    return { x: [...x], values, iterativeError: Math.max(...curves.map((curve) => curve.iterativeError)) };
  });
  const all = sides.flatMap(({ values }) => values);
  if (!all.flat().every(Number.isFinite)) throw new Unmeasurable('the line has a value that is not finite');
  const { bands, ...found } = pointBands(spacings(runs), all, spec.formalOrder ?? USUAL_ORDER);
  if (found.order === undefined)
    throw new Unmeasurable('the line is the same on the two finest grids, which gives no band');
  return {
    ...found,
    sides: sides.map(({ x, values }) => ({ x, y: values.map((own) => own[2]), band: bands.splice(0, x.length) })),
    iterativeError: Math.max(...sides.map((side) => side.iterativeError)),
  };
}

export const percent = (share: number): string => `${Math.round(100 * share)}%`;

const schema = checkSchema(
  'line-bands',
  {
    ...lineKeys,
    ...bandKeys,
    bandAtMost: Type.Number({ exclusiveMinimum: 0, description: "The greatest band, in the column's units" }),
    oscillatingAtMost: Type.Optional(
      Type.Number({ minimum: 0, maximum: 1, description: 'The greatest share of the points whose values oscillate' }),
    ),
  },
  "Each band is the GCI at the points' mean order (Celik et al. 2008), or three times the range where a point has no order. A mean order below 0.5 fails, as does a line of which over half diverges.",
);

/** The points are those of the coarsest grid, so that only the finer lines are interpolated. */
function judge(spec: Static<typeof schema>, all: readonly Run[]): Judgement {
  const { line = 'wall', of, along = 'x', from = -Infinity, to = Infinity, norm, bandAtMost } = spec;
  const runs = all.slice(-3);
  const placesOn = (side?: Side): [Side | undefined, number[]] => [
    side,
    computedCurve(spec, runs[0], side).x.filter((x) => x >= from && x <= to),
  ];
  const places = new Map((spec.side ? [spec.side] : sidesIn(spec, runs[0])).map(placesOn));
  const { length: points } = [...places.values()].flat();
  if (points < LEAST_POINTS)
    throw new Unmeasurable(`level ${runs[0].level} has only ${count(points, 'point')} between "from" and "to"`);
  const { sides, order, oscillating, diverging, iterativeError } = bandsAt(spec, runs, places);
  requireSettled(
    { h: 0, value: 0, level: runs[2].level, quantity: of, iterativeError },
    OF_TOLERANCE,
    bandAtMost,
    'the limit',
  );
  const band = sizeBy(
    norm,
    sides.flatMap((side) => side.band),
  );
  return {
    ...conclude([
      { passed: true, text: `${of} on the line "${line}", at ${count(points, 'point')}` },
      limited(`${norm === 'rms' ? 'rms' : 'largest'} band ±`, band, { most: bandAtMost }),
      limited('mean order', order, { least: 0.5 }),
      mostlyConverging(diverging),
      { passed: true, text: `${percent(oscillating)} oscillate` },
      ...(spec.oscillatingAtMost === undefined
        ? []
        : [limited('oscillating share', oscillating, { most: spec.oscillatingAtMost })]),
    ]),
    figures: finite({ band, meanOrder: order, oscillating, diverging }),
    plot: { type: 'bands', line, along, of, computed: sides },
  };
}

/** A line whose places turn back runs round a body. */
function sidesIn(spec: LineSpec, run: Run): (Side | undefined)[] {
  try {
    computedCurve(spec, run);
    return [undefined];
  } catch (error) {
    if (error instanceof Unmeasurable && error.message.includes('turns back')) return ['upper', 'lower'];
    throw error;
  }
}

export const lineBands: CheckKind<typeof schema> = {
  summary: 'The uncertainty band at each point of a line, from the three finest grids',
  schema,
  prepare: (spec) => ({ leastGrids: 3, quantities: [], judge: (runs) => judge(spec, runs) }),
};
