import { Type } from '@sinclair/typebox';
import { type Command, Option } from 'commander';
import { closed, Text } from '../../references/parts.js';
import { renderSequences } from '../../reports/tables.js';
import { estimate } from '../checks/estimates.js';
import { readTable } from '../formats/table/index.js';
import { validOptions } from '../options.js';
import { OutputFolder } from '../output.js';
import { Dimension } from '../study/schema.js';
import { findSequences } from '../tables/sequences.js';
import { show } from '../words.js';
import { parseNumber, print, printJson, table, warn } from './terminal.js';

const Options = closed({
  dimension: Dimension,
  h: Type.Optional(Text),
  cells: Type.Optional(Text),
  order: Type.Optional(Type.Number({ minimum: 0.01, maximum: 100 })),
  out: Type.Optional(Text),
  json: Type.Optional(Type.Boolean()),
});

export function addGci(program: Command): void {
  program
    .command('gci')
    .description('order, extrapolation and GCI of each quantity in a table of grids')
    .argument('<file>')
    .option('--dimension <d>', '1, 2 or 3: turns cell counts into spacings', parseNumber)
    .addOption(new Option('--h <column>', 'the column of spacings, if its name is unusual').conflicts('cells'))
    .option('--cells <column>', 'the column of cell counts, if its name is unusual')
    .option('--order <p>', 'the formal order, assumed where there are only two grids', parseNumber)
    .option('--out <dir>', 'also write gci.csv and a chart of each quantity')
    .option('--json', 'print one JSON object')
    .action(async (file: string, flags: object) => {
      const { order, out, json, ...options } = validOptions(Options, flags);
      const sequences = findSequences(readTable(file, warn), { ...options, leastGrids: order ? 2 : 3 }, warn);
      const found = sequences.map(({ samples, ...names }) => {
        const { kind, figures, plot } = estimate(names.quantity, samples, order);
        return { entry: { ...names, grids: samples.length, kind, ...figures }, figures, plot };
      });
      if (out) await OutputFolder.use(out, warn, (output) => output.replace('gci', renderSequences(found)));
      if (json) return printJson({ series: found.map(({ entry }) => entry) });
      const cell = (value: number | undefined, digits: number, unit = ''): string =>
        value === undefined ? '-' : show(value, digits) + unit;
      const rows = found.map(({ entry: { name, grids, kind }, figures }) => [
        name,
        String(grids),
        grids === 2 && kind === 'monotone' ? 'order assumed' : kind,
        cell(figures.order, 4),
        cell(figures.finest, 7),
        cell(figures.extrapolated, 7),
        cell(figures.gci && 100 * figures.gci, 3, '%'),
        cell(figures.band, 3),
        cell(figures.uncertainty, 3),
      ]);
      print(
        table([
          ['quantity', 'grids', 'kind', 'order', 'finest', 'extrapolated', 'GCI', 'band', 'least squares'],
          ...rows,
        ]),
      );
    });
}
