import type { Command } from 'commander';
import { renderHistories } from '../../reports/tables.js';
import { convergenceRate, thin, trend } from '../analysis/rate.js';
import { readTable } from '../formats/table/index.js';
import { OutputFolder } from '../output.js';
import { findHistories } from '../tables/histories.js';
import { show } from '../words.js';
import { collect, print, printJson, table, warn } from './terminal.js';

export function addRate(program: Command): void {
  program
    .command('rate')
    .description('convergence rate of each residual in a history')
    .argument('<file>')
    .option('--column <name>', 'a residual column, if its name is unusual; may be repeated', collect)
    .option('--log10', 'the values are logarithms')
    .option('--no-log10', 'the values are not logarithms, whatever their name')
    .option('--out <dir>', 'also write rate.csv and a chart')
    .option('--json', 'print one JSON object')
    .action(
      async (
        file: string,
        { column, log10, out, json }: { column?: string[]; log10?: boolean; out?: string; json?: true },
      ) => {
        const read = readTable(file, warn);
        if (read.skipped) warn(read.skipped.message);
        if (read.unfinished) warn(`${read.unfinished}, and is left out`);
        const found = findHistories(read, { columns: column, log10 }, warn).map((history) => {
          const { name, breakdown, residuals, steps = [] } = history;
          if (breakdown) warn(breakdown);
          // The rate up to a breakdown would look healthy, so none is given.
          const rate = breakdown ? undefined : convergenceRate(history);
          const figures = rate && {
            steps: rate.steps,
            orders: rate.orders,
            meanRate: rate.mean,
            asymptoticRate: rate.asymptotic,
          };
          const points =
            residuals.length > 0 ? thin(residuals.length, 2000).map((k) => ({ x: steps[k], y: residuals[k] })) : [];
          return { entry: { name, status: breakdown ? 'diverging' : trend(history), ...figures }, points };
        });
        if (out) await OutputFolder.use(out, warn, (output) => output.replace('rate', renderHistories(found)));
        if (json) return printJson({ series: found.map(({ entry }) => entry) });
        const rows = found.map(({ entry }) => [
          entry.name,
          entry.status,
          ...[entry.steps, entry.orders, entry.meanRate, entry.asymptoticRate].map((value, k) =>
            value === undefined ? '-' : show(value, [15, 3, 6, 6][k]),
          ),
        ]);
        print(table([['residual', 'status', 'steps', 'orders', 'mean rate', 'asymptotic rate'], ...rows]));
      },
    );
}
