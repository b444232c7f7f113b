/** Programs that a study names as its solver's `adapter`. Each writes its own input, and then runs as any command does. */

import type { TSchema } from '@sinclair/typebox';
import type { FlowChoice } from '../../model/job.js';
import type { Handover } from '../../problem/handover/files.js';
import { Catalog } from '../../support/catalog.js';
import type { Issue } from '../../support/schema.js';
import type { Warn } from '../../support/text.js';
import type { CommandSpec } from './schema.js';

/** What a study asks of a program. */
export interface ProgramRequest<Options = object> {
  readonly flow: FlowChoice;
  /** The user's settings, in the program's own terms. They take the place of the adapter's. */
  readonly options: Options;
  /** The name or path of the program to start. */
  readonly executable: string;
  readonly processes: number;
  /** The residual to reach, as a fraction of the first. */
  readonly tolerance: number;
  /** The run is timed, so the program is to stop at the tolerance, with no margin. */
  readonly timed?: boolean;
  /** The number of the last step to take, counted from 0, if an earlier run has shown it. */
  readonly maxSteps?: number;
}

/** How to start a program, and where its results are. `before` holds commands that prepare the run. */
export type ProgramCall = Omit<CommandSpec, 'label' | 'timeout' | 'grid' | 'known'>;

export interface KnownProgram<Options = object> {
  /** The program's name in messages, and the default label. */
  readonly title: string;
  /** The program on the PATH, unless the study names another. */
  readonly executable: string;
  /** The format of the grid that it reads. */
  readonly grid: string;
  /** The schema of a study's `options`. */
  readonly options: TSchema;
  /** Faults in `options` that their schema does not show. Paths are relative to `options`. */
  optionIssues?(options: Options): Issue[];
  /** Why it cannot take a problem, as one phrase such as "SU2 takes no sources". */
  whyUnable(handed: Handover, options: Options): string | undefined;
  call(request: ProgramRequest<Options>): ProgramCall;
  /** The program's input, by paths in the job's folder. These files are added to those of the handover, or replace them. */
  files(handed: Handover, request: ProgramRequest<Options>, warn: Warn): Map<string, string | Uint8Array>;
  /** For a program that cannot tell when to stop: its command is run once for each item, which may depend on the last run. */
  runs?(folder: string, request: ProgramRequest<Options>): Iterable<void>;
  /** Finds its version, as the one group, in the start of its output. */
  readonly version?: RegExp;
  /** The folder of its plug-in, if it is from one. Such a program may read any file, so its runs are cached only if its call has `dependsOn`. */
  readonly pluginFolder?: string;
}

export const programs = new Catalog<KnownProgram>('adapter');

/** The command, under `mpirun` if there are several processes. */
export function launched(command: readonly string[], processes: number): string[] {
  return processes > 1 ? ['mpirun', '-n', String(processes), ...command] : [...command];
}
