/**
 * The threads that share one run. Each builds the same solver, in the same order, so that they get the same shared fields and
 * the same numbered tasks. The leader then runs the iteration, and the others join in each task, on their own cells.
 */
import { allocate, allocateIndices, allocateShared, allocateSharedIndices } from './fields.js';

/** What a member needs from the leader. It can go to another thread. */
export interface Roster {
  readonly size: number;
  readonly fields: object[];
}

/** Memory that all members have, and in which the same calls give each of them the same arrays. */
export interface CommonMemory {
  doubles(length: number): Float64Array;
  indices(length: number): Int32Array;
}

export type Task = (...values: number[]) => void;

/** Each member's counter has a cache line to itself. */
const LINE = 16;
/** The looks that a member takes before it sleeps, and for how many naps of how many milliseconds it then waits at most. */
const [SPINS, NAPS, NAP] = [20_000, 6000, 100];

const MOST_ARGUMENTS = 8;

class Dismissed extends Error {}

export class Team {
  private readonly tasks: Task[] = [];
  private memory?: CommonMemory;
  private taken = 0;
  private passed = 0;
  private readonly arrivals: Int32Array;
  /** A flag whose first entry turns 1 when the team breaks up. */
  private readonly over: Int32Array;
  /** The task to run, and its arguments. */
  private readonly order: Float64Array;
  private readonly offers: Float64Array;

  /** The leader has rank 0, and is given `recruit` to start the others once all fields exist. */
  constructor(
    private readonly roster: Roster = { size: 1, fields: [] },
    readonly rank = 0,
    private recruit?: (roster: Roster) => void,
  ) {
    this.arrivals = this.counters();
    this.over = this.counters();
    this.order = this.field(1 + MOST_ARGUMENTS);
    this.offers = this.field(roster.size);
  }

  get size(): number {
    return this.roster.size;
  }

  /** A field that starts as zeros, for members that read one another's cells. */
  field(length: number): Float64Array {
    return (
      this.memory?.doubles(length) ?? (this.size === 1 ? allocate(length) : this.share(() => allocateShared(length)))
    );
  }

  indices(length: number): Int32Array {
    if (this.memory) return this.memory.indices(length);
    return this.size === 1 ? allocateIndices(length) : this.share(() => allocateSharedIndices(length));
  }

  /** What the leader makes, and the other members are given. */
  share<Shared extends object>(make: () => Shared): Shared {
    if (this.size === 1) return make();
    const { fields } = this.roster;
    if (this.rank === 0) fields.push(make());
    return fields[this.taken++] as Shared;
  }

  /** Takes all further fields from `memory`. The roster is then complete, so the others start and build beside the leader. */
  settleIn(memory: CommonMemory): void {
    this.memory = memory;
    this.gather();
  }

  /** A count for each member, for `announce` and `await`. */
  counters(): Int32Array {
    return this.indices(LINE * this.size);
  }

  /** The part of a list that falls to a member. */
  range(count: number, rank = this.rank): [first: number, end: number] {
    return [Math.floor((count * rank) / this.size), Math.floor((count * (rank + 1)) / this.size)];
  }

  /** Returns the leader's way to have all members run `kernel`. */
  task(kernel: Task): Task {
    if (this.size === 1) return kernel;
    const number = this.tasks.push(kernel) - 1;
    return (...values) => {
      this.gather();
      this.order.set([number, ...values]);
      this.runOrder();
    };
  }

  /** What a member other than the leader does, until the team breaks up. */
  serve(): void {
    try {
      for (;;) this.runOrder();
    } catch (error) {
      if (!(error instanceof Dismissed)) throw error;
    }
  }

  dismiss(): void {
    if (this.size > 1) Atomics.store(this.over, 0, 1);
  }

  /** Within a task: waits until all members are here. */
  meet(): void {
    if (this.size === 1) return;
    this.passed = (this.passed + 1) | 0;
    this.announce(this.arrivals, this.passed);
    for (let rank = 0; rank < this.size; rank++) this.await(this.arrivals, rank, this.passed);
  }

  /** Within a task: the least of the members' values. */
  least(value: number): number {
    this.offers[this.rank] = value;
    this.meet();
    const least = Math.min(...this.offers);
    this.meet();
    return least;
  }

  announce(counters: Int32Array, count: number): void {
    Atomics.store(counters, LINE * this.rank, count);
    Atomics.notify(counters, LINE * this.rank);
  }

  /** Waits until a member has announced this count or a later one. Counts may wrap round. */
  await(counters: Int32Array, rank: number, count: number): void {
    for (let looks = 0; ; looks++) {
      const now = Atomics.load(counters, LINE * rank);
      if (((now - count) | 0) >= 0) return;
      if (looks < SPINS) continue;
      if (Atomics.load(this.over, 0) || looks > SPINS + NAPS) throw new Dismissed('one of its threads has stopped');
      Atomics.wait(counters, LINE * rank, now, NAP);
    }
  }

  private runOrder(): void {
    this.meet();
    this.tasks[this.order[0]](...this.order.subarray(1));
    this.meet();
  }

  private gather(): void {
    this.recruit?.(this.roster);
    this.recruit = undefined;
  }
}
