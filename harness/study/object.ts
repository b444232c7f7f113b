/** A study that a program gives as an object. Its paths start at the current folder. */

import { InputError } from '../support/errors.js';
import type { JsonDocument } from '../support/json.js';
import { LIMITS } from '../support/limits.js';
import { type Issue, type Path, showPath } from '../support/schema.js';

/** `index` is its place among the studies of the call, by which messages name it. */
export function studyObject(given: object, index: number): JsonDocument {
  const file = `studies[${index}]`;
  const refuse = (issues: readonly Issue[]): void => {
    const lines = issues.map(({ path, message }) => `${showPath([file, ...path])}: ${message}`);
    if (lines.length > 0) throw new InputError(lines.join('\n'));
  };
  const value = asJson(given, [], (path, message) => refuse([{ path, message }]));
  const depthOf = (path: Path, within = value): number =>
    path.length > 0 && typeof within === 'object' && Object.hasOwn(Object(within), path[0])
      ? 1 + depthOf(path.slice(1), Reflect.get(Object(within), path[0]))
      : 0;
  return { file, value, refuse, depthOf: (path) => depthOf(path), lineOf: () => undefined };
}

/** A copy, so that the caller may change the original. It refuses what JSON would drop or change in silence. */
function asJson(value: unknown, path: Path, refuse: (path: Path, message: string) => void): unknown {
  const inner = (own: unknown, key: string | number): unknown => asJson(own, [...path, key], refuse);
  if (path.length > LIMITS.jsonDepth)
    refuse(path.slice(0, 1), `it holds itself, or is nested over ${LIMITS.jsonDepth} deep`);
  if (value === null || typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value)) return value;
  if (Array.isArray(value) || ArrayBuffer.isView(value)) return Array.from(value as unknown[], inner);
  const kind = Object.prototype.toString.call(value).slice(8, -1);
  if (kind !== 'Object')
    return refuse(path, `must be JSON, not ${typeof value === 'number' || value === undefined ? value : `a ${kind}`}`);
  // A limit that is undefined by a slip would leave its check with nothing to fail.
  const entries = Object.entries(value as object).filter(([, own]) => own !== undefined || path[0] === 'checks');
  return Object.fromEntries(entries.map(([key, own]) => [key, inner(own, key)]));
}
