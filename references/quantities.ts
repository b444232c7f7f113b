import type { Run } from './results.js';

/** `name` as `names` spell it. Letter case matters only if it tells two of them apart. */
export function spelling(names: readonly string[], name: string): string {
  const alike = names.filter((other) => other.toLowerCase() === name.toLowerCase());
  return alike.length === 1 ? alike[0] : name;
}

/** The name under which a run has a quantity. */
export function quantityKey(run: Run, quantity: string): string {
  return spelling([...Object.keys(run.quantities), ...Object.keys(run.unreadable ?? {})], quantity);
}

export function quantityOf(run: Run, quantity: string): number | undefined {
  const key = quantityKey(run, quantity);
  return Object.hasOwn(run.quantities, key) ? run.quantities[key] : undefined;
}
