import type { Progress } from '../model/progress.js';
import { count } from '../support/words.js';

/** A running job that has outlasted its estimate is taken to be this far along. */
const MOST_SHARE = 0.9;
/** The weight that earlier jobs keep when one ends. The largest run first, so the latest are most like those that are left. */
const MEMORY = 0.9;

/** Follows the progress of a call, and estimates the time left from the costs of its jobs. All times are in seconds. */
export class Forecast {
  /** The cost of each job that has not ended. */
  private open = new Map<string, number>();
  private readonly running = new Map<string, { readonly since: number; step?: string }>();
  /** Weighted sums over the jobs that this call has run. */
  private recent = { cost: 0, seconds: 0 };
  /** The time that the ended jobs took, all added up. */
  private busy = 0;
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
      const took = cached ? 0 : now - (running.get(job)?.since ?? now - seconds);
      this.busy += took;
      // A cached job tells nothing of the machine's speed, nor does one that failed, perhaps at once.
      if (!cached && status !== 'failed')
        this.recent = {
          cost: MEMORY * this.recent.cost + (this.open.get(job) ?? 0),
          seconds: MEMORY * this.recent.seconds + took,
        };
      Object.assign(runs, { done, total, unconverged: runs.unconverged + Number(status !== 'converged') });
      this.open.delete(job);
      running.delete(job);
    }
  }

  /**
   * The work that is left, shared among as many workers as have been busy on average. No job ends sooner for having idle
   * workers beside it. There is no estimate until a job has run.
   */
  secondsLeft(now: number): number | undefined {
    const { recent, queuedAt = now } = this;
    if (!(recent.cost > 0 && recent.seconds > 0)) return undefined;
    let [busy, left, longest] = [this.busy, 0, 0];
    for (const [job, cost] of this.open) {
      const [needs, had] = [(cost * recent.seconds) / recent.cost, now - (this.running.get(job)?.since ?? now)];
      const rest = Math.max(needs, had / MOST_SHARE) - had;
      busy += had;
      left += rest;
      longest = Math.max(longest, rest);
    }
    return Math.max((left * (now - queuedAt)) / busy, longest);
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
