import type { Flow, Law } from '../../cases/case.js';
import { defineFlow, defineLaw } from '../../cases/case.js';
import type { Gas } from '../../solver/index.js';
import type { FlowChoice } from '../model/job.js';
import type { Snapshot } from '../model/snapshot.js';
import { caseOf } from '../problem/cases.js';
import { Catalog } from '../support/catalog.js';

export type FlowStandard = Omit<Flow, 'grid' | 'boundaries'> & { readonly gas: Gas };

/** What is known of the right answer: a flow of a gas, a scalar law, or nothing. */
export interface Standard {
  readonly flow?: FlowStandard;
  readonly law?: Law;
}

type Values = Readonly<Record<string, number>>;

/**
 * Measures some named values of a snapshot, or nothing if they do not apply. A value that cannot be had is NaN. `earlier` holds
 * what the quantities before it have measured.
 */
export type Quantity = (snapshot: Snapshot, standard: Standard, earlier: Values) => Values | undefined;

/** Where two give the same name, the later one counts. */
export const quantities = new Catalog<Quantity>('quantity');

export function standardOf(choice: FlowChoice | undefined, { stream }: Pick<Snapshot, 'stream'> = {}): Standard {
  if (!choice) return { flow: stream };
  const definition = caseOf(choice.geometry);
  return 'law' in definition
    ? { law: defineLaw(definition, choice.parameters) }
    : { flow: defineFlow(definition, choice.parameters) };
}
