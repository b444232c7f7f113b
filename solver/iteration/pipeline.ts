import type { Team } from '../core/team.js';
import type { Mesh } from '../mesh/mesh.js';

/** Lines of one member that follow one another in a sweep: `from` to `to − 1` of its order. */
interface SweepStretch {
  readonly from: number;
  to: number;
  /** By rank, the last stretch before it and the first after it that hold a neighbour. */
  readonly before: Map<number, number>;
  readonly after: Map<number, number>;
}

/**
 * A Gauss-Seidel sweep over lines of cells, which a team shares. Each member takes its lines in the sweep's order, and waits for the neighbours that
 * come earlier. So every cell sees just the values that it would see on one thread.
 */
export class Pipeline {
  private readonly stretches: SweepStretch[] = [];
  /** The stretches that each member has, and has done in all sweeps. */
  private readonly counts: number[];
  private readonly progress: Int32Array;
  private sweeps = 0;

  constructor(
    { interiorFaces, left, right }: Mesh,
    lineOf: Int32Array,
    order: Int32Array,
    private readonly team: Team,
  ) {
    this.progress = team.counters();
    this.counts = Array.from({ length: team.size }, () => 0);
    const [rankOf, stretchOf, placeOf] = [0, 1, 2].map(() => new Int32Array(order.length));
    for (const rank of this.counts.keys()) rankOf.fill(rank, ...team.range(order.length, rank));
    order.forEach((line, place) => {
      const rank = rankOf[line];
      if (place === 0 || rankOf[order[place - 1]] !== rank) {
        this.counts[rank]++;
        if (rank === team.rank) this.stretches.push({ from: place, to: place, before: new Map(), after: new Map() });
      }
      [stretchOf[line], placeOf[line]] = [this.counts[rank] - 1, place];
      if (rank === team.rank) this.stretches[stretchOf[line]].to++;
    });
    for (let face = 0; face < interiorFaces; face++) {
      const [a, b] = [lineOf[left[face]], lineOf[right[face]]];
      if ((rankOf[a] === team.rank) === (rankOf[b] === team.rank)) continue;
      const [own, other] = rankOf[a] === team.rank ? [a, b] : [b, a];
      const { before, after } = this.stretches[stretchOf[own]];
      const [rank, stretch] = [rankOf[other], stretchOf[other]];
      if (placeOf[other] < placeOf[own]) before.set(rank, Math.max(stretch, before.get(rank) ?? 0));
      else after.set(rank, Math.min(stretch, after.get(rank) ?? Infinity));
    }
  }

  /** `relax` takes the places from `first` up to, but without, `end`. */
  sweep(step: 1 | -1, relax: (first: number, end: number) => void): void {
    const { team, stretches, counts, progress } = this;
    const count = (rank: number, done: number): number => (Math.imul(this.sweeps, counts[rank]) + done) | 0;
    for (let done = 0; done < stretches.length; done++) {
      const { from, to, before, after } = stretches[step > 0 ? done : stretches.length - 1 - done];
      for (const [rank, stretch] of step > 0 ? before : after)
        team.await(progress, rank, count(rank, step > 0 ? stretch + 1 : counts[rank] - stretch));
      if (step > 0) relax(from, to);
      else relax(to - 1, from - 1);
      if (team.size > 1) team.announce(progress, count(team.rank, done + 1));
    }
    this.sweeps++;
    team.meet();
  }
}
