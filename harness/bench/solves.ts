import type { SolveTime, Spread } from '../../references/bench.js';
import { adapterOf } from '../adapters/adapters.js';
import { withPluginsOf } from '../plugins/scope.js';
import type { Contender } from './contenders.js';
import { measureErrors } from './errors.js';
import { inRounds, type Stopwatch, spreadOf } from './rounds.js';
import { failureOf, type Trial, titleOf } from './sample.js';

export async function timeSolves(contenders: readonly Contender[], watch: Stopwatch): Promise<SolveTime[]> {
  const samples = await inRounds(contenders, watch);
  const converged = contenders.flatMap((contender, k) =>
    samples[k].some(failureOf) ? [] : { contender, trial: samples[k][0] },
  );
  const errors = new Map<Contender, Partial<SolveTime>>();
  for (const study of new Set(converged.map(({ contender }) => contender.study))) {
    const own = converged.filter(({ contender }) => contender.study === study);
    for (const [k, found] of (await measureErrors(own, watch)).entries()) errors.set(own[k].contender, found);
  }
  const times: SolveTime[] = [];
  for (const [k, contender] of contenders.entries()) {
    const { study, method, level } = contender;
    const failure = samples[k].map(failureOf).find(Boolean);
    if (failure) {
      times.push({ study, method, level, failure });
      continue;
    }
    const first = contenders.findIndex((other) => other.study === study && other.level === level);
    times.push({
      study,
      method,
      level,
      ...summary(samples[k]),
      ratio: first === k ? undefined : ratio(samples[k], samples[first]),
      ...(await effort(contender, watch)),
      ...errors.get(contender),
    });
  }
  return times;
}

function summary(samples: readonly Trial[]): Partial<SolveTime> {
  const [{ run, steps }] = samples;
  return {
    cells: run.cells,
    steps,
    cl: run.quantities.cl,
    cd: run.quantities.cd,
    seconds: spreadOf(samples.map(({ seconds }) => seconds)),
    wallSeconds: spreadOf(samples.map(({ wallSeconds }) => wallSeconds)),
    megabytes: spreadOf(samples.map(({ bytes }) => bytes && bytes / 1e6)),
    warmSeconds: spreadOf(samples.map(({ warmSeconds }) => warmSeconds)),
  };
}

/** The ratio of CPU times if both have them, else of wall times. */
function ratio(samples: readonly Trial[], base: readonly Trial[]): Spread | undefined {
  if (base.some(failureOf)) return undefined;
  const of = (key: 'seconds' | 'wallSeconds'): Spread | undefined =>
    spreadOf(samples.map((sample, round) => Number(sample[key]) / Number(base[round][key])));
  return of('seconds') ?? of('wallSeconds');
}

/** The time to accuracy is that of a run which is stopped at the step where the forces have settled. */
async function effort(
  contender: Contender,
  { rounds, sample, tell }: Stopwatch,
): Promise<Pick<SolveTime, 'work' | 'accuracy'>> {
  const { settling } = adapterOf(contender.job);
  if (!settling) return {};
  tell(`${titleOf(contender)}: time to accuracy`);
  const { work, settled } = withPluginsOf(contender.job, () => settling(contender.job));
  if (!settled) return { work };
  const { tolerance, ...counted } = settled;
  const stopped = {
    ...contender,
    isShortened: true,
    options: { ...contender.options, maxSteps: settled.steps, tolerance },
  };
  const times: (number | undefined)[] = [];
  for (let round = 0; round < rounds; round++) times.push((await sample(stopped)).seconds);
  const seconds = spreadOf(times);
  return { work, accuracy: seconds && { ...counted, seconds } };
}
