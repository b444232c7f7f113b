/** What a failed gate draws: figures before and after, and the parts of a field that moved. */

import type { Field, StudyResult } from '../../references/results.js';
import { namesOf } from '../names.js';
import { math } from '../notation.js';
import { type Chart, chartFigures, type Line } from './chart.js';
import { fieldFigure } from './field.js';
import type { Figure } from './scene.js';
import { plots, zip } from './series.js';

export function changeCharts(study: StudyResult): Chart[] {
  const { quantity } = namesOf(study.labels);
  return plots(study, 'changes').flatMap(({ plot }) =>
    plot.curves.map(({ title, along, of, log, was, now }) => {
      const isFew = along === 'level';
      return {
        title,
        x: {
          title: quantity(along),
          ...(isFew && { label: String, min: Math.min(...now.x) - 0.3, max: Math.max(...now.x) + 0.3 }),
        },
        y: { title: quantity(of), log, reverse: /\bcp$/i.test(of) },
        lines: [
          { label: 'baseline', points: zip(was.x, was.y), colour: 0, style: isFew ? 'measured' : 'solid' },
          { label: 'now', points: zip(now.x, now.y), colour: 1, style: isFew ? 'measured' : 'solid' },
        ],
      };
    }),
  );
}

/** The parts are marked on the picture of the flow, if that is in the x-y plane and shows them. Else they are drawn alone. */
export function movedFields(study: StudyResult, readField: (name: string) => Field): Figure[] {
  const moved = plots(study, 'changes').flatMap(({ plot }) => plot.fields);
  return moved.flatMap(({ method, variable, boxes, places }) => {
    const title = `${study.name}: where ${variable} moved, ${method}`;
    const run = study.runs.findLast((own) => own.method === method);
    const field = run?.field && run.probes?.sketch?.boxes[0].length === 4 ? readField(run.field) : undefined;
    const [left, right, bottom, top] = places[0] ? [0, 0, 1, 1].map((axis) => places[0][axis]) : boxes[0];
    const { view } = field ?? {};
    if (field && view && left <= view.right && right >= view.left && bottom <= view.top && top >= view.bottom) {
      const shown = variable in field.values ? variable : Object.keys(field.values)[0];
      return fieldFigure(field, shown, title, namesOf(study.labels), { boxes, places });
    }
    const areas = boxes.map(
      ([l, r, b, t], k): Line => ({
        label: k === 0 ? 'moved most' : undefined,
        points: zip([l, r, r, l, l], [b, b, t, t, b]),
        colour: 1,
        style: 'area',
      }),
    );
    const marks: Line = { label: 'one value', points: places.map(([x, y]) => ({ x, y })), colour: 6, style: 'markers' };
    return chartFigures([{ title, x: { title: math('x') }, y: { title: math('y') }, lines: [marks, ...areas] }]);
  });
}
