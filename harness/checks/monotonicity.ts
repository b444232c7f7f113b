import { type Static, Type } from '@sinclair/typebox';
import { Text } from '../../references/parts.js';
import type { Run } from '../../references/results.js';
import { choice, differencesFor, type LimiterName, limiters, type ReconstructionSettings } from '../../solver/index.js';
import { finite } from '../analysis/finite.js';
import { LARGEST_BOUND, limiterRegion } from '../analysis/limiter-region.js';
import { show } from '../support/words.js';
import { BadCheck, type CheckKind, checkSchema, type Judgement, Unmeasurable } from './check.js';
import { conclude, limited, measurements, OF_TOLERANCE, requireSettled } from './evidence.js';

const schema = checkSchema(
  'monotonicity',
  {
    of: Type.Optional(
      choice(['solution', 'limiter'], { description: 'What to judge. The default is the solution, on every grid' }),
    ),
    expect: Type.Optional(choice(['monotone', 'violated'], { description: 'The default is monotone' })),
    absolute: Type.Optional(
      Type.Number({
        exclusiveMinimum: 0,
        description: 'The largest violation that counts as none. The default is 1e-6',
      }),
    ),
    quantities: Type.Optional(
      Type.Array(Text, {
        minItems: 1,
        uniqueItems: true,
        description: 'The quantities that measure violations. The default is overshoot, undershoot and extremum',
      }),
    ),
  },
  'A limiter ψ(R) is monotone if α ≤ ψ ≤ M and −M ≤ ψ/R ≤ 2 + α for some α ≤ 0 and finite M (Spekreijse 1987, Theorem 2.2).',
);
type MonotonicitySpec = Static<typeof schema>;

const DEFAULTS = { absolute: 1e-6, quantities: ['overshoot', 'undershoot', 'extremum'] };

/** Every grid must be as expected. */
function ofSolution(spec: MonotonicitySpec, runs: readonly Run[]): Judgement {
  const { absolute, quantities } = { ...DEFAULTS, ...spec };
  const series = quantities.map((name) => measurements(runs, name));
  for (const each of series.flat()) {
    if (each.value < 0)
      throw new Unmeasurable(
        `${each.quantity} is ${each.value} on level ${each.level}, but a violation is never negative`,
      );
    requireSettled(each, OF_TOLERANCE, Math.max(absolute, each.value), 'the limit');
  }
  const sizes = series.map((values, k) => [quantities[k], Math.max(...values.map(({ value }) => value))] as const);
  const sound = runs.filter((_, k) => series.every((values) => values[k].value <= absolute));
  const figures = Object.fromEntries(sizes);
  if (spec.expect !== 'violated')
    return { ...conclude(sizes.map(([name, size]) => limited(name, size, { most: absolute }))), figures };
  const text =
    sound.length > 0
      ? `level ${sound[0].level} is monotone to ${show(absolute)}, but should not be`
      : 'violated, as expected';
  return {
    ...conclude([{ passed: sound.length === 0, text }, ...sizes.map(([name, size]) => limited(name, size))]),
    figures,
  };
}

/** The limiter is sampled as the run had it, on differences of every size: smoothing lets small extrema through. */
function ofLimiter({ expect }: MonotonicitySpec, runs: readonly Run[]): Judgement {
  const { settings = {}, cells = 1, uniformCells = cells, method } = runs[0];
  if (!Object.hasOwn(limiters, String(settings.limiter)) || settings.order === 1)
    throw new Unmeasurable(`${method} has no limiter of ours`);
  const differences = differencesFor(uniformCells, settings as unknown as ReconstructionSettings);
  const atSize =
    (size: number) =>
    (ratio: number): number => {
      differences.behind[0] = size;
      differences.ahead[0] = ratio * size;
      limiters[settings.limiter as LimiterName](differences);
      return differences.slope[0] / size;
    };
  const { alpha, steepest, bound } = limiterRegion([1, 1e-3, 1e-6, 1e-9].map(atSize));
  const bounded = bound <= LARGEST_BOUND && steepest <= LARGEST_BOUND;
  const inside = bounded && steepest <= 2 + alpha + 1e-12;
  const smoothed =
    Number(settings.smoothing) > 0 && settings.limiter !== 'none' ? '; "smoothing": 0 gives the pure limiter' : '';
  const found = bounded
    ? `α ${show(alpha, 3)}, M ${show(bound, 3)}, and ψ/R reaches ${show(steepest, 3)} of the ${show(2 + alpha, 3)} allowed`
    : `ψ or ψ/R has no bound${smoothed}`;
  const passed = inside === (expect !== 'violated');
  const ratios = Array.from({ length: 201 }, (_, k) => (k - 100) / 20);
  return {
    passed,
    message: `${inside ? 'inside' : 'outside'} the monotone region${expect === 'violated' ? (passed ? ', as expected' : ', but should not be') : ''}: ${found}`,
    figures: finite(bounded ? { alpha, steepest, bound } : {}),
    plot: { type: 'limiter', ratios, values: ratios.map(atSize(1)) },
  };
}

export const monotonicity: CheckKind<typeof schema> = {
  summary: 'A solution has no over- or undershoot, or a limiter lies in the monotone region',
  schema,
  prepare(spec) {
    if (spec.of === 'limiter') {
      const idle = (['absolute', 'quantities'] as const).find((key) => key in spec);
      if (idle) throw new BadCheck([idle], 'has no meaning for a limiter');
      return { leastGrids: 1, basis: 'theory', quantities: [], judge: (runs) => ofLimiter(spec, runs) };
    }
    return {
      leastGrids: 1,
      basis: 'theory',
      quantities: (spec.quantities ?? DEFAULTS.quantities).map((name, k) => ({
        key: spec.quantities ? ['quantities', k] : [],
        name,
      })),
      judge: (runs) => ofSolution(spec, runs),
    };
  },
};
