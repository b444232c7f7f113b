/**
 * A process that times solves. It uses only the library entries of the builds that it is given, so it can time any
 * release. Its arguments are the file for its answer, the options of `solve` as JSON, `warm` if one build's solve is to
 * be repeated or else `cold`, and one or two entries' URLs.
 */

import { writeFileSync } from 'node:fs';
import { spread } from '../analysis/timing.js';
import type { BareRun } from '../model/job.js';

/** The part of the result of `solve` that is read here. */
type TimedResult = Pick<BareRun, 'status' | 'message' | 'cells' | 'quantities'> & { readonly residuals: number[] };

/** The answer for one build. */
export interface Timing {
  readonly result: TimedResult;
  /** The CPU seconds, wall seconds and peak bytes of the process, to the end of its first solve. */
  readonly seconds: number;
  readonly wallSeconds: number;
  readonly bytes: number;
  /** The least CPU seconds of one solve. */
  readonly warmSeconds: number;
}

/** The answer for two: each build's result or error, and if both converged, the first's CPU time over the second's. */
export interface Duel {
  readonly results: readonly Pick<TimedResult, 'status' | 'message'>[];
  readonly ratio?: number;
}

/** A solve is repeated until the repeats have taken this long, unless it is so long that compiling is no part of it. */
const WARM_SECONDS = 0.5;
const LONG_SECONDS = 10;
const DUEL_SECONDS = 2;

type Timed = () => { result: TimedResult; seconds: number };

function cpuSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

async function load(entry: string, options: string): Promise<Timed> {
  const { solve }: { solve(options: object): TimedResult } = await import(entry);
  return () => {
    const started = cpuSeconds();
    const result = solve(JSON.parse(options));
    return { result, seconds: Math.max(1e-6, cpuSeconds() - started) };
  };
}

function probe(solve: Timed, isWarm: boolean): Timing {
  let { result, seconds: warmSeconds } = solve();
  const [seconds, wallSeconds, bytes] = [cpuSeconds(), process.uptime(), 1024 * process.resourceUsage().maxRSS];
  while (isWarm && warmSeconds < LONG_SECONDS && cpuSeconds() < seconds + WARM_SECONDS) {
    warmSeconds = Math.min(warmSeconds, solve().seconds);
  }
  return { result, seconds, wallSeconds, bytes, warmSeconds };
}

/** A shared machine changes speed within a second, so the builds take turns solve by solve: A B B A, and so on. */
async function duel(entries: readonly string[], options: string): Promise<Duel> {
  const [builds, results]: [Timed[], Duel['results'][number][]] = [[], []];
  for (const entry of entries) {
    try {
      builds.push(await load(entry, options));
      results.push(builds[builds.length - 1]().result);
    } catch (error) {
      results.push({ status: 'failed', message: String(error) });
    }
  }
  if (results.some(({ status }) => status !== 'converged')) return { results };
  const ratios: number[] = [];
  for (const end = cpuSeconds() + DUEL_SECONDS; cpuSeconds() < end; ) {
    const [a, b, c, d] = [0, 1, 1, 0].map((build) => builds[build]().seconds);
    ratios.push(a / b, d / c);
  }
  return { results, ratio: Math.exp(spread(ratios.map(Math.log)).median) };
}

const [file, options, mode, ...entries] = process.argv.slice(2);
try {
  const answer =
    entries.length > 1 ? await duel(entries, options) : probe(await load(entries[0], options), mode === 'warm');
  writeFileSync(file, JSON.stringify(answer));
} catch (error) {
  process.stderr.write(`${error}\n`);
  process.exitCode = 1;
}
