import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { packageRoot } from '../harness/support/package.js';
import { solve } from '../index.js';

const OPTIONS = { case: 'sine-bump', level: 0 } as const;

test.each([
  [[], true],
  [['--single-threaded'], true],
  [['--no-sparkplug'], false],
])(
  'with the flags %j, that V8 takes the saved bytecode is %s, and the bundle solves as the source does',
  (flags, takes) => {
    const script = `const { entries, hasBytecode } = require('./dist/load.cjs');
    JSON.stringify([hasBytecode, entries.index().solve(${JSON.stringify(OPTIONS)}).residuals])`;
    const printed = execFileSync(process.execPath, [...flags, '-p', script], { cwd: packageRoot, encoding: 'utf8' });
    expect(JSON.parse(printed)).toEqual([takes, solve(OPTIONS).residuals]);
  },
);
