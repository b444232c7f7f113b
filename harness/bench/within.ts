/** Each solver's least time to be within the tolerance that a study states. */

import type { SolveTime, TimeWithin } from '../../references/bench.js';

export function timesWithin(solves: readonly SolveTime[]): TimeWithin[] {
  return [...new Set(solves.map(({ study }) => study))].flatMap((study) => {
    const ofStudy = solves.filter((solve) => solve.study === study);
    const truth = ofStudy.find((solve) => solve.truth)?.truth;
    const tolerance = truth?.tolerance;
    if (!truth || tolerance === undefined) return [];
    return [...new Set(ofStudy.map(({ method }) => method))].map((method) => {
      const own = ofStudy.filter((solve) => solve.method === method);
      return { study, method, ...truth, tolerance, ...quickest(own, tolerance) };
    });
  });
}

/** A level does not count if a finer one is outside, as its error may only have been passing through 0. */
function quickest(solves: readonly SolveTime[], tolerance: number): Pick<TimeWithin, 'level' | 'seconds'> | undefined {
  const outside = solves.filter(({ error = 0 }) => error > tolerance);
  return solves
    .filter(({ error, level }) => error !== undefined && outside.every((other) => other.level < level))
    .flatMap(({ level, seconds, stopped }) => [
      { level, seconds },
      ...(stopped ? [{ level, seconds: stopped.seconds }] : []),
    ])
    .sort((a, b) => (a.seconds?.median ?? Infinity) - (b.seconds?.median ?? Infinity) || a.level - b.level)[0];
}
