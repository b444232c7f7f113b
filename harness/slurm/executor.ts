import { resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { digest } from '../digest.js';
import { causeOf, InputError } from '../errors.js';
import type { Assignment, Context, Executor } from '../run/executor.js';
import { isCacheable } from '../run/fingerprints.js';
import { onStop } from '../stop.js';
import { count } from '../words.js';
import { attach, type Seat } from './attach.js';
import { Batch } from './batch.js';
import { arrayLimit, cancelJobs, cancelNamed, isCrowded, type Queue, readQueue, submit } from './client.js';
import { isActive, outcomeOf } from './outcome.js';
import { type Request, sbatchArguments, vetRequest } from './request.js';

/** The controller serves a whole cluster, so it is asked less and less often. */
const POLL = { leastMs: 500, mostMs: 30_000, share: 0.05 };
/** How long a network file system may take to show a task's result. */
const SILENCE_MS = 30_000;
/** How long the controller may be out of reach. */
const OUTAGE_MS = 900_000;
const NOTE_MS = 10_000;
/** Slurm may queue a job that is over a limit, and keep it waiting for ever. */
const HOPELESS = /^Partition(TimeLimit|NodeLimit|Config)$|PerJob/;

interface Manner {
  /** Of the jobs that run at a time. */
  readonly most?: number;
  readonly fresh: boolean;
}

/** Fails at once if there is no Slurm to ask. */
export async function slurmExecutor(request: Request, out: string, manner: Manner): Promise<Executor> {
  vetRequest(request, resolve(out));
  const limit = await arrayLimit();
  return (assignments, context) => new Campaign(request, limit, manner, context).run(assignments);
}

/** One call's dealings with Slurm. */
class Campaign {
  private readonly batches: Set<Batch>;
  /** A call continues an earlier one only if this is the same. */
  private readonly signature: string;
  private seats = new Map<Assignment, Seat>();
  private waiting: Assignment[] = [];
  private size: number;
  private lastJob?: string;
  private stopped = false;

  constructor(
    private readonly request: Request,
    private readonly limit: number,
    private readonly manner: Manner,
    private readonly context: Context,
  ) {
    this.batches = new Set(Batch.all(context.output.path));
    this.size = Math.max(1, limit);
    this.signature = digest([request, manner.fresh]);
  }

  async run(assignments: readonly Assignment[]): Promise<void> {
    // A hang-up is a lost login: the jobs go on, and the next call takes them over.
    const release = onStop((signal) => signal && signal !== 'SIGHUP' && this.cancel());
    try {
      await this.takeOver(assignments);
      await this.follow();
      for (const batch of this.batches) batch.remove();
    } catch (error) {
      if (!(error instanceof InputError) || this.seats.size === 0 || this.stopped) throw error;
      const left = `Slurm still has ${count(this.seats.size, 'job')}; the same command takes over again`;
      throw new InputError(`${error.message}\n${left}`);
    } finally {
      release();
    }
  }

  private say(event: 'note' | 'warning', message: string): void {
    this.context.report({ event, message });
  }

  private queue(): Promise<Queue> {
    return readQueue([...this.batches].map(({ jobName }) => jobName));
  }

  private cancel(): void {
    this.stopped = true;
    for (const batch of this.batches) batch.withdraw();
    const left = [...this.batches].filter(({ jobName }) => !cancelNamed(jobName));
    if (left.length === 0) this.say('note', 'Cancelled the jobs on Slurm');
    for (const { jobName } of left) this.say('warning', `could not cancel the jobs; run: scancel --name=${jobName}`);
  }

  private async takeOver(assignments: readonly Assignment[]): Promise<void> {
    const { seats, unwanted } = attach(assignments, [...this.batches], await this.queue(), this.signature);
    this.seats = seats;
    this.waiting = assignments.filter((assignment) => !seats.has(assignment));
    await cancelJobs(unwanted);
    if (unwanted.length > 0)
      this.say('note', `Cancelled ${count(unwanted.length, 'job')} of an earlier call, now out of date`);
    if (seats.size > 0) this.say('note', `Re-attached to ${count(seats.size, 'job')} on Slurm`);
    if ([...seats.keys()].some(({ job }) => !isCacheable(job)))
      this.say(
        'warning',
        'without "dependsOn", a solver may have changed unseen since then; to start anew, press Ctrl-C and call again',
      );
  }

  /** Submits as many arrays as Slurm will take now. */
  private async submitWaiting(): Promise<void> {
    while (this.waiting.length > 0 && !this.stopped) {
      const group = this.waiting.slice(0, this.size);
      const batch = Batch.create(this.context.output.path, this.signature, group);
      this.batches.add(batch);
      const after = this.manner.most && this.seats.size > 0 ? this.lastJob : undefined;
      try {
        this.lastJob = await submit(
          sbatchArguments(this.request, batch, { array: this.limit > 0, most: this.manner.most, after }),
        );
      } catch (error) {
        // An answer that was lost may have been a yes.
        cancelNamed(batch.jobName);
        this.batches.delete(batch);
        batch.remove();
        if (!isCrowded(causeOf(error)) || (this.seats.size === 0 && group.length === 1)) throw error;
        if (this.seats.size > 0) return;
        this.size = Math.floor(group.length / 2);
        continue;
      }
      for (const [index, assignment] of group.entries()) this.seats.set(assignment, { batch, index });
      this.waiting = this.waiting.slice(group.length);
      this.say('note', `Submitted ${count(group.length, 'job')} to Slurm as ${this.lastJob}`);
    }
  }

  private async follow(): Promise<void> {
    const started = performance.now();
    let [answered, noted, note, tried] = [started, started, '', Infinity];
    let outage = false;
    while (this.waiting.length + this.seats.size > 0) {
      // After a refusal there is no room until a job has ended.
      if (this.seats.size < tried || this.seats.size === 0) await this.submitWaiting();
      tried = this.seats.size;
      await sleep(Math.min(POLL.mostMs, Math.max(POLL.leastMs, POLL.share * (performance.now() - started))));
      if (this.stopped) throw new Error('interrupted');
      let queue: Queue;
      try {
        queue = await this.queue();
      } catch (error) {
        if (performance.now() - answered > OUTAGE_MS) throw error;
        if (!outage) this.say('warning', `${causeOf(error)}; trying again`);
        outage = true;
        continue;
      }
      [answered, outage] = [performance.now(), false];
      const status = this.collect(queue);
      if (status && status !== note && answered - noted > NOTE_MS) {
        [noted, note] = [answered, status];
        this.say('note', `On Slurm: ${status}`);
      }
    }
  }

  /** Finishes the assignments whose tasks are over, and describes the others. */
  private collect(queue: Queue): string {
    const files = new Map<Batch, Set<string>>();
    const tally = new Map<string, number>();
    for (const [assignment, seat] of this.seats) {
      const { batch, index } = seat;
      const entry = queue.get(batch.jobName)?.get(index);
      if (isActive(entry)) {
        const { state, reason } = entry;
        const words =
          state.toLowerCase() +
          (state === 'PENDING' && reason !== 'None'
            ? ` (${reason}${HOPELESS.test(reason) ? ': it cannot start with these resources' : ''})`
            : '');
        tally.set(words, (tally.get(words) ?? 0) + 1);
        if (state === 'RUNNING' && !seat.started) this.context.report({ event: 'start', job: assignment.title });
        seat.started ||= state === 'RUNNING';
        continue;
      }
      const listed = files.get(batch) ?? batch.files();
      files.set(batch, listed);
      const { product, silent } = outcomeOf(batch.folder, index, entry, listed);
      seat.silentSince ??= performance.now();
      if (silent && performance.now() - seat.silentSince < SILENCE_MS) continue;
      this.context.finish(assignment, product, batch.attempt(index));
      this.seats.delete(assignment);
    }
    return [...tally].map(([words, number]) => `${number} ${words}`).join(', ');
  }
}
