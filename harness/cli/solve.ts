import { join } from 'node:path';
import type { Command } from 'commander';
import { stepCount } from '../../references/quantities.js';
import type { Settings } from '../../solver/index.js';
import type { SolveOptions, SolveResult } from '../api/solve.js';
import { solveToFiles } from '../api/solve-files.js';
import { DEFAULTS } from '../model/job.js';
import { count, show } from '../support/words.js';
import { addCaseArgument, addParameterOptions, parseSetting } from './case-options.js';
import { progressPrinter } from './progress.js';
import { parseNumber, print, printJson, table, warn } from './terminal.js';

type SolveFlags = Omit<SolveOptions, 'case' | 'settings'> & {
  boundary?: SolveOptions['boundaries'];
  set?: Settings;
  out?: string;
  vtk?: string;
  json?: true;
};

export function addSolve(program: Command): void {
  const command = program.command('solve').description('solve one case on one grid');
  addCaseArgument(command)
    .option(
      '--method <name>',
      'the method (default: fast; fast-central if viscous or 3D; scalar-block for a scalar law)',
    )
    .option('--set <key=value>', 'a setting of the method; may be repeated', parseSetting)
    .option(
      '--tolerance <t>',
      `fall of the residual from the uniform flow's (default: ${DEFAULTS.tolerance})`,
      parseNumber,
    )
    .option(
      '--max-steps <n>',
      `the most steps (default: ${DEFAULTS.maxSteps}, and more for an explicit method)`,
      parseNumber,
    )
    .option('--threads <n>', 'the threads for a large 3D grid (default: one for each core)', parseNumber)
    .option('--out <dir>', 'also write results and reports, with figures')
    .option('--vtk <file>', 'also write the solution, as .vtk or .vtu')
    .option('--json', 'print one JSON object');
  addParameterOptions(command).action(
    async (name: SolveOptions['case'], { set, boundary, out, vtk, json, ...flags }: SolveFlags) => {
      const options = { case: name, settings: set, boundaries: boundary, ...flags };
      const result = await solveToFiles(options, { out, field: vtk }, progressPrinter(), warn);
      if (json) printJson(result);
      else print(describe(result) + (out === undefined ? '' : `\n\nReport: ${join(out, 'report.html')}`));
      process.exitCode = result.status === 'converged' ? 0 : 1;
    },
  );
}

function describe({ status, cells, residuals, message, notes, walls, quantities }: SolveResult): string {
  const steps = count(stepCount({ residuals }), 'step');
  const rows = Object.entries(quantities).map(([name, value]) => [name, show(value, 7)]);
  return [
    `${status} on ${cells} cells: residual ${show(residuals[residuals.length - 1], 2)} after ${steps}`,
    ...notes.map((note) => `note: ${note}`),
    ...(walls ? [`forces on: ${walls.join('; ')}`] : []),
    ...(message ? [message] : []),
    ...(rows.length > 0 ? ['', table(rows)] : []),
  ].join('\n');
}
