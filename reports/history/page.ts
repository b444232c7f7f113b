/** The history in HTML: as parts of the report, and as a page of its own. */
import { FileNames } from '../../references/file-names.js';
import type { Trends } from '../../references/history.js';
import { escapeMarkup as text } from '../escape.js';
import { fold, gallery, page, table } from '../page.js';
import { drawTrends, sparkline } from './charts.js';
import { cautions, counted, type Event, eventsOf, movement, shiftsCsv, trendsHeadline, what, when } from './events.js';

/** The page has this many events in view, and this many in all. The CSV file has every one. */
const SHOWN = { open: 8, all: 300 };
const SHIFTS_OF_A_FIGURE = 3;

export function historyOverview(trends: Trends): string {
  const events = eventsOf(trends);
  const list = (some: readonly Event[]): string =>
    table(
      ['Kind', 'When', 'What'],
      some.map((event) => [event.kind, text(when(event, trends.nights)), text(what(event))]),
    );
  const earlier = events.slice(SHOWN.open, SHOWN.all);
  return [
    `<h2>${text(trendsHeadline(trends, events))}</h2>`,
    ...[...cautions(trends, SHOWN.open), ...trends.skipped.slice(0, SHOWN.open)].map(
      (why) => `<p class="quiet">${text(why)}</p>`,
    ),
    events.length > 0 ? list(events.slice(0, SHOWN.open)) : '',
    earlier.length > 0 ? fold(`${earlier.length} earlier`, list(earlier)) : '',
  ].join('\n');
}

export function studyHistory({ failed, trends }: Trends['studies'][number], nights: Trends['nights']): string {
  const shifted = trends.filter(({ shifts }) => shifts.length > 0);
  const rows = [...shifted, ...trends.filter(({ shifts }) => shifts.length === 0)].map((trend) => [
    text(trend.figure),
    sparkline(trend, nights.length),
    trend.values[trend.values.length - 1].toPrecision(trend.noise === undefined ? 3 : 7),
    trend.shifts
      .slice(-SHIFTS_OF_A_FIGURE)
      .reverse()
      .map((shift) => `<small>${text(`${shift.kind} ${movement(shift)}, ${when(shift, nights)}`)}</small>`)
      .join(''),
  ]);
  const last = failed.at(-1);
  const failures =
    last === undefined
      ? ''
      : `; failed in ${counted(failed.length, 'record')}, last on ${nights[last].date.slice(0, 10)}`;
  const summary = `History of ${counted(trends.length, 'figure')}, ${shifted.length || 'none'} with a step or drift${failures}`;
  return fold(summary, table(['Figure', 'Over time', 'Latest', 'Latest shifts'], rows));
}

/** The files that the command `history` writes. */
export function renderHistory(trends: Trends): Map<string, string | Uint8Array> {
  const files = new Map<string, string | Uint8Array>([['history.csv', shiftsCsv(trends)]]);
  const names = new FileNames();
  const sections = trends.studies.map((study) => {
    const figures = drawTrends(study, trends.nights);
    for (const { title, png } of figures) files.set(names.make('history', title, '.png'), png);
    return `<section>\n<h2>${text(study.name)}</h2>\n${studyHistory(study, trends.nights)}\n${gallery(figures)}\n</section>`;
  });
  const body = ['<h1>eulerbench history</h1>', historyOverview(trends), ...sections].join('\n');
  return files.set('history.html', page('eulerbench history', body));
}
