/** The first screen of the report, and the lists of what went wrong. */
import type { Finding } from '../../references/findings.js';
import type { Trends } from '../../references/history.js';
import { wentWrong } from '../../references/quantities.js';
import type { Results } from '../../references/results.js';
import { allPassed, groundsCounts, hasSeveralSolvers, notRun } from '../../references/verdicts.js';
import { allWarnings, headline, type Warning } from '../../references/warnings.js';
import { counted } from '../history/events.js';
import { fold, small } from '../page.js';
import { whatChanged } from './changes.js';
import { clipped, type Entry, labelOf, link, studyLink, titleOf } from './entries.js';
import { badge } from './status.js';
import { text } from './text.js';

/** A list has this many rows in view. Each study below shows all of its own. */
const MOST_ROWS = 10;
const MOST_LINES = 4;
const MOST_NAMED = 3;

export function overview(results: Results, entries: readonly Entry[], trends?: Trends): string {
  const byName = new Map(entries.map((entry) => [entry.study.name, entry]));
  const [warnings, skipped, hasPassed] = [allWarnings(results), notRun(results), allPassed(results)];
  const doubts = [warnings.length > 0 && 'with warnings', skipped.length > 0 && 'with problems left out'];
  const word = hasPassed ? ['Passed', doubts.find(Boolean)].filter(Boolean).join(', ') : 'Failed';
  const source = ({ study }: Warning): string => {
    const entry = study && byName.get(study.name);
    return entry ? studyLink(entry) : '';
  };
  const answers = [
    ['Likely cause', hasPassed ? '<p>None: no check failed.</p>' : likelyCause(results.findings ?? [], byName)],
    ['Warnings', firstWarning(warnings, source)],
    ['What changed', whatChanged(entries, trends)],
    ['What was run', whatWasRun(results)],
  ].filter(([, answer]) => answer);
  const date = results.environment.date.replace(/^([\d-]{10})T([\d:]{8}).*Z$/, '$1 $2 UTC');
  const warningRows = warnings.map((warning) => row(badge('warning'), source(warning), warning.message));
  const skippedRows = skipped.map(({ name, message }) =>
    row(badge('warning', 'not run'), `<strong>${text(name)}</strong>`, message),
  );
  return `<header>
<p class="brand"><strong>eulerbench report</strong> <span class="quiet">${text(date)}</span></p>
<div class="card">
<div class="outcome ${hasPassed ? (doubts.some(Boolean) ? 'warning' : 'pass') : 'fail'}"><h1>${word}</h1><p>${text(headline(results).replace(/^\w+: of/, 'Of'))}.</p></div>
<dl class="answers">
${answers.map(([question, answer]) => `<div><dt>${question}</dt><dd>${answer}</dd></div>`).join('\n')}
</dl>
</div>
</header>
${failureList(entries)}
${list('warnings', 'Warnings', warningRows.slice(0, MOST_ROWS), fold(`${warningRows.length - MOST_ROWS} more`, rows(warningRows.slice(MOST_ROWS))))}
${list('not-run', 'Problems that were not run', skippedRows)}`;
}

