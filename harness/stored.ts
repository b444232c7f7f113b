/** Reading what `verify` stored. */

import { statSync } from 'node:fs';
import { join } from 'node:path';
import { Field, Results } from '../references/results.js';
import { onFile } from './errors.js';
import { JsonFile } from './formats/json.js';
import type { Issue } from './formats/schema.js';

export function readField(json: JsonFile): Field {
  const field = json.as(Field);
  const { nodes, cells, values, view } = field;
  const issues: Issue[] = Object.keys(values)
    .filter((name) => values[name].length !== cells.length)
    .map((name) => ({ path: ['values', name], message: 'must have one value for each cell' }));
  const broken = cells.findIndex((cell) => cell.some((node) => 2 * node + 1 >= nodes.length));
  if (broken >= 0) issues.push({ path: ['cells', broken], message: 'names a node that is not there' });
  if (view.left >= view.right || view.bottom >= view.top) issues.push({ path: ['view'], message: 'must have an area' });
  json.refuse(issues);
  return field;
}

/** Reads the fields that the results in `folder` name. */
export function fieldReader(folder: string): (name: string) => Field {
  return (name: string): Field => readField(new JsonFile(join(folder, name)));
}

/** `path` is a results.json or its folder. */
export function readResults(path: string): { file: string; results: Results } {
  const file = onFile(path, 'read', () => statSync(path)).isDirectory() ? join(path, 'results.json') : path;
  return { file, results: new JsonFile(file).as(Results) };
}
