/** The table of discretisation error that Celik et al. ask for (J. Fluids Eng. 130, 2008), from the three finest grids. */

import type { StudyResult } from '../../references/results.js';
import { ROUND_OFF } from '../convergence.js';
import type { ExtrapolationPlot } from '../figures/charts.js';
import { groupBy, plots } from '../figures/series.js';
import { namesOf } from '../names.js';
import { math } from '../notation.js';
import { digits, digitsFor, doubtsOf, type Grid, inGroups, NOTHING, Notes, type PaperTable, widthOf } from './table.js';

/** The safety factor of a GCI from three grids. */
const SAFETY = 1.25;
/** An observed order outside this range needs other evidence. */
const CREDIBLE = { least: 0.5, most: 4 };

const WIDE = 'The GCI may be too small: the observed order is not the formal one, or the values scatter.';

const ROWS = [
  ...['r_{21}', 'r_{32}', '\\phi_1', '\\phi_2', '\\phi_3'].map(math),
  'convergence',
  ...['p', '\\phi_\\mathrm{ext}', 'e_\\mathrm{a}', 'e_\\mathrm{ext}', '\\mathrm{GCI}_\\mathrm{fine}'].map(math),
  'recommended band',
];

/** A column for each quantity of each solver that a check extrapolated. Grid 1 is the finest. */
export function celikTable(study: StudyResult): PaperTable {
  const names = namesOf(study.labels);
  const notes = new Notes();
  const all = groupBy(plots(study, 'extrapolation'), ({ method, plot }) =>
    JSON.stringify([method, plot.curve.name]),
  ).map(([, own]) => {
    // The finest grids count most, and then the check that holds the GCI to a credible order.
    const finest = ({ plot }: (typeof own)[number]): number => Math.min(...plot.curve.h);
    const [{ method, plot }] = own.toSorted((a, b) => finest(a) - finest(b) || (b.plot.band ?? 0) - (a.plot.band ?? 0));
    const h = plot.curve.h.slice(-3).reverse();
    return {
      method,
      plot,
      h,
      runs: h.map((size) => study.runs.find((run) => run.method === method && run.h === size)),
    };
  });
  const sequences = all.filter(({ h }) => h.length > 1);
  const hasCells = sequences.every(({ runs }) => runs.every((run) => run?.cells !== undefined && !run.refined));
  const size = hasCells ? 'N' : study.runs[0]?.refined ? '\\Delta t' : 'h';
  const titles = [`quantity ${math('\\phi')}`, '', ...[1, 2, 3].map((k) => math(`${size}_${k}`)), ...ROWS];
  const hasSolvers = study.runs.some(({ method }) => method !== study.runs[0].method);

  const columns = sequences.map(({ method, plot, h, runs }) => [
    names.quantity(plot.curve.name),
    names.solver(method),
    ...[0, 1, 2].map((k) => {
      if (k >= h.length) return NOTHING;
      return hasCells ? math(String(runs[k]?.cells)) : digits(runs[k]?.refined?.value ?? h[k], 4);
    }),
    ...columnOf(plot, doubtsOf(study, method, plot.curve.name), notes),
  ]);
  const grids = inGroups(columns, widthOf(titles), widthOf).map((group): Grid => {
    const [headings, solvers, ...rows] = titles.map((title, k) => [title, ...group.map((column) => column[k])]);
    return { headings, named: true, blocks: [...(hasSolvers ? [{ rows: [solvers] }] : []), { rows }] };
  });
  return { grids, notes: notes.all() };
}

/** The cells under `ROWS`. A figure that cannot be relied on stands in brackets, and a note says why. */
function columnOf({ curve, limit, band, recommended }: ExtrapolationPlot, doubts: string[], notes: Notes): string[] {
  const [h, values] = [curve.h, curve.values].map((own) => own.slice(-3).reverse());
  const [fine, medium, coarse] = values;
  const count = digitsFor(values);
  const ratio = (k: number): string => (k < h.length ? math((h[k] / h[k - 1]).toFixed(3)) : NOTHING);
  const share = (part: number | undefined, of: number | undefined): string => {
    const percent = (100 * Math.abs(part ?? Number.NaN)) / Math.abs(of ?? 0);
    return Number.isFinite(percent) ? digits(percent, 3) + math('\\%') : NOTHING;
  };

  const turns = Math.sign(coarse - medium) * Math.sign(medium - fine) < 0;
  const isFlat = !limit && Math.abs(medium - fine) <= ROUND_OFF.relative * Math.max(...values.map(Math.abs));
  const kind = isFlat ? 'flat' : h.length < 3 ? 'two grids' : turns ? 'oscillatory' : limit ? 'monotone' : 'divergent';
  // A check takes the GCI at a lower order if the observed one is too high to be believed.
  const usedOrder = Math.log(1 + (SAFETY * Math.abs(medium - fine)) / (band ?? 0)) / Math.log(h[1] / h[0]);
  const isCapped = limit !== undefined && h.length === 3 && usedOrder < limit.order * (1 - 1e-6);
  const isWide = recommended === undefined || recommended > 2 * (band ?? 0);
  const order = limit?.order ?? Number.NaN;
  const reasons = [
    isFlat && 'The two finest values are equal, so they show no order.',
    !isFlat && !limit && 'The changes between grids do not shrink, so there is no order and no limit.',
    limit && h.length < 3 && 'Two grids show no order, so the formal one is assumed, with a safety factor of 3.',
    limit && turns && 'The values oscillate, so the figures in brackets are not reliable.',
    isCapped && `The observed order is capped: the GCI is taken at the order ${Number(usedOrder.toPrecision(3))}.`,
    (order < CREDIBLE.least || (order > CREDIBLE.most && isWide && !isCapped)) &&
      'The observed order is not credible, so the figures in brackets are not reliable.',
  ].filter((text) => typeof text === 'string');
  const hedged = (text: string): string => (reasons.length > 0 && text !== NOTHING ? `(${text})` : text);
  const isUnexplained = isWide && limit && reasons.length + doubts.length === 0;
  const gci = share(band, fine);
  return [
    ratio(1),
    ratio(2),
    ...[0, 1, 2].map((k) => (k < values.length ? digits(values[k], count) : NOTHING)),
    kind + notes.mark(...reasons, ...doubts),
    hedged(limit ? math(order.toFixed(2)) : NOTHING),
    hedged(limit ? digits(limit.value, Math.min(count + 1, 15)) : NOTHING),
    share(fine - medium, fine),
    hedged(share(limit && limit.value - fine, limit?.value)),
    (isCapped && reasons.length === 1 ? gci : hedged(gci)) + (isUnexplained ? notes.mark(WIDE) : ''),
    recommended === undefined ? 'none' : math('\\pm') + digits(recommended, 3),
  ];
}
