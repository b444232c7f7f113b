import { type Static, Type } from '@sinclair/typebox';
import type { Run } from '../../references/results.js';
import { choice, tableau } from '../../solver/index.js';
import {
  predictedSpectrum,
  realAxisLimit,
  smoothingFactor,
  stabilityLimit,
  stableRegion,
  stepModel,
  symbol,
  WAVE_NUMBERS,
} from '../analysis/fourier.js';
import { show } from '../support/words.js';
import { type CheckKind, checkSchema, type Judgement, Unmeasurable } from './check.js';
import { type Clause, conclude, limited } from './evidence.js';
import { expectationKeys, gateOf, holdAgainst } from './expectation.js';

const schema = checkSchema(
  'fourier',
  {
    axis: Type.Optional(
      choice(['imaginary', 'real'], {
        description: 'The axis of the expected limit. The default is imaginary. With real, the CFL limit is not judged',
      }),
    ),
    axisLimit: Type.Optional(Type.Number({ exclusiveMinimum: 0, description: 'The expected limit on that axis' })),
    reference: expectationKeys.reference,
    figure: Type.Optional(
      Type.String({ minLength: 1, description: 'The name of that limit in the reference. The default is axisLimit' }),
    ),
    smoothingAtMost: Type.Optional(
      Type.Number({ exclusiveMinimum: 0, exclusiveMaximum: 1, description: 'The greatest smoothing factor' }),
    ),
  },
  "The step of jst or jst-dmr must agree with its analysis to 1e-3, and the method's cfl must lie within its limit.",
);

/** Between prediction and measurement: for a limit relatively, and for a factor absolutely. The probe is good to 1e-4. */
const AGREEMENT = 1e-3;

/** Holds the Runge-Kutta step of a run of `jst`, as it was probed, against its Fourier analysis. */
export function analyseStep(
  { settings = {}, probes }: Pick<Run, 'settings' | 'probes'>,
  spec: Pick<Static<typeof schema>, 'axis' | 'axisLimit' | 'smoothingAtMost'> = {},
): Judgement {
  const step = stepModel(settings);
  if (!step) throw new Unmeasurable('Fourier analysis covers the explicit central methods, jst and jst-dmr');
  const probed = probes?.amplification;
  if (!probed) throw new Unmeasurable('the run holds no finite measurement of its amplification factors');
  const isReal = spec.axis === 'real';
  if (isReal && probed.realAxisLimit === undefined)
    throw new Unmeasurable('the run holds no measurement of its limit on the real axis');
  const { whole: model, bare, cfl } = step;
  const scheme = tableau(model);
  const spectrum = predictedSpectrum(scheme, model);
  const axis = [stabilityLimit(predictedSpectrum(scheme, bare)), probed.axisLimit];
  const realAxis =
    probed.realAxisLimit === undefined
      ? undefined
      : [realAxisLimit((k4) => predictedSpectrum(scheme, { ...bare, k4 })), probed.realAxisLimit];
  const limit = [stabilityLimit(spectrum), probed.limit];
  const [predicted, observed] = [spectrum(cfl), probed.factors];
  const mismatch = Math.max(...predicted.map((factor, k) => Math.abs(observed[k] - factor) / Math.max(1, factor)));

  const agree = (name: string, [prediction, observation]: number[], expected?: number): Clause => {
    const passed = [observation, expected ?? prediction].every(
      (value) => Math.abs(value - prediction) <= AGREEMENT * Math.max(1, prediction),
    );
    const aim = expected === undefined ? '' : ` (${passed ? 'expected' : 'needs'} ${show(expected, 6)})`;
    return { passed, text: `${name} ${show(prediction, 5)} predicted and ${show(observation, 5)} observed${aim}` };
  };
  const locus = WAVE_NUMBERS.map((theta) => symbol(model, cfl, theta));
  return {
    ...conclude([
      agree('limit on the imaginary axis', axis, isReal ? undefined : spec.axisLimit),
      ...(realAxis ? [agree('limit on the real axis', realAxis, isReal ? spec.axisLimit : undefined)] : []),
      ...(isReal ? [] : [agree('CFL limit', limit), limited('CFL', cfl, { most: limit[0] })]),
      limited('smoothing factor', smoothingFactor(predicted), { most: spec.smoothingAtMost }),
      limited('largest difference in |G|', mismatch, { most: AGREEMENT }),
    ]),
    figures: {
      cfl,
      axisLimit: axis[0],
      observedAxisLimit: axis[1],
      ...(realAxis && { realAxisLimit: realAxis[0], observedRealAxisLimit: realAxis[1] }),
      limit: limit[0],
      observedLimit: limit[1],
      smoothingFactor: smoothingFactor(predicted),
      observedSmoothingFactor: smoothingFactor(observed),
      mismatch,
    },
    plot: {
      type: 'amplification',
      cfl,
      predicted,
      observed,
      region: stableRegion(scheme),
      locus: { x: locus.map(({ x }) => x), y: locus.map(({ y }) => y) },
    },
  };
}

export const fourier: CheckKind<typeof schema> = {
  summary: "A Runge-Kutta method's stability limit and amplification factor, predicted against measured",
  schema,
  prepare(spec, references) {
    const gate = (spec.reference ?? spec.figure) ? gateOf(spec, 'axisLimit', references) : undefined;
    return {
      leastGrids: 1,
      source: gate?.expectation.source,
      basis: 'theory',
      hasOwnLimits: spec.smoothingAtMost !== undefined || Boolean(gate && spec.axisLimit),
      quantities: [],
      probe: 'amplification',
      judge(runs: readonly Run[]) {
        const found = analyseStep(runs[runs.length - 1], spec);
        if (!gate) return found;
        const limit =
          found.figures?.[spec.axis === 'real' ? 'observedRealAxisLimit' : 'observedAxisLimit'] ?? Number.NaN;
        const both = conclude([
          { passed: found.passed, text: found.message },
          holdAgainst('on the axis', limit, gate.target, 5),
        ]);
        return gate.annotate({ ...found, ...both }, limit);
      },
    };
  },
};
