import { dirname } from 'node:path';
import type { Command } from 'commander';
import { allPassed } from '../../references/verdicts.js';
import { report } from '../api/render.js';
import { resultsFile } from '../formats/stored.js';
import { type FigureFlags, figuresOption } from './figure-options.js';
import { printSummary } from './summary.js';
import { warn } from './terminal.js';
import { printVerdicts } from './verdicts.js';

type ReportFlags = FigureFlags & { out?: string; all?: true; verbose?: true };

export function addReport(program: Command): void {
  program
    .command('report')
    .description('draw the reports again from stored results')
    .argument('[results]', 'a results.json, or its folder', 'out')
    .option('--out <dir>', 'where the reports go (default: beside the results)')
    .addOption(figuresOption())
    .option('--all', 'draw every figure of every study, not only those that show what a verdict judges')
    .option('--verbose', 'print every check, those that passed too')
    .action(async (path: string, { out = dirname(resultsFile(path)), all, figures, verbose }: ReportFlags) => {
      const results = await report(path, out, { all, formats: figures }, warn);
      (verbose ? printVerdicts : printSummary)(results, out);
      process.exitCode = allPassed(results) ? 0 : 1;
    });
}
