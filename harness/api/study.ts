/** The public type of a study. */

import type { Static } from '@sinclair/typebox';
import type { MethodName, Settings } from '../../solver/index.js';
import type { CommandKeys, ProgramSpec } from '../adapters/command/schema.js';
import type { DataSets } from '../adapters/data/adapter.js';
import type { StudyFile } from '../study/schema.js';
import type { DeepReadonly } from '../support/types.js';

type BuiltInKinds = typeof import('../checks/all.js');
type BuiltInCheck = Static<BuiltInKinds[keyof BuiltInKinds]['schema']>;
type Parameters = Record<string, number | string | boolean>;
type Solver = CommandKeys | ProgramSpec;

/** The keys of a study file. Only a study that names `plugins` may have a check of another kind than the built-in ones. */
export type Study = DeepReadonly<
  Omit<StudyFile, 'checks' | 'parameters'> & {
    parameters?: Parameters;
    methods?: (
      | MethodName
      | { name: MethodName; label?: string; settings?: Settings; parameters?: Parameters; levels?: number[] }
    )[];
    solver?: Solver | Solver[];
    data?: DataSets;
  } & ({ checks?: BuiltInCheck[] } | { plugins: string[]; checks?: { kind: string; [key: string]: unknown }[] })
>;
