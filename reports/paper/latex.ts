/** Tables as LaTeX, for `\input` inside a `table` that has the author's own caption. */
import { partsOf, TEX_OF } from '../notation.js';
import type { Grid, PaperTable } from './table.js';

const ESCAPES: Readonly<Record<string, string>> = {
  ...Object.fromEntries([...'_%&$#{}'].map((character) => [character, `\\${character}`])),
  // After the end of a row, these two would be read as its options.
  '[': '{[}',
  '*': '{*}',
  '\\': '\\textbackslash{}',
  '~': '\\textasciitilde{}',
  '^': '\\textasciicircum{}',
  '<': '\\textless{}',
  '>': '\\textgreater{}',
  '|': '\\textbar{}',
  '"': '\\textquotedbl{}',
  "'": '\\textquotesingle{}',
  '`': '\\textasciigrave{}',
  '–': '--',
};

/** pdfLaTeX stops at a letter that it has no font for. This shows the letter if the engine can, and else its code. */
const FALLBACK = String.raw`\providecommand{\eulerbenchletter}[2]{\ifnum0\ifdefined\Umathcode1\fi\ifcsname u8:\detokenize{#1}\endcsname1\fi>0 #1\else[U+#2]\fi}%`;

export function escapeLatex(text: string): string {
  const pieces = partsOf(text).flatMap(({ tex, spans }) => (tex === undefined ? letters(spans[0].text) : { tex }));
  return pieces
    .map((piece, k) => {
      if (typeof piece === 'string') return piece;
      const [opens, closes] = [k - 1, k + 1].map((next) => typeof pieces[next] !== 'object');
      // An empty group keeps a note's mark apart from the power of ten before it.
      return `${opens ? '$' : /^[_^]/.test(piece.tex) ? '{}' : ' '}${piece.tex}${closes ? '$' : ''}`;
    })
    .join('');
}

function letters(text: string): (string | { tex: string })[] {
  return [...text.normalize('NFC')].map((letter, k, all) => {
    // TeX would join these to the one before into a dash or a quotation mark.
    if (/[-,–]/.test(letter) && /[-,–]/.test(all[k - 1] ?? '')) return `{}${ESCAPES[letter] ?? letter}`;
    if (Object.hasOwn(ESCAPES, letter)) return ESCAPES[letter];
    const tex = TEX_OF.get(letter);
    if (tex !== undefined) return { tex };
    const code = (letter.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0');
    return /[ -~À-ÿ]/.test(letter) ? letter : `\\eulerbenchletter{${letter}}{${code}}`;
  });
}

function tabular({ headings, named, blocks }: Grid): string {
  const row = (cells: readonly string[]): string => `${cells.map(escapeLatex).join(' & ')} \\\\`;
  return [
    `\\begin{tabular}{${headings.map((_, k) => (k === 0 && named ? 'l' : 'r')).join('')}}`,
    '\\toprule',
    row(headings),
    ...blocks.flatMap(({ heading, rows }) => [
      '\\midrule',
      ...(heading ? [`\\multicolumn{${headings.length}}{l}{${escapeLatex(heading)}} \\\\`] : []),
      ...rows.map(row),
    ]),
    '\\bottomrule',
    '\\end{tabular}',
  ].join('\n');
}

export function latex({ grids, notes }: PaperTable): string {
  const body = [
    '\\par\\medskip\\begingroup\\small\\setlength{\\tabcolsep}{4pt}',
    grids.map(tabular).join('\n\\par\\medskip\n'),
    ...(notes.length > 0 ? ['\\par\\smallskip\\footnotesize\\raggedright'] : []),
    ...notes.map((note) => `${escapeLatex(note)}\\par`),
    '\\endgroup',
  ].join('\n');
  const head = '% Written by eulerbench. It needs \\usepackage[T1]{fontenc} and \\usepackage{booktabs}.';
  return `${[head, ...(body.includes('\\eulerbenchletter') ? [FALLBACK] : []), body].join('\n')}\n`;
}