function likelyCause([first, ...others]: readonly Finding[], byName: ReadonlyMap<string, Entry>): string {
  const failed = [...byName.values()].flatMap(({ study }) => study.checks.filter(({ status }) => status !== 'pass'));
  if (!first && failed.every(({ kind, status }) => kind === 'baseline' && status === 'fail'))
    return '<p>The results differ from the baseline, and every other check passed. See what changed.</p>';
  if (!first)
    return `<p>None was located. Start with the ${link('failures', 'checks that did not pass')}.</p>${small(['A cause is sought only for a failed check of accuracy whose runs give a flow field.'])}`;
  const told = ({ kind, where, method, study, message }: Finding): string => {
    const entry = byName.get(study ?? '');
    const end = message.search(/(?<=\.) (?=[A-Z"])/);
    const [claim, evidence] = end < 0 ? [message, ''] : [message.slice(0, end), message.slice(end + 1)];
    const isNamed = method && (!entry || hasSeveralSolvers(entry.study));
    const solver = isNamed && clipped(entry ? labelOf(entry.study, method) : method);
    const place = [solver && text(solver), entry ? studyLink(entry) : study && text(study)]
      .filter(Boolean)
      .join(' on ');
    const fault = text([kind, where].filter(Boolean).join(' '));
    return `<p class="cause"><strong>${text(claim)}</strong></p>${evidence && `<p>${text(evidence)}</p>`}<small>${[fault, place && `shown best by ${place}`].filter(Boolean).join(' · ')}</small>`;
  };
  const rest = others.map((finding) => `<li>${told(finding)}</li>`).join('\n');
  return told(first) + fold(counted(others.length, 'further cause'), rest && `<ol start="2">${rest}</ol>`);
}

function firstWarning([first, ...others]: readonly Warning[], source: (warning: Warning) => string): string {
  if (!first) return '';
  const more =
    others.length > 0 ? `<small>${link('warnings', `and ${counted(others.length, 'more warning')}`)}</small>` : '';
  return `<p>${[source(first), text(clipped(first.message, 200))].filter(Boolean).join(': ')}</p>${more}`;
}

function whatWasRun(results: Results): string {
  const { studies, shard, environment } = results;
  const runs = studies.flatMap((study) => study.runs);
  const named = (all: readonly string[], noun: string, plural?: string): string => {
    const own = [...new Set(all)];
    return own.length > MOST_NAMED
      ? counted(own.length, noun, plural)
      : own.map((name) => clipped(name, 60)).join(', ');
  };
  const solvers = studies.flatMap((study) =>
    study.runs.map(({ method, solverVersion = '' }) => {
      const label = labelOf(study, method);
      // An adapter's version starts with the name of its program.
      return solverVersion.startsWith(`${label} `) ? solverVersion : `${label} ${solverVersion}`.trimEnd();
    }),
  );
  const batteries = named(
    studies.flatMap(({ battery }) => (battery ? `battery ${battery.name}` : [])),
    'battery',
    'batteries',
  );
  const ran = studies.filter((study) => study.runs.length > 0).length;
  const wrong = runs.filter(wentWrong).length;
  const scope = [
    shard && `Shard ${shard.index} of ${shard.count} alone:`,
    `${counted(ran, 'study', 'studies')}${batteries && ` (${batteries})`},`,
    `${counted(runs.length, 'run')}${solvers.length > 0 ? ` of ${named(solvers, 'solver variant').replace(/^solver(?= [^,]*$|$)/, 'the solver')}` : ''}.`,
    wrong > 0 && `${counted(wrong, 'run')} did not converge.`,
  ];
  const { length: left } = notRun(results);
  const skipped = left > 0 ? ` ${link('not-run', `${counted(left, 'problem was', 'problems were')} not run`)}.` : '';
  const { eulerbench, node, platform, cpu, commit } = environment;
  const machine = [commit && `commit ${commit}`, `eulerbench ${eulerbench}`, `Node ${node}`, platform, cpu];
  return `<p>${text(scope.filter(Boolean).join(' '))}${skipped}</p>${small([...groundsCounts(results), machine.filter(Boolean).join(' · ')])}`;
}

function failureList(entries: readonly Entry[]): string {
  const failures = entries.flatMap(({ study, verdicts }) =>
    verdicts
      .flatMap(({ id, verdict }) =>
        verdict.status && verdict.status !== 'pass' ? { id, verdict, status: verdict.status } : [],
      )
      .map((own, place) => ({ ...own, study, place })),
  );
  // The failures of one study must not crowd out those of the others.
  const chosen = new Set(failures.toSorted((a, b) => a.place - b.place).slice(0, MOST_ROWS));
  const items = failures
    .filter((own) => chosen.has(own))
    .map(({ id, study, verdict, status }) => {
      const title = `${link(id, clipped(study.name))} <span class="quiet">${text(clipped(titleOf(study, verdict)))}</span>`;
      const lines = verdict.message.split('\n');
      const start = lines.slice(0, MOST_LINES).join('\n') + (lines.length > MOST_LINES ? ' …' : '');
      return row(badge(status), title, clipped(start, 500));
    });
  const more = failures.length - items.length;
  const rest = more > 0 ? `<p>And ${more} more, in view under ${link('studies', 'Studies')}.</p>` : '';
  return list('failures', 'Checks that did not pass', items, rest);
}

/** `mark` and `title` are markup. */
function row(mark: string, title: string, message: string): string {
  return `<li>${mark}<div>${title}<p>${text(message)}</p></div></li>`;
}

function rows(items: readonly string[]): string {
  return items.length > 0 ? `<ul class="rows card">${items.join('\n')}</ul>` : '';
}

function list(id: string, title: string, items: readonly string[], after = ''): string {
  return items.length > 0 ? `<section id="${id}"><h2>${title}</h2>${rows(items)}${after}</section>` : '';
}
