import { type Static, Type } from '@sinclair/typebox';
import { explained } from '../../references/parts.js';
import type { Run } from '../../references/results.js';
import { choice } from '../../solver/index.js';
import { show } from '../support/words.js';
import { Against, BadCheck, type CheckKind, checkSchema, type Judgement, Unmeasurable } from './check.js';
import { type Clause, conclude, limited, measurements, OF_TOLERANCE, requireSettled } from './evidence.js';

const Limit = Type.Optional(Type.Number({ exclusiveMinimum: 0 }));

const schema = checkSchema('settling', {
  quantity: choice(['cl', 'cd'], { description: 'The force to follow' }),
  absolute: Type.Number({
    exclusiveMinimum: 0,
    description: 'The force has settled once it stays this near its last value',
  }),
  against: Type.Optional(
    explained(
      Against,
      'The label of a method that must take more steps on the finest level, and whose steps must grow more',
    ),
  ),
  atMost: explained(Limit, 'The most steps on any level'),
  growthAtLeast: explained(Limit, "The least ratio of the finest level's steps to the coarsest's"),
  growthAtMost: explained(Limit, "The greatest ratio of any level's steps to the coarsest's"),
});
type SettlingSpec = Static<typeof schema>;

function stepsToSettle({ quantity, absolute }: SettlingSpec, runs: readonly Run[]): number[] {
  return measurements(runs, quantity).map((measured, k) => {
    const { forces, notes, level, method } = runs[k];
    if (!forces) throw new Unmeasurable(`${method} keeps no history of its forces`);
    if (notes) throw new Unmeasurable(`level ${level} did not run on its own settings alone: ${notes[0]}`);
    requireSettled(measured, OF_TOLERANCE, absolute, 'the tolerance');
    // The history opens with the uniform flow and the first guess.
    const count = forces[quantity].findLastIndex((value) => Math.abs(value - measured.value) > absolute);
    if (count < 1)
      throw new Unmeasurable(`the first guess of level ${level} has ${quantity} within ${absolute} already`);
    return count;
  });
}

/** Fewer steps than the other method on the finest level, and less growth up to there. A tie is no gain. */
function gainOver(against: string, own: readonly number[], other: readonly number[]): Clause[] {
  const finest = own.length - 1;
  const [growth, otherGrowth] = [own, other].map((steps) => steps[finest] / steps[0]);
  return [
    {
      passed: own[finest] < other[finest],
      text: `${against} takes ${other.join(', ')} (needs more on the finest level)`,
    },
    {
      passed: growth < otherGrowth,
      text: `growth ${show(growth, 3)} (needs less than the ${show(otherGrowth, 3)} of ${against})`,
    },
  ];
}

function judge(spec: SettlingSpec, runs: readonly Run[], others: readonly Run[]): Judgement {
  const { absolute, against } = spec;
  const steps = stepsToSettle(spec, runs);
  const growths = steps.slice(1).map((count) => count / steps[0]);
  const clauses = [
    { passed: true, text: `steps to settle within ${absolute}, coarse to fine: ${steps.join(', ')}` },
    ...(against ? gainOver(against, steps, stepsToSettle(spec, others)) : []),
    ...(spec.atMost ? [limited('most', Math.max(...steps), { most: spec.atMost })] : []),
    ...(spec.growthAtMost ? [limited('largest growth', Math.max(...growths), { most: spec.growthAtMost })] : []),
    ...(spec.growthAtLeast ? [limited('growth', growths.at(-1), { least: spec.growthAtLeast })] : []),
  ];
  return {
    ...conclude(clauses),
    figures: Object.fromEntries(steps.map((count, k) => [`steps.level${runs[k].level}`, count])),
  };
}

export const settling: CheckKind<typeof schema> = {
  summary: "The steps until a high-order method's lift or drag has settled, and their growth with the mesh",
  schema,
  prepare(spec) {
    const grows = spec.against ?? spec.growthAtLeast ?? spec.growthAtMost;
    if (!grows && !spec.atMost)
      throw new BadCheck([], 'needs a limit: "against", "atMost", "growthAtLeast" or "growthAtMost"');
    return {
      leastGrids: grows ? 2 : 1,
      quantities: [{ key: ['quantity'], name: spec.quantity }],
      judge: (runs, others) => judge(spec, runs, others),
    };
  },
};
