import { constants } from 'node:os';
import type { Command } from 'commander';
import { type Progress, type VerifyOptions, verify } from '../../index.js';
import { SUITES } from '../../references/parts.js';
import { STOP_SIGNALS } from '../outside/process.js';
import { progressPrinter } from './progress.js';
import { parseNumber, printJson } from './terminal.js';
import { printVerdicts } from './verdicts.js';

export function addVerify(program: Command): void {
  program
    .command('verify')
    .description('run studies, judge them and write the reports')
    .argument('[study...]', "files, folders or shipped studies (default: this folder's, else the quick suite)")
    .option('--suite <name>', `${SUITES.join(', ')}: of the studies given, else of eulerbench's own`)
    .option('--out <dir>', 'where results and reports go', 'out')
    .option('--jobs <n>', 'runs at a time (default: one for each core)', parseNumber)
    .option('--baseline <file>', 'also compare every figure with this accepted baseline')
    .option('--partial', "do not fail for the baseline's studies that this call leaves out")
    .option('--json', 'print the results as JSON in place of the table')
    .action(async (studies: string[], { json, ...options }: VerifyOptions & { out: string; json?: true }) => {
      for (const signal of STOP_SIGNALS) {
        process.once(signal, () => process.exit(128 + constants.signals[signal]));
      }
      const show = progressPrinter();
      let ran = '';
      const onProgress = (progress: Progress): void => {
        if (progress.event === 'plan') ran = `Ran ${progress.summary}\n`;
        show(progress);
      };
      const { passed, results } = await verify({ studies, ...options, onProgress });
      if (json) printJson(results);
      else printVerdicts(results, options.out, ran);
      process.exitCode = passed ? 0 : 1;
    });
}
