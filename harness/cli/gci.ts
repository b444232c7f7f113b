import { Type } from '@sinclair/typebox';
import { type Command, Option } from 'commander';
import { closed, Text } from '../../references/parts.js';
import { USUAL_ORDER } from '../analysis/band.js';
import { writeSequences } from '../api/render.js';
import { estimate } from '../checks/estimates.js';
import { findSequences } from '../formats/sequences/sequences.js';
import { readTable } from '../formats/table/index.js';
import { Dimension } from '../study/schema.js';
import { validOptions } from '../support/options.js';
import { show } from '../support/words.js';
import { type FigureFlags, figuresOption, labelOption, presentationOf } from './figure-options.js';
import { collect, parseNumber, print, printJson, Said, table, warn } from './terminal.js';

const Options = closed({
  dimension: Dimension,
  h: Type.Optional(Text),
  cells: Type.Optional(Text),
  by: Type.Optional(Type.Array(Text)),
  order: Type.Optional(Type.Number({ minimum: 0.01, maximum: 100 })),
  out: Type.Optional(Text),
  json: Type.Optional(Type.Boolean()),
});

export function addGci(program: Command): void {
  program
    .command('gci')
    .description('uncertainty band, order, extrapolation and GCI of each quantity in a table of grids')
    .argument('<file>')
    .option('--dimension <d>', '1, 2 or 3: turns cell counts into spacings', parseNumber)
    .addOption(new Option('--h <column>', 'the column of spacings, if its name is unusual').conflicts('cells'))
    .option('--cells <column>', 'the column of cell counts, if its name is unusual')
    .option('--by <column>', 'a column whose values tell sequences apart; may be repeated', collect)
    .option('--order <p>', "the scheme's formal order (default: 2); two grids need it", parseNumber)
    .option('--out <dir>', 'also write gci.csv, tables for LaTeX and Markdown, and a chart of each quantity')
    .addOption(figuresOption())
    .addOption(labelOption())
    .option('--json', 'print one JSON object')
    .action(async (file: string, { figures: formats, label, ...flags }: FigureFlags) => {
      const { order, out, json, ...options } = validOptions(Options, flags);
      const said = new Said();
      const sequences = findSequences(readTable(file, said.add), { ...options, leastGrids: order ? 2 : 3 }, said.add);
      if (order === undefined) said.add(`took the formal order to be ${USUAL_ORDER}; --order gives another`, 'note');
      const ofTable = said.lists();
      const found = sequences.map(({ samples, cells, ...names }) => {
        const { kind, figures, plot, warnings } = estimate(names.quantity, samples, order);
        for (const text of warnings) said.add(`${names.name}: ${text}`);
        return {
          entry: { ...names, grids: samples.length, kind, ...figures, warnings: [...warnings, ...ofTable.warnings] },
          figures,
          plot,
          cells,
          doubts: [...(kind === 'monotone' && samples.length > 2 ? warnings : []), ...ofTable.warnings],
        };
      });
      const named = sequences.flatMap(({ quantity, zone }) => [quantity, zone ?? quantity]);
      const presentation = presentationOf({ figures: formats, label }, out, named);
      if (out) await writeSequences(found, file, out, presentation, warn);
      if (json) return printJson({ series: found.map(({ entry }) => entry), ...said.lists() });
      const cell = (value: number | undefined, digits: number, unit = ''): string =>
        value === undefined ? '-' : show(value, digits) + unit;
      const rows = found.map(({ entry: { name, grids, kind }, figures }) => [
        name,
        cell(figures.finest, 7),
        figures.recommended === undefined ? 'none' : `± ${show(figures.recommended, 3)}`,
        String(grids),
        grids === 2 && kind === 'monotone' ? 'order assumed' : kind,
        cell(figures.order, 4),
        cell(figures.extrapolated, 7),
        cell(figures.gci && 100 * figures.gci, 3, '%'),
        cell(figures.band, 3),
        cell(figures.uncertainty, 3),
      ]);
      print(
        table([
          [
            'quantity',
            'finest',
            'recommended',
            'grids',
            'kind',
            'order',
            'extrapolated',
            'GCI',
            'GCI band',
            'least squares',
          ],
          ...rows,
        ]) + said.notes(),
      );
    });
}
