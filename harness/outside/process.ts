import { spawn } from 'node:child_process';
import { closeSync, fstatSync, openSync, readdirSync, readFileSync, readSync } from 'node:fs';
import { causeOf } from '../errors.js';

export const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** How to end each command that is running. */
const running = new Set<() => void>();

function endAll(): void {
  for (const end of running) end();
}

/** Commands have process groups of their own, which Ctrl-C does not reach. The signal then takes its usual course. */
function onSignal(signal: NodeJS.Signals): void {
  endAll();
  if (process.listenerCount(signal) > 1) return;
  watch('off');
  process.kill(process.pid, signal);
}

function watch(change: 'on' | 'off'): void {
  process[change]('exit', endAll);
  for (const signal of STOP_SIGNALS) process[change](signal, onSignal);
}

/**
 * Runs a command without a shell, with its output in `log`, and resolves to what went wrong, if anything did.
 * Its processes end when `signal` aborts, when the first of them exits, and when ours does.
 */
export function execute(
  [program, ...args]: readonly string[],
  { cwd, env, log, signal }: { cwd: string; env: Record<string, string>; log: string; signal: AbortSignal },
): Promise<string | undefined> {
  const output = openSync(log, 'w');
  return new Promise<string | undefined>((resolve) => {
    const child = spawn(program, args, {
      cwd,
      env: { ...process.env, PWD: cwd, ...env },
      stdio: ['ignore', output, output],
      detached: process.platform !== 'win32',
    });
    const end = (): void => {
      for (const pid of child.pid === undefined
        ? []
        : [-child.pid, ...descendants(({ leader }) => leader === child.pid)])
        kill(pid);
      child.kill('SIGKILL');
    };
    if (running.size === 0) watch('on');
    running.add(end);
    signal.addEventListener('abort', end);
    const finish = (problem?: string): void => {
      end();
      signal.removeEventListener('abort', end);
      if (running.delete(end) && running.size === 0) watch('off');
      resolve(problem);
    };
    child.on('error', (error) => {
      const hint = /^\.|^[^/]+\//.test(program) ? '; it runs in an empty folder, so start its path with {study}/' : '';
      finish(`cannot start ${program}: ${causeOf(error)}${hint}`);
    });
    child.on('exit', (code, killer) => {
      if (signal.aborted) finish(causeOf(signal.reason));
      else
        finish(
          code === 0 ? undefined : `${program} ${killer ? `was ended by ${killer}` : `exited with status ${code}`}`,
        );
    });
  }).finally(() => closeSync(output));
}

function kill(pid: number): void {
  try {
    process.kill(pid, 'SIGKILL');
  } catch {
    // It has ended already.
  }
}

/** The numbers of a Linux process's `stat` file, from its state on; none if it has ended. */
export function processStatus(pid: number): number[] {
  try {
    const stat = readFileSync(`/proc/${pid}/stat`, 'utf8');
    return stat
      .slice(stat.lastIndexOf(')') + 2)
      .split(' ')
      .map(Number);
  } catch {
    return [];
  }
}

/** On Linux, the processes that `isRoot` picks and all that descend from them, even outside their group, as MPI ranks are. */
export function descendants(isRoot: (entry: { parent: number; leader: number }) => boolean): number[] {
  if (process.platform !== 'linux') return [];
  const table = readdirSync('/proc')
    .map(Number)
    .filter(Boolean)
    .map((pid) => {
      const [, parent, , leader] = processStatus(pid);
      return { pid, parent, leader };
    });
  const found = new Set(table.filter(isRoot).map(({ pid }) => pid));
  for (const ancestor of found) for (const { pid, parent } of table) if (parent === ancestor) found.add(pid);
  return [...found];
}

export function lastLines(log: string): string {
  const tail = Buffer.alloc(1500);
  let size = 0;
  try {
    const file = openSync(log, 'r');
    size = readSync(file, tail, 0, tail.length, Math.max(0, fstatSync(file).size - tail.length));
    closeSync(file);
  } catch {
    // A solver may clean up its folder, log and all.
  }
  const lines = tail.toString('utf8', 0, size).split(/[\r\n]/);
  return lines
    .filter((line) => line.trim() !== '')
    .slice(-10)
    .join('\n');
}
