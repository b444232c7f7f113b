import { spawn } from 'node:child_process';
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { join } from 'node:path';
import { causeOf, InputError } from '../errors.js';
import { readLastRow } from '../formats/table.js';
import { unknown } from '../words.js';
import { type CommandJob, failure, type Product, spacing } from './job.js';

const LOG = 'eulerbench.log';

/**
 * Runs an outside solver in `folder`, which must be empty: no table can then be left from an earlier run.
 * Exit status 0 is taken as the solver's word that it converged. `signal` ends it, with all its children.
 */
export async function runCommand(job: CommandJob, folder: string, signal: AbortSignal): Promise<Product> {
  const started = performance.now();
  const log = join(folder, LOG);
  const problem = await execute(job.command, folder, log, signal);
  if (problem) return failure(`${problem}${lastLines(log)}`);
  try {
    return { run: { ...readTable(job, join(folder, job.table)), seconds: (performance.now() - started) / 1000 } };
  } catch (error) {
    if (error instanceof InputError) return failure(`${error.message}${lastLines(log)}`);
    throw error;
  }
}

/** Resolves to what went wrong, if anything did. */
function execute(
  command: readonly string[],
  cwd: string,
  log: string,
  signal: AbortSignal,
): Promise<string | undefined> {
  const [program, ...args] = command;
  const grouped = process.platform !== 'win32';
  const output = openSync(log, 'w');
  return new Promise<string | undefined>((resolve) => {
    const child = spawn(program, args, { cwd, stdio: ['ignore', output, output], detached: grouped });
    const end = (): void => {
      try {
        if (child.pid !== undefined) process.kill(grouped ? -child.pid : child.pid, 'SIGKILL');
      } catch {
        // It has ended already.
      }
    };
    signal.addEventListener('abort', end);
    process.once('exit', end);
    const finish = (problem?: string): void => {
      end();
      signal.removeEventListener('abort', end);
      process.off('exit', end);
      resolve(problem);
    };
    child.on('error', (error) => finish(`cannot start ${program}: ${causeOf(error)}`));
    child.on('exit', (code, killer) => {
      if (signal.aborted) finish(causeOf(signal.reason));
      else
        finish(
          code === 0 ? undefined : `${program} ${killer ? `was ended by ${killer}` : `exited with status ${code}`}`,
        );
    });
  }).finally(() => closeSync(output));
}

function lastLines(log: string): string {
  const tail = Buffer.alloc(600);
  let size = 0;
  try {
    const file = openSync(log, 'r');
    size = readSync(file, tail, 0, tail.length, Math.max(0, fstatSync(file).size - tail.length));
    closeSync(file);
  } catch {
    // A solver may clean up its folder, log and all.
  }
  const lines = tail.toString('utf8', 0, size).trim().split(/\r?\n/).slice(-5).join('\n');
  return lines && `; its output ends:\n${lines}`;
}

function readTable(job: CommandJob, file: string): Product['run'] {
  const row = readLastRow(file);
  const entries = [...row];
  const quantities = Object.fromEntries(
    entries.filter((entry): entry is [string, number] => typeof entry[1] === 'number'),
  );
  const notes = entries
    .filter(([, entry]) => typeof entry === 'string')
    .map(([name, entry]) => `${JSON.stringify(name)} is ${JSON.stringify(entry)} in ${job.table}, not a finite number`);
  const run = { status: 'converged' as const, quantities, ...(notes.length > 0 && { notes }) };
  if (!job.cells) return { ...run, h: 2 ** -job.level };
  const { column, dimension } = job.cells;
  const cells = row.get(column);
  if (cells === undefined) throw new InputError(`${file}: ${unknown('column', column, [...row.keys()])}`);
  if (typeof cells !== 'number' || cells < 1)
    throw new InputError(`${file}: "${column}" is "${cells}", not a cell count`);
  return { ...run, cells, h: spacing(cells, dimension) };
}
