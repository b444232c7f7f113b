import type { Progress } from '../model/progress.js';
import { count } from '../support/words.js';

/** A running job that has outlasted its estimate is taken to be this far along. */
const MOST_SHARE = 0.9;

/** Follows the progress of a call, and estimates the time left from the costs of its jobs. All times are in seconds. */
export class Forecast {
  /** The cost of each job that has not ended. */
  private open = new Map<string, number>();
  private readonly running = new Map<string, { readonly since: number; step?: string }>();
  /** The sums over the jobs that this call has run. A cached job tells nothing of the machine's speed. */
  private readonly ran = { cost: 0, seconds: 0 };
  private readonly runs = { done: 0, total: 0, unconverged: 0 };
  private queuedAt?: number;

  /** Whether every job has ended. */
  get isOver(): boolean {
    return this.queuedAt !== undefined && this.runs.done === this.runs.total;
  }

  hear(progress: Progress, now: number): void {
    const { runs, running } = this;
    if (progress.event === 'queue') {
      this.open = new Map(progress.jobs.map(({ job, cost }) => [job, cost]));
      this.queuedAt = now;
      runs.total = runs.done + progress.jobs.length;
    } else if (progress.event === 'start') {
      running.set(progress.job, { since: now });
    } else if (progress.event === 'step') {
      const own = running.get(progress.job);
      if (own) own.step = `step ${progress.step}, ${progress.residual.toExponential(1)}`;
    } else if (progress.event === 'end') {
      const { job, status, seconds, cached, done, total } = progress;
      // A job that failed may have done so at once, and then it tells nothing either.
      if (!cached && status !== 'failed') {
        this.ran.cost += this.open.get(job) ?? 0;
        this.ran.seconds += now - (running.get(job)?.since ?? now - seconds);
      }
      Object.assign(runs, { done, total, unconverged: runs.unconverged + Number(status !== 'converged') });
      this.open.delete(job);
      running.delete(job);
    }
  }

  /**
   * The cost that is left, at the pace at which all the workers together have done the rest. A running job counts for the
   * time that it has had, and none ends sooner for having idle workers beside it. There is no estimate until a job has run.
   */
  secondsLeft(now: number): number | undefined {
    const { ran, queuedAt = now } = this;
    if (!(ran.cost > 0 && ran.seconds > 0)) return undefined;
    const speed = ran.cost / ran.seconds;
    let [done, left, largest] = [ran.cost, 0, 0];
    for (const [job, cost] of this.open) {
      const part = Math.min(MOST_SHARE * cost, speed * (now - (this.running.get(job)?.since ?? now)));
      done += part;
      left += cost - part;
      largest = Math.max(largest, cost - part);
    }
    return Math.max((left * (now - queuedAt)) / done, largest / speed);
  }

  /** The status in one line, whose end may be cut off. */
  describe(now: number): string {
    const { done, total, unconverged } = this.runs;
    if (total === 0 && !this.isOver) return 'Working…';
    if (this.isOver) return 'Judging, and writing the reports…';
    const left = this.secondsLeft(now);
    const parts = [
      `${done} of ${count(total, 'run')} done`,
      unconverged > 0 && `${unconverged} not converged`,
      left === undefined
        ? `${duration(now - (this.queuedAt ?? now))} so far`
        : `about ${duration(Math.max(1, left))} left`,
    ];
    const [longest] = this.running;
    const detail = longest ? ` | ${[longest[0], longest[1].step].filter(Boolean).join(': ')}` : '';
    return parts.filter(Boolean).join(', ') + detail;
  }
}

function duration(seconds: number): string {
  const minutes = Math.round(seconds / 60);
  if (seconds < 100) return `${Math.round(seconds)} s`;
  return minutes < 100 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}
