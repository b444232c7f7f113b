/** The true value of one quantity, from what a study already says. */

import type { Truth } from '../../references/bench.js';
import type { Reference } from '../../references/reference.js';
import type { CheckSpec } from '../checks/check.js';
import { gateOf } from '../checks/expectation.js';
import { target } from '../checks/target.js';
import type { Study } from '../study/study.js';

/** The error norms that a run has if its case has an exact solution: of a flow, and of a scalar law. */
const NORMS = ['densityL1', 'uL1'];

/**
 * That of the first check with a tolerance, or else of the first with an exact value, or else any norm that the runs have.
 * A check that is only for some method or level states no truth of the flow.
 */
export function truthsOf({ checks, references }: Study): Truth[] {
  const stated = checks
    .filter(({ spec }) => spec.method === undefined && spec.levels === undefined)
    .flatMap(({ spec }) => statedBy(spec, references) ?? []);
  const first = stated.find(({ tolerance }) => tolerance !== undefined) ?? stated[0];
  return first ? [first] : NORMS.map((quantity) => ({ quantity, expected: 0 }));
}

function statedBy(
  spec: CheckSpec & { of?: string; exact?: number },
  references: Study['references'],
): Truth | undefined {
  const { kind, quantity = '', of = 'finest', exact = 0 } = spec;
  if (kind === 'order') return { quantity, expected: exact };
  if (kind !== 'value' || (of !== 'finest' && of !== 'extrapolated')) return undefined;
  const { expectation } = gateOf(spec as object, quantity, (name) => references.get(name) as Reference);
  const { expected } = expectation;
  return expected === undefined ? undefined : { quantity, expected, tolerance: target(expectation).high - expected };
}
