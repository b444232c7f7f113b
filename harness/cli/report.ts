import { statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Command } from 'commander';
import { Results } from '../../references/results.js';
import { renderReports } from '../../reports/index.js';
import { onFile } from '../errors.js';
import { JsonFile } from '../formats/json.js';
import { OutputFolder } from '../output.js';
import { fieldReader } from '../stored.js';
import { allPassed } from '../verify.js';
import { printVerdicts } from './verdicts.js';

export function addReport(program: Command): void {
  program
    .command('report')
    .description('draw the reports again from stored results')
    .argument('[results]', 'a results.json, or its folder', 'out')
    .option('--out <dir>', 'where the reports go (default: beside the results)')
    .action((path: string, options: { out?: string }) => {
      const file = onFile(path, 'read', () => statSync(path)).isDirectory() ? join(path, 'results.json') : path;
      const results = new JsonFile(file).as(Results);
      const { out = dirname(file) } = options;
      // Everything is drawn before anything is cleared, so that a broken field file loses no report.
      const files = renderReports(results, fieldReader(dirname(file)));
      const output = new OutputFolder(out);
      output.clear((name) => !name.startsWith('figures/'));
      output.writeAll(files);
      printVerdicts(results, out);
      process.exitCode = allPassed(results) ? 0 : 1;
    });
}
