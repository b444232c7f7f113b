import type { Progress, Report } from '../model/progress.js';
import { Forecast } from './forecast.js';
import { StatusLine } from './status-line.js';
import { printable } from './terminal.js';

/** Without a terminal, the list of runs gives a sign of life this often. */
const HEARTBEAT_MS = 10_000;

/** Shows the progress of `work` on standard error: as one status line or, if `verbose`, as a list of the runs. */
export async function withProgress<Result>(
  verbose: boolean | undefined,
  work: (report: Report) => Promise<Result>,
): Promise<Result> {
  if (verbose) return work(progressPrinter());
  const forecast = new Forecast();
  const status = new StatusLine(process.stderr, () => forecast.describe(performance.now() / 1000));
  try {
    return await work((progress) => {
      forecast.hear(progress, performance.now() / 1000);
      if (progress.event === 'plan') status.say(`Running ${progress.summary}`);
      else if (progress.event === 'note') status.say(progress.message);
      else if (progress.event === 'warning') status.say(`warning: ${progress.message}`);
      else status.update(progress.event === 'queue' || forecast.isOver);
    });
  } finally {
    status.close();
  }
}

/** Writes a line to standard error for each finished run and, on a terminal, a live line for those under way. */
export function progressPrinter(): (progress: Progress) => void {
  const { stderr } = process;
  const running = new Map<string, string>();
  let lastLine = performance.now();
  const line = (text: string): void => {
    stderr.write(`${stderr.isTTY ? '\r\x1b[K' : ''}${printable(text)}\n`);
    lastLine = performance.now();
  };
  return (progress: Progress): void => {
    if (progress.event === 'queue') return;
    if (progress.event === 'plan') {
      line(`Running ${progress.summary}`);
    } else if (progress.event === 'note') {
      line(progress.message);
    } else if (progress.event === 'warning') {
      line(`warning: ${progress.message}`);
    } else if (progress.event === 'start') {
      running.set(progress.job, progress.job);
    } else if (progress.event === 'step') {
      const { job, step, residual } = progress;
      running.set(job, `${job}: step ${step}, ${residual.toExponential(1)}`);
    } else {
      const { job, status, seconds, cached, done, total } = progress;
      running.delete(job);
      line(
        `[${String(done).padStart(String(total).length)}/${total}] ${job}: ${status}${cached ? ', from the cache' : seconds > 0 ? `, ${seconds.toFixed(1)} s` : ''}`,
      );
    }
    const status = printable([...running.values()].join(' | ')).replace(/\s/g, ' ');
    if (stderr.isTTY) stderr.write(`\r\x1b[K${status.slice(0, (stderr.columns || 80) - 1)}`);
    else if (status && performance.now() - lastLine > HEARTBEAT_MS) line(`... ${status}`);
  };
}
