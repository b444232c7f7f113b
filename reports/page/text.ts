import { escapeMarkup } from '../escape.js';
import { FORMULA, partsOf, type Span } from '../notation.js';

/** Text as the content of an element, with the formulas of a user's labels set. An attribute needs `escapeMarkup`. */
export function text(words: string): string {
  if (!FORMULA.test(words)) return escapeMarkup(words);
  return partsOf(words)
    .flatMap(({ spans }) => spans.map(spanMarkup))
    .join('');
}

function spanMarkup({ text: letters, italic, rise }: Span): string {
  const set = italic ? `<i>${escapeMarkup(letters)}</i>` : escapeMarkup(letters);
  return rise === 0 ? set : rise < 0 ? `<sub>${set}</sub>` : `<sup>${set}</sup>`;
}
