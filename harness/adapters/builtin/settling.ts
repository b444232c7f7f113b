import type { DiscreteSolution, Discretisation, SolveOutcome } from '../../../solver/index.js';
import { allocate } from '../../../solver/index.js';
import { spread } from '../../analysis/timing.js';
import type { Settling } from '../../model/adapter.js';
import { type BuiltinJob, withinReach } from './job.js';
import { setUp } from './set-up.js';

interface ForcesAt {
  readonly cl: number;
  readonly cd: number;
  readonly milliseconds: number;
}

/** The forces that others are held against are those at this tolerance, even if the study's is looser. */
const CONVERGED = 1e-8;
/** A force that changes less from level to level, such as the lift of a symmetric flow, has no error to settle within. */
const LEAST_CHANGE = 1e-7;

/**
 * When lift and drag have settled to a tenth of their discretisation error. That is taken as a third of their change
 * from the next coarser level, as for second order; for a lower order it is too strict.
 */
export function settling(job: BuiltinJob): Settling {
  const { tolerance } = job.stopping;
  const tight = { ...job, stopping: { ...job.stopping, tolerance: Math.min(tolerance, CONVERGED) } };
  const coarse = job.level > 0 ? history({ ...tight, level: job.level - 1 }) : undefined;
  const { outcome, entries } = history(tight);
  const work = outcome.work.at(outcome.residuals.findIndex((residual) => residual <= tolerance)) ?? 0;
  const [rough, last] = [coarse?.entries.at(-1), entries.at(-1)];
  if (!rough || !last || [coarse?.outcome, outcome].some((run) => run?.status !== 'converged')) return { work };
  const judged = (['cl', 'cd'] as const).filter((key) => Math.abs(rough[key] - last[key]) > LEAST_CHANGE);
  if (judged.length === 0) return { work };
  const isOff = (entry: ForcesAt): boolean =>
    judged.some((key) => !(Math.abs(entry[key] - last[key]) <= Math.abs(rough[key] - last[key]) / 30));
  const entry = entries.findLastIndex(isOff) + 1;
  const timedWork = entries[entry].milliseconds / residualMilliseconds(outcome);
  return {
    work,
    settled: {
      steps: Math.max(0, entry - 1),
      work: outcome.work[entry],
      timedWork,
      tolerance: tight.stopping.tolerance,
    },
  };
}

function history(job: BuiltinJob): { outcome: SolveOutcome<Discretisation>; entries: ForcesAt[] } {
  const own = setUp(withinReach(job).job);
  const entries: ForcesAt[] = [];
  let started = performance.now();
  const outcome = own.solve((solution) => {
    const now = performance.now();
    const forces = own.forces?.(solution);
    if (forces) entries.push({ ...forces, milliseconds: now - started });
    started += performance.now() - now;
  });
  return { outcome, entries };
}

function residualMilliseconds({ scheme, q }: DiscreteSolution<Discretisation>): number {
  const out = allocate(q.length);
  const times = Array.from({ length: 21 }, () => {
    const started = performance.now();
    scheme.residual(q, out);
    return performance.now() - started;
  });
  return spread(times).median;
}
