/** The pages of the manual, and their fenced blocks. */

import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageRoot } from '../harness/support/package.js';

export const PAGES = [
  ...readdirSync(packageRoot),
  ...readdirSync(join(packageRoot, 'docs'), { recursive: true }).map((name) => `docs/${name}`),
]
  .filter((name) => name.endsWith('.md'))
  .sort();

export const text = (page) => readFileSync(join(packageRoot, page), 'utf8');

/** The pages that a reader follows from the top, as `testing/tutorial.ts` does. Any page that writes files is one. */
export const TUTORIALS = PAGES.filter(
  (page) => page.startsWith('docs/tutorials/') || /^```\w+ file=/m.test(text(page)),
);

/** The info string `sh exit=1` gives the language `sh` and the marks `{ exit: '1' }`. A mark without a value is `true`. */
export const fences = (markdown) =>
  [...markdown.matchAll(/^```(.*)\n([\s\S]*?)^```$/gm)].map(({ 1: info, 2: body, index }) => {
    const [language, ...words] = info.trim().split(/ +/);
    const marks = Object.fromEntries(words.map((word) => word.split('=')).map(([key, value]) => [key, value ?? true]));
    return { language, marks, body, line: markdown.slice(0, index).split('\n').length };
  });

export const blocks = (page, kind) =>
  fences(text(page)).flatMap(({ language, body }) => (language === kind ? [body] : []));

/** The anchor that GitHub gives a heading. */
export const anchorOf = (title) =>
  title
    .toLowerCase()
    .replace(/[^\p{L}\p{N}_ -]/gu, '')
    .replaceAll(' ', '-');
