import { dirname } from 'node:path';
import type { Command } from 'commander';
import { allPassed } from '../../references/verdicts.js';
import { report } from '../api/render.js';
import { resultsFile } from '../formats/stored.js';
import { warn } from './terminal.js';
import { printVerdicts } from './verdicts.js';

export function addReport(program: Command): void {
  program
    .command('report')
    .description('draw the reports again from stored results')
    .argument('[results]', 'a results.json, or its folder', 'out')
    .option('--out <dir>', 'where the reports go (default: beside the results)')
    .option('--all', 'draw every figure of every study, not only those that show what a verdict judges')
    .action(
      async (path: string, { out = dirname(resultsFile(path)), all = false }: { out?: string; all?: boolean }) => {
        const results = await report(path, out, all, warn);
        printVerdicts(results, out);
        process.exitCode = allPassed(results) ? 0 : 1;
      },
    );
}
