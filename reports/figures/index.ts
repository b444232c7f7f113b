/** The figures of a study. */
import type { FigureFormat } from '../../references/figure-formats.js';
import type { Tiles } from '../../references/findings.js';
import { ERROR_IN, type Field, type Run, type StudyResult } from '../../references/results.js';
import { namesOf } from '../names.js';
import { movedFields } from './changes.js';
import { chartFigures, isTelling } from './chart.js';
import { studyCharts } from './charts.js';
import { hasOwnGrid } from './costs.js';
import { fieldFigure, gridFigure } from './field.js';
import { drawFigures, type Image } from './images.js';
import type { Figure } from './scene.js';
import { type Detail, finestPictured, picturedRuns } from './selection.js';

export type { Image };

type ReadField = (name: string) => Field;

/** Flows mostly look the same, so only those of this many first methods are drawn, with the last one's and any that fail. */
const FIRST_FLOWS = 2;
const LOCAL_ORDER = 'local order';
const MOST_ORDER = 6;
// biome-ignore format: the corners of a square.
const SQUARE = [[0, 0], [1, 0], [1, 1], [0, 1]];

export function drawStudy(
  study: StudyResult,
  readField: ReadField,
  detail: Detail = 'all',
  formats: readonly FigureFormat[] = ['png'],
): Image[] {
  return drawFigures(studyFigures(study, readField, detail), formats);
}

export function studyFigures(study: StudyResult, readField: ReadField, detail: Detail): Figure[] {
  if (detail === 'none') return [];
  const charts = chartFigures(studyCharts(study, detail === 'all').filter(isTelling));
  if (detail !== 'all') {
    const run = detail === 'flow' ? finestPictured(study.runs) : undefined;
    return [...charts, ...(run ? flowFigures(study, run, readField(run.field ?? ''), false).slice(0, 1) : [])];
  }
  const failing = new Set(study.checks.flatMap(({ status, method }) => (status === 'pass' ? [] : [method])));
  const pictured = picturedRuns(study.runs);
  const leads = (run: Run): boolean => run === pictured.at(-1) || failing.has(run.method);
  const fields = pictured
    .filter((run, k) => k < FIRST_FLOWS || leads(run))
    .flatMap((run) => {
      const field = readField(run.field ?? '');
      const title = titled(study, `grid of ${run.cells} ${field.at ? 'vertices' : 'cells'}`, run);
      // The field of a high order has more triangles than its mesh.
      const grid = hasOwnGrid(run) && !run.unknowns ? [gridFigure(field, title)] : [];
      return [...grid, ...flowFigures(study, run, field, leads(run))];
    });
  const maps = (study.diagnoses ?? []).flatMap(({ method, level, localOrder }) => {
    const title = `${study.name}: ${LOCAL_ORDER}, ${method}, up to level ${level}`;
    return localOrder ? fieldFigure(tiledField(localOrder), LOCAL_ORDER, title) : [];
  });
  return [...movedFields(study, readField), ...charts, ...maps, ...fields];
}

function flowFigures(study: StudyResult, run: Run, field: Field, withErrors: boolean): Figure[] {
  return Object.keys(field.values)
    .filter((variable) => withErrors || !variable.startsWith(ERROR_IN))
    .map((variable) => fieldFigure(field, variable, titled(study, variable, run), namesOf(study.labels)));
}

function titled({ name }: StudyResult, what: string, { method, level, status }: Run): string {
  return `${name}: ${what}, ${method}, level ${level}${status === 'converged' ? '' : ` (${status})`}`;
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
