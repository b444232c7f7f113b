import { type SolveResult, solve } from '../index.js';
import { seeded } from './seeded.js';

export interface SweptFlow {
  readonly shape: string;
  readonly mach: number;
  readonly alpha: number;
}

/** NACA 4-digit shapes with up to 6% camber at 20% to 60% chord and 6% to 18% thickness, Mach 0.1 to 2, α 0° to 6°. */
export function sweptFlows(seed: number, count: number): SweptFlow[] {
  const random = seeded(seed);
  const whole = (least: number, most: number): number => least + Math.floor(random() * (most - least + 1));
  return Array.from({ length: count }, () => {
    const [camber, place, thickness] = [whole(0, 6), whole(2, 6), whole(6, 18)];
    const shape = `naca${camber}${camber && place}${String(thickness).padStart(2, '0')}`;
    return { shape, mach: whole(100, 2000) / 1000, alpha: whole(0, 600) / 100 };
  });
}

/** On 64×64 cells, with every default. */
export function solveSwept(flow: SweptFlow): SolveResult {
  return solve({ case: 'airfoil', level: 3, ...flow });
}
