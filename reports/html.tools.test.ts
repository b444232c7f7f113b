/** Needs Chromium and pdftotext on the PATH: `npm run test:tools`. */
import { execFileSync } from 'node:child_process';
import { pathToFileURL } from 'node:url';
import { type Browser, chromium } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { project, smallStudy } from '../testing/helpers.js';
import { pageOf, pageSaying, studyWith, verdict } from '../testing/pages.js';

const HOSTILE = '</script><script>document.title = "run"</script><img src=x> & "quoted" \u0001';

let browser: Browser;
beforeAll(async () => {
  const executablePath = execFileSync('which', ['chromium'], { encoding: 'utf8' }).trim();
  const args = ['--disable-background-networking', '--disable-component-update', '--disable-sync', '--no-first-run'];
  browser = await chromium.launch({ executablePath, args });
}, 100_000);
afterAll(() => browser.close());

/** Opens a page that stands alone in its folder. `strays` holds each further request, and each complaint of the browser. */
async function opened(markup, { hash = '', files = {}, ...options } = {}) {
  const { path } = project({ 'alone.html': markup, ...files });
  const page = await browser.newPage(options);
  onTestFinished(() => page.close());
  const [url, strays] = [pathToFileURL(path('alone.html')).href, []];
  page.on('request', (request) => /^data:|alone\.html/.test(request.url()) || strays.push(request.url()));
  page.on('console', (message) => strays.push(message.text()));
  page.on('pageerror', (error) => strays.push(error.message));
  await page.goto(url + hash);
  return { page, strays, path };
}

const visible = (page, selector) => page.locator(selector).filter({ visible: true }).allTextContents();
const widthOf = (page) => page.evaluate(() => document.documentElement.scrollWidth);
const SUITE = [
  studyWith('nozzle', [verdict('pass', { quantity: 'thrust' }), verdict('pass', { quantity: 'mass' })], {
    labels: { thrust: 'Push' },
  }),
  ...Array.from({ length: 60 }, (_, k) => studyWith(`filler ${k}`, [verdict('pass')])),
  studyWith('Düse 2', [verdict('pass', { quantity: 'lift', message: 'the last verdict' })]),
  studyWith('wing', [verdict('pass', { quantity: 'lift' }), verdict('fail', { quantity: 'drag' })]),
  studyWith('cone', [verdict('error')]),
  studyWith('plate', [verdict('pass', { warnings: ['too coarse'] })]),
];
const LAST = '[id="study-Düse+2:value:lift:m"]';

test('the page of a real call stands alone, answers on the first screen of a phone, and keeps names as text', async () => {
  const { runBuilt, read } = project({
    'a.json': smallStudy,
    'b.json': {
      ...smallStudy,
      name: HOSTILE,
      description: HOSTILE,
      methods: [{ name: 'osher-fas', label: HOSTILE }],
      checks: [{ kind: 'order', quantity: 'cd', atLeast: 3, note: HOSTILE }],
    },
  });
  expect(runBuilt('verify').status).toBe(1);
  const { page, strays } = await opened(read('out/report.html'), { viewport: { width: 360, height: 740 } });
  const shown = HOSTILE.replace('\u0001', '\uFFFD');
  expect(await page.title()).toBe('eulerbench: failed');
  expect(await visible(page, 'h4')).toEqual([shown, 'small']);
  expect(await visible(page, 'dt')).toEqual(['Likely cause', 'What changed', 'What was run']);
  expect((await page.locator('dt').last().boundingBox()).y).toBeLessThan(700);

  await page.getByText('Open all').click();
  const sizes = await page.locator('img').evaluateAll((images) =>
    Promise.all(
      images.map(async (image) => {
        image.loading = 'eager';
        await image.decode();
        return image.naturalWidth === Number(image.getAttribute('width'));
      }),
    ),
  );
  expect(new Set(sizes)).toEqual(new Set([true]));
  expect([await widthOf(page), strays]).toEqual([360, []]);

  const suites = await page.evaluate((xml) => {
    const parsed = new DOMParser().parseFromString(xml, 'application/xml');
    return [...parsed.querySelectorAll('testsuite, parsererror')].map((suite) => [
      suite.getAttribute('name'),
      suite.querySelectorAll('failure').length,
    ]);
  }, read('out/junit.xml'));
  expect(suites).toEqual([
    ['small', 0],
    [shown, 1],
  ]);
});

