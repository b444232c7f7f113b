/** Runs the commands of the manual's pages but the tutorials, in a user's repository. The long ones are given less to do. */

import { spawnSync } from 'node:child_process';
import { chmodSync, cpSync, existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { CACHE } from '../harness/support/output-folder.js';
import { packageRoot } from '../harness/support/package.js';
import { BARE, gitIn } from './git.js';
import { CLI, project, smallStudy } from './helpers.js';
import { blocks, fences, PAGES, TUTORIALS, text } from './manual.js';
import { startSlurm } from './slurm.js';

/** harness/track/history/history.test.ts runs this recipe. */
const ELSEWHERE = /git bisect/;
const scripts = (page) =>
  fences(text(page)).flatMap(({ language, marks, body }) =>
    language === 'sh' && !marks.install && !ELSEWHERE.test(body) ? [body] : [],
  );

/** The survey's cache starts with the runs of `npm start`, if there are any. */
const surveyed = mkdtempSync(join(tmpdir(), 'eulerbench-'));
const started = join(packageRoot, 'out', CACHE);
if (existsSync(started)) cpSync(started, join(surveyed, CACHE), { recursive: true });
afterAll(() => rmSync(surveyed, { recursive: true }));

const SMALLER = [
  [/verify --suite/g, 'verify . --suite'],
  [/solve onera-m6(?: --level \d)?/g, 'solve onera-m6 --level 0'],
  [/solve naca0012(.*) --level \d/g, 'solve naca0012$1 --level 1'],
  [/bench transonic.*--against/g, 'bench transonic --levels 1 --slowdown 300 --against'],
  [/bench transonic(?! --)/g, 'bench transonic --levels 1 --only fast --rounds 1'],
  [/eulerbench survey(?: --only \w+)?(?: --out \S+)?/g, `eulerbench survey --suite quick --out '${surveyed}'`],
  [/--partition short/g, '--partition night'],
];

let slurm: Awaited<ReturnType<typeof startSlurm>>;
beforeAll(async () => {
  slurm = await startSlurm();
}, 120_000);
afterAll(() => slurm?.stop(), 120_000);

test.each(PAGES.filter((page) => !TUTORIALS.includes(page) && scripts(page).length > 0))(
  'the commands of %s work',
  (page) => {
    const script = scripts(page).join('');
    const files = {
      'node_modules/.bin/eulerbench': `#!/bin/sh\nexec '${process.execPath}' '${CLI}' "$@"\n`,
      '.gitignore': 'node_modules\nout\n',
      'package.json': {
        name: 'eulerbench',
        version: '0.1.0',
        scripts: { prepare: `ln -s '${packageRoot}/dist' dist` },
      },
      'package-lock.json': { lockfileVersion: 3, packages: {} },
      'small.study.json': smallStudy,
      'mine.case.json': blocks('docs/how-to/define-a-case.md', 'json')[0],
      'forces.csv': 'cells,cl\n100,0.34\n400,0.31\n1600,0.3025\n',
      'history.csv': `iter,residual\n${Array.from({ length: 30 }, (_, k) => `${k},${0.5 ** k}\n`).join('')}`,
    };
    const { path } = project(
      Object.fromEntries(Object.entries(files).map(([name, content]) => [`repo/${name}`, content])),
      'eulerbench-',
    );
    chmodSync(path('repo/node_modules/.bin/eulerbench'), 0o755);
    const env = {
      ...process.env,
      ...BARE,
      ...slurm.env,
      PATH: `${path('repo/node_modules/.bin')}:${process.env.PATH}`,
    };
    const shell = (lines) => {
      const { status, stdout, stderr } = spawnSync('bash', ['-exc', lines], {
        cwd: path('repo'),
        env,
        encoding: 'utf8',
      });
      expect(status, `${stdout.slice(-1000)}${stderr.slice(-2000)}`).toBe(0);
    };
    const git = gitIn(path('repo'));
    git('init', '-b', 'main');
    if (/--baseline|FETCH_HEAD/.test(script))
      shell(
        'eulerbench verify --history . && for to in . references; do eulerbench accept out --baseline $to/baseline.json --why Start; done',
      );
    git('add', '.');
    git('commit', '-m', 'Start');
    git('branch', 'history');
    git('remote', 'add', 'origin', '.');

    shell(SMALLER.reduce((now, [long, short]) => now.replace(long, short), script));
  },
  900_000,
);
