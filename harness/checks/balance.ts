/** Conservation, on a flow whose flux through the boundary a snapshot gives to a higher order than its error. */

import type { Static } from '@sinclair/typebox';
import type { Run } from '../../references/results.js';
import { show } from '../support/words.js';
import { type CheckKind, checkSchema, type Judgement, Unmeasurable } from './check.js';
import { curve, requireDigits, requireSolved, spacings } from './evidence.js';

const schema = checkSchema('balance', {});

/**
 * A conservative scheme only moves its error about, so the net error in what leaves is a share of the gross one that is of the
 * size of h. A larger share must at least fall to this part of itself from one grid to the next.
 */
const FALL = 0.7;

export const EQUATION_WORDS: Record<string, string> = {
  mass: 'mass',
  x: 'x-momentum',
  y: 'y-momentum',
  z: 'z-momentum',
  energy: 'energy',
};

function judge(_: Static<typeof schema>, runs: readonly Run[]): Judgement {
  requireSolved(runs);
  const h = spacings(runs);
  const balances = runs.map(({ breakdown, level }) => {
    if (breakdown?.balance) return breakdown.balance;
    throw new Unmeasurable(
      `level ${level} has no balance, which needs the flow field of a case with an exact solution`,
    );
  });
  const finest = h[h.length - 1];
  const rows = Object.keys(balances[0]).map((equation) => {
    // An equation whose own flux is small is held against the largest.
    const shares = balances.map(
      (own) =>
        Math.abs(own[equation].net) / Math.max(...Object.values(own).map(({ gross }) => gross), Number.MIN_VALUE),
    );
    const nets = balances.map((own, k) => ({ h: h[k], value: Math.abs(own[equation].net) }));
    const [before, share] = shares.slice(-2);
    return {
      name: EQUATION_WORDS[equation],
      nets,
      before,
      share,
      leaks: share > Math.max(finest, FALL * before),
    };
  });
  const [worst] = rows.toSorted((a, b) => Number(b.leaks) - Number(a.leaks) || b.share - a.share);
  const net = worst.nets[runs.length - 1].value;
  if (worst.leaks) requireDigits(runs[runs.length - 1], 10 * net);
  const percent = (share: number): string => `${show(100 * share, 2)}%`;
  return {
    passed: !worst.leaks,
    message: `${worst.name} is out of balance by ${show(net, 2)} of the stream's flux, which is ${percent(worst.share)} of the error in what leaves, after ${percent(worst.before)}${worst.leaks ? ` (needs ${percent(finest)} or less, or to fall with h)` : ''}`,
    plot: { type: 'errors', curves: rows.map(({ name, nets }) => curve(`imbalance of ${name}`, nets)) },
  };
}

export const balance: CheckKind<typeof schema> = {
  summary: 'Mass, momentum and energy leave as they enter, on a case such as shear-layer',
  schema,
  ofAccuracy: true,
  prepare: (spec) => ({ leastGrids: 2, basis: 'theory', quantities: [], judge: (runs) => judge(spec, runs) }),
};
