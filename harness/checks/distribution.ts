import { type Static, Type } from '@sinclair/typebox';
import { toleranceKeys } from '../../references/parts.js';
import type { Run } from '../../references/results.js';
import { choice } from '../../solver/index.js';
import { type Curve, type Side, valueAt } from '../analysis/curves.js';
import { count, show } from '../support/words.js';
import { BadCheck, type CheckKind, checkSchema, type Judgement, Unmeasurable } from './check.js';
import { type Points, pointsOf } from './distribution-table.js';
import { conclude, limited, OF_TOLERANCE, requireSettled, spacings } from './evidence.js';
import { computedCurve, curveKeys, expectedPoints, lineKeys } from './line-curves.js';

const schema = checkSchema(
  'distribution',
  {
    ...lineKeys,
    log: Type.Optional(Type.Boolean({ description: 'Interpolate and draw in the logarithm of the places' })),
    ...curveKeys,
    ...toleranceKeys,
    norm: Type.Optional(
      choice(['max', 'rms'], {
        description:
          'The norm of the differences, each over its tolerance, which must be at most 1. The default is max',
      }),
    ),
  },
  'The line is interpolated linearly, and held for one more spacing past each end. A line round a body needs its rows in order, and a column y.',
);
type DistributionSpec = Static<typeof schema>;

/** No value is taken from across a gap of more than this part of the line, or of the reference if that is longer. */
const WIDEST_GAP = 1 / 3;

function judge(
  spec: DistributionSpec,
  points: Points,
  expected: ReadonlyMap<Side | undefined, Curve>,
  runs: readonly Run[],
): Judgement {
  const { line = 'wall', of, along = 'x', log = false, absolute = 0, relative = 0, norm = 'max' } = spec;
  const [h, run] = [spacings(runs)[runs.length - 1], runs[runs.length - 1]];
  const scale = (x: number): number => (log ? Math.log(x) : x);
  const sides = [...expected].map(([side, wanted]) => ({ side, wanted, found: computedCurve(spec, run, side) }));
  const extent = (x: readonly number[]): number =>
    x.reduce((p, q) => Math.max(p, q)) - x.reduce((p, q) => Math.min(p, q));
  const misses = sides.flatMap(({ side, wanted, found }) => {
    const scaled = { x: found.x.map(scale), y: found.y };
    const widest =
      (1 + 1e-9) * WIDEST_GAP * Math.max(extent(scaled.x.filter(Number.isFinite)), extent(wanted.x.map(scale)));
    return wanted.x.map((x, k) => {
      const refuse = (fault: string): never => {
        throw new Unmeasurable(
          `level ${run.level}: the line "${line}" ${fault} ${along} = ${show(x)}${side ? ` on its ${side} side` : ''}`,
        );
      };
      const { value, spacing } =
        valueAt(scaled, scale(x)) ??
        refuse(`runs from ${show(found.x[0])} to ${show(found.x[found.x.length - 1])}, and does not reach`);
      if (!Number.isFinite(value)) refuse('has no finite value at');
      if (spacing > widest) refuse('has too wide a gap at');
      const room = absolute + relative * Math.abs(wanted.y[k]);
      requireSettled(
        { h, value, level: run.level, quantity: of, iterativeError: found.iterativeError },
        OF_TOLERANCE,
        room,
        'the tolerance',
      );
      return { side, x, value, wanted: wanted.y[k], share: Math.abs(value - wanted.y[k]) / room };
    });
  });
  const worst = misses.reduce((a, b) => (b.share > a.share ? b : a));
  const rms = Math.sqrt(misses.reduce((sum, { share }) => sum + share * share, 0) / misses.length);
  const judged = misses.map(({ x }) => x).sort((a, b) => a - b);
  const place = `${along} = ${show(worst.x)}${worst.side ? ` on the ${worst.side} side` : ''}`;
  return {
    ...conclude([
      {
        passed: true,
        text: `${of} on the line "${line}" of level ${run.level}, at ${count(misses.length, 'point')} from ${along} = ${show(judged[0])} to ${show(judged[judged.length - 1])}`,
      },
      limited(`${norm === 'max' ? 'largest' : 'rms'} difference, in tolerances,`, norm === 'max' ? worst.share : rms, {
        most: 1,
      }),
      { passed: true, text: `worst at ${place}: ${show(worst.value)} against ${show(worst.wanted)}` },
    ]),
    figures: { largest: worst.share, rms },
    plot: {
      type: 'distribution',
      ...{ line, along, of, log, label: points.label },
      computed: sides.map(({ found: { x, y } }) => ({ x: [...x], y: [...y] })),
      reference: { x: misses.map(({ x }) => x), y: misses.map(({ wanted }) => wanted) },
    },
  };
}

export const distribution: CheckKind<typeof schema> = {
  summary: 'Values along a line of the finest grid, such as cp or cf, against a reference table',
  schema,
  ofAccuracy: true,
  prepare(spec, references) {
    const { absolute, relative } = spec;
    if (!absolute && !relative) throw new BadCheck([], 'needs a tolerance: "absolute", "relative" or both');
    if (spec.of.toLowerCase() === (spec.along ?? 'x').toLowerCase())
      throw new BadCheck(['of'], 'must be another column than that of the places');
    if ((spec.from ?? -Infinity) >= (spec.to ?? Infinity)) throw new BadCheck(['to'], 'must be above "from"');
    const points = pointsOf(spec, references);
    const expected = expectedPoints(spec, points);
    if (!absolute && [...expected.values()].some(({ y }) => y.includes(0)))
      throw new BadCheck([], 'needs "absolute", as the reference holds a 0');
    return {
      leastGrids: 1,
      source: points.source,
      quantities: [],
      judge: (runs) => judge(spec, points, expected, runs),
    };
  },
};
