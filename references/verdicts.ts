/** How every report orders, counts and names verdicts. */
import type { Finding } from './findings.js';
import { BASES, OUTCOMES } from './grounds.js';
import type { Source } from './reference.js';
import type { Observation, Results, StudyResult, Verdict } from './results.js';

export function failed({ status }: Verdict): boolean {
  return status !== 'pass';
}

/** Studies with a verdict that did not pass come first, and so does that verdict within its study. */
export function failuresFirst({ studies }: Results): StudyResult[] {
  return studies
    .map((study) => ({ ...study, checks: study.checks.toSorted((a, b) => Number(failed(b)) - Number(failed(a))) }))
    .sort((a, b) => Number(failed(b.checks[0])) - Number(failed(a.checks[0])));
}

export function tally(verdicts: readonly Verdict[], status: Verdict['status']): number {
  return verdicts.filter((verdict) => verdict.status === status).length;
}

export function hasSeveralSolvers({ runs }: StudyResult): boolean {
  return runs.some(({ method }) => method !== runs[0].method);
}

export function verdictTitle({ kind, quantity, method }: Observation): string {
  return [kind, quantity, method && `(${method})`].filter(Boolean).join(' ');
}

/** All that a study's checks measured: its verdicts, and then its comparisons. */
export function observations({ checks, comparisons = [] }: StudyResult): (Observation & Partial<Verdict>)[] {
  return [...checks, ...comparisons];
}

/** The word that stands beside an observation: its status, or for a comparison its outcome. */
export function standing({ status, outcome }: Observation & Partial<Verdict>): string {
  return status ?? outcome ?? '';
}

/** The basis of a limit, with any outcome against its source. */
export function groundsText({ basis, outcome, status }: Observation & Partial<Verdict>): string {
  return [basis, status && outcome].filter(Boolean).join(', ');
}

/** A sentence that counts the verdicts by their basis, and one that counts the published figures by their outcome. */
export function groundsCounts({ studies }: Pick<Results, 'studies'>): string[] {
  const counted = (lead: string, names: readonly string[], all: readonly (string | undefined)[]): string[] => {
    const counts = names.map((name) => [name, all.filter((own) => own === name).length] as const);
    const stated = counts.filter(([, number]) => number > 0).map(([name, number]) => `${name} ${number}`);
    return stated.length > 0 ? [`${lead}: ${stated.join(', ')}`] : [];
  };
  const bases = studies.flatMap(({ checks }) => checks.map(({ basis }) => basis));
  const outcomes = studies
    .flatMap(observations)
    .flatMap(({ beside = [], outcome }) => (beside.length > 0 ? beside.map((row) => row.outcome) : [outcome]));
  return [
    ...counted('Checks by the basis of their limit', BASES, bases),
    ...counted('Published figures', OUTCOMES, outcomes),
  ];
}

export function allPassed({ studies }: Pick<Results, 'studies'>): boolean {
  return studies.every(({ checks }) => checks.every(({ status }) => status === 'pass'));
}

function describeSource(source: Source): string {
  if (source.kind === 'exact') return `Exact: ${source.derivation}`;
  if (source.kind === 'baseline') return `Baseline, neither exact nor published: ${source.origin}`;
  return `Published (read ${source.reading}): ${source.citation}, ${source.place}`;
}

/** What a reader should know besides the message. */
export function remarks({ source, knownDifference, note, departures }: Observation): string[] {
  return [
    source && describeSource(source),
    knownDifference && `Known difference: ${knownDifference}`,
    note,
    departures && `Departures from the source's set-up: ${departures.join(' ')}`,
  ].filter((text): text is string => Boolean(text));
}

/** A finding as one paragraph, which opens with its kind. */
export function findingText({ kind, where, method, study, message }: Finding): string {
  return `${kind}${where ? ` ${where}` : ''} (${[method, study].filter(Boolean).join(' on ')}): ${message}`;
}

/** The problems that batteries left out. */
export function notRun({ studies }: Pick<Results, 'studies'>): { name: string; message: string }[] {
  return studies.flatMap(({ battery }) =>
    (battery?.notRun ?? []).map(({ problem, why, unseen }) => ({
      name: `${battery?.of}/${problem}`,
      message: `${why}; this leaves unseen: ${unseen}`,
    })),
  );
}
