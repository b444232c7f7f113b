import { type Static, Type } from '@sinclair/typebox';
import { explained, Text } from '../../references/parts.js';
import type { Run } from '../../references/results.js';
import { finite } from '../analysis/finite.js';
import { convergenceRate, type History, LEAST_ORDERS, type Rate, rateGrowth } from '../analysis/rate.js';
import { show } from '../support/words.js';
import { BadCheck, type CheckKind, checkSchema, type Judgement, Unmeasurable } from './check.js';
import { conclude, limited, requireHalved, spacings } from './evidence.js';
import { expectationKeys, type Gate, gatesOf } from './expectation.js';

const Factor = Type.Optional(Type.Number({ exclusiveMinimum: 0, exclusiveMaximum: 1 }));

const schema = checkSchema('rate', {
  orders: Type.Optional(
    Type.Number({
      exclusiveMinimum: 0,
      description: 'Measure until the residual has fallen this many orders. Without it, the run must fall at least 3',
    }),
  ),
  atLeast: explained(Factor, 'The least mean factor'),
  atMost: explained(Factor, 'The greatest mean factor'),
  asymptoticAtMost: explained(Factor, 'The greatest asymptotic factor'),
  workAtMost: Type.Optional(
    Type.Number({ exclusiveMinimum: 0, description: 'The most work units of a built-in method, its start included' }),
  ),
  growthAtMost: Type.Optional(
    Type.Number({
      exclusiveMinimum: 0,
      description:
        "The most by which the steps per order may grow when h halves. 1 is ideal, and 2 is an explicit scheme's",
    }),
  ),
  reference: expectationKeys.reference,
  figures: Type.Optional(
    Type.Array(Text, {
      minItems: 1,
      description: "The reference's mean factor for each grid, coarsest first, to match or beat",
    }),
  ),
});

/** A run's history opens with the uniform flow. Rates count from the next entry, the first guess. */
export function historyOf({ residuals = [], steps }: Run): History {
  return { residuals: residuals.slice(1), steps: steps?.slice(1) };
}

function measure(run: Run, orders: number | undefined): Rate & { level: number; work?: number } {
  const { level, residuals, work } = run;
  if (!residuals) throw new Unmeasurable(`level ${level} has no residual history`);
  const rate = convergenceRate(historyOf(run), orders);
  if (rate && (orders !== undefined || rate.orders >= LEAST_ORDERS))
    return { ...rate, level, work: work?.[1 + rate.end] };
  const fall = `fall ${orders ?? LEAST_ORDERS} orders after the first guess`;
  throw new Unmeasurable(`the residual of level ${level} did not ${fall}; lower the study's tolerance`);
}

function beside(level: number, mean: number, { target, expectation }: Gate): string {
  const { text } = limited(`level ${level}:`, mean, { most: target.high });
  return expectation.expected === undefined ? text : `${text} against ${show(expectation.expected)}`;
}

function judge(spec: Static<typeof schema>, gates: readonly Gate[], runs: readonly Run[]): Judgement {
  const h = spacings(runs);
  if (spec.growthAtMost) requireHalved(runs);
  const rates = runs.map((run, k) => ({ ...measure(run, spec.orders), h: h[k] }));
  const worst = (key: 'mean' | 'asymptotic' | 'work'): number =>
    Math.max(...rates.map((rate) => rate[key] ?? Number.NaN));
  const growth = rates.length > 1 ? rateGrowth(rates[rates.length - 2], rates[rates.length - 1]) : undefined;
  const several = rates.length > 1;
  const verdict = conclude([
    limited(several ? 'worst mean factor' : 'mean factor', worst('mean'), {
      least: several ? undefined : spec.atLeast,
      most: spec.atMost,
    }),
    ...(several && spec.atLeast
      ? [limited('best', Math.min(...rates.map(({ mean }) => mean)), { least: spec.atLeast })]
      : []),
    limited('asymptotic', worst('asymptotic'), { most: spec.asymptoticAtMost }),
    limited('work units', worst('work'), { most: spec.workAtMost }),
    limited('growth', growth, { most: spec.growthAtMost }),
    {
      passed: gates.every(({ target }, k) => rates[k].mean <= target.high),
      text: rates
        .map(({ level, mean }, k) =>
          gates[k] ? beside(level, mean, gates[k]) : `level ${level}${several ? `: ${show(mean, 3)}` : ''}`,
        )
        .join(', '),
    },
  ]);
  const published = gates.map(({ expectation }, k) => [`reference.level${rates[k].level}`, expectation.expected]);
  const byLevel = rates.flatMap((rate) =>
    (['mean', 'asymptotic', 'steps', 'orders', 'work'] as const).map((key) => [`${key}.level${rate.level}`, rate[key]]),
  );
  const curves = (['mean', 'asymptotic'] as const).map((name) => ({
    name,
    h,
    values: rates.map((rate) => rate[name]),
  }));
  return {
    ...verdict,
    ...(gates.length > 0 && { beside: gates.flatMap((gate, k) => gate.beside(rates[k].mean, { isCost: true })) }),
    figures: finite({ growth, ...Object.fromEntries([...byLevel, ...published]) }),
    plot: { type: 'rates', curves },
  };
}

export const rate: CheckKind<typeof schema> = {
  summary: 'The mean and asymptotic convergence factor, the work, and their growth with the grid',
  schema,
  prepare(spec, references) {
    const { reference, figures = [], atLeast = 0, atMost = 1 } = spec;
    const hasOwnLimits = Boolean(
      spec.atLeast || spec.atMost || spec.asymptoticAtMost || spec.workAtMost || spec.growthAtMost,
    );
    if (!hasOwnLimits && !reference) {
      throw new BadCheck(
        [],
        'needs a limit: "atMost", "atLeast", "asymptoticAtMost", "workAtMost", "growthAtMost" or "reference"',
      );
    }
    if (!reference !== !spec.figures) throw new BadCheck([], 'needs "reference" and "figures" together');
    if (atLeast > atMost) throw new BadCheck(['atMost'], 'must not be below "atLeast"');
    const gates = gatesOf('mean factor', reference, figures, references);
    const loose = gates.findIndex(({ target }) => target.high >= 1);
    if (loose >= 0)
      throw new BadCheck(
        ['figures', loose],
        `${gates[loose].target.text} is no convergence factor, which lies below 1`,
      );
    return {
      leastGrids: Math.max(gates.length, spec.growthAtMost ? 2 : 1),
      mostGrids: gates.length || undefined,
      source: gates[0]?.expectation.source,
      hasOwnLimits,
      quantities: [],
      judge: (runs) => judge(spec, gates, runs),
    };
  },
};
