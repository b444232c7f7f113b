import { constants } from 'node:os';
import type { Command } from 'commander';
import { verify } from '../../index.js';
import { SUITES, type Suite } from '../study/schema.js';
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
    .option('--json', 'print the results as JSON in place of the table')
    .action(
      async (studies: string[], { json, ...options }: { suite?: Suite; out: string; jobs?: number; json?: true }) => {
        // An orderly exit ends the outside solvers, which have process groups of their own.
        for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
          process.once(signal, () => process.exit(128 + constants.signals[signal]));
        }
        const { passed, results } = await verify({ studies, ...options, onProgress: progressPrinter() });
        if (json) printJson(results);
        else printVerdicts(results, options.out);
        process.exitCode = passed ? 0 : 1;
      },
    );
}
