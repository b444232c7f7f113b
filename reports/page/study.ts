/** One study in the report: its verdicts, and then the evidence for them. */
import type { Basis } from '../../references/grounds.js';
import { quantityOf, wentWrong } from '../../references/quantities.js';
import type { Run, StudyResult } from '../../references/results.js';
import { hasSeveralSolvers, remarks } from '../../references/verdicts.js';
import { studyNotes, studyWarnings } from '../../references/warnings.js';
import { ablationTable } from '../ablation.js';
import { escapeMarkup } from '../escape.js';
import { diagnosisTables } from '../findings.js';
import { fold, small, splitTable, table } from '../page.js';
import { publishedTable } from '../published.js';
import { type Entry, labelOf, link, titleOf, type VerdictEntry } from './entries.js';
import { gridTables } from './grids.js';
import { badge, STATUSES, tallyText } from './status.js';
import { text } from './text.js';

const BASIS_WORDS: Record<Basis, string> = {
  exact: 'The limit rests on an exact solution.',
  theory: 'The limit rests on theory.',
  published: 'The limit rests on a publication.',
  consistency: 'The limit rests on consistency: what any correct solver must keep.',
  baseline: 'The limit rests on earlier output, which shows a change but not what is right.',
  user: "The limit is the study's own, and its author states no basis.",
};

/** More quantities than this get a table of their own, so that the table of runs fits a sheet of paper. */
const MOST_BESIDE_COSTS = 2;

export interface Extras {
  /** The markup of its figures and its history. */
  readonly figures: string;
  readonly history: string;
  /** A finding names it, so that it shows where its error lies. */
  readonly isEvidence: boolean;
}

/** A study stands open unless it passed without a warning. */
export function studySection({ id, study, status, verdicts }: Entry, { figures, history, isEvidence }: Extras): string {
  const { name, description, battery, checks, runs, matrix } = study;
  const rank = ({ verdict }: VerdictEntry): number =>
    verdict.status
      ? STATUSES.indexOf(verdict.status === 'pass' && verdict.warnings ? 'warning' : verdict.status)
      : STATUSES.length;
  const sorted = verdicts.toSorted((a, b) => rank(a) - rank(b));
  const rowsOf = (isGrave: boolean): string[] =>
    sorted.filter((own) => rank(own) < STATUSES.indexOf('pass') === isGrave).map((own) => verdictRow(study, own));
  const warnings = studyWarnings({ ...study, checks: [], comparisons: [] }).map(
    ({ message }) => `<li data-is="warning">${badge('warning')}<p>${text(message)}</p></li>`,
  );
  // The heading of its subject names the battery or the matrix.
  const prefix = study.subject ? undefined : (matrix ?? battery)?.of;
  const shortName = prefix !== undefined && name.startsWith(`${prefix}/`) ? name.slice(prefix.length + 1) : name;
  const solvers = hasSeveralSolvers(study)
    ? []
    : runs.slice(0, 1).flatMap(({ method }) => [method, labelOf(study, method)]);
  const names = [...new Set([name, study.case, ...solvers])].filter((own) => own && own !== shortName).join(' ');
  const lead = `${battery?.problem} of the battery ${battery?.name}: `;
  const about = description?.startsWith(lead)
    ? description.slice(lead.length).replace(/^./, (letter) => letter.toUpperCase())
    : (description ?? '');
  return `<details id="${id}" class="study${status === 'pass' ? '"' : ' urgent" open'}><summary${names && ` data-names="${escapeMarkup(names)}"`}>${badge(status)} <h4>${text(shortName)}</h4> <span class="about">${text(about)}</span> <span class="tally">${tallyText(checks)}</span></summary>
<ul class="rows">${[...rowsOf(true), ...warnings, ...rowsOf(false)].join('\n')}</ul>
<div class="evidence">${[
    gridTables(study),
    diagnosisTables(study, isEvidence),
    fold('Convergence factors beside their reference', publishedTable(study), true),
    fold('Cost of each method', ablationTable(study), true),
    changeTable(study),
    history,
    figures,
    fold(`Runs (${runs.length}) and set-up`, setUp(study) + runTables(study), runs.some(wentWrong)),
  ].join('')}</div></details>`;
}

