/**
 * A process that times one solve. It uses only the library entry of the build that it is given, so it can time any
 * release. Its arguments are that entry's URL, the options of `solve` as JSON, and the file for its `Probe`.
 */
import { writeFileSync } from 'node:fs';
import type { SolveOptions, SolveResult } from '../solve.js';

export interface Probe {
  readonly result: SolveResult;
  /** The CPU seconds, wall seconds and peak bytes of the process, to the end of its first solve. */
  readonly seconds: number;
  readonly wallSeconds: number;
  readonly bytes: number;
  /** The least CPU seconds of one solve. */
  readonly warmSeconds: number;
}

/** A solve is repeated until the repeats have taken this long, unless it is so long that compiling is no part of it. */
const WARM_SECONDS = 0.5;
const LONG_SECONDS = 10;

function cpuSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

const [entry, options, file] = process.argv.slice(2);
try {
  const { solve }: { solve(options: SolveOptions): SolveResult } = await import(entry);
  const started = cpuSeconds();
  const result = solve(JSON.parse(options));
  const [seconds, wallSeconds, bytes] = [cpuSeconds(), process.uptime(), 1024 * process.resourceUsage().maxRSS];
  let warmSeconds = seconds - started;
  for (let now = seconds; warmSeconds < LONG_SECONDS && now < seconds + WARM_SECONDS; now = cpuSeconds()) {
    solve(JSON.parse(options));
    warmSeconds = Math.min(warmSeconds, cpuSeconds() - now);
  }
  writeFileSync(file, JSON.stringify({ result, seconds, wallSeconds, bytes, warmSeconds } satisfies Probe));
} catch (error) {
  process.stderr.write(`${error instanceof Error ? error.message : error}\n`);
  process.exitCode = 1;
}
