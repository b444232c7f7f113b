import { join } from 'node:path';
import type { Command } from 'commander';
import { compareSets } from '../api/render.js';
import { type FigureFlags, figuresOption } from './figure-options.js';
import { collect, print, warn } from './terminal.js';

export function addCompare(program: Command): void {
  program
    .command('compare')
    .description('set results of different commits, methods or solvers side by side')
    .argument('<base>', 'a results.json, or its folder, that the others are held against')
    .argument('<others...>')
    .option('--label <text>', "a name for each set in turn (default: its file's or folder's)", collect)
    .option('--out <dir>', 'where the comparison goes', 'out')
    .addOption(figuresOption())
    .action(
      async (base: string, others: string[], { label, out, figures = ['png'] }: FigureFlags & { out: string }) => {
        const lines = await compareSets([base, ...others], label, out, figures, warn);
        print(`${lines.join('\n')}\n\nReport: ${join(out, 'comparison.html')}`);
      },
    );
}
