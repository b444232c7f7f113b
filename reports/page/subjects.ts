/** The headings under which the report lists its studies. */
import type { Observation, StudyResult } from '../../references/results.js';
import { observations } from '../../references/verdicts.js';
import { groupBy } from '../figures/series.js';
import type { Entry } from './entries.js';
import { gravest, STATUSES, type Status } from './status.js';

export interface Subject {
  readonly title: string;
  readonly status: Status;
  readonly entries: readonly Entry[];
}

const [KNOWN, PUBLISHED, CONSISTENT, ITERATIVE, OTHER] = [
  'Known values',
  'Published figures',
  'Symmetry, conservation and agreement',
  'Iterative convergence and cost',
  'Other studies',
];

/** The kinds of check of each subject, in the order of the page. */
const KINDS: Record<string, readonly string[]> = {
  'Order of accuracy': ['order', 'formal-order', 'field-order', 'decay', 'grid-convergence', 'line-bands'],
  [KNOWN]: ['value', 'entropy', 'distribution', 'monotonicity'],
  [PUBLISHED]: ['validation'],
  [CONSISTENT]: ['agreement', 'balance'],
  [ITERATIVE]: ['rate', 'full-multigrid', 'ratio', 'settling', 'fails-to-converge'],
  'Stability and Fourier analysis': ['fourier', 'two-grid', 'spectral-limits', 'defect-correction'],
  [OTHER]: [],
};
const DERIVED = Object.keys(KINDS);

function subjectOfCheck({ kind, basis, source }: Observation): string | undefined {
  const subject = DERIVED.find((title) => KINDS[title].includes(kind));
  if (subject !== KNOWN) return subject;
  return (source?.kind ?? basis) === 'published' ? PUBLISHED : basis === 'consistency' ? CONSISTENT : KNOWN;
}

/** The study's own subject, or its matrix or battery, or else the subject of most of its checks. */
export function subjectOf(study: StudyResult): string {
  const { subject, matrix, battery, checks } = study;
  if (subject) return subject;
  if (matrix) return `Matrix ${matrix.of}`;
  if (battery) return `Battery ${battery.name}: ${battery.of}`;
  const votes = observations(study).flatMap((own) => subjectOfCheck(own) ?? []);
  const votesFor = (title: string): number => votes.filter((own) => own === title).length;
  if (votes.length > 0) return DERIVED.reduce((best, title) => (votesFor(title) > votesFor(best) ? title : best));
  return checks.some(({ kind }) => kind === 'converges') ? ITERATIVE : OTHER;
}

/** What went wrong comes first, among subjects and within each. The user's own subjects stand before the derived ones. */
export function subjectsOf(entries: readonly Entry[]): Subject[] {
  const graveFirst = (a: { status: Status }, b: { status: Status }): number =>
    STATUSES.indexOf(a.status) - STATUSES.indexOf(b.status);
  return groupBy(entries, ({ study }) => subjectOf(study))
    .map(([title, own]) => ({
      title,
      status: gravest(own.map(({ status }) => status)),
      entries: own.toSorted(graveFirst),
    }))
    .sort((a, b) => graveFirst(a, b) || DERIVED.indexOf(a.title) - DERIVED.indexOf(b.title));
}
