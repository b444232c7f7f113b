/** Steps and drifts in the values of one figure, night after night. docs/how-to/track-history.md gives the method and its error rates. */
import type { Shift } from '../../references/history.js';
import { type Ramp, type RampStretch, Ramps } from './ramp.js';

/** How far the values at two indices may differ. */
type Room = (earlier: number, later: number) => number;

/** Fewer values say nothing of their scatter. */
const LEAST_FOR_SCATTER = 8;
/** A level that no single night gives away must last this long. */
const LEAST_NIGHTS = 3;
/** This many steps in one direction are a drift. */
const STAIRS = 4;
/** In variances: what a ramp must gain over a step, what a further step must gain, and what an interval may lose. */
const COST = { ramp: 7, step: 14, interval: 10 };

/**
 * A jump beyond both the `tolerance` and the scatter is a step at once. Between the jumps, binary segmentation finds
 * the levels that differ by more than the scatter explains, and a ramp is fitted to those that go one way. A change
 * within `floor` is never one: that much is the error of iteration and round-off, which no average removes.
 */
export function findShifts(values: readonly number[], tolerance: Room, floor: Room): Shift[] {
  if (values.every((value, k) => Math.abs(value - values[0]) <= floor(0, k) / 2)) return [];
  const rises = values.slice(1).map((value, k) => value - values[k]);
  const { usual, deviation } = scatter(rises, (k) => tolerance(k, k + 1));
  // Five deviations, and more while the deviation itself is uncertain.
  const z = 5 + 60 / values.length;
  const jumps = [...rises.keys()].filter(
    (k) =>
      Math.abs(rises[k]) > tolerance(k, k + 1) &&
      Math.abs(rises[k] - usual) > Math.max(tolerance(k, k + 1), z * Math.SQRT2 * deviation),
  );
  const shifts: Shift[] = [];
  [...jumps, values.length - 1].forEach((last, k) => {
    const start = k === 0 ? 0 : jumps[k - 1] + 1;
    const own = values.slice(start, last + 1);
    const least = Math.max(floor(start, last) / 10, 1e-14 * Math.abs(own[0]));
    for (const shift of subtleShifts(own, Math.max(deviation, least), z, (a, b) => floor(start + a, start + b)))
      shifts.push({ ...shift, from: start + shift.from, to: start + shift.to });
    if (k < jumps.length)
      shifts.push({ kind: 'step', from: last, to: last + 1, was: values[last], now: values[last + 1] });
  });
  return joinStairs(shifts);
}

function median(values: readonly number[]): number {
  return Float64Array.from(values).sort()[values.length >> 1];
}

/**
 * The usual rise from one night to the next, and the standard deviation of one value. Jumps have no part in either.
 * Scatter turns round on two nights of three. Changes that seldom do are real, and only those within the tolerance count.
 */
function scatter(rises: readonly number[], tolerance: (k: number) => number): { usual: number; deviation: number } {
  const enough = rises.length + 1 >= LEAST_FOR_SCATTER;
  const turns = rises.filter((rise, k) => rise * rises[k + 1] < 0).length;
  const scatters = enough && 3 * turns >= rises.length - 1;
  const middle = enough ? median(rises) : 0;
  const usual = scatters || Math.abs(middle) <= tolerance(0) ? middle : 0;
  const departures = rises.map((rise) => Math.abs(rise - usual));
  const bound = scatters ? 7 * median(departures) : 0;
  const plain = departures.filter((size, k) => size <= Math.max(bound, tolerance(k)));
  const squares = plain.reduce((sum, size) => sum + size * size, 0);
  return { usual, deviation: Math.sqrt(squares / (2 * Math.max(1, plain.length))) };
}

