import { join } from 'node:path';
import { type Command, InvalidArgumentError } from 'commander';
import { renderReports } from '../../reports/index.js';
import { DEFAULT_METHOD } from '../../solver/methods/index.js';
import type { Settings } from '../../solver/methods/method.js';
import { converges } from '../checks/converges.js';
import { OutputFolder } from '../output.js';
import type { CaseJob, Product } from '../run/job.js';
import { runCase } from '../run/run-case.js';
import { type SolveOptions, type SolveResult, solveJob, solveResult } from '../solve.js';
import { fieldReader } from '../stored.js';
import { DEFAULTS } from '../study/schema.js';
import { storeResults } from '../verify.js';
import { count, show } from '../words.js';
import { progressPrinter } from './progress.js';
import { parseNumber, print, printJson, table } from './terminal.js';

type Flags = Omit<SolveOptions, 'case' | 'settings'> & { set?: Settings; out?: string; json?: true };

export function addSolve(program: Command): void {
  program
    .command('solve')
    .description('solve one case on one grid')
    .argument('<case>', 'see `eulerbench list`')
    .option('--method <name>', `(default: ${DEFAULT_METHOD})`)
    .option('--level <n>', "grid level (default: the case's own)", parseNumber)
    .option('--mach <m>', 'Mach number', parseNumber)
    .option('--alpha <deg>', 'angle of attack', parseNumber)
    .option('--gamma <g>', 'ratio of specific heats (default: 1.4)', parseNumber)
    .option('--vortex', 'correct the far field by the vortex of the lift')
    .option('--set <key=value>', 'a setting of the method; may be repeated', parseSetting)
    .option(
      '--tolerance <t>',
      `fall of the residual from the uniform flow's (default: ${DEFAULTS.tolerance})`,
      parseNumber,
    )
    .option('--max-steps <n>', `(default: ${DEFAULTS.maxSteps})`, parseNumber)
    .option('--out <dir>', 'also write results and reports, with figures')
    .option('--json', 'print one JSON object')
    .action((name: SolveOptions['case'], { set, out, json, ...options }: Flags) => {
      const job = solveJob({ case: name, settings: set, ...options });
      const output = out === undefined ? undefined : new OutputFolder(out);
      const progress = progressPrinter();
      const title = `${name} ${job.method} level ${job.level}`;
      const product = runCase(job, output !== undefined, (step) => progress({ event: 'step', job: title, ...step }));
      const result = solveResult(job, product);
      progress({ event: 'end', job: title, status: result.status, seconds: result.seconds, done: 1, total: 1 });
      if (output) report(job, product, output);
      if (json) printJson(result);
      else print(describe(result) + (out === undefined ? '' : `\n\nReport: ${join(out, 'report.html')}`));
      process.exitCode = result.status === 'converged' ? 0 : 1;
    });
}

function parseSetting(text: string, settings: Settings = {}): Settings {
  const [, key, value] = /^([^=]+)=(.+)$/.exec(text) ?? [];
  if (!key) throw new InvalidArgumentError('It must look like limiter=van-leer.');
  const number = Number(value);
  return { ...settings, [key]: value === 'true' || (value !== 'false' && (Number.isNaN(number) ? value : number)) };
}

/** Reports the run as a study that asks only whether it converged. */
function report(job: CaseJob, product: Product, output: OutputFolder): void {
  const spec = { kind: 'converges' } as const;
  const study = {
    name: job.case,
    series: [{ label: job.method, jobs: [job] }],
    checks: [{ spec, question: converges.prepare(spec, '') }],
  };
  output.clear();
  const results = storeResults([study], () => product, output);
  output.writeAll(renderReports(results, fieldReader(output.path)));
}

function describe({ status, cells, residuals, message, notes, quantities }: SolveResult): string {
  const steps = count(Math.max(0, residuals.length - 2), 'step');
  const rows = Object.entries(quantities).map(([name, value]) => [name, show(value, 7)]);
  return [
    `${status} on ${cells} cells: residual ${show(residuals[residuals.length - 1], 2)} after ${steps}`,
    ...notes.map((note) => `note: ${note}`),
    ...(message ? [message] : []),
    ...(rows.length > 0 ? ['', table(rows)] : []),
  ].join('\n');
}