test.each([
  ['markup', HOSTILE],
  ['long names', 'W'.repeat(400)],
])('%s in every place leave the page whole, on a screen of any width and on paper', async (_, words) => {
  const { page, strays } = await opened(pageSaying(words));
  expect([await page.locator('script').count(), await page.locator('img').count()]).toEqual([1, 0]);
  const deadLinks = await page
    .locator('a')
    .evaluateAll((links) =>
      links.filter(({ hash }) => !document.getElementById(decodeURIComponent(hash.slice(1)))).map(({ hash }) => hash),
    );
  expect(deadLinks).toEqual([]);
  await page.evaluate(() => {
    for (const fold of document.querySelectorAll('details'))
      Object.assign(fold, { open: true, style: 'content-visibility: visible' });
  });
  for (const [media, width] of [
    ['screen', 1400],
    ['screen', 700],
    ['screen', 360],
    ['print', 680],
  ]) {
    await page.emulateMedia({ media });
    await page.setViewportSize({ width, height: 800 });
    // Only a table on a screen may reach beyond the edge, inside a box that scrolls.
    const beyond = await page
      .locator(media === 'print' ? 'main *' : 'main *:not(.scroll *)')
      .evaluateAll((all) =>
        all.filter((own) => own.getBoundingClientRect().right > innerWidth).map((own) => own.outerHTML.slice(0, 40)),
      );
    expect([await widthOf(page), beyond], `${media} ${width}`).toEqual([width, []]);
  }
  expect(strays).toEqual([]);
});

test('the keyboard alone filters, searches, opens a study and follows a link, and the focus always shows', async () => {
  const { page, strays } = await opened(pageOf(SUITE));
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
    const { name, outline } = await page.evaluate(() => {
      const own = document.activeElement;
      const name = own.querySelector('h4')?.textContent ?? (own.name || own.textContent);
      return { name, outline: getComputedStyle(own.closest('label') ?? own).outline };
    });
    expect(outline, name).toMatch(/solid 2px/);
    return name;
  };
  expect(await press('Tab')).toBe('Skip to the studies');
  expect(await press('Enter', 'Tab')).toBe('search');
  expect(await press('Tab', 'ArrowRight')).toBe('status');
  expect([await visible(page, 'h4'), await visible(page, '.study li a')]).toEqual([['wing'], ['value: drag']]);
  for (const name of ['cone', 'plate']) {
    await press('ArrowRight');
    expect(await visible(page, 'h4')).toEqual([name]);
  }
  expect(await press('ArrowRight', 'ArrowRight', 'Shift+Tab')).toBe('search');
  await page.keyboard.type('NOZZLE thrust');
  expect([await visible(page, 'h4'), await visible(page, 'output')]).toEqual([['nozzle'], ['1 of 65 shown']]);
  expect([await press('Enter', 'Tab'), await press('Tab'), await press('Tab')]).toEqual(['status', 'unfold', 'nozzle']);
  expect(await press('Enter', 'Tab')).toBe('value: Push');
  await press('Enter');
  expect([new URL(page.url()).hash, await visible(page, '.study li a')]).toEqual([
    '#study-nozzle:value:thrust:m',
    ['value: Push'],
  ]);
  expect(strays).toEqual([]);
});

