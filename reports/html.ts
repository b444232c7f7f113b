/** report.html: an overview, and then the studies by subject. */
import type { Trends } from '../references/history.js';
import type { Results } from '../references/results.js';
import { allPassed, tally } from '../references/verdicts.js';
import { studyWarnings } from '../references/warnings.js';
import { escapeMarkup as text } from './escape.js';
import type { Image } from './figures/index.js';
import { counted } from './history/events.js';
import { historyOverview, studyHistory } from './history/page.js';
import { matricesOf } from './matrix/rows.js';
import { addressOf, clipped, type Entry, entriesOf, link } from './page/entries.js';
import { matrixSection } from './page/matrix.js';
import { overview } from './page/overview.js';
import { SCRIPT } from './page/script.js';
import { badge, STATUSES, type Status } from './page/status.js';
import { studySection } from './page/study.js';
import { type Subject, subjectOf, subjectsOf } from './page/subjects.js';
import { fold, gallery, page } from './page.js';
import { publishedSection } from './published.js';

/** A page holds this many bytes of images. It links to the files of the rest. */
const MOST_EMBEDDED = 8e6;
/** The figures of this many failed studies are in view. Those of further ones would bury the verdicts. */
const MOST_PICTURED = 1;

const FILTERS: Record<Status, string> = { fail: 'Failed', error: 'Not judged', warning: 'Warnings', pass: 'Passed' };

type ImagesOf = (study: string) => readonly Image[];

export function html(results: Results, imagesOf: ImagesOf, trends?: Trends): string {
  const subjects = subjectsOf(entriesOf(results));
  const entries = subjects.flatMap((subject) => subject.entries);
  const byName = new Map(entries.map((entry) => [entry.study.name, entry]));
  const histories = new Map(trends?.studies.map((study) => [study.name, studyHistory(study, trends.nights)]));
  const matrices = matricesOf(results);
  const evidence = new Set(results.findings?.flatMap(({ study }) => study ?? []));
  const named = (isUrgent: boolean): string[] =>
    entries.filter(({ status }) => (status !== 'pass') === isUrgent).map(({ study }) => study.name);
  const figures = galleries(
    [...evidence, ...named(true)],
    [...matrices.map(({ name }) => name), ...named(false)],
    imagesOf,
  );

  const section = (entry: Entry): string => {
    const { name } = entry.study;
    const extras = { figures: figures.get(name) ?? '', history: histories.get(name) ?? '' };
    return studySection(entry, { ...extras, isEvidence: evidence.has(name) });
  };
  const subjectSection = (subject: Subject): string => {
    const own = matrices.filter(({ rows }) => subjectOf(rows[0].study) === subject.title);
    const parts = [
      ...own.map((matrix) => matrixSection(matrix, byName, figures.get(matrix.name) ?? '')),
      ...subject.entries.map(section),
    ];
    return `<section class="subject" id="${subjectId(subject)}"><h3>${text(subject.title)} <span class="quiet">· ${counted(subject.entries.length, 'study', 'studies')}</span></h3>
<div class="card">${parts.join('\n')}</div></section>`;
  };
  const body = `<a class="skip" href="#studies">Skip to the studies</a>
<main>
${overview(results, entries, trends)}
<section id="studies"><h2>Studies</h2>
${controls(results)}
${subjects.length > 1 ? `<nav aria-label="Subjects">${subjects.map(subjectLink).join('\n')}</nav>` : ''}
${subjects.map(subjectSection).join('\n')}
</section>
${trends ? `<section id="history">${historyOverview(trends)}</section>` : ''}
${publishedSection(results)}
</main>`;
  return page(`eulerbench: ${allPassed(results) ? 'passed' : 'failed'}`, body, SCRIPT);
}

/** The markup of the figures of each study or matrix. The `urgent` ones have the first claim to room in the page. */
function galleries(urgent: readonly string[], others: readonly string[], imagesOf: ImagesOf): Map<string, string> {
  const folded = new Set([...new Set(urgent)].filter((study) => imagesOf(study).length > 0).slice(MOST_PICTURED));
  let embedded = 0;
  return new Map(
    [...new Set([...urgent, ...others])].map((study) => {
      const images = imagesOf(study);
      const isFull = embedded > MOST_EMBEDDED && images.every(({ file }) => file);
      for (const { png } of images) embedded += png.length;
      const title = `Figures (${images.length})${isFull ? ', from their files beside this page' : ''}`;
      return [study, fold(title, gallery(images, isFull), !isFull && !folded.has(study))];
    }),
  );
}

function subjectId({ title }: Subject): string {
  return `subject-${addressOf(title)}`;
}

function subjectLink(subject: Subject): string {
  const { title, status, entries } = subject;
  const mark = status === 'pass' ? '' : ` ${badge(status)}`;
  return `<span>${link(subjectId(subject), clipped(title))} <span class="quiet">${entries.length}</span>${mark}</span>`;
}

/** The script shows the controls, since they do nothing without it. */
function controls({ studies }: Results): string {
  const verdicts = studies.flatMap(({ checks }) => checks);
  const count = (status: Status): number =>
    status === 'warning' ? studies.flatMap(studyWarnings).length : tally(verdicts, status);
  const choice = (value: string, words: string): string =>
    `<label><input type="radio" name="status" value="${value}"${value ? '' : ' checked'}>${words}</label>`;
  return `<form class="controls" role="search" autocomplete="off" hidden>
<input type="search" name="search" aria-label="Search the studies and their checks" placeholder="Search studies and checks">
<div role="radiogroup" aria-label="Status">${choice('', 'All')}${STATUSES.map((status) => choice(status, `${FILTERS[status]} <span class="quiet">${count(status)}</span>`)).join('')}</div>
<button type="button" name="unfold">Open all</button> <output name="count"></output>
</form>`;
}
