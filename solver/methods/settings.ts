/** The schemas of settings that several methods have. */
import { type TInteger, type TNumber, Type } from '@sinclair/typebox';
import { choice } from '../choice.js';
import { type LimiterName, limiters } from '../schemes/limiters.js';

export const reconstruction = {
  limiter: choice(Object.keys(limiters) as LimiterName[], {
    default: 'van-albada',
    description: 'Limiter of the reconstruction; none gives the plain κ-scheme',
  }),
  kappa: Type.Number({ default: 1 / 3, minimum: -1, maximum: 1, description: 'κ of the limiters none and psi-kappa' }),
  smoothing: Type.Number({
    default: 1,
    minimum: 0,
    description: 'K in ε² = (K/√cells)³, which smooths van-albada and psi-kappa',
  }),
};

export const safeguards = Type.Boolean({
  default: true,
  description: 'Go on more cautiously when a run diverges or stalls',
});

export function damping(byDefault: number): TNumber {
  return Type.Number({ default: byDefault, exclusiveMinimum: 0, maximum: 1, description: 'ω of defect correction' });
}

export const DEEPEST_MIXING = 50;

export function mixing(byDefault: number): TInteger {
  return Type.Integer({
    default: byDefault,
    minimum: 0,
    maximum: DEEPEST_MIXING,
    description: 'Earlier steps in Anderson mixing',
  });
}