test('a link opens and shows its verdict: at the start, under a filter, a second time, and without scripts', async () => {
  const hash = '#study-Düse+2:value:lift:m';
  const expectInView = (page) =>
    expect
      .poll(
        async () => {
          const box = (await page.locator(LAST).isVisible()) && (await page.locator(LAST).boundingBox());
          return box && box.y >= 0 && box.y + box.height <= 721;
        },
        { timeout: 20_000 },
      )
      .toBe(true);
  const { page, strays } = await opened(pageOf(SUITE), { hash });
  await expectInView(page);
  for (const [link, filter] of [
    [hash, 'Failed'],
    ['#studies', undefined],
    [hash, 'Warnings'],
  ]) {
    if (filter) await page.getByRole('radio', { name: filter }).check();
    expect(await page.locator(LAST).isVisible()).toBe(!filter);
    await page.locator('.skip').evaluate((own, href) => Object.assign(own, { href }).click(), link);
    if (filter) await expectInView(page);
  }
  await page.evaluate(() => Object.assign(location, { hash: '#%E0%A4%A' }));
  await expectInView((await opened(pageOf(SUITE), { hash, javaScriptEnabled: false })).page);
  expect(strays).toEqual([]);
});

test('without scripts, what went wrong is in view, and there are no dead controls', async () => {
  const { page } = await opened(pageOf(SUITE), { javaScriptEnabled: false });
  expect(await visible(page, '.study li > .status')).toEqual(['failed', 'passed', 'not judged', 'passed']);
  expect(await visible(page, 'input, button')).toEqual([]);
  await page.getByRole('heading', { name: 'nozzle' }).click();
  expect(await page.getByText('value: Push').isVisible()).toBe(true);
});

test.each([true, false])('a print has every study open and no controls, with scripts %s', async (javaScriptEnabled) => {
  const { page, path } = await opened(pageOf(SUITE), { javaScriptEnabled });
  if (javaScriptEnabled) await page.getByRole('searchbox').fill('wing');
  await page.pdf({ path: path('report.pdf'), format: 'A4' });
  const printed = execFileSync('pdftotext', [path('report.pdf'), '-'], { encoding: 'utf8' });
  expect([printed.match(/Work units/g).length, printed.includes('the last verdict')]).toEqual([SUITE.length, true]);
  expect(printed).not.toMatch(/Open all|Search/);
  expect(await page.locator('.study[open]').count()).toBe(3);
});

test('figures beyond the room of the page are read from their files only when the reader asks', async () => {
  const png = await (await opened('a picture')).page.screenshot();
  const images = {
    wing: [{ title: 'large', png: Buffer.concat([png, Buffer.alloc(9e6)]) }],
    cone: [{ title: 'later', png, file: 'later.png' }],
  };
  const { page, strays } = await opened(pageOf(SUITE, { images }), { files: { 'later.png': png } });
  expect(strays).toEqual([]);
  await page.getByText('from their files').press('Enter');
  await expect
    .poll(() => page.locator('.file img').evaluate((image) => image.naturalWidth), { timeout: 20_000 })
    .toBe(1280);
});

test.each(['light', 'dark'])('all text has a contrast of 4.5 or more in the %s theme', async (colorScheme) => {
  const { page } = await opened(pageOf(SUITE), { colorScheme });
  const least = await page.locator('h1, h4, p, a, small, dt, label, .status, .tally').evaluateAll((all) => {
    const canvas = new OffscreenCanvas(1, 1).getContext('2d', { willReadFrequently: true });
    const luminance = (colours) => {
      for (const colour of colours) Object.assign(canvas, { fillStyle: colour }).fillRect(0, 0, 1, 1);
      const [r, g, b] = [...canvas.getImageData(0, 0, 1, 1).data].map((own) => ((own / 255 + 0.055) / 1.055) ** 2.4);
      return 0.2126 * r + 0.7152 * g + 0.0722 * b + 0.05;
    };
    const behind = (own) => (own ? [...behind(own.parentElement), getComputedStyle(own).backgroundColor] : []);
    const ratios = all.map((own) => luminance([getComputedStyle(own).color]) / luminance(behind(own)));
    return Math.min(...ratios.map((ratio) => Math.max(ratio, 1 / ratio)));
  });
  expect(least).toBeGreaterThanOrEqual(4.5);
});
