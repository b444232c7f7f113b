import type { Run } from './results.js';

/** `name` as `names` spell it. Letter case matters only if it tells two of them apart. */
export function spelling(names: readonly string[], name: string): string {
  const alike = names.filter((other) => other.toLowerCase() === name.toLowerCase());
  return alike.length === 1 ? alike[0] : name;
}

/** The name under which a run has a quantity. */
export function quantityKey(run: Pick<Run, 'quantities' | 'unreadable'>, quantity: string): string {
  return spelling([...Object.keys(run.quantities), ...Object.keys(run.unreadable ?? {})], quantity);
}

export function quantityOf(run: Pick<Run, 'quantities' | 'unreadable'>, quantity: string): number | undefined {
  const key = quantityKey(run, quantity);
  return Object.hasOwn(run.quantities, key) ? run.quantities[key] : undefined;
}

/** The steps of a run, whose history opens with the uniform flow and the first guess. */
export function stepCount({ residuals, steps }: { residuals: readonly number[]; steps?: readonly number[] }): number {
  return steps?.at(-1) ?? Math.max(0, residuals.length - 2);
}

/** In first-order upwind residuals on the uniform grid of its level, which are the same for every method. */
export function totalWork({ work, workUnit }: Run): number | undefined {
  const last = work?.at(-1);
  return last === undefined || workUnit === undefined ? undefined : last * workUnit;
}

/** It has not converged and was meant to, or it crashed. */
export function wentWrong({ status, meantToFail }: Run): boolean {
  return status === 'failed' || (status !== 'converged' && !meantToFail);
}

/** The columns along each line of a run, of which its wall is one. */
export function linesOf({
  wall,
  lines,
}: Pick<Run, 'wall' | 'lines'>): Record<string, Partial<Record<string, number[]>>> {
  return { ...(wall && { wall }), ...lines };
}
