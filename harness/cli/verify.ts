import { constants } from 'node:os';
import { join } from 'node:path';
import type { Command } from 'commander';
import { SUITES } from '../../references/parts.js';
import type { Results } from '../../references/results.js';
import { allWarnings, warningText } from '../../references/warnings.js';
import type { VerifyOptions } from '../api/verify.js';
import { plannedJobs, verify } from '../api/verify.js';
import type { Progress } from '../model/progress.js';
import { STOP_SIGNALS } from '../support/stop.js';
import { count } from '../support/words.js';
import { figuresOption } from './figure-options.js';
import { withProgress } from './progress.js';
import { printSummary } from './summary.js';
import { collect, parseNumber, print, printJson, table, warn } from './terminal.js';
import { printVerdicts } from './verdicts.js';

/** The flags that say what `verify` and `merge` print. */
export interface Printing {
  readonly out: string;
  readonly json?: true;
  readonly verbose?: true;
}

/** The options that `verify` and `merge` share. */
export function judgingOptions(command: Command): Command {
  return command
    .option('--out <dir>', 'where results and reports go', 'out')
    .option('--baseline <file>', 'also compare every figure with this accepted baseline')
    .option('--partial', "do not fail for the baseline's studies that this call leaves out")
    .option('--strict', 'fail for any warning')
    .option('--history <dir>', 'add a record of the figures to this folder, and report their steps and drifts')
    .addOption(figuresOption())
    .option('--verbose', 'print every run and every check, those that passed too')
    .option('--json', 'print the results as JSON in place of the table');
}

export function addVerify(program: Command): void {
  const command = program
    .command('verify')
    .description('run studies, judge them and write the reports')
    .argument('[study...]', "files, folders or shipped studies (default: this folder's, else the quick suite)")
    .option('--suite <name>', `${SUITES.join(', ')}: of the studies given, else of eulerbench's own`)
    .option('--only <filter>', 'a name, which may hold *, or a coordinate such as mach=0.8; may be repeated', collect)
    .option('--dry-run', 'list the jobs and which are cached, and run nothing');
  judgingOptions(command)
    .optionsGroup('Running:')
    .option('--jobs <n>', 'runs at a time (default: one for each core; on Slurm, no limit)', parseNumber)
    .option('--cache <dir>', 'where finished jobs are kept (default: .eulerbench-cache in the output)')
    .option('--fresh', 'run every job, whatever the cache holds')
    .option('--shard <i/n>', 'run one share of the jobs, for merge to judge')
    .option('--executor <name>', 'local or slurm (default: local)')
    .optionsGroup('For each job on Slurm:')
    .option('--partition <name>', 'the Slurm partition')
    .option('--account <name>', 'the Slurm account to charge')
    .option('--time <limit>', 'the time limit on Slurm, such as 30 for minutes, or 2:00:00')
    .option('--mem, --memory <size>', 'the memory on Slurm, such as 4G')
    .option('--sbatch <option>', 'another option of sbatch, as in --sbatch=--cpus-per-task=4; may be repeated', collect)
    .action(runVerify);
}

export async function runVerify(
  studies: string[],
  { json, verbose, dryRun, ...options }: VerifyOptions & Printing & { dryRun?: true },
): Promise<void> {
  if (dryRun) return printJobs(plannedJobs({ studies, ...options }, warn), json);
  const exit = (signal: NodeJS.Signals): never => process.exit(128 + constants.signals[signal]);
  for (const signal of STOP_SIGNALS) process.on(signal, exit);
  let [ran, cached] = ['', 0];
  const { passed, results } = await withProgress(verbose, (show) => {
    const onProgress = (progress: Progress): void => {
      if (progress.event === 'plan') ran = `Ran ${progress.summary}`;
      if (progress.event === 'end' && progress.cached) cached++;
      show(progress);
    };
    return verify({ studies, ...options, onProgress });
  }).finally(() => {
    for (const signal of STOP_SIGNALS) process.off(signal, exit);
  });
  const preface = `${ran}${cached > 0 ? `, with ${count(cached, 'job')} from the cache` : ''}\n`;
  if (json) printJson(results);
  else if (results.shard) printShard(results, options.out, preface);
  else (verbose ? printVerdicts : printSummary)(results, options.out, preface);
  process.exitCode = passed ? 0 : 1;
}

function printJobs(jobs: ReturnType<typeof plannedJobs>, json?: true): void {
  const rows = jobs.map(({ job, cells, cached }) => [cached ? 'cached' : 'to run', job, cells ? `${cells} cells` : '']);
  const cached = jobs.filter((job) => job.cached).length;
  if (json) printJson({ jobs });
  else print(`${table(rows)}\n\n${count(jobs.length, 'job')}, of which ${cached} cached. Nothing was run.`);
}

function printShard(results: Results, out: string, preface: string): void {
  const { studies } = results;
  const warnings = allWarnings(results).map((warning) => `warning: ${warningText(warning)}\n`);
  const faults = studies.flatMap(({ name, checks }) =>
    checks.filter(({ kind }) => kind !== 'shard').map(({ method, message }) => `FAIL  ${name} ${method} ${message}\n`),
  );
  const runs = count(studies.flatMap((study) => study.runs).length, 'run');
  print(
    `\n${faults.join('')}${warnings.join('')}${preface}NOT JUDGED: give all the shards to eulerbench merge\n${runs} in ${join(out, 'results.json')}`,
  );
}
