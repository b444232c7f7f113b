import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { Ajv } from 'ajv';
import { expect, test } from 'vitest';
import { schemaFiles } from '../harness/api/schemas.js';
import { newProgram } from '../harness/cli/program.js';
import { packageRoot } from '../harness/support/package.js';
import { anchorOf, blocks, PAGES, text } from './manual.js';

const prose = (page) => text(page).replace(/^```[\s\S]*?^```$/gm, '');
const linksOf = (page) =>
  [...prose(page).matchAll(/(?:\]\(|src=")(?!https?:)([^)"#]*)(?:#([^)]+))?[)"]/g)].map(([link, file, anchor]) => ({
    link: `${page}: ${link}`,
    to: file ? join(page, '..', file) : page,
    anchor,
  }));

test('every command that the text shows exists, and has the flags that it is given', async () => {
  const program = newProgram();
  const calls = PAGES.flatMap((page) => [
    ...text(page).matchAll(/(?:`(?:npx )?|npx )eulerbench ([a-z]+)((?:\\\n|[^`\n#&|])*)/g),
  ]);
  expect(new Set(calls.map(([, name]) => name)).size).toBeGreaterThan(8);
  const wrong = calls.filter(([, name, rest]) => {
    const command = program.commands.find((each) => each.name() === name);
    const known = [...program.options, ...(command?.options ?? [])].flatMap(({ long, short }) => [long, short]);
    const flags = rest.match(/(?<![=\w-])--[a-z][a-z\d-]*/g) ?? [];
    return !command || flags.some((flag) => flag !== '--help' && !known.includes(flag));
  });
  expect(wrong.map(([call]) => call)).toEqual([]);
});

test('every link between the pages leads somewhere', () => {
  const anchors = (page) => [...prose(page).matchAll(/^#+ (.*)/gm)].map(([, title]) => anchorOf(title));
  const broken = PAGES.flatMap(linksOf).filter(
    ({ to, anchor }) => !existsSync(join(packageRoot, to)) || (anchor && !anchors(to).includes(anchor)),
  );
  expect(broken.map(({ link }) => link)).toEqual([]);
});

test("the manual's index names every page", () => {
  const named = linksOf('docs/README.md').map(({ to }) => to);
  expect(PAGES.filter((page) => /^docs\/.*\//.test(page) && !named.includes(page))).toEqual([]);
});

test('every study in the pages fits the schema, and so does every part of one in a how-to', () => {
  const fits = new Ajv().compile(JSON.parse(schemaFiles().get('study-1.schema.json')));
  const command = (keys) => ({ name: 'part', solver: { command: ['solver'], ...keys } });
  // A plug-in adds to the schema.
  const whole = PAGES.flatMap((page) => blocks(page, 'json'))
    .filter((block) => block.startsWith('{') && /"(checks|battery)":/.test(block) && !block.includes('"plugins"'))
    .map((block) => JSON.parse(block))
    .filter((study) => 'name' in study);
  const parts = PAGES.filter((page) => /how-to\/(run-your|run-su2|keep|sweep|resume)/.test(page))
    .flatMap((page) => blocks(page, 'json'))
    .filter((block) => block.startsWith('"'))
    .map((block) => JSON.parse(`{${block}}`));
  expect(Math.min(whole.length, parts.length)).toBeGreaterThan(5);
  expect(whole.filter((study) => !fits(study))).toEqual([]);
  expect(parts.filter((keys) => !fits({ name: 'part', ...keys }) && !fits(command(keys)))).toEqual([]);
});
