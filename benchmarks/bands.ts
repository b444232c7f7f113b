/** How often the uncertainty bands contain the true error, on every case with an exact answer. docs/evidence/gate.md has the method. */

import { type AnyCase, defineFlow } from '../cases/case.js';
import { builtinJob, methodsFor } from '../harness/adapters/builtin/job.js';
import { runBuiltin } from '../harness/adapters/builtin/run.js';
import { recommendedBand } from '../harness/analysis/band.js';
import { leastSquares } from '../harness/analysis/least-squares.js';
import { richardson } from '../harness/analysis/richardson.js';
import type { Sample } from '../harness/analysis/series.js';
import { findReference } from '../harness/checks/target.js';
import { measureOutput } from '../harness/measure/run.js';
import { cases, cellCount, flowChoice } from '../harness/problem/cases.js';
import type { MethodName } from '../solver/index.js';

/** With the most cells that each is given. */
const METHODS: Partial<Record<MethodName, number>> = {
  'osher-fas': 20_000,
  fast: 70_000,
  'rk-implicit': 5000,
  'scalar-block': 20_000,
};

/** No formal order is given, as by a user who states none. */
const BANDS: Record<string, { grids: number; bandOf: (series: readonly Sample[]) => number | undefined }> = {
  'recommended, 3 grids': { grids: 3, bandOf: (series) => recommendedBand(series).recommended },
  'recommended, 4 grids': { grids: 4, bandOf: (series) => recommendedBand(series).recommended },
  GCI: { grids: 3, bandOf: (series) => richardson(series).band },
  'least squares': { grids: 4, bandOf: (series) => leastSquares(series)?.uncertainty },
};

const stored = (name: string): Record<string, number> =>
  Object.fromEntries(
    Object.entries(findReference(name, '.').figures).map(([key, { expected = Number.NaN }]) => [key, expected]),
  );

/** The exact values other than error norms. A subsonic body, or a bump whose ends are level, has no drag. */
function exactValues(): Record<string, Record<string, number>> {
  return {
    'blunt-body': stored('pitot'),
    'shock-reflection': stored('oblique-shocks'),
    wedge: stored('wedge'),
    cone: stored('cone'),
    'actuator-channel': stored('actuator-channel'),
    ...Object.fromEntries(
      ['sine-bump', 'gaussian-bump', 'cylinder', 'naca0012'].map((name) => [name, { cd: 0, entropyL2: 0 }]),
    ),
  };
}

function normsOf(definition: AnyCase): Record<string, number> {
  if ('law' in definition) return { uL1: 0 };
  return defineFlow(definition).exact ? { densityL1: 0, pressureL1: 0, velocityL1: 0 } : {};
}

/** For each run of this many grids whose finest error is above the iterative one: the band over that error, if there is a band. */
function coverage(
  series: readonly (Sample & { noise: number })[],
  exact: number,
  grids: number,
  bandOf: (own: readonly Sample[]) => number | undefined,
): (number | undefined)[] {
  return series.slice(grids - 1).flatMap(({ value, noise }, k) => {
    const [own, error] = [series.slice(k, k + grids), Math.abs(value - exact)];
    if (error < 100 * noise + 1e-9) return [];
    const band = bandOf(own);
    return [band === undefined ? undefined : band / error];
  });
}

function summary(ratios: readonly (number | undefined)[]): string {
  const given = ratios.filter((ratio) => ratio !== undefined);
  const median = given.toSorted((a, b) => a - b)[given.length >> 1]?.toFixed(1);
  return `${given.filter((ratio) => ratio >= 1).length} of ${given.length}, ×${median}${given.length < ratios.length ? ` (${ratios.length - given.length} with none)` : ''}`;
}

export function bands(): void {
  const values = exactValues();
  const rows = cases.entries().flatMap(([name, definition]) => {
    const exact = { ...normsOf(definition), ...values[name] };
    if (Object.keys(exact).length === 0) return [];
    const flow = flowChoice(name, name === 'naca0012' ? { mach: 0.5 } : {});
    const families = methodsFor(flow).map((method) =>
      [1, 2, 3, 4, 5, 6]
        .filter((level) => cellCount(flow, level) <= (METHODS[method] ?? 0))
        .map((level) => builtinJob(flow, { method, level, maxSteps: 400 }))
        .map((job) => measureOutput(job, runBuiltin(job)).run)
        .filter(({ status }) => status === 'converged'),
    );
    return Object.entries(exact).map(([quantity, value]) => {
      const all = families.map((runs) =>
        runs
          .filter(({ quantities }) => quantity in quantities)
          .map(({ h = 0, quantities, iterativeErrors }) => ({
            h,
            value: quantities[quantity],
            noise: iterativeErrors?.[quantity] ?? 0,
          })),
      );
      const ratios = Object.values(BANDS).map(({ grids, bandOf }) =>
        all.flatMap((series) => coverage(series, value, grids, bandOf)),
      );
      return { name, kind: /L[12]$/.test(quantity) ? 'error norms' : 'other values', ratios };
    });
  });
  const groups = [...new Set(rows.map(({ name }) => name)), 'error norms', 'other values', 'all'];
  console.table(
    groups.map((group) => {
      const own = rows.filter(({ name, kind }) => [name, kind, 'all'].includes(group));
      const columns = Object.keys(BANDS).map((band, k) => [band, summary(own.flatMap(({ ratios }) => ratios[k]))]);
      return { group, ...Object.fromEntries(columns) };
    }),
  );
}
