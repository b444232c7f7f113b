import type { Tiles } from '../../references/findings.js';
import type { Field, StudyResult } from '../../references/results.js';
import { ERROR_IN, type Run } from '../../references/results.js';
import { drawMovedFields } from './changes.js';
import { type Chart, drawChart, isTelling } from './chart.js';
import { studyCharts } from './charts.js';
import { hasOwnGrid } from './costs.js';
import { drawField, drawGrid } from './field.js';
import { type Detail, finestPictured, picturedRuns } from './selection.js';

export interface Image {
  readonly title: string;
  readonly png: Buffer;
  /** Where it is written, from the folder of the reports. */
  readonly file?: string;
}

/** Charts with nothing to show are left out. */
export function drawCharts(charts: readonly Chart[]): Image[] {
  return charts.flatMap((chart) => {
    const png = drawChart(chart);
    return png ? [{ title: chart.title, png }] : [];
  });
}

/** Flows mostly look the same, so only those of this many first methods are drawn, with the last one's and any that fail. */
const FIRST_FLOWS = 2;
const LOCAL_ORDER = 'local order';
const MOST_ORDER = 6;
// biome-ignore format: the corners of a square.
const SQUARE = [[0, 0], [1, 0], [1, 1], [0, 1]];

export function drawStudy(study: StudyResult, readField: (name: string) => Field, detail: Detail = 'all'): Image[] {
  if (detail === 'none') return [];
  const titled = (what: string, { method, level, status }: Run): string =>
    `${study.name}: ${what}, ${method}, level ${level}${status === 'converged' ? '' : ` (${status})`}`;
  const charts = drawCharts(studyCharts(study, detail === 'all').filter(isTelling));
  if (detail !== 'all') {
    const run = detail === 'flow' ? finestPictured(study.runs) : undefined;
    if (!run?.field) return charts;
    const field = readField(run.field);
    const [variable] = Object.keys(field.values);
    const title = titled(variable, run);
    return variable === undefined ? charts : [...charts, { title, png: drawField(field, variable, title) }];
  }
  const failing = new Set(study.checks.flatMap(({ status, method }) => (status === 'pass' ? [] : [method])));
  const pictured = picturedRuns(study.runs);
  const leads = (run: Run): boolean => run === pictured.at(-1) || failing.has(run.method);
  const shown = pictured.filter((run, k) => k < FIRST_FLOWS || leads(run));
  const fields = shown.flatMap((run) => {
    const field = readField(run.field ?? '');
    const pictures = Object.keys(field.values)
      .filter((variable) => leads(run) || !variable.startsWith(ERROR_IN))
      .map((variable) => ({
        title: titled(variable, run),
        png: drawField(field, variable, titled(variable, run)),
      }));
    const title = titled(`grid of ${run.cells} ${field.at ? 'vertices' : 'cells'}`, run);
    // The field of a high order has more triangles than its mesh.
    return hasOwnGrid(run) && !run.unknowns ? [{ title, png: drawGrid(field, title) }, ...pictures] : pictures;
  });
  const maps = (study.diagnoses ?? []).flatMap(({ method, level, localOrder }) => {
    const title = `${study.name}: ${LOCAL_ORDER}, ${method}, up to level ${level}`;
    return localOrder ? { title, png: drawField(tiledField(localOrder), LOCAL_ORDER, title) } : [];
  });
  return [...drawMovedFields(study, readField), ...charts, ...maps, ...fields];
}

function tiledField({ left, bottom, size, columns, rows, values }: Tiles): Field {
  const filled = Object.keys(values).map(Number);
  const cornersOf = (tile: number): number[] =>
    SQUARE.flatMap(([i, j]) => [
      left + size * ((tile % columns) + i),
      bottom + size * (Math.floor(tile / columns) + j),
    ]);
  return {
    formatVersion: 1,
    // Tiles share no corners, so each is drawn in one colour.
    nodes: filled.flatMap(cornersOf),
    cells: filled.map((_, k) => SQUARE.map((__, corner) => 4 * k + corner)),
    // Where an error passes through 0, its order can be anything.
    values: { [LOCAL_ORDER]: filled.map((k) => Math.max(-1, Math.min(MOST_ORDER, values[k]))) },
    view: { left, bottom, right: left + size * columns, top: bottom + size * rows },
  };
}
