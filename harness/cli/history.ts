import { join } from 'node:path';
import type { Command } from 'commander';
import { summariseTrends } from '../../reports/history/events.js';
import { renderHistory } from '../../reports/history/page.js';
import { readTrends } from '../history/trends.js';
import { OutputFolder } from '../output.js';
import { print, printJson, warn } from './terminal.js';

export function addHistory(program: Command): void {
  program
    .command('history')
    .description('draw the figures of a history over time, and list their steps and drifts')
    .argument('<dir>', 'the folder that --history adds to')
    .option('--out <dir>', 'where the report goes', 'out')
    .option('--json', 'print one JSON object')
    .action(async (folder: string, { out, json }: { out: string; json?: true }) => {
      const trends = readTrends(folder, warn);
      await OutputFolder.use(out, warn, (output) => output.replace('history', renderHistory(trends)));
      if (json) printJson(trends);
      else print(`${summariseTrends(trends, 20).join('\n  ')}\n\nReport: ${join(out, 'history.html')}`);
    });
}
