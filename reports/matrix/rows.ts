/** The studies of a matrix as one table, with a row for each point and solver. */

import type { Coordinates, MatrixPoint } from '../../references/matrix.js';
import type { Results, StudyResult } from '../../references/results.js';
import { failed } from '../../references/verdicts.js';
import { groupBy } from '../figures/series.js';

export type Figure = NonNullable<MatrixPoint['figures']>[string][string];

export interface MatrixRow {
  readonly study: StudyResult;
  readonly method: string;
  /** The point's, with the solver's label and a battery's problem where a point has several. */
  readonly coordinates: Coordinates;
  readonly passed: boolean;
  readonly version?: string;
  readonly figures: Readonly<Record<string, Figure | undefined>>;
}

export interface Matrix {
  readonly name: string;
  readonly rows: readonly MatrixRow[];
  /** The values of each coordinate. */
  readonly axes: ReadonlyMap<string, Coordinates[string][]>;
  readonly figures: readonly string[];
  /** The coordinate that its quantities are drawn against: the one with most values, if they are numbers. */
  readonly along?: string;
}

function rowsOf(study: StudyResult): MatrixRow[] {
  const { matrix: { coordinates = {}, figures = {} } = {}, battery, checks, runs } = study;
  const methods = Object.keys(figures);
  return methods.map((method) => ({
    study,
    method,
    coordinates: {
      ...coordinates,
      ...(battery && { problem: battery.problem }),
      ...(methods.length > 1 && { ['solver' in coordinates ? 'label' : 'solver']: method }),
    },
    passed: !checks.some((verdict) => failed(verdict) && (verdict.method ?? method) === method),
    version: runs.findLast((run) => run.method === method)?.solverVersion,
    figures: figures[method],
  }));
}

export function matricesOf({ studies }: Pick<Results, 'studies'>): Matrix[] {
  const points = studies.filter(({ matrix }) => matrix?.figures);
  return groupBy(points, ({ matrix }) => matrix?.of ?? '').map(([name, own]) => {
    const rows = own.flatMap(rowsOf);
    const keys = [...new Set(rows.flatMap(({ coordinates }) => Object.keys(coordinates)))];
    const axes = new Map(
      keys.map((key) => [key, [...new Set(rows.flatMap(({ coordinates }) => coordinates[key] ?? []))]]),
    );
    const [along] = [...axes]
      .filter(([, values]) => values.length > 1 && values.every((value) => typeof value === 'number'))
      .sort(([, a], [, b]) => b.length - a.length)
      .map(([key]) => key);
    return { name, rows, axes, along, figures: [...new Set(rows.flatMap(({ figures }) => Object.keys(figures)))] };
  });
}

export function without(coordinates: Coordinates, key: string): Coordinates {
  return Object.fromEntries(Object.entries(coordinates).filter(([own]) => own !== key));
}

export const brief = (value: number, digits: number): string => {
  const rounded = Number(value.toPrecision(digits));
  return rounded !== 0 && Math.abs(rounded) < 1e-3 ? rounded.toExponential() : String(rounded);
};

/** An order and a rate need fewer digits than a quantity. */
export const isOfMethod = (figure: string): boolean => /^(?:order of |steps$|mean rate$)/.test(figure);

/** Headings, and then the rows, as text. */
export function matrixTable({ rows, axes, figures }: Matrix): string[][] {
  const hasVersions = rows.some(({ version }) => version);
  const cell = (name: string, { value, band }: Figure): string =>
    brief(value, name === 'steps' ? 9 : isOfMethod(name) ? 3 : 6) + (band === undefined ? '' : ` ± ${brief(band, 2)}`);
  return [
    [...axes.keys(), ...(hasVersions ? ['ran'] : []), 'status', ...figures],
    ...rows.map((row) => [
      ...[...axes.keys()].map((key) => `${row.coordinates[key] ?? ''}`),
      ...(hasVersions ? [row.version ?? ''] : []),
      row.passed ? 'pass' : 'FAIL',
      ...figures.map((name) => (row.figures[name] ? cell(name, row.figures[name]) : '')),
    ]),
  ];
}