/** The first index of each new level. */
function segment(ramps: Ramps, length: number, threshold: number): number[] {
  const cuts: number[] = [];
  const open: RampStretch[] = [{ start: 0, end: length }];
  for (const stretch of open) {
    const step = ramps.bestStep(stretch, LEAST_NIGHTS);
    if (!step || !(step.gain > threshold)) continue;
    cuts.push(step.to);
    open.push({ start: stretch.start, end: step.to }, { start: step.to, end: stretch.end });
  }
  // An early cut was placed with other changes in view, so each is placed again between its neighbours.
  const placed: number[] = [];
  cuts
    .sort((a, b) => a - b)
    .forEach((_, k) => {
      const step = ramps.bestStep({ start: placed.at(-1) ?? 0, end: cuts[k + 1] ?? length }, LEAST_NIGHTS);
      if (step && step.gain > threshold) placed.push(step.to);
    });
  return placed;
}

function subtleShifts(values: readonly number[], deviation: number, z: number, floor: Room): Shift[] {
  const ramps = new Ramps(values);
  const variance = deviation * deviation;
  const cuts = [0, ...segment(ramps, values.length, z * z * variance), values.length];
  const steps = cuts.slice(1, -1).map((to, k) => {
    const stretch = { start: cuts[k], end: cuts[k + 2] };
    return { ...ramps.at(stretch, to - 1, to), stretch };
  });
  const counts = ({ from, to, was, now }: Pick<Ramp, 'from' | 'to' | 'was' | 'now'>): boolean =>
    Math.abs(now - was) > floor(from, to);

  /** Widened to every place that the values leave possible. */
  const located = (kind: Shift['kind'], stretch: RampStretch, { from, to, was, now, gain }: Ramp): Shift => {
    const possible = (a: number, b: number): boolean => ramps.at(stretch, a, b).gain >= gain - COST.interval * variance;
    let [first, last] = [stretch.start, stretch.end - 1];
    while (first < from && !possible(first, kind === 'step' ? first + 1 : to)) first++;
    while (last > to && !possible(kind === 'step' ? last - 1 : from, last)) last--;
    return { kind, from: first, to: last, was, now };
  };

  return runsOf(steps, sameWay)
    .flatMap((run) => {
      const [first, last] = [run[0], run[run.length - 1]];
      const whole = { start: first.stretch.start, end: last.stretch.end };
      const ramp = ramps.bestRamp(whole, { from: first.from, to: last.to });
      const stairs = run.reduce(
        (sum, { from, to, stretch }) => sum + ramps.at({ start: whole.start, end: stretch.end }, from, to).gain,
        0,
      );
      const drifts =
        run.length >= STAIRS ||
        (run.length > 1 && !run.every(counts)) ||
        ramp.gain > stairs + (COST.ramp - COST.step * (run.length - 1)) * variance;
      if (!drifts) return run.map((step) => located('step', step.stretch, step));
      const shift = located('drift', whole, ramp);
      if (ramp.gain >= stairs) return shift;
      // A ramp fits a bent drift badly, so it must at least span the steps that were found.
      return { ...shift, from: Math.min(shift.from, first.from), to: Math.max(shift.to, last.to) };
    })
    .filter(counts);
}

function sameWay(a: Pick<Shift, 'was' | 'now'>, b: Pick<Shift, 'was' | 'now'>): boolean {
  return a.now > a.was === b.now > b.was;
}

/** Splits a list wherever two neighbours do not `belong` together. */
function runsOf<Item>(items: readonly Item[], belong: (a: Item, b: Item) => boolean): Item[][] {
  const runs: Item[][] = [];
  items.forEach((item, k) => {
    if (k > 0 && belong(items[k - 1], item)) runs[runs.length - 1].push(item);
    else runs.push([item]);
  });
  return runs;
}

/** A step on every night is a drift. */
function joinStairs(shifts: readonly Shift[]): Shift[] {
  const follows = (a: Shift, b: Shift): boolean =>
    a.kind === 'step' && b.kind === 'step' && a.to === b.from && sameWay(a, b);
  return runsOf(shifts, follows).flatMap((run) => {
    const { to, now } = run[run.length - 1];
    return run.length < STAIRS ? run : { ...run[0], kind: 'drift', to, now };
  });
}
