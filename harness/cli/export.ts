import { join } from 'node:path';
import type { Command } from 'commander';
import { Option } from 'commander';
import type { ExportOptions } from '../api/export.js';
import { formats } from '../formats/format.js';
import { LANGUAGES } from '../problem/formulas/emit.js';
import { addCaseArgument, addParameterOptions } from './case-options.js';
import { print, warn } from './terminal.js';

type ExportFlags = Omit<ExportOptions, 'case'> & { boundary?: ExportOptions['boundaries'] };

export function addExport(program: Command): void {
  const names = formats.entries().flatMap(([name, { grid }]) => (grid ? name : []));
  const command = program.command('export').description('write one case on one grid as files for any solver');
  addCaseArgument(command)
    .option(
      '--format <name>',
      `the format of the grid: ${names.join(', ')} (default: plot3d; su2 for an unstructured mesh)`,
    )
    .addOption(
      new Option('--language <name>', 'also write the source and the exact solution as code').choices(LANGUAGES),
    )
    .requiredOption('--out <dir>', 'where the files go');
  addParameterOptions(command).action(async (name: ExportOptions['case'], { boundary, ...flags }: ExportFlags) => {
    const { exportCase } = await import('../api/export.js');
    const { problem, files } = await exportCase({ case: name, boundaries: boundary, ...flags }, warn);
    for (const note of problem.notes) warn(note, 'note');
    print(files.map((file) => `wrote ${join(flags.out, file)}`).join('\n'));
  });
}