function verdictRow(study: StudyResult, { id, verdict }: VerdictEntry): string {
  const {
    status,
    outcome,
    message,
    warnings = [],
    basis = verdict.kind === 'baseline' ? 'baseline' : undefined,
    line,
    knownDifference,
  } = verdict;
  const mark = status ? badge(status) : badge('aside', outcome === 'differs' ? outcome : 'set aside');
  const grounds = [
    status
      ? basis
        ? BASIS_WORDS[basis]
        : 'These results do not record the basis of the limit.'
      : 'This comparison counts as no pass.',
    outcome && `Outcome against the source: ${outcome}.`,
    line !== undefined &&
      (status !== 'pass' || warnings.length > 0) &&
      `See line ${line} of ${study.file ?? 'the study'}.`,
  ];
  const known = knownDifference && status === 'pass' ? ` ${badge('aside', 'known difference')}` : '';
  const doubts = warnings.map((warning) => `<p>${badge('warning')} ${text(warning)}</p>`).join('');
  const is = [status ?? 'aside', ...(doubts ? ['warning'] : [])].join(' ');
  // The search finds a verdict by the names in its study too, where labels stand in for them.
  const names = study.labels
    ? ` data-names="${escapeMarkup([verdict.quantity, verdict.method, verdict.against].join(' '))}"`
    : '';
  return `<li id="${id}" data-is="${is}"${names}>${mark} <div>${link(id, titleOf(study, verdict))}${known} <p>${text(message)}</p> ${doubts}${small([grounds.filter(Boolean).join(' '), ...remarks(verdict)])}</div></li>`;
}

function setUp(study: StudyResult): string {
  const { parameters = {}, runs, file } = study;
  const stated = Object.entries(parameters).map(
    ([key, value]) => `${key} ${typeof value === 'number' ? Number(value.toPrecision(6)) : value}`,
  );
  const solvers = [...new Map(runs.map((run) => [run.method, run])).values()].map(
    ({ method, solverVersion, program, configuration }) => {
      const known = [solverVersion, program && `program ${program}`, configuration?.[0]].filter(Boolean);
      return configuration || solverVersion ? `${labelOf(study, method)}: ${known.join(', ')}` : '';
    },
  );
  const flow = [study.case && `Case ${study.case}`, ...stated].filter(Boolean).join(', ');
  return small([file && `Study ${file}`, flow, ...solvers, ...studyNotes(study)]);
}

function changeTable({ checks }: StudyResult): string {
  const rows = checks
    .flatMap(({ changes = [] }) => changes)
    .map(({ figure, was, now, tolerance, direction, allowed }) => [
      text(figure),
      was?.toPrecision(10) ?? 'new',
      now?.toPrecision(10) ?? 'missing',
      tolerance?.toExponential(1) ?? '',
      text([direction, allowed && 'allowed'].filter(Boolean).join('; ')),
    ]);
  const headings = ['Figure', 'Baseline', 'Now', 'Tolerance', 'Direction'];
  return rows.length > 0 ? fold(`Changes from the baseline (${rows.length})`, table(headings, rows)) : '';
}

function runTables(study: StudyResult): string {
  const { runs, checks } = study;
  if (runs.length === 0) return '';
  const names = [...new Set(checks.flatMap(({ quantity }) => quantity ?? []))];
  const key = ({ method, level }: Run): string[] => [text(labelOf(study, method)), String(level)];
  const costs = runs.map((run) => [
    ...key(run),
    String(run.cells ?? ''),
    (wentWrong(run) ? badge('fail', run.status) : run.status) +
      small([run.message, ...(run.notes ?? []), run.log && `Output: ${run.log}`]),
    run.residuals?.at(-1)?.toExponential(1) ?? '',
    run.work?.at(-1)?.toFixed(0) ?? '',
    run.seconds?.toFixed(1) ?? '',
  ]);
  const values = runs.map((run) => names.map((name) => quantityOf(run, name)?.toPrecision(7) ?? ''));
  const labels = names.map((name) => labelOf(study, name));
  const headings = ['Solver', 'Level', 'Cells', 'Status', 'Residual', 'Work units', 'Seconds'];
  if (names.length <= MOST_BESIDE_COSTS)
    return table(
      [...headings, ...labels],
      costs.map((row, k) => [...row, ...values[k]]),
    );
  const keyed = runs.map((run, k) => [...key(run), ...values[k]]);
  return table(headings, costs) + splitTable(['Solver', 'Level', ...labels], keyed, { keys: 2, most: 5 });
}
