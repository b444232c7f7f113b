/** From a study's `"solver": { "adapter": NAME }` to a command, its input files and its version. */

import { realpathSync } from 'node:fs';
import { isAbsolute, relative } from 'node:path';
import type { FlowChoice } from '../../model/job.js';
import { type Handover, handOver } from '../../problem/handover/files.js';
import { InputError } from '../../support/errors.js';
import type { Warn } from '../../support/text.js';
import { type KnownProgram, programs } from './programs.js';
import type { CommandJob, CommandSpec, ProgramSpec } from './schema.js';

/** Puts the way from the study's folder in place of `{plugin}`, so that a job is the same in every checkout. */
function fromStudy<Value>(value: Value, folder: string, { pluginFolder }: KnownProgram): Value {
  if (pluginFolder === undefined) return value;
  const way = relative(realpathSync(folder), pluginFolder) || '.';
  const placed = (own: unknown): unknown =>
    typeof own === 'string' ? own.replaceAll('{plugin}', () => `{study}/${way}`) : own;
  return JSON.parse(JSON.stringify(value), (key, own) =>
    // The name of a template takes no placeholder.
    key === 'templates' ? own.map((name: string) => name.replace('{study}/', '')) : placed(own),
  );
}

/** `folder` is the study's. */
export function commandOf(entry: ProgramSpec, flow: FlowChoice, tolerance: number, folder: string): CommandSpec {
  const program = programs.get(entry.adapter);
  const { adapter, label = program.title, timeout, env, placeholders, options = {}, processes = 1 } = entry;
  const { program: path = fromStudy(program.executable, folder, program) } = entry;
  const executable = /[\\/]/.test(path) && !isAbsolute(path) && !path.startsWith('{study}') ? `{study}/${path}` : path;
  const call = fromStudy(program.call({ flow, options, executable, processes, tolerance }), folder, program);
  return {
    ...call,
    label,
    timeout,
    placeholders,
    env: { ...call.env, ...env },
    grid: program.grid,
    known: { adapter, options, executable, processes },
  };
}

/** The coarsest grid decides. A finer one that the program cannot take fails its own run, with the same reason. */
export function whyProgramUnable({ adapter, options = {} }: ProgramSpec, flow: FlowChoice): string | undefined {
  const program = programs.get(adapter);
  try {
    return program.whyUnable(handOver(flow, 0, program.grid), options);
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}

/** The input of a known program. These files are added to those of the handover, or replace them. */
export function programFiles(
  { solver: { known }, flow, stopping, timed }: CommandJob,
  handed: Handover,
  warn: Warn,
): Handover['files'] {
  if (!known || !flow) return new Map();
  const program = programs.get(known.adapter);
  const unable = program.whyUnable(handed, known.options);
  if (unable) throw new InputError(unable);
  return program.files(handed, { ...known, flow, ...stopping, timed }, warn);
}

/** The commands to run, one after another. Each is asked for only once the one before has succeeded. */
export function* commandsOf({ solver, flow, stopping }: CommandJob, folder: string): Generator<readonly string[]> {
  const { before = [], command, known } = solver;
  yield* before;
  const runs =
    known && flow && programs.get(known.adapter).runs?.(folder, { ...known, flow, tolerance: stopping.tolerance });
  for (const _ of runs ?? [undefined]) yield command;
}
