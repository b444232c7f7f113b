import type { Product } from './job.js';
import type { StepReport } from './run-case.js';

export type Progress =
  | { readonly event: 'plan'; readonly summary: string }
  | { readonly event: 'note'; readonly message: string }
  | { readonly event: 'warning'; readonly message: string }
  | { readonly event: 'start'; readonly job: string }
  | ({ readonly event: 'step'; readonly job: string } & StepReport)
  | {
      readonly event: 'end';
      readonly job: string;
      readonly status: Product['run']['status'];
      readonly seconds: number;
      /** It was not run, but taken from the cache. */
      readonly cached?: boolean;
      readonly done: number;
      readonly total: number;
    };

export type Report = (progress: Progress) => void;
