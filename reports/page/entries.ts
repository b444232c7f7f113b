/** The studies and verdicts of a report, each with its status and an address that depends only on its names. */
import { createHash } from 'node:crypto';
import { spelling } from '../../references/quantities.js';
import type { Observation, Results, StudyResult, Verdict } from '../../references/results.js';
import { hasSeveralSolvers, observations } from '../../references/verdicts.js';
import { studyWarnings } from '../../references/warnings.js';
import { FORMULA, fromLabel } from '../notation.js';
import { gravest, type Status } from './status.js';
import { text } from './text.js';

export interface VerdictEntry {
  readonly id: string;
  /** A comparison has no status. */
  readonly verdict: Observation & Partial<Verdict>;
}

export interface Entry {
  readonly id: string;
  readonly study: StudyResult;
  readonly status: Status;
  readonly verdicts: readonly VerdictEntry[];
}

const LONGEST_PART = 80;
/** A formula counts as one letter, so that none is cut. */
const LETTERS = new RegExp(`${FORMULA.source}|.`, 'gsu');

/** A name as a part of an address. Different names give different parts, and none needs escaping. */
export function addressOf(name: string): string {
  const plain = name.replace(/[^\p{L}\p{N}_.,=/-]/gu, (sign) =>
    sign === ' ' ? '+' : `~${sign.codePointAt(0)?.toString(16)}~`,
  );
  const letters = [...plain];
  if (letters.length <= LONGEST_PART) return plain;
  return `${letters.slice(0, LONGEST_PART).join('')}~${createHash('sha256').update(plain).digest('hex').slice(0, 10)}`;
}

/** In the order of the results. Checks of one kind, quantity and solver are numbered in the order of their study. */
export function entriesOf({ studies }: Pick<Results, 'studies'>): Entry[] {
  const uses = new Map<string, number>();
  const distinct = (id: string): string => {
    const use = (uses.get(id) ?? 0) + 1;
    uses.set(id, use);
    return use === 1 ? id : `${id}@${use}`;
  };
  return studies.map((study) => {
    const id = distinct(`study-${addressOf(study.name)}`);
    const verdicts = observations(study).map((verdict) => {
      const names = [verdict.kind, verdict.quantity, verdict.method, verdict.against].flatMap((name) => name || []);
      return { id: distinct([id, ...names.map(addressOf)].join(':')), verdict };
    });
    const warned = studyWarnings(study).length > 0 ? (['warning'] as const) : [];
    return { id, study, verdicts, status: gravest([...study.checks.map(({ status }) => status), ...warned]) };
  });
}

/** What the study calls a quantity or a solver. */
export function labelOf({ labels = {} }: StudyResult, name: string): string {
  const key = spelling(Object.keys(labels), name);
  return Object.hasOwn(labels, key) ? fromLabel(labels[key]) : name;
}

/** `order: densityL2, osher-dec`. The only solver of a study goes unnamed. */
export function titleOf(study: StudyResult, { kind, quantity, method, against }: Observation): string {
  const [what, who, other] = [quantity, method, against].map((name) => name && labelOf(study, name));
  const names = [what, other ? `${who} against ${other}` : hasSeveralSolvers(study) && who].filter(Boolean).join(', ');
  return names ? `${kind}: ${names}` : kind;
}

/** A name that is too long for an overview. The study itself shows all of it. */
export function clipped(name: string, most = 100): string {
  const letters = name.match(LETTERS) ?? [];
  return letters.length > most ? `${letters.slice(0, most - 1).join('')}…` : name;
}

export function link(id: string, words: string): string {
  return `<a href="#${id}">${text(words)}</a>`;
}

export function studyLink({ id, study }: Entry): string {
  return link(id, clipped(study.name));
}
