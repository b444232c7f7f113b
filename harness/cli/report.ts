import { dirname } from 'node:path';
import type { Command } from 'commander';
import { drawResults, renderReports } from '../../reports/index.js';
import { OutputFolder } from '../output.js';
import { fieldReader, readResults } from '../stored.js';
import { allPassed } from '../verify.js';
import { printVerdicts } from './verdicts.js';

export function addReport(program: Command): void {
  program
    .command('report')
    .description('draw the reports again from stored results')
    .argument('[results]', 'a results.json, or its folder', 'out')
    .option('--out <dir>', 'where the reports go (default: beside the results)')
    .action((path: string, options: { out?: string }) => {
      const { file, results } = readResults(path);
      const { out = dirname(file) } = options;
      // Everything is drawn before anything is cleared, so that a broken field file loses no report.
      const files = renderReports(results, drawResults(results, fieldReader(dirname(file))));
      new OutputFolder(out).replace('figures/', files);
      printVerdicts(results, out);
      process.exitCode = allPassed(results) ? 0 : 1;
    });
}
