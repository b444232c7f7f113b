export type Trouble = 'diverged' | 'stalled';

/** Settings that the parts of an iteration read at every step, with the sign of a change that is more cautious. */
const CAUTIOUS = { cfl: -1, coarseWeight: -1, damping: -1, grids: -1, mixing: 1, caution: 1, krylov: 1 } as const;
type Setting = keyof typeof CAUTIOUS;

/** None of them changes the converged solution. */
type Safeguard = readonly [setting: Setting, value: number];

/** A method's safeguards, in the order in which they are tried. */
export type Ladders = Readonly<Record<Trouble, readonly Safeguard[]>>;

/** Applies the first safeguard whose setting the method has and that is more cautious than it, and names it. */
export function fallBack(control: Partial<Record<Setting, number>>, ladder: readonly Safeguard[]): string | undefined {
  for (const [setting, value] of ladder) {
    const current = control[setting];
    if (current === undefined || CAUTIOUS[setting] * (value - current) <= 0) continue;
    control[setting] = value;
    return `${setting} ${value}`;
  }
  return undefined;
}
