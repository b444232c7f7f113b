import { testStudies } from 'eulerbench/vitest';
import { expect, test } from 'vitest';
import { exitMach } from './nozzle.js';

const cells = [20, 40, 80, 160];
const h = cells.map((count) => 1 / count);

/** The area over that of the sonic throat, in isentropic flow with γ = 1.4. */
const areaRatio = (mach: number): number => ((1 + 0.2 * mach ** 2) / 1.2) ** 3 / mach;

test('the exit Mach number converges to that of twice the area, at second order', () => {
  const errors = cells.map((count) => areaRatio(exitMach(count)) / areaRatio(2) - 2);
  expect({ h, errors }).toConvergeAtOrder(2);
});

// A study may also be the path of a file, or the name of a shipped one.
testStudies({
  studies: [
    {
      name: 'bump',
      case: 'sine-bump',
      methods: ['fast'],
      levels: [2, 3, 4],
      checks: [{ kind: 'order', quantity: 'entropyL2', atLeast: 1.8, basis: 'theory' }],
    },
  ],
  figures: 'none',
});
