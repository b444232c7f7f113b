/** A study that `extends` another file has that file's keys, under its own. */

import { existsSync } from 'node:fs';
import { dirname, isAbsolute, join, relative, resolve } from 'node:path';
import { InputError } from '../support/errors.js';
import { isObject, type JsonDocument, JsonFile, type JsonSource } from '../support/json.js';
import type { Path } from '../support/schema.js';
import { within } from '../support/text.js';

/** The keys whose text may name a file. */
const OF_FILES = ['case', 'shape', 'grid', 'program', 'templates', 'dependsOn', 'reference', 'table', 'plugins'];
const NOT_INHERITED = ['name', 'description', '$schema'];

/** The file, then the one that it extends, and so on. */
export function lineage(json: JsonDocument, heirs: readonly string[] = []): JsonDocument[] {
  const { extends: name } = isObject(json.value) ? json.value : {};
  if (typeof name !== 'string') return [json];
  const [file, seen] = [within(dirname(json.file), name), [...heirs, resolve(json.file)]];
  const refuse = (message: string): void => json.refuse([{ path: ['extends'], message }]);
  if (seen.includes(resolve(file))) refuse(`${name} leads back to this file`);
  if (!existsSync(file)) refuse(`${name}: no such file`);
  const base = new JsonFile(file);
  if (!isObject(base.value)) throw new InputError(`${file}: a file that a study extends must hold an object`);
  return [json, ...lineage(base, seen)];
}

/** Objects are merged at every depth. Any other value takes the place of the inherited one. */
function merged(base: unknown, own: unknown): unknown {
  if (!isObject(base) || !isObject(own)) return own;
  const entries = Object.entries(own).map(([key, value]) => [key, merged(base[key], value)]);
  return { ...base, ...Object.fromEntries(entries) };
}

/** A path keeps its meaning, which is from the folder of the file that states it. */
function rebased(value: unknown, from: string, to: string, path: Path = []): unknown {
  const inner = (own: unknown, key: string | number): unknown => rebased(own, from, to, [...path, key]);
  if (Array.isArray(value)) return value.map(inner);
  if (isObject(value)) return Object.fromEntries(Object.entries(value).map(([key, own]) => [key, inner(own, key)]));
  const way = relative(to, from);
  if (typeof value !== 'string' || way === '') return value;
  if (value.includes('{study}')) return value.replaceAll('{study}', () => `{study}/${way}`);
  const key = path.findLast((own) => typeof own === 'string' && own !== 'file') as string;
  const isRead = OF_FILES.includes(key) && (path[0] === 'checks' || key !== 'table') && !isAbsolute(value);
  // A name with a placeholder cannot be looked for, and a grid or a plug-in is always a file.
  const isThere =
    path[0] === 'grid' || path[0] === 'plugins' || existsSync(join(from, value.replace(/(?<=\/)[^/]*\{.*/, '')));
  return isRead && isThere ? join(way, value) : value;
}

/** The whole study, and a source that shows each fault in the file where it stands. */
export function withInherited(json: JsonDocument): { value: unknown; source: JsonSource } {
  const files = lineage(json);
  const bases = files.slice(1).map(({ file, value }) => {
    const kept = Object.entries(value as object).filter(([key]) => !NOT_INHERITED.includes(key));
    return rebased(Object.fromEntries(kept), dirname(file), dirname(json.file));
  });
  const holderOf = (path: Path): JsonDocument => files.reduce((a, b) => (b.depthOf(path) > a.depthOf(path) ? b : a));
  return {
    value: bases.reduce((own, base) => merged(base, own), json.value),
    source: {
      file: json.file,
      lineOf: (path) => json.lineOf(json.depthOf(path) > 0 ? path : ['extends']),
      refuse(issues) {
        for (const file of files) file.refuse(issues.filter(({ path }) => holderOf(path) === file));
      },
    },
  };
}
