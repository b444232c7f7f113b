import { type Static, Type } from '@sinclair/typebox';
import type { Run } from '../../references/results.js';
import { choice } from '../../solver/index.js';
import { USUAL_ORDER } from '../analysis/band.js';
import { finite } from '../analysis/finite.js';
import { errorBand, SEQUENCE_KINDS } from '../analysis/richardson.js';
import { RELATIVE_ROUND_OFF } from '../analysis/series.js';
import { show } from '../support/words.js';
import { BadCheck, type CheckKind, checkSchema, Judged, type Judgement } from './check.js';
import { estimate } from './estimates.js';
import { conclude, limited, measurements, requireSettledDifferences } from './evidence.js';
import { implausibleOrder } from './slips.js';

const limit = (description: string): ReturnType<typeof Type.Number> =>
  Type.Number({ exclusiveMinimum: 0, description });

const schema = checkSchema('grid-convergence', {
  quantity: Judged,
  expect: Type.Optional(
    choice(SEQUENCE_KINDS, { description: 'The kind of sequence that passes. The default is monotone' }),
  ),
  formalOrder: Type.Optional(
    limit("The scheme's order, 2 by default. Giving it allows two grids, which then need a limit on a band"),
  ),
  orderAtLeast: Type.Optional(limit('The least order. The default for a monotone sequence is 0.5')),
  recommendedAtMost: Type.Optional(limit("The greatest half-width of the recommended band, in the quantity's units")),
  gciAtMost: Type.Optional(limit('The greatest GCI, as a fraction of the finest value')),
  bandAtMost: Type.Optional(limit("The greatest GCI, in the quantity's units")),
  uncertaintyAtMost: Type.Optional(
    limit("The greatest least-squares uncertainty, in the quantity's units. It needs four grids"),
  ),
});

/** The highest order that a band may rest on, unless the study gives a formal one. */
const HIGHEST_ORDER = 4;

function judge(spec: Static<typeof schema>, runs: readonly Run[]): Judgement {
  const { expect = 'monotone' } = spec;
  const series = measurements(runs, spec.quantity);
  const finest = series[series.length - 1].value;
  requireSettledDifferences(series, RELATIVE_ROUND_OFF * Math.abs(finest));
  const { kind, order, extrapolated, uncertainty, recommended, warnings, figures, plot, ...found } = estimate(
    spec.quantity,
    series,
    spec.formalOrder,
  );
  // One bad coarse grid gives a high order, and with it a band that is far too small.
  const credible = spec.formalOrder ?? HIGHEST_ORDER;
  const capped = (order ?? 0) > credible;
  const { gci, band } = capped ? errorBand(series, credible, 1.25) : found;
  const observed = series.length > 2;
  const least = spec.orderAtLeast ?? (observed && expect === 'monotone' ? 0.5 : undefined);
  const name = observed || kind === 'flat' ? kind : `two grids, order ${spec.formalOrder} assumed`;
  const limitText = extrapolated === undefined ? '' : `, extrapolated ${show(extrapolated, 7)}`;
  const verdict = conclude([
    limited('recommended band ±', recommended, { most: spec.recommendedAtMost }),
    { passed: true, text: recommended === undefined ? warnings[0] : '' },
    { passed: kind === expect, text: kind === expect ? name : `${name} (needs ${expect})` },
    limited('order', order, { least }),
    { passed: true, text: `finest ${show(finest, 7)}${limitText}` },
    { passed: true, text: capped ? `GCI taken at order ${credible}` : '' },
    limited('GCI', gci, { most: spec.gciAtMost }),
    limited('band', band, { most: spec.bandAtMost }),
    limited('least-squares uncertainty', uncertainty, { most: spec.uncertaintyAtMost }),
    { passed: true, text: recommended !== undefined && observed && expect === 'monotone' ? warnings.join('; ') : '' },
  ]);
  return {
    ...verdict,
    warnings: kind === 'monotone' ? implausibleOrder(order, spec.formalOrder ?? USUAL_ORDER, '"formalOrder"') : [],
    figures: { ...figures, ...finite({ gci, band }) },
    plot: { ...plot, band: finite({ band }).band },
  };
}

export const gridConvergence: CheckKind<typeof schema> = {
  summary: 'The recommended band, Richardson extrapolation, the GCI and the least-squares uncertainty of a quantity',
  schema,
  ofAccuracy: true,
  prepare(spec) {
    const assumed = spec.formalOrder !== undefined;
    if (assumed && (spec.recommendedAtMost ?? spec.gciAtMost ?? spec.bandAtMost) === undefined) {
      throw new BadCheck(
        ['formalOrder'],
        'any two values fit an assumed order, so give "recommendedAtMost", "gciAtMost" or "bandAtMost" too',
      );
    }
    return {
      leastGrids: spec.uncertaintyAtMost ? 4 : assumed && !spec.orderAtLeast ? 2 : 3,
      quantities: [{ key: ['quantity'], name: spec.quantity }],
      judge: (runs) => judge(spec, runs),
    };
  },
};
