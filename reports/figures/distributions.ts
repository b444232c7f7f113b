import type { StudyResult } from '../../references/results.js';
import { namesOf } from '../names.js';
import type { Chart, ChartPoint, Line } from './chart.js';
import { groupBy, plots, zip } from './series.js';

/** One chart for each column of each line, with every method's curve under the references' points. */
export function distributionCharts(study: StudyResult): Chart[] {
  const { quantity, solver } = namesOf(study.labels);
  return groupBy(plots(study, 'distribution'), ({ plot }) => `${plot.of} on ${plot.line}`).map(([name, group]) => {
    const { along, of } = group[0].plot;
    const log = group.some(({ plot }) => plot.log);
    const methods = groupBy(group, ({ method }) => method);
    const references = groupBy(group, ({ plot }) => plot.label);
    const values = group.flatMap(({ plot }) => plot.reference.y);
    const [low, high] = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
    // A singular edge must not flatten the rest.
    const isNear = ({ y }: { y: number }): boolean => y >= 2 * low - high && y <= 2 * high - low;
    const mostlyNear = (all: ChartPoint[]): ChartPoint[] =>
      all.filter(isNear).length > 0.8 * all.length ? all.filter(isNear) : all;
    const curves = methods.flatMap(([method, own], colour) =>
      own
        .flatMap(({ plot }) => plot.computed)
        .map(
          ({ x, y }, k): Line => ({
            label: k === 0 ? solver(method) : undefined,
            points: mostlyNear(zip(x, y)),
            colour,
            style: 'solid',
          }),
        ),
    );
    const points = references.map(
      ([label, own], k): Line => ({
        label: solver(label),
        points: own.flatMap(({ plot }) => zip(plot.reference.x, plot.reference.y)),
        colour: methods.length + k,
        style: 'markers',
      }),
    );
    return {
      title: `${study.name}: ${name}`,
      x: { title: quantity(along), log },
      y: { title: quantity(of), reverse: of.toLowerCase() === 'cp' },
      lines: [...curves, ...points],
    };
  });
}
