/** Validating the numbers that a program passes to the library. It needs no schemas, so the small entries can use it. */
import { InputError } from './errors.js';
import { unknown } from './words.js';

/** A wrong value as a message shows it. */
export function described(value: unknown): string {
  if (typeof value === 'string') return `the text ${JSON.stringify(value.slice(0, 40))}`;
  if (typeof value === 'bigint') return `the BigInt ${value}`;
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return String(value);
  return isList(value) ? 'a list' : value instanceof Promise ? 'a promise; await it first' : 'an object';
}

export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && 'length' in value);
}

export function requireObject(name: string, given: unknown, content: string): asserts given is object {
  if (typeof given !== 'object' || given === null || isList(given) || given instanceof Promise)
    throw new InputError(`${name}: must be an object with ${content}, but is ${described(given)}`);
}

/** Refuses all but an object whose keys are among `keys`, so that a misspelt key is no silent default. */
export function requireKeys(name: string, given: unknown, keys: readonly string[]): void {
  requireObject(name, given, `keys among ${keys.join(', ')}`);
  const stray = Object.keys(given).find((key) => !keys.includes(key));
  if (stray !== undefined) throw new InputError(`${name}: ${unknown('key', stray, keys)}`);
}

/** `wanted` says in words what `isFit` allows. */
export function validNumber(
  name: string,
  given: unknown,
  wanted = 'a finite number',
  isFit: (value: number) => boolean = () => true,
): number {
  if (typeof given === 'number' && Number.isFinite(given) && isFit(given)) return given;
  throw new InputError(`${name}: must be ${wanted}, but is ${described(given)}`);
}

export function validList(name: string, given: unknown, content: string): ArrayLike<unknown> {
  if (isList(given)) return given;
  throw new InputError(`${name}: must be a list of ${content}, but is ${described(given)}`);
}

export function validNumbers(
  name: string,
  given: unknown,
  wanted?: string,
  isFit?: (value: number) => boolean,
): number[] {
  return Array.from(validList(name, given, 'numbers'), (value, k) =>
    validNumber(`${name}[${k}]`, value, wanted, isFit),
  );
}

export function requireSameLength(lists: Readonly<Record<string, ArrayLike<unknown>>>): void {
  const [[first, { length }], [second, { length: other }]] = Object.entries(lists);
  if (length !== other)
    throw new InputError(`${first} and ${second} must be equally long, but have ${length} and ${other} entries`);
}
