import type { Field, StudyResult } from '../../references/results.js';
import { type Chart, drawChart } from './chart.js';
import { studyCharts } from './charts.js';
import { drawField } from './field.js';

export interface Figure {
  readonly title: string;
  readonly png: Buffer;
}

/** Charts with nothing to show are left out. */
export function drawCharts(charts: readonly Chart[]): Figure[] {
  return charts.flatMap((chart) => {
    const png = drawChart(chart);
    return png ? [{ title: chart.title, png }] : [];
  });
}

export function drawStudy(study: StudyResult, readField: (name: string) => Field): Figure[] {
  const fields = study.runs.flatMap(({ field: file, method, level, status }) => {
    if (file === undefined) return [];
    const field = readField(file);
    return Object.keys(field.values).map((variable) => {
      const title = `${study.name}: ${variable}, ${method}, level ${level}${status === 'converged' ? '' : ` (${status})`}`;
      return { title, png: drawField(field, variable, title) };
    });
  });
  return [...drawCharts(studyCharts(study)), ...fields];
}
