import { type Static, Type } from '@sinclair/typebox';
import { explained, Text } from '../../references/parts.js';
import { stepCount, totalWork } from '../../references/quantities.js';
import type { Run } from '../../references/results.js';
import { choice } from '../../solver/index.js';
import { show } from '../support/words.js';
import { Against, BadCheck, type CheckKind, checkSchema, Unmeasurable } from './check.js';
import { conclude, limited, measurements, OF_DISCRETISATION_ERROR, requireSettled } from './evidence.js';
import { expectationKeys, gateOf, hasExpectation, holdAgainst } from './expectation.js';

const Limit = Type.Optional(Type.Number({ exclusiveMinimum: 0 }));

const schema = checkSchema(
  'ratio',
  {
    against: Against,
    cost: Type.Optional(choice(['steps', 'work', 'cells'], { description: 'Compare this cost of converging' })),
    quantity: Type.Optional(explained(Text, 'Or compare the size of this quantity')),
    atLeast: explained(Limit, 'The least ratio'),
    atMost: explained(Limit, 'The greatest ratio'),
    ...expectationKeys,
  },
  'The finest grid is judged. The steps and work of an outside solver, or of a run that needed a safeguard, cannot be judged.',
);
type RatioSpec = Static<typeof schema>;

/** On the finest grid. */
function measure({ cost, quantity }: RatioSpec, runs: readonly Run[]): number {
  const run = runs[runs.length - 1];
  if (quantity !== undefined) {
    const [measured] = measurements([run], quantity);
    requireSettled(measured, OF_DISCRETISATION_ERROR, Math.abs(measured.value), 'its size');
    return Math.abs(measured.value);
  }
  if (cost === 'cells') {
    if (run.cells === undefined) throw new Unmeasurable(`${run.method} on level ${run.level} does not count its cells`);
    return run.cells;
  }
  // Either would count steps that its settings do not need.
  if (run.ownStopping)
    throw new Unmeasurable(`${run.method} chooses when to stop, and may go on after it has converged`);
  if (run.notes) throw new Unmeasurable(`${run.method} did not run on its own settings alone: ${run.notes[0]}`);
  const value = cost === 'work' ? totalWork(run) : run.residuals && stepCount({ ...run, residuals: run.residuals });
  if (value === undefined) throw new Unmeasurable(`${run.method} on level ${run.level} does not count its ${cost}`);
  return value;
}

export const ratio: CheckKind<typeof schema> = {
  summary: "A method's steps, work, cells or error over another method's",
  schema,
  prepare(spec, references) {
    const { cost, quantity, against, atLeast, atMost } = spec;
    if (!cost === !quantity) throw new BadCheck([], 'needs either "cost" or "quantity"');
    if (!atLeast && !atMost && !hasExpectation(spec))
      throw new BadCheck([], 'needs "atLeast", "atMost", "expected", "range" or "reference"');
    if ((atLeast ?? 0) > (atMost ?? Infinity)) throw new BadCheck(['atMost'], 'must not be below "atLeast"');
    const name = quantity ?? cost ?? '';
    const gate = hasExpectation(spec)
      ? gateOf({ ...(spec.reference && { figure: name }), ...spec }, `ratio of ${name}`, references)
      : undefined;
    return {
      leastGrids: 1,
      source: gate?.expectation.source,
      hasOwnLimits: Boolean(atLeast || atMost),
      quantities: quantity ? [{ key: ['quantity'], name: quantity }] : [],
      judge(runs, others) {
        const [own, other] = [runs, others].map((each) => measure(spec, each));
        if (other === 0) throw new Unmeasurable(`${against} has no ${name} to divide by`);
        const value = own / other;
        const finding = conclude([
          {
            passed: true,
            text: `${quantity ? `|${name}|` : name} ${show(own, 5)}, against ${show(other, 5)} of ${against}`,
          },
          ...(atLeast || atMost ? [limited('ratio', value, { least: atLeast, most: atMost })] : []),
          ...(gate ? [holdAgainst('ratio', value, gate.target)] : []),
        ]);
        const found = {
          ...finding,
          figures: { [cost ?? 'value']: own, against: other, ratio: value, level: runs[runs.length - 1].level },
        };
        return gate?.annotate(found, value, { isCost: Boolean(cost) }) ?? found;
      },
    };
  },
};
