import { cpSync, existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { type Command, Option } from 'commander';
import { InputError, onFile } from '../support/errors.js';
import { packageRoot } from '../support/package.js';
import { unknown } from '../support/words.js';
import { print } from './terminal.js';

const EXAMPLES = join(packageRoot, 'examples');

/** The battery's solver in each language, with what makes it ready to run. Each has a folder battery-LANGUAGE. */
const PREPARATIONS = {
  c: 'cc -O2 -o solver solver.c -lm',
  fortran: 'gfortran -O2 -o solver solver.f90',
  python: "python3 -c 'import numpy'   # the solver needs it",
};

interface InitFlags {
  example?: string;
  language?: keyof typeof PREPARATIONS;
}

export function addInit(program: Command): void {
  program
    .command('init')
    .description('write a small working project: a solver and its study')
    .argument('[dir]', 'the folder to write to', '.')
    .option(
      '--example <name>',
      'battery (start here: it verifies a solver and locates its faults), script, plugin, vitest, openfoam, su2 or tmr (default: script)',
    )
    .addOption(
      new Option('--language <name>', "the language of the battery's solver (default: c)").choices(
        Object.keys(PREPARATIONS),
      ),
    )
    .action(init);
}

function init(folder: string, flags: InitFlags): void {
  const { example = 'script', language = 'c' } = flags;
  const examples = ['battery', ...readdirSync(EXAMPLES).filter((name) => !name.startsWith('battery-'))];
  if (!examples.includes(example)) throw new InputError(unknown('example', example, examples));
  const isBattery = example === 'battery';
  if (flags.language && !isBattery) throw new InputError('--language goes only with --example battery');

  const source = join(EXAMPLES, isBattery ? `battery-${language}` : example);
  const paths = readdirSync(source).map((name) => join(folder, name));
  const taken = paths.filter((path) => existsSync(path));
  if (taken.length > 0) throw new InputError(`${taken.join(', ')}: already there, so nothing was written`);
  onFile(folder, 'write', () => cpSync(source, folder, { recursive: true }));

  const offer = [
    '\nTo verify a flow solver and locate its faults, start from the battery:',
    '  npx eulerbench init DIR --example battery --language c   # or fortran, python',
  ];
  const steps = isBattery
    ? [PREPARATIONS[language], 'npx eulerbench verify']
    : example === 'vitest'
      ? ['npm install --save-dev vitest', 'npx vitest run']
      : [
          'npx eulerbench verify',
          'npx eulerbench accept out --baseline baseline.json --why "First results"',
          'npx eulerbench verify --baseline baseline.json',
        ];
  print(
    [
      ...paths.map((path) => `wrote ${path}`),
      ...(flags.example ? [] : offer),
      `\nNext${folder === '.' ? '' : `, in ${folder}`}:`,
      ...steps.map((step) => `  ${step}`),
    ].join('\n'),
  );
}
