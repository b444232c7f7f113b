/** How often `findShifts` is right, on made-up histories with Gaussian scatter of 1 and a tolerance that no night exceeds. */
import { findShifts } from '../harness/analysis/shifts.js';
import type { Shift } from '../references/history.js';
import { normal, seeded } from './seeded.js';

export interface Scenario {
  readonly nights: number;
  /** The change, which lies between the nights `from` and `to`. */
  readonly size: number;
  readonly from: number;
  readonly to: number;
}

/** The shares of the trials with any shift, with just one of the right kind, and with one that spans the true change. */
export function trial(
  { nights, size, from, to }: Scenario,
  trials: number,
  seed: number,
): { found: number; named: number; spanned: number } {
  const random = seeded(seed);
  const outcomes = Array.from({ length: trials }, () => {
    const values = Array.from(
      { length: nights },
      (_, k) => 100 + normal(random) + size * Math.min(1, Math.max(0, (k - from) / (to - from))),
    );
    return findShifts(
      values,
      () => 10,
      () => 1e-7,
    );
  });
  const share = (holds: (shifts: Shift[]) => boolean): number => outcomes.filter(holds).length / trials;
  return {
    found: share((shifts) => shifts.length > 0),
    named: share((shifts) => shifts.length === 1 && shifts[0].kind === (to === from + 1 ? 'step' : 'drift')),
    spanned: share((shifts) => shifts.some((shift) => shift.from <= from && shift.to >= to)),
  };
}

export function shifts(): void {
  const scenarios = [
    ...[6, 10, 30, 100, 1000].map((nights) => ({ nights, size: 0, from: 0, to: 1 })),
    { nights: 30, size: 4, from: 14, to: 15 },
    { nights: 100, size: 2, from: 49, to: 50 },
    { nights: 100, size: 4, from: 94, to: 95 },
    { nights: 1000, size: 0.5, from: 499, to: 500 },
    { nights: 100, size: 4, from: 0, to: 99 },
    { nights: 100, size: 8, from: 30, to: 70 },
    { nights: 1000, size: 2, from: 300, to: 700 },
  ];
  console.table(
    scenarios.map((scenario) => ({ ...scenario, ...trial(scenario, scenario.size === 0 ? 20_000 : 2000, 1) })),
  );
}
