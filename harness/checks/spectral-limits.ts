import { Type } from '@sinclair/typebox';
import { explained, Text } from '../../references/parts.js';
import { choice, SHU_STAGES, tableau } from '../../solver/index.js';
import { stabilityLimit } from '../analysis/fourier.js';
import { convexStages, lineSpectrum, plainStages } from '../analysis/spectral-limits.js';
import { type CheckKind, checkSchema, Unmeasurable } from './check.js';
import { conclude } from './evidence.js';
import { gatesOf, holdAgainst } from './expectation.js';

const STEPS = {
  'shu-rk3': convexStages(SHU_STAGES),
  'jameson-rk4': plainStages(tableau({ coefficients: 'standard', stages: 4 }).alphas),
};

const schema = checkSchema('spectral-limits', {
  stages: choice(Object.keys(STEPS) as (keyof typeof STEPS)[], { description: 'The Runge-Kutta scheme' }),
  reference: explained(Text, 'The reference that holds the limits'),
  figures: Type.Array(Text, { minItems: 1, maxItems: 10, description: "The reference's limit for p = 1, 2 and so on" }),
});

export const spectralLimits: CheckKind<typeof schema> = {
  summary: 'The CFL limits of an explicit high-order scheme on a line, by Fourier analysis, against a reference',
  schema,
  prepare({ stages, reference, figures }, references) {
    const gates = gatesOf('CFL limit', reference, figures, references);
    return {
      leastGrids: 1,
      source: gates[0].expectation.source,
      quantities: [],
      judge([{ unknowns, method, settings }]) {
        if (unknowns === undefined) throw new Unmeasurable(`${method} is no Spectral Difference method`);
        const limits = gates.map((_, k) => {
          const spectrum = lineSpectrum(k + 1, settings?.inner === 'moments' ? 'moments' : 'points');
          return stabilityLimit((cfl) =>
            spectrum.map(({ x, y }) => STEPS[stages]({ x: cfl * x, y: cfl * y })).map(({ x, y }) => Math.hypot(x, y)),
          );
        });
        return {
          ...conclude(limits.map((limit, k) => holdAgainst(`p = ${k + 1}:`, limit, gates[k].target, 4))),
          figures: Object.fromEntries(limits.map((limit, k) => [`limit.p${k + 1}`, limit])),
          beside: gates.flatMap((gate, k) => gate.beside(limits[k])),
        };
      },
    };
  },
};
