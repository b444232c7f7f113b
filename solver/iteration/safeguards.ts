import type { CycleShape } from './multigrid.js';

/** The settings that the parts of an iteration read at every step. None of them changes the converged solution. */
export interface Control extends CycleShape {
  cfl: number;
  damping?: number;
  mixing?: number;
}

export type Trouble = 'diverged' | 'stalled';

type Safeguard = readonly [setting: 'cfl' | 'damping' | 'mixing', value: number];

/**
 * In the order in which they are tried. Divergence mostly starts in the smoother's Newton steps; a stall is mostly
 * defect correction circling a solution that the limiter makes it overshoot.
 */
const LADDERS: Record<Trouble, readonly Safeguard[]> = {
  diverged: [
    ['cfl', 20],
    ['damping', 0.5],
    ['cfl', 4],
    ['damping', 0.25],
    ['cfl', 1],
  ],
  stalled: [
    ['damping', 0.5],
    ['mixing', 10],
    ['cfl', 20],
    ['cfl', 4],
  ],
};

/** Applies the first safeguard that the method has and that is more cautious than its setting, and names it. */
export function fallBack(control: Control, trouble: Trouble): string | undefined {
  for (const [setting, value] of LADDERS[trouble]) {
    const current = control[setting];
    if (current === undefined || (setting === 'mixing' ? value <= current : value >= current)) continue;
    control[setting] = value;
    return `${setting} ${value}`;
  }
  return undefined;
}
