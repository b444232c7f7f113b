/** What has changed since the baseline and over the history, in a few lines. */
import type { Trends } from '../../references/history.js';
import { escapeMarkup as text } from '../escape.js';
import { cautions, counted, eventsOf, trendsHeadline, what, when } from '../history/events.js';
import { small } from '../page.js';
import { clipped, type Entry, link, type VerdictEntry } from './entries.js';

type Gated = VerdictEntry & { readonly entry: Entry };

const MOST_SOLVERS = 2;
/** The line of a baseline's verdict that tells of another version, program or configuration of a solver. */
const SOLVER_CHANGED = /: its (?:version went|program changed|configuration (?:had|now has|has its))/;

function gatesOf(entries: readonly Entry[], kind: string): Gated[] {
  return entries.flatMap((entry) =>
    entry.verdicts.filter(({ verdict }) => verdict.kind === kind).map((own) => ({ ...own, entry })),
  );
}

function standingOf({ verdict, entry }: Gated): 'new' | 'missing' | 'uncompared' | 'changed' | 'same' {
  if (verdict.message.startsWith('new:')) return 'new';
  if (entry.study.runs.length === 0) return 'missing';
  if (verdict.status === 'error') return 'uncompared';
  return verdict.status === 'fail' || verdict.changes?.length ? 'changed' : 'same';
}

function baselineLines(gates: readonly Gated[]): string {
  const those = (standing: ReturnType<typeof standingOf>): Gated[] =>
    gates.filter((gate) => standingOf(gate) === standing);
  const changed = those('changed').sort(
    (a, b) => Number(b.verdict.status === 'fail') - Number(a.verdict.status === 'fail'),
  );
  const compared = changed.length + those('same').length;
  const figures = changed.flatMap(({ verdict }) => verdict.changes ?? []).length;
  const scope = compared === changed.length ? '' : `${changed.length} of `;
  const lead =
    changed.length > 0
      ? link(
          changed[0].id,
          `${figures > 0 ? counted(figures, 'figure') : 'figures'} changed in ${scope}${counted(compared, 'study', 'studies')}`,
        )
      : compared > 0
        ? `no figure changed in ${counted(compared, 'study', 'studies')}`
        : 'nothing was compared';
  const others = (
    [
      ['missing', 'missing'],
      ['new', 'not in the baseline'],
      ['uncompared', 'could not be compared'],
    ] as const
  ).flatMap(([standing, words]) => {
    const own = those(standing);
    return own.length > 0 ? link(own[0].id, `${counted(own.length, 'study', 'studies')} ${words}`) : [];
  });
  const lines = changed.map(({ verdict }) => verdict.message.split('\n').slice(1));
  const solvers = [...new Set(lines.flat().filter((line) => SOLVER_CHANGED.test(line)))];
  const told = [lines[0]?.[0], ...solvers.slice(0, MOST_SOLVERS)].map((line) => line && clipped(line, 240));
  return `<p><strong>Baseline:</strong> ${[lead, ...others].join('; ')}.</p>${small(told)}`;
}

function historyLines(trends: Trends, isFigureNamed: boolean): string {
  const { nights } = trends;
  const events = eventsOf(trends);
  const found =
    nights.length > 1
      ? trendsHeadline(trends, events).replace('History: ', '')
      : 'this is its first readable record, so nothing was compared';
  const [before, now] = [nights.at(-2), nights.at(-1)].map((night) => night?.solver?.version);
  const [latest] = events;
  const isTold = latest?.from === nights.length - 2;
  const told = [
    latest && clipped(`Latest ${latest.kind} ${when(latest, nights)}${isFigureNamed ? '' : `: ${what(latest)}`}`, 320),
    before && now && before !== now && !isTold ? clipped(`The solver's version went from ${before} to ${now}.`) : '',
    ...(latest ? [] : cautions(trends, 1).map((caution) => clipped(caution, 200))),
  ];
  return `<p><strong>History:</strong> ${link('history', found)}.</p>${small(told)}`;
}

export function whatChanged(entries: readonly Entry[], trends?: Trends): string {
  const [gates, shifts] = [gatesOf(entries, 'baseline'), gatesOf(entries, 'history')];
  const shifted = shifts.filter(({ verdict }) => verdict.status !== 'pass').length;
  // Results can be reported without the file of their trends.
  const withoutTrends = `${shifted} of ${counted(shifts.length, 'study', 'studies')} failed for a step or drift`;
  const lines = [
    gates.length > 0 ? baselineLines(gates) : '',
    trends
      ? historyLines(
          trends,
          gates.some((gate) => standingOf(gate) === 'changed'),
        )
      : shifts.length > 0
        ? `<p><strong>History:</strong> ${text(withoutTrends)}.</p>`
        : '',
  ];
  return lines.join('') || '<p>Nothing was compared: this run had no baseline and no history.</p>';
}
