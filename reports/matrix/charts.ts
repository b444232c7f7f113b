/** One chart for each figure of a matrix. */

import type { Axis, Chart, Line } from '../figures/chart.js';
import { groupBy } from '../figures/series.js';
import { namesOf } from '../names.js';
import { type Figure, isOfMethod, type Matrix, type MatrixRow, without } from './rows.js';

/** More lines cannot be told apart. The table and the CSV files still have them. */
const MOST_LINES = 14;

/** A line for each choice of the coordinates other than `key`, with a bar for each band. */
function linesOf(
  { rows, axes }: Matrix,
  key: string,
  [xOf, yOf]: readonly ((row: MatrixRow, line: number, lines: number) => Figure | undefined)[],
  style: Line['style'],
): Line[] {
  const { quantity, solver } = namesOf(rows[0].study.labels);
  const varying = (row: MatrixRow): string =>
    Object.entries(without(row.coordinates, key))
      .filter(([own]) => axes.get(own)?.[1] !== undefined)
      .map(([own, value]) => `${quantity(own)} = ${solver(`${value}`)}`)
      .join(', ');
  const groups = groupBy(rows, varying);
  if (groups.length > MOST_LINES) return [];
  return groups.flatMap(([label, own], colour): Line[] => {
    const points = own
      .toSorted((a, b) => Number(a.coordinates[key]) - Number(b.coordinates[key]) || 0)
      .flatMap((row) => {
        const [x, y] = [xOf, yOf].map((of) => of(row, colour, groups.length));
        return x && y ? { x: x.value, y: y.value, dx: x.band, dy: y.band } : [];
      });
    return [{ label: label || undefined, points, colour, style }];
  });
}

/** A quantity is drawn against the numbers of a sweep. An order or a rate is drawn against the words that move it most, such as schemes. */
function figureChart(matrix: Matrix, figure: string): Chart | [] {
  const { name, rows, axes, along } = matrix;
  const spreadBy = (key: string): number => {
    const means = groupBy(rows, ({ coordinates }) => `${coordinates[key]}`).map(
      ([, own]) => own.reduce((sum, row) => sum + (row.figures[figure]?.value ?? 0), 0) / own.length,
    );
    return Math.max(...means) - Math.min(...means);
  };
  const [worded] = [...axes]
    .flatMap(([key, values]) => (values.length > 1 && values.some((value) => typeof value !== 'number') ? key : []))
    .sort((a, b) => spreadBy(b) - spreadBy(a));
  const key = isOfMethod(figure) ? (worded ?? along) : (along ?? worded);
  if (key === undefined) return [];
  const values = axes.get(key) ?? [];
  const isSweep = key === along;
  const { quantity, solver } = namesOf(rows[0].study.labels);
  const x: Axis = isSweep
    ? { title: quantity(key) }
    : {
        title: quantity(key),
        min: -0.5,
        max: values.length - 0.5,
        label: (k) => solver(`${values[k] ?? ''}`),
        everyLabel: true,
      };
  // Markers at one word are set a little apart.
  const xOf = ({ coordinates }: MatrixRow, line: number, lines: number): Figure => ({
    value: isSweep ? Number(coordinates[key]) : values.indexOf(coordinates[key]) + (0.5 * (line + 0.5)) / lines - 0.25,
  });
  const lines = linesOf(matrix, key, [xOf, (row) => row.figures[figure]], isSweep ? 'measured' : 'markers');
  return { title: `${name}: ${figure} by ${key}`, x, y: { title: quantity(figure) }, lines };
}

function polar(matrix: Matrix): Chart[] {
  const [cd, cl] = ['cd', 'cl'].map((force) => matrix.figures.find((name) => name.toLowerCase() === force));
  const angle = [...matrix.axes].find(([key, values]) => /^(?:alpha|aoa)$/i.test(key) && values.length > 2)?.[0];
  if (!cd || !cl || !angle) return [];
  const lines = linesOf(matrix, angle, [(row) => row.figures[cd], (row) => row.figures[cl]], 'measured');
  const { quantity } = namesOf(matrix.rows[0].study.labels);
  return [{ title: `${matrix.name}: polar`, x: { title: quantity(cd) }, y: { title: quantity(cl) }, lines }];
}

export function matrixCharts(matrix: Matrix): Chart[] {
  return [...polar(matrix), ...matrix.figures.flatMap((figure) => figureChart(matrix, figure))];
}
