import type { Command } from 'commander';
import type { MergeOptions } from '../api/merge.js';
import { merge } from '../api/merge.js';
import { withProgress } from './progress.js';
import { printSummary } from './summary.js';
import { printJson } from './terminal.js';
import { printVerdicts } from './verdicts.js';
import { judgingOptions, type Printing } from './verify.js';

export function addMerge(program: Command): void {
  const command = program
    .command('merge')
    .description('join the shards of one call of verify, judge them and write the reports')
    .argument('<results...>', 'the results.json of every shard, or its folder');
  judgingOptions(command).action(async (shards: string[], { json, verbose, ...options }: MergeOptions & Printing) => {
    const { passed, results } = await withProgress(verbose, (onProgress) =>
      merge({ ...options, results: shards, onProgress }),
    );
    if (json) printJson(results);
    else (verbose ? printVerdicts : printSummary)(results, options.out);
    process.exitCode = passed ? 0 : 1;
  });
}
