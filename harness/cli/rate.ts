import { Type } from '@sinclair/typebox';
import { type Command, Option } from 'commander';
import { closed, Text } from '../../references/parts.js';
import { convergenceRate, thin, trend } from '../analysis/rate.js';
import { writeHistories } from '../api/render.js';
import { describeHistories, findHistories, type TableHistory } from '../formats/history/histories.js';
import { historyKeys } from '../formats/history/keys.js';
import type { Spell } from '../formats/history/reading.js';
import { readTable } from '../formats/table/index.js';
import { findColumn, type Zone } from '../formats/table/table.js';
import { validOptions } from '../support/options.js';
import { show } from '../support/words.js';
import { type FigureFlags, figuresOption, labelOption, presentationOf } from './figure-options.js';
import { collect, print, printJson, Said, table, warn } from './terminal.js';

const Options = closed({
  column: Type.Optional(Type.Array(Text)),
  ...historyKeys,
  out: Type.Optional(Text),
  json: Type.Optional(Type.Boolean()),
});

const spell: Spell = (key, value) =>
  value === true ? `--${key}` : value === false ? `--no-${key}` : `--${key} ${value}`;

export function addRate(program: Command): void {
  program
    .command('rate')
    .description('convergence rate of each residual in a history')
    .argument('<file>')
    .option('--column <name>', 'a residual column, if its name is unusual; may be repeated', collect)
    .option('--log10', 'the values are base-10 logarithms')
    .option('--no-log10', 'the values are not logarithms, whatever their name')
    .addOption(new Option('--ln', 'the values are natural logarithms').conflicts('log10'))
    .option('--counter <column>', 'the column that counts the steps, or "rows"')
    .option('--from <row|peak|restart>', 'where the fall is measured from', (text) => Number(text) || text)
    .option('--literal', 'take every value for a residual, also after an abrupt drop')
    .option('--out <dir>', 'also write rate.csv and a chart')
    .addOption(figuresOption())
    .addOption(labelOption())
    .option('--json', 'print one JSON object')
    .action(async (file: string, { figures: formats, label, ...flags }: FigureFlags) => {
      const { column: columns, out, json, ...options } = validOptions(Options, flags);
      const said = new Said();
      const { zones, skipped, unfinished, emptyRows = [] } = readTable(file, said.add);
      if (skipped) said.add(skipped.message);
      if (unfinished) said.add(`${unfinished}, and is left out`);
      const ending = emptyRows.find((line) => line > (zones.at(-1)?.lines.at(-1) ?? 0));
      if (ending) said.add(`${file}:${ending}: the last rows are empty, and are left out`);
      const histories = runsOf(zones, columns, said).flatMap((own) =>
        findHistories(own, { ...options, columns }, spell, said.add).map((history) => ({ history, zone: own[0].name })),
      );
      for (const text of describeHistories(histories.map(({ history }) => history))) said.add(text, 'note');
      const found = histories.map(({ history, zone }) => summarise(history, zone, said));
      const presentation = presentationOf(
        { figures: formats, label },
        out,
        found.map(({ entry }) => entry.name),
      );
      if (out) await writeHistories(found, file, out, presentation, warn);
      if (json) return printJson({ series: found.map(({ entry }) => entry), ...said.lists() });
      const rows = found.map(({ entry }) => [
        entry.name,
        entry.status,
        ...[entry.steps, entry.orders, entry.meanRate, entry.asymptoticRate].map((value, k) =>
          value === undefined ? '-' : show(value, [15, 3, 6, 6][k]),
        ),
      ]);
      print(table([['residual', 'status', 'steps', 'orders', 'mean rate', 'asymptotic rate'], ...rows]) + said.notes());
    });
}

/** Each titled zone is a run of its own. Tables without titles follow one another, as the stages of one run. */
function runsOf(zones: readonly Zone[], columns: readonly string[] | undefined, said: Said): (readonly Zone[])[] {
  if (zones[0].name === undefined) return [zones];
  const usable = zones.filter(
    (zone) => zone.lines.length > 1 && (columns?.some((name) => findColumn(zone, name)) ?? true),
  );
  if (usable.length === 0) return [zones];
  for (const { file, name } of zones.filter((zone) => !usable.includes(zone)))
    said.add(`${file}: the zone "${name}" holds no such history, and is left out`);
  return usable.map((zone) => [zone]);
}

function summarise(history: TableHistory, zone: string | undefined, said: Said): Summary {
  const { name, breakdown, residuals, steps, scale, counter, writer, remarks } = history;
  for (const text of remarks.taken) said.add(text, 'note');
  for (const { message } of remarks.doubts) said.add(message);
  if (breakdown) said.add(breakdown);
  // The rate up to a breakdown would look healthy, so none is given.
  const rate = breakdown ? undefined : convergenceRate(history);
  return {
    entry: {
      name: zone === undefined ? name : `${zone}: ${name}`,
      status: breakdown ? 'diverging' : trend(history),
      ...(rate && { steps: rate.steps, orders: rate.orders, meanRate: rate.mean, asymptoticRate: rate.asymptotic }),
      scale,
      counter,
      writer,
    },
    points: residuals.length > 0 ? thin(residuals.length, 2000).map((k) => ({ x: steps[k], y: residuals[k] })) : [],
  };
}

interface Summary {
  readonly entry: Pick<TableHistory, 'name' | 'scale' | 'counter' | 'writer'> & {
    readonly status: string;
  } & Partial<Record<'steps' | 'orders' | 'meanRate' | 'asymptoticRate', number>>;
  readonly points: readonly { x: number; y: number }[];
}
