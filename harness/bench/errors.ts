/** Each run's error, and how much sooner its iteration can stop with no loss of accuracy. */

import type { SolveTime, Truth } from '../../references/bench.js';
import { quantityOf } from '../../references/quantities.js';
import type { Contender } from './contenders.js';
import { inRounds, type Stopwatch, spreadOf } from './rounds.js';
import { failureOf, type Trial, titleOf } from './sample.js';

export interface Converged {
  readonly contender: Contender;
  readonly trial: Trial;
}

type Errors = Pick<SolveTime, 'truth' | 'error' | 'stopped'>;

/** The part of its error by which a run that is stopped early may differ from the converged one. */
const OF_ERROR = 0.1;
const LOOSEST = 0.1;

/** The figures of each of the converged runs of one study. */
export async function measureErrors(runs: readonly Converged[], watch: Stopwatch): Promise<Errors[]> {
  const [{ contender }] = runs;
  const truth = contender.truths.find((own) => runs.some(({ trial }) => Number.isFinite(offset(trial, own))));
  if (!truth) return runs.map(() => ({}));
  const measured = runs.filter(({ trial }) => Number.isFinite(offset(trial, truth)));
  for (const { contender } of runs.filter((run) => !measured.includes(run)))
    watch.tell(`warning: ${titleOf(contender)} gives no ${truth.quantity}, so it has no error`);
  const stops = (await allCanStop(measured, watch)) ? await earlyStops(measured, truth, watch) : undefined;
  return runs.map((run) =>
    measured.includes(run) ? { truth, error: Math.abs(offset(run.trial, truth)), stopped: stops?.get(run) } : {},
  );
}

/** The quantity less its true value. It is NaN if the run has none. */
function offset({ run }: Trial, { quantity, expected }: Truth): number {
  return (quantityOf(run, quantity) ?? Number.NaN) - expected;
}

function stoppingAt(contender: Contender, tolerance: number): Contender {
  const { job, options } = contender;
  const stopping = { ...job.stopping, tolerance };
  return { ...contender, isShortened: true, job: { ...job, stopping }, options: options && { ...options, tolerance } };
}

/** Solvers are treated alike, so none is stopped early if an outside one takes its steps whatever the tolerance. */
async function allCanStop(runs: readonly Converged[], { sample, tell }: Stopwatch): Promise<boolean> {
  const outside = runs.filter(({ contender }) => !contender.options);
  const oneOfEach = new Map(outside.toReversed().map((run) => [run.contender.method, run]));
  for (const { contender, trial } of oneOfEach.values()) {
    if (trial.steps !== undefined && (await sample(stoppingAt(contender, LOOSEST))).steps !== trial.steps) continue;
    tell(`${contender.study}: ${contender.method} decides itself when to stop, so no solver is stopped early`);
    return false;
  }
  return true;
}

async function earlyStops(
  runs: readonly Converged[],
  truth: Truth,
  watch: Stopwatch,
): Promise<Map<Converged, Errors['stopped']>> {
  const found: { run: Converged; residual: number }[] = [];
  for (const run of runs) {
    watch.tell(`${titleOf(run.contender)}: how early it can stop`);
    const residual = await loosestResidual(run, truth, watch);
    if (residual) found.push({ run, residual });
  }
  const stopped = found.map(({ run, residual }) => stoppingAt(run.contender, residual));
  const samples = await inRounds(stopped, watch, 'stopped early');
  return new Map(
    found.map(({ run, residual }, k) => {
      if (!samples[k].every((trial) => isAsGood(trial, run.trial, truth))) return [run, undefined];
      // An iterate that happens to be nearer the truth than its limit gets no credit for that.
      const error = Math.max(...[run.trial, ...samples[k]].map((trial) => Math.abs(offset(trial, truth))));
      const seconds = spreadOf(samples[k].map((trial) => trial.seconds));
      return [run, { residual, steps: samples[k][0].steps, error, seconds }];
    }),
  );
}

/** The loosest power of ten at which the run is as good as converged, as it is at every tighter one. */
async function loosestResidual(
  { contender, trial }: Converged,
  truth: Truth,
  { sample }: Stopwatch,
): Promise<number | undefined> {
  let loosest: number | undefined;
  for (let orders = Math.ceil(-Math.log10(contender.job.stopping.tolerance)) - 1; orders > 0; orders--) {
    const residual = Number(`1e-${orders}`);
    if (!isAsGood(await sample(stoppingAt(contender, residual)), trial, truth)) break;
    loosest = residual;
  }
  return loosest;
}

/** A run that ends within the study's tolerance must already be within it. Any other must be near its own end. */
function isAsGood(early: Trial, converged: Trial, truth: Truth): boolean {
  const [now, end] = [offset(early, truth), offset(converged, truth)];
  const { tolerance = -1 } = truth;
  if (failureOf(early)) return false;
  return Math.abs(end) <= tolerance ? Math.abs(now) <= tolerance : Math.abs(now - end) <= OF_ERROR * Math.abs(end);
}
