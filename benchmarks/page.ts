/** How long Chromium takes to open and to search a report of 1,000 studies. */

import { execFileSync } from 'node:child_process';
import { statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { spread } from '../harness/analysis/timing.js';
import { drawStudies } from '../harness/api/drawing.js';
import { readResults } from '../harness/formats/stored.js';
import type { StudyResult } from '../references/results.js';
import { html } from '../reports/html.js';
import { eulerbench, OUT, scratch } from './command.js';

const STUDIES = 1000;
const ROUNDS = 5;
const PAINTED = 'new Promise((done) => requestAnimationFrame(() => setTimeout(() => done(performance.now()))))';
const search = (words: string): string => `(async () => {
  const [{ elements }, started] = [document.forms[0], performance.now()];
  elements.search.value = '${words}';
  elements.search.dispatchEvent(new Event('input', { bubbles: true }));
  return (await ${PAINTED}) - started;
})()`;

/** The studies are copies of those in `stored`, or else of the quick suite's. Needs Chromium on the PATH. */
export async function page(stored?: string): Promise<void> {
  if (stored === undefined) eulerbench(['verify', '--suite', 'quick', '--figures', 'none']);
  const { results, file } = readResults(stored ?? OUT);
  const images = await drawStudies(results, dirname(file));
  const { chromium } = await import('playwright-core');
  const browser = await chromium.launch({
    executablePath: execFileSync('which', ['chromium'], { encoding: 'utf8' }).trim(),
    args: ['--disable-background-networking', '--disable-component-update', '--disable-sync', '--no-first-run'],
  });
  const rows = [];
  for (const [fails, hasFigures] of [
    [false, false],
    [false, true],
    [true, true],
  ]) {
    const studies = Array.from({ length: STUDIES }, (_, k): StudyResult => {
      const study = results.studies[k % results.studies.length];
      const checks = study.checks.map((verdict) => (fails ? { ...verdict, status: 'fail' as const } : verdict));
      return { ...study, name: `${study.name} ${k}`, checks };
    });
    const imagesOf = (name: string) =>
      (hasFigures ? (images?.get(name.replace(/ \d+$/, '')) ?? []) : []).map((own) => ({ ...own, file: 'figure.png' }));
    const path = join(scratch, 'report.html');
    writeFileSync(path, html({ ...results, studies }, imagesOf));
    const times: number[][] = [];
    for (let round = 0; round < ROUNDS; round++) {
      const tab = await browser.newPage();
      await tab.goto(pathToFileURL(path).href, { timeout: 0 });
      const own = [];
      for (const step of [PAINTED, search('order'), search('order 99')]) own.push(await tab.evaluate<number>(step));
      times.push(own);
      await tab.close();
    }
    const [open, first, next] = [0, 1, 2].map((k) => Math.round(spread(times.map((own) => own[k])).median));
    const MB = Number((statSync(path).size / 1e6).toFixed(1));
    rows.push({ 'all fail': fails, figures: hasFigures, MB, open, 'first search': first, 'next search': next });
  }
  await browser.close();
  console.log(`${STUDIES} studies: milliseconds until the page is loaded and painted, as the median of ${ROUNDS}`);
  console.table(rows);
}
