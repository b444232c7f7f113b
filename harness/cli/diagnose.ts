import { join } from 'node:path';
import type { Command } from 'commander';
import type { Settings } from '../../solver/index.js';
import { type CycleDiagnosis, DIAGNOSE_STOPPING, diagnose, showRate } from '../api/diagnose.js';
import type { SolveOptions } from '../api/solve.js';
import { show } from '../support/words.js';
import { addCaseArgument, addParameterOptions, parseSetting } from './case-options.js';
import { parseNumber, print, printJson, table, warn } from './terminal.js';

type DiagnoseFlags = Omit<SolveOptions, 'case' | 'settings'> & {
  boundary?: SolveOptions['boundaries'];
  set?: Settings;
  out?: string;
  json?: true;
};

export function addDiagnose(program: Command): void {
  const command = program
    .command('diagnose')
    .description('find the part of a built-in multigrid method that limits its rate');
  addCaseArgument(command)
    .option('--method <name>', 'the method (default: that of solve)')
    .option('--set <key=value>', 'a setting of the method; may be repeated', parseSetting)
    .option(
      '--max-steps <n>',
      `the most steps of the solve that comes first (default: ${DIAGNOSE_STOPPING.maxSteps})`,
      parseNumber,
    )
    .option('--out <dir>', 'also write the figures, and a picture of the slowest error')
    .option('--json', 'print one JSON object');
  addParameterOptions(command).action(
    async (name: SolveOptions['case'], { set, boundary, out, json, ...flags }: DiagnoseFlags) => {
      const diagnosis = await diagnose({ case: name, settings: set, boundaries: boundary, ...flags }, out, warn);
      if (json) printJson(diagnosis);
      else print(describe(diagnosis, out));
    },
  );
}

const percent = (share: number): string => `${Math.round(100 * share)}%`;

function describe(diagnosis: CycleDiagnosis, out = ''): string {
  const { method, level, cells, solve, rates, levels, slowestError, picture, conclusion } = diagnosis;
  const { variable, place, boundary } = slowestError;
  const rows = [
    ['smoothing factor', rates.smoothing, 'one call of the smoother, on what the coarse grid cannot hold'],
    ['two-grid cycle', rates.twoGrid, 'with the coarse grid solved exactly'],
    ['full cycle', rates.cycle, `on ${levels.length} of the grids`],
    ['idealised relaxation', rates.idealRelaxation, 'tests the coarse-grid correction'],
    ['idealised coarse grid', rates.idealCoarseGrid, 'tests the smoother'],
    ['defect correction', rates.defectCorrection, 'with each of its equations solved exactly'],
    ['whole step', rates.step, 'without accelerators'],
    ['idealised boundary', rates.idealBoundary, 'the whole step, with no error left beside the boundary'],
    ['idealised inner strip', rates.idealInnerStrip, 'the same for the next cells inwards, as a control'],
    ['solve', solve.rate, `${solve.status}; the mean factor on its residual, with any accelerators`],
  ] as const;
  return [
    `${diagnosis.case}, ${method}, level ${level} (${cells} cells): the factor on the error`,
    '',
    table(rows.flatMap(([name, rate, meaning]) => (rate === undefined ? [] : [[name, showRate(rate), meaning]]))),
    '',
    table([
      ['cells', 'cycle down to here', 'share'],
      ...levels.map((own) => [String(own.cells), showRate(own.rate), percent(own.share)]),
    ]),
    '',
    `The slowest error is largest in ${variable}, at (${place.map((value) => show(value, 3)).join(', ')}).`,
    `${percent(boundary.error)} of it, and ${percent(boundary.residual)} of its residual, lie in the ${percent(boundary.cells)} of the cells beside the boundary.`,
    picture ? `Picture: ${join(out, picture)}` : 'With --out, it is drawn.',
    '',
    conclusion,
  ].join('\n');
}
