import { dirname } from 'node:path';
import type { Command } from 'commander';
import { drawResults, renderReports } from '../../reports/index.js';
import { OutputFolder } from '../output.js';
import { fieldReader, readResults, resultsFile, storedTrends } from '../stored.js';
import { allPassed } from '../verify.js';
import { warn } from './terminal.js';
import { printVerdicts } from './verdicts.js';

export function addReport(program: Command): void {
  program
    .command('report')
    .description('draw the reports again from stored results')
    .argument('[results]', 'a results.json, or its folder', 'out')
    .option('--out <dir>', 'where the reports go (default: beside the results)')
    .action((path: string, options: { out?: string }) => {
      const folder = dirname(resultsFile(path));
      const { out = folder } = options;
      return OutputFolder.use(out, warn, (output) => {
        const { results } = readResults(path);
        // Everything is drawn before anything is cleared, so that a broken field file loses no report.
        const figures = drawResults(results, fieldReader(folder));
        output.replace('figures/', renderReports(results, figures, storedTrends(results, folder)));
        printVerdicts(results, out);
        process.exitCode = allPassed(results) ? 0 : 1;
      });
    });
}
