/** Every case with an exact solution, across its parameters. docs/evidence/verification.md has the results. */
import { type SolveOptions, solve } from '../harness/api/solve.js';
import { InputError } from '../harness/support/errors.js';

const SUBSONIC = [0.1, 0.3, 0.6];
const SUPERSONIC = [1.5, 2, 3, 5, 10];
const GAMMAS = [1.1, 5 / 3];

/** The Mach numbers of a case, and the order that its jumps leave to the L1 error, if it has any. */
const SWEPT: Record<string, { mach?: number[]; mostOrder?: number }> = {
  manufactured: {},
  twisted: {},
  'twisted-wall': {},
  'body-force': {},
  'expansion-fan': {},
  ringleb: {},
  'manufactured-monotone': { mach: [...SUBSONIC, 1, ...SUPERSONIC] },
  swirl: { mach: SUBSONIC },
  'swirl-wall': { mach: SUBSONIC },
  'swirl-channel': { mach: SUPERSONIC },
  'supersonic-vortex': { mach: SUPERSONIC },
  wedge: { mach: SUPERSONIC, mostOrder: 1 },
  cone: { mach: SUPERSONIC, mostOrder: 1 },
  'shock-reflection': { mach: SUPERSONIC, mostOrder: 1 },
  'oblique-shock': { mostOrder: 1 },
  'contact-oblique': { mostOrder: 2 / 3 },
};

/** What is wrong with one flow on two grids, if anything. A run that is sound has at least half of its order. */
function faultOf(options: SolveOptions, order: number): string | undefined {
  const runs = [2, 3].map((level) => solve({ ...options, level, tolerance: 1e-6, maxSteps: 1000 }));
  const failed = runs.find(({ status }) => status !== 'converged');
  if (failed) return `${failed.status} on level ${failed.level}`;
  const [coarse, fine] = runs.map(({ quantities }) => quantities.densityL1);
  const observed = Math.log2(coarse / fine);
  return observed >= order / 2
    ? undefined
    : `converged with the order ${observed.toFixed(2)}, to ${fine.toPrecision(2)}`;
}

export function exact(method = 'fast', only = ''): void {
  const tally = { flows: 0, faulty: 0, refused: 0 };
  for (const [name, { mach = [], mostOrder = 2 }] of Object.entries(SWEPT)) {
    if (!new RegExp(only).test(name)) continue;
    for (const parameters of [...mach.map((value) => ({ mach: value })), ...GAMMAS.map((gamma) => ({ gamma }))]) {
      const options = { case: name, method, ...parameters } as SolveOptions;
      try {
        const fault = faultOf(options, Math.min(mostOrder, method === 'osher-fas' ? 1 : 2));
        tally.flows++;
        if (!fault) continue;
        tally.faulty++;
        console.log(`${name} ${JSON.stringify(parameters)}: ${fault}`);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        tally.refused++;
      }
    }
  }
  console.log(`${method}: ${tally.faulty} of ${tally.flows} flows are faulty. The cases refuse ${tally.refused} more.`);
}
