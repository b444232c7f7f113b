/** How the report words and marks a status. */
import type { Verdict } from '../../references/results.js';
import { tally } from '../../references/verdicts.js';
import { escapeMarkup as text } from '../escape.js';

/** The gravest first. */
export const STATUSES = ['fail', 'error', 'warning', 'pass'] as const;
export type Status = (typeof STATUSES)[number];

const WORDS: Record<Status, string> = { fail: 'failed', error: 'not judged', warning: 'warning', pass: 'passed' };

/** `aside` marks a comparison, which neither passes nor fails. */
export function badge(status: Status | 'aside', word = status === 'aside' ? '' : WORDS[status]): string {
  return `<span class="status ${status}">${text(word)}</span>`;
}

export function gravest(statuses: readonly Status[]): Status {
  return STATUSES.find((status) => statuses.includes(status)) ?? 'error';
}

/** `2 failed, 5 passed` */
export function tallyText(verdicts: readonly Verdict[]): string {
  return (['fail', 'error', 'pass'] as const)
    .filter((status) => tally(verdicts, status) > 0)
    .map((status) => `${tally(verdicts, status)} ${WORDS[status]}`)
    .join(', ');
}
