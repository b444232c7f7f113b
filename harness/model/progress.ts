import type { BareRun } from './job.js';

export interface StepReport {
  readonly step: number;
  readonly residual: number;
}

export type Progress =
  | { readonly event: 'plan'; readonly summary: string }
  | { readonly event: 'note'; readonly message: string }
  | { readonly event: 'warning'; readonly message: string }
  | {
      readonly event: 'queue';
      /** The jobs that the cache did not have, with estimates of their costs. Only the ratios of the costs have a meaning. */
      readonly jobs: readonly { readonly job: string; readonly cost: number }[];
    }
  | { readonly event: 'start'; readonly job: string }
  | ({ readonly event: 'step'; readonly job: string } & StepReport)
  | {
      readonly event: 'end';
      readonly job: string;
      readonly status: BareRun['status'];
      readonly seconds: number;
      /** It was not run, but taken from the cache. */
      readonly cached?: boolean;
      readonly done: number;
      readonly total: number;
    };

export type Report = (progress: Progress) => void;
