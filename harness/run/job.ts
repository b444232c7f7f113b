import type { Parameters } from '../../cases/case.js';
import type { CaseName } from '../../cases/index.js';
import type { Field, Run } from '../../references/results.js';
import type { MethodName } from '../../solver/methods/index.js';
import type { Settings } from '../../solver/methods/method.js';

/** One run of the built-in solver. It holds all that decides the result, with every default filled in. */
export interface CaseJob {
  readonly type: 'case';
  readonly case: CaseName;
  readonly parameters: Partial<Parameters>;
  readonly method: MethodName;
  readonly settings: Settings;
  readonly level: number;
  readonly tolerance: number;
  readonly maxSteps: number;
}

/** One run of an outside solver. */
export interface CommandJob {
  readonly type: 'command';
  readonly command: readonly string[];
  readonly table: string;
  readonly cells?: { readonly column: string; readonly dimension: number };
  readonly level: number;
}

/** A run whose figures stand in the study file. */
export interface DataJob {
  readonly type: 'data';
  readonly level: number;
  readonly run: Product['run'];
}

export type Job = CaseJob | CommandJob | DataJob;

/** What a job gives. Several studies may share it, each under its own label. */
export interface Product {
  readonly run: Omit<Run, 'method' | 'level' | 'field'>;
  readonly field?: Field;
}

export function failure(message: string): Product {
  return { run: { status: 'failed', message, quantities: {} } };
}

export function spacing(cells: number, dimension: number): number {
  return cells ** (-1 / dimension);
}
