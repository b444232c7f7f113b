import { type Static, Type } from '@sinclair/typebox';
import { closed } from '../../references/parts.js';
import type { Run } from '../../references/results.js';
import { type CheckKind, checkSchema, type Judgement, Unmeasurable } from './check.js';
import { conclude, curve, limited, measurements, OF_TOLERANCE, requireSettled } from './evidence.js';

const Limit = Type.Optional(Type.Number({ exclusiveMinimum: 0 }));

const schema = checkSchema('entropy', {
  atMost: closed(
    { entropyL1: Limit, entropyL2: Limit, entropyMax: Limit, enthalpyL1: Limit, enthalpyL2: Limit, enthalpyMax: Limit },
    { minProperties: 1, description: 'Limits on the finest grid' },
  ),
});

function judge({ atMost }: Static<typeof schema>, runs: readonly Run[]): Judgement {
  const norms = Object.entries(atMost).map(([name, most]) => {
    const series = measurements(runs, name);
    const finest = series[series.length - 1];
    if (finest.value < 0)
      throw new Unmeasurable(`${name} is ${finest.value} on level ${finest.level}, but a norm is never negative`);
    requireSettled(finest, OF_TOLERANCE, most, 'its limit');
    return { name, most, series, value: finest.value };
  });
  return {
    ...conclude(norms.map(({ name, value, most }) => limited(name, value, { most }))),
    figures: Object.fromEntries(norms.map(({ name, value }) => [name, value])),
    plot: { type: 'errors', curves: norms.map(({ name, series }) => curve(name, series)) },
  };
}

export const entropy: CheckKind<typeof schema> = {
  summary: 'Limits on the norms of the entropy and total-enthalpy errors',
  schema,
  ofAccuracy: true,
  prepare: (spec) => ({
    leastGrids: 1,
    quantities: Object.keys(spec.atMost).map((name) => ({ key: ['atMost', name], name })),
    judge: (runs) => judge(spec, runs),
  }),
};
