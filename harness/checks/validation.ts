/**
 * A line against an experiment, after ASME V&V 20. The comparison error is E = S − D, and the validation uncertainty is
 * U = √((U_grid + U_iteration)² + U_input² + U_D²). The error of the model then lies in E ± U.
 */

import { type Static, Type } from '@sinclair/typebox';
import { closed, toleranceKeys } from '../../references/parts.js';
import type { Run } from '../../references/results.js';
import type { Curve, Side } from '../analysis/curves.js';
import { finite } from '../analysis/finite.js';
import { rootMeanSquare } from '../analysis/lower-term.js';
import { count, show } from '../support/words.js';
import { type CheckKind, checkSchema, type Judgement, Unmeasurable } from './check.js';
import { pointsOf } from './distribution-table.js';
import { conclude, limited } from './evidence.js';
import { bandKeys, bandsAt, mostlyConverging, percent, sizeBy } from './line-bands.js';
import { curveKeys, expectedPoints, lineKeys } from './line-curves.js';

const uncertainty = (description: string): ReturnType<typeof closed<typeof toleranceKeys>> =>
  closed(toleranceKeys, { minProperties: 1, description });

const schema = checkSchema('validation', {
  ...lineKeys,
  ...curveKeys,
  ...bandKeys,
  uncertainty: uncertainty('The uncertainty of the measurements, at about 95%'),
  inputUncertainty: Type.Optional(
    uncertainty("What the uncertainty of the flow's conditions makes of the computed values"),
  ),
  modelErrorAtMost: Type.Number({
    exclusiveMinimum: 0,
    description: 'A limit on |E| + U, which coarse grids cannot meet',
  }),
});
type ValidationSpec = Static<typeof schema>;

const sizeAt = ({ absolute = 0, relative = 0 }: ValidationSpec['uncertainty'], value: number): number =>
  absolute + relative * Math.abs(value);

function judge(spec: ValidationSpec, measured: ReadonlyMap<Side | undefined, Curve>, all: readonly Run[]): Judgement {
  const { line = 'wall', of, along = 'x', norm, inputUncertainty = {} } = spec;
  const places = new Map([...measured].map(([side, { x }]) => [side, x]));
  const { sides, order, oscillating, diverging, iterativeError } = bandsAt(spec, all.slice(-3), places);
  if (!Number.isFinite(iterativeError))
    throw new Unmeasurable(`the iterative error of ${of} is unknown; lower the study's tolerance`);
  const data = [...measured.values()].map(({ y }, s) => {
    const band = y.map((value) => sizeAt(spec.uncertainty, value));
    const validation = band.map((own, k) =>
      Math.hypot(sides[s].band[k] + iterativeError, sizeAt(inputUncertainty, sides[s].y[k]), own),
    );
    return { y: [...y], band, validation };
  });
  const errors = data.flatMap(({ y }, s) => y.map((value, k) => sides[s].y[k] - value));
  const widths = data.flatMap(({ validation }) => validation);
  const figures = {
    comparisonError: rootMeanSquare(errors),
    validationUncertainty: rootMeanSquare(widths),
    grid: rootMeanSquare(sides.flatMap(({ band }) => band)),
    iteration: iterativeError,
    experiment: rootMeanSquare(data.flatMap(({ band }) => band)),
    within: errors.filter((error, k) => Math.abs(error) <= widths[k]).length / errors.length,
    modelError: sizeBy(
      norm,
      errors.map((error, k) => Math.abs(error) + widths[k]),
    ),
  };
  const [E, U, grid, iteration, experiment] = Object.values(figures).map((value) => show(value, 2));
  return {
    ...conclude([
      {
        passed: true,
        text: `${of} on the line "${line}", at ${count(errors.length, 'point')}: rms comparison error ${E}, beside a validation uncertainty of ${U} (grid ${grid}, iteration ${iteration}, experiment ${experiment})`,
      },
      { passed: true, text: `the error is within it at ${percent(figures.within)} of the points` },
      mostlyConverging(diverging),
      limited(`${norm === 'rms' ? 'rms' : 'largest'} bound on the model's error`, figures.modelError, {
        most: spec.modelErrorAtMost,
      }),
    ]),
    warnings:
      (order ?? 0) < 0.5 ? [`the mean order is only ${show(order ?? 0, 2)}, so the grid's part is a rough guess`] : [],
    figures: finite({ ...figures, meanOrder: order, oscillating }),
    plot: { type: 'bands', line, along, of, computed: sides, measured: data },
  };
}

export const validation: CheckKind<typeof schema> = {
  summary: 'A line against an experiment: the comparison error beside the validation uncertainty',
  schema,
  prepare(spec, references) {
    const points = pointsOf(spec, references);
    const measured = expectedPoints(spec, points);
    return {
      leastGrids: 3,
      source: points.source,
      hasOwnLimits: true,
      quantities: [],
      judge: (runs) => judge(spec, measured, runs),
    };
  },
};
