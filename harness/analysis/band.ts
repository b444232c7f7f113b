/** The uncertainty band that we stand behind. docs/reference/checks.md gives its rules, and docs/evidence/gate.md how often it holds. */
import { leastSquares } from './least-squares.js';
import { richardson } from './richardson.js';
import type { Sample } from './series.js';

export interface RecommendedBand {
  /** The half-width of the band round the finest value. Left out if no band can be trusted. */
  readonly recommended?: number;
  /** Why the band is wide, or why there is none. */
  readonly warnings: readonly string[];
}

/** The formal order of a scheme whose author states none. */
export const USUAL_ORDER = 2;
/** Grids are in the asymptotic range if their order is this near the formal one, after Oberkampf and Roy. */
export const ASYMPTOTIC = 0.1;
const LEAST_ORDER = 0.5;
const SAFETY = { asymptotic: 1.25, outside: 3 };

/** The error of the finest of some grids that the change from `coarse` to `fine` implies, at an order. */
function errorAt(order: number, coarse: Sample, fine: Sample, finest: Sample = fine): number {
  return (Math.abs(coarse.value - fine.value) / ((coarse.h / fine.h) ** order - 1)) * (finest.h / fine.h) ** order;
}

/** `series` has two grids or more, coarsest first. */
export function recommendedBand(series: readonly Sample[], formalOrder: number = USUAL_ORDER): RecommendedBand {
  const band = series.length < 3 ? fromTwoGrids(series, formalOrder) : fromThreeGrids(series.slice(-3), formalOrder);
  const { recommended, warnings } = series.length < 4 ? band : withLeastSquares(series.slice(-4), formalOrder, band);
  if (recommended !== undefined && Number.isFinite(recommended)) return { recommended, warnings };
  return { warnings: [`no band can be trusted: ${warnings[0] ?? 'the values are too large'}`] };
}

function fromTwoGrids([medium, fine]: readonly Sample[], formal: number): RecommendedBand {
  return {
    recommended: SAFETY.outside * errorAt(formal, medium, fine),
    warnings: [`two grids cannot show an order, so the band rests on the formal order ${formal}`],
  };
}

function fromThreeGrids(series: readonly Sample[], formal: number): RecommendedBand {
  const [coarse, medium, fine] = series;
  const { kind, order } = richardson(series);
  const atOrder = (used: number, safety: number): number => safety * errorAt(used, medium, fine);
  // The last change may be small by chance. The change before it then says more of the error that is left.
  const byCoarsePair = SAFETY.asymptotic * errorAt(formal, coarse, medium, fine);
  if (kind === 'flat')
    return { recommended: byCoarsePair, warnings: ['the two finest values are equal; are enough digits printed?'] };
  if (order === undefined)
    return { warnings: [`the ${kind === 'divergent' ? 'changes' : 'swings'} between grids do not shrink`] };
  const outside = 'the grids are outside the asymptotic range';
  if (kind === 'oscillatory') {
    const values = series.map(({ value }) => value);
    const recommended = Math.max(Math.max(...values) - Math.min(...values), atOrder(formal, SAFETY.outside));
    return { recommended, warnings: [`the values oscillate, so ${outside}`] };
  }
  if (Math.abs(order - formal) <= ASYMPTOTIC * formal)
    return { recommended: atOrder(Math.min(order, formal), SAFETY.asymptotic), warnings: [] };
  const limited = Math.min(Math.max(order, LEAST_ORDER), formal);
  const recommended = Math.max(
    atOrder(limited, SAFETY.outside),
    order > formal ? byCoarsePair : atOrder(order, SAFETY.asymptotic),
  );
  const side = order > formal ? 'above' : 'below';
  const far = `the observed order ${Number(order.toPrecision(3))} is ${side} the formal order ${formal}`;
  return { recommended, warnings: [`${far}, so ${outside}`] };
}

/**
 * Eça and Hoekstra's fit to the four finest grids, which weighs their scatter too. Its rules are for second order, so a
 * higher formal order is mapped onto that. It may not undercut the GCI of the three finest grids at the limited order.
 */
function withLeastSquares(series: readonly Sample[], formal: number, three: RecommendedBand): RecommendedBand {
  const power = Math.max(1, formal / USUAL_ORDER);
  const fit = leastSquares(series.map(({ h, value }) => ({ h: (h / series[3].h) ** power, value })));
  if (!fit) return three;
  const { kind, order = LEAST_ORDER } = richardson(series);
  if (three.recommended === undefined && kind === 'divergent' && fit.order === undefined) return three;
  const least = SAFETY.asymptotic * errorAt(Math.min(order, formal), series[2], series[3]);
  return { recommended: Math.max(fit.uncertainty, least), warnings: three.warnings };
}
