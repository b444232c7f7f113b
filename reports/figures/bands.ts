import type { StudyResult } from '../../references/results.js';
import { namesOf } from '../names.js';
import { math } from '../notation.js';
import type { Chart, Line } from './chart.js';
import { plots } from './series.js';

/** A line with its error bars. Beside an experiment, a second chart has the comparison error inside the validation uncertainty. */
export function bandCharts(study: StudyResult): Chart[] {
  const { quantity, solver } = namesOf(study.labels);
  return plots(study, 'bands').flatMap(({ method, plot: { line, along, of, computed, measured } }) => {
    const perSide = (
      label: string,
      colour: number | undefined,
      style: Line['style'],
      at: (side: number, k: number) => { y: number; dy?: number },
    ): Line[] =>
      computed.map(({ x }, side) => ({
        label: side === 0 ? label : undefined,
        colour,
        style,
        points: x.map((place, k) => ({ x: place, ...at(side, k) })),
      }));
    const [title, x] = [`${study.name}: ${of} on ${line}`, { title: quantity(along) }];
    const own = perSide(`${solver(method)}, with its grid band`, 0, 'solid', (side, k) => ({
      y: computed[side].y[k],
      dy: computed[side].band[k],
    }));
    const y = { title: quantity(of), reverse: of.toLowerCase() === 'cp' };
    if (!measured) return { title: `${title}, ${method}`, x, y, lines: own };
    const taps = perSide('experiment', 1, 'markers', (side, k) => ({
      y: measured[side].y[k],
      dy: measured[side].band[k],
    }));
    const errors = computed.map(
      ({ x: places, y: values }, side): Line => ({
        label: `${math('E ± U')}${computed.length > 1 ? `, ${side === 0 ? 'upper' : 'lower'} side` : ''}`,
        points: places.map((place, k) => ({
          x: place,
          y: values[k] - measured[side].y[k],
          dy: measured[side].validation[k],
        })),
        colour: 2 * side,
        style: 'markers',
      }),
    );
    const zero = perSide('', undefined, 'solid', () => ({ y: 0 }));
    return [
      { title: `${title}, ${method}`, x, y, lines: [...own, ...taps] },
      {
        title: `${title}, error of ${method}`,
        x,
        y: { title: `computed less measured ${quantity(of)}` },
        lines: [...errors, ...zero],
      },
    ];
  });
}
