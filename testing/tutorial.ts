/**
 * Follows a tutorial as its reader would: block by block, in an empty folder where the built package is installed.
 *
 *   ```sh               is run, and every command must succeed. The folder and the exported variables carry over.
 *   ```sh exit=1        is run, and its last command must exit with that status.
 *   ```sh install       is not run, since the machine has the programs already and the tests are offline.
 *   ```json file=NAME   is written to NAME in the current folder. Any language may have this mark.
 *   ```diff file=NAME   edits NAME: the lines with - give way to those with +.
 *   ```text             must appear, in order, in the output of the last sh block.
 *   ```text from=NAME   must appear, in order, in that file. Any language may have this mark.
 *
 * In a quotation, line breaks and blanks do not count, and … stands for any text. Other blocks are only shown.
 */

import { spawnSync } from 'node:child_process';
import { chmodSync, existsSync, mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { packageRoot } from '../harness/support/package.js';
import { BARE } from './git.js';
import { CLI, project } from './helpers.js';
import { fences, text } from './manual.js';

const MARKS = ['exit', 'install', 'file', 'from'];

/** Follows a page, named from the top of the repository. Returns the `project` that holds what it wrote. */
export const followTutorial = (page, env = {}) => followMarkdown(text(page), page, env);

export function followMarkdown(markdown, page, env = {}) {
  const reader = project({}, 'eulerbench-');
  const shell = shellIn(reader.folder, env);
  let output: string | undefined;
  let ran = 0;
  for (const { language, marks, body, line } of fences(markdown)) {
    try {
      const stray = Object.keys(marks).find((mark) => !MARKS.includes(mark));
      if (stray) throw new Error(`unknown mark "${stray}"`);
      if (marks.file) (language === 'diff' ? edit : write)(join(shell.folder(), marks.file), body);
      else if (marks.from) findQuotation(body, readFileSync(join(shell.folder(), marks.from), 'utf8'));
      else if (language === 'text') findQuotation(body, output ?? '');
      else if (language === 'sh' && marks.install) output = undefined;
      else if (language === 'sh') {
        output = shell.run(body, Number(marks.exit ?? 0));
        ran++;
      }
    } catch (error) {
      throw new Error(`${page}:${line}: ${error.message}`);
    }
  }
  if (ran === 0) throw new Error(`${page}: no command was run`);
  return reader;
}

function shellIn(folder, variables) {
  const bin = join(folder, 'node_modules/.bin');
  write(join(bin, 'eulerbench'), `#!/bin/sh\nexec '${process.execPath}' '${CLI}' "$@"\n`);
  chmodSync(join(bin, 'eulerbench'), 0o755);
  symlinkSync(packageRoot, join(folder, 'node_modules/eulerbench'));
  const state = project({ exports: '', folder });
  const env = { ...process.env, ...BARE, NO_COLOR: '1', ...variables };

  const run = (script, expected) => {
    const lines = script.trimEnd().split(/(?<!\\)\n/);
    rmSync(state.path('reached'), { force: true });
    const whole = [
      'exec 2>&1; set -eo pipefail; source "$0/exports"',
      `trap 'export -p >"$0/exports"; printf %s "$PWD" >"$0/folder"' EXIT`,
      // A failure before the last command is never the one that was expected.
      ...(expected ? lines.toSpliced(-1, 0, ': >"$0/reached"') : lines),
    ].join('\n');
    const options = { cwd: state.read('folder'), env, encoding: 'utf8', maxBuffer: 1e8 } as const;
    const { status, stdout } = spawnSync('bash', ['-c', whole, state.folder], options);
    const tail = stdout.slice(-4000);
    if (expected && !existsSync(state.path('reached'))) throw new Error(`a command before the last failed:\n${tail}`);
    if (status !== expected) throw new Error(`the exit status is ${status}, and not ${expected}:\n${tail}`);
    return stdout;
  };
  return { run, folder: () => state.read('folder') };
}

function write(file, content) {
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, content);
}

function edit(file, diff) {
  const side = (without) =>
    diff
      .trimEnd()
      .split('\n')
      .flatMap((line) => (line.startsWith(without) ? [] : line.slice(1)))
      .join('\n');
  const parts = readFileSync(file, 'utf8').split(side('+'));
  if (parts.length !== 2) throw new Error(`the lines to change stand ${parts.length - 1} times in the file`);
  writeFileSync(file, parts.join(side('-')));
}

function findQuotation(quotation, source) {
  const squeeze = (words) => words.replace(/\s+/g, ' ').trim();
  let rest = squeeze(source);
  for (const piece of quotation.split('…').map(squeeze)) {
    const at = rest.indexOf(piece);
    if (at < 0) throw new Error(`"${piece}" does not appear in:\n${source.slice(-8000)}`);
    rest = rest.slice(at + piece.length);
  }
}
