/** The parts of an HTML page. */
import { createHash } from 'node:crypto';
import { escapeMarkup } from './escape.js';
import type { Image } from './figures/index.js';
import { plainText } from './notation.js';
import { STYLE } from './page/style.js';
import { text } from './page/text.js';

/** One page, which can reach no network and run no script but `script`. `body` is markup. */
export function page(title: string, body: string, script?: string): string {
  const allowed = script ? `; script-src 'sha256-${createHash('sha256').update(script).digest('base64')}'` : '';
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data: 'self' file:; style-src 'unsafe-inline'${allowed}">
<title>${escapeMarkup(title)}</title>
<link rel="icon" href="data:,">
<style>${STYLE}</style>
</head>
<body>
${body}${script ? `\n<script type="module">${script}</script>` : ''}
</body>
</html>
`;
}

/** The images are part of the page, unless it is to `link` to their files. */
export function gallery(figures: readonly Image[], link = false): string {
  const items = figures.map(({ title, png, file }) => {
    if (link && file) return `<a class="file" href="${escapeMarkup(file)}">${text(title)}</a>`;
    // With the size from the PNG's header, nothing moves when the image is decoded.
    const size = png.length >= 24 ? ` width="${png.readUInt32BE(16)}" height="${png.readUInt32BE(20)}"` : '';
    return `<img alt="${escapeMarkup(plainText(title))}"${size} loading="lazy" src="data:image/png;base64,${png.toString('base64')}">`;
  });
  return items.length > 0 ? `<div class="figures">${items.join('')}</div>` : '';
}

/** Only a word that is longer than any number may be broken, to keep its table on the sheet. */
function cellOf(tag: 'th' | 'td', markup: string): string {
  return `<${tag}${/(?:^|[\s>])[^\s<>"]{22}/.test(markup) ? ' class="long"' : ''}>${markup}</${tag}>`;
}

/** Headings are text; cells are markup. `numbers` are set to the right, after a first column of names. */
export function table(headings: readonly string[], rows: readonly (readonly string[])[], kind?: 'numbers'): string {
  const head = headings.map((heading) => cellOf('th', text(heading))).join('');
  const body = rows.map((row) => `<tr>${row.map((cell) => cellOf('td', cell)).join('')}</tr>`).join('');
  return `<div class="scroll"><table${kind ? ` class="${kind}"` : ''}><thead><tr>${head}</tr></thead><tbody>${body}</tbody></table></div>`;
}

/** A table of numbers, in as many parts as a sheet of paper needs. Each repeats the first `keys` columns, and has `most` others. */
export function splitTable(
  headings: readonly string[],
  rows: readonly (readonly string[])[],
  { keys, most }: { keys: number; most: number },
): string {
  const parts = Array.from({ length: Math.ceil((headings.length - keys) / most) || 1 }, (_, k) => {
    const pick = (row: readonly string[]): string[] => [
      ...row.slice(0, keys),
      ...row.slice(keys + k * most, keys + (k + 1) * most),
    ];
    return table(pick(headings), rows.map(pick), 'numbers');
  });
  return parts.join('\n');
}

/** `title` is text, and `content` is markup. Without content there is no fold. */
export function fold(title: string, content: string, isOpen = false): string {
  return (
    content && `<details class="fold"${isOpen ? ' open' : ''}><summary>${text(title)}</summary>${content}</details>`
  );
}

export function small(lines: readonly (string | undefined)[]): string {
  return lines.map((line) => (line ? `<small>${text(line)}</small>` : '')).join('');
}

export function orderText(order?: number): string {
  return order?.toFixed(2).replace(/^-(?=0\.00$)/, '') ?? '';
}
