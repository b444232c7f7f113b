/** The files that `measure` writes. */

import { FileNames } from '../references/file-names.js';
import { linesOf } from '../references/quantities.js';
import type { Field, Run } from '../references/results.js';
import { csv } from './csv.js';
import { wallChart } from './figures/charts.js';
import { fieldFigure } from './figures/field.js';
import { drawCharts, screenPng } from './figures/images.js';

/** `run.method` names the file that was measured. */
export function renderMeasurement(run: Run, field?: Field): Map<string, string | Uint8Array> {
  const files = new Map<string, string | Uint8Array>([
    ['measure.csv', csv(['quantity', 'value'], Object.entries(run.quantities))],
  ]);
  const names = new FileNames();
  for (const [line, own] of Object.entries(linesOf(run))) {
    const columns = Object.entries(own).flatMap(([name, values]) => (values ? { name, values } : []));
    const rows = columns[0].values.map((_, k) => columns.map(({ values }) => values[k]));
    files.set(
      names.make('measure', line, '.csv'),
      csv(
        columns.map(({ name }) => name),
        rows,
      ),
    );
  }
  const [wall] = drawCharts([wallChart(`${run.method}: wall pressure`, [[`${run.cells} cells`, run]])]);
  if (wall) files.set('measure/wall-pressure.png', wall.png);
  for (const variable of Object.keys(field?.values ?? {}))
    files.set(
      names.make('measure', variable, '.png'),
      screenPng(fieldFigure(field as Field, variable, `${run.method}: ${variable}`)),
    );
  return files;
}
