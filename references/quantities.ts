import type { Run } from './results.js';

/** The name under which a run has a quantity. Letter case matters only if it tells two apart. */
export function quantityKey(run: Run, quantity: string): string {
  const names = [...Object.keys(run.quantities), ...Object.keys(run.unreadable ?? {})];
  const alike = names.filter((name) => name.toLowerCase() === quantity.toLowerCase());
  return alike.length === 1 ? alike[0] : quantity;
}

export function quantityOf(run: Run, quantity: string): number | undefined {
  const key = quantityKey(run, quantity);
  return Object.hasOwn(run.quantities, key) ? run.quantities[key] : undefined;
}
