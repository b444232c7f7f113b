/** What `compare` finds, for its reports. */
import type { Results, Run, StudyResult } from './results.js';

/** The runs of one method in one result set, coarsest first. */
export interface ComparedSeries {
  /** It ends in the method's label. */
  readonly label: string;
  readonly runs: readonly Run[];
  readonly study: StudyResult;
}

/** One figure of a contender beside the same figure of its counterpart in the first set. */
export interface Difference {
  readonly base: string;
  readonly other: string;
  readonly level: number;
  readonly figure: string;
  readonly was?: number;
  readonly now?: number;
  /** Whether they differ by more than their noise, or one is missing. */
  readonly differs: boolean;
  readonly direction?: string;
}

export interface ComparedStudy {
  readonly name: string;
  readonly contenders: readonly ComparedSeries[];
  readonly differences: readonly Difference[];
  /** The quantities to draw, each with the value that its error is taken from, if one is known. */
  readonly quantities: readonly { readonly name: string; readonly limit?: { value: number; origin: string } }[];
}

export interface Comparison {
  readonly sets: readonly {
    readonly label: string;
    readonly environment: Results['environment'];
    readonly passed: boolean;
  }[];
  readonly studies: readonly ComparedStudy[];
  /** Studies that only one set has. */
  readonly alone: readonly { readonly set: string; readonly study: string }[];
}
