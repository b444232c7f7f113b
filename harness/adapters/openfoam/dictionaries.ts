/** OpenFOAM's dictionaries as data: the user's entries, their merging with ours, and the text of a file. */

import { basename } from 'node:path';
import { Type } from '@sinclair/typebox';
import { dictionary } from '../../../references/parts.js';
import type { Issue } from '../../support/schema.js';

/** A string is in OpenFOAM's syntax, an array is a list in brackets, and null takes an entry out. */
export type Value = string | number | boolean | null | readonly Value[] | Entries;
export interface Entries {
  readonly [keyword: string]: Value;
}
/** By the path of each file in the case. */
export type Dictionaries = Readonly<Record<string, Entries>>;
export type OpenFoamOptions = { readonly maxSteps?: number } & Entries;

export const OpenFoamOptions = Type.Object(
  { maxSteps: Type.Optional(Type.Integer({ minimum: 1, maximum: 1e9, description: 'The most steps of a run' })) },
  {
    additionalProperties: dictionary(Type.Unknown()),
    description:
      'Beside maxSteps, the entries of each file, such as "system/fvSchemes". An entry of null is taken out.',
  },
);

const FILE = /^(0|constant|system)\/[A-Za-z][\w.]*$/;
const QUOTED = /"(?:[^"\\\r\n]|\\[^\r\n])*"/g;
const DEEPEST = 20;

const isEntries = (value?: Value): value is Entries => typeof value === 'object' && !!value && !Array.isArray(value);

/** Whether OpenFOAM reads all of the text as part of one entry, and none of it as a comment or a directive. */
function staysInEntry(text: string): boolean {
  const bare = text.replace(QUOTED, '_');
  let depth = 0;
  for (const [bracket] of bare.matchAll(/[()]/g)) {
    depth += bracket === '(' ? 1 : -1;
    if (depth < 0) return false;
  }
  return depth === 0 && bare.trim() !== '' && !/[;{}#"\\]|\/[/*]/.test(bare);
}

function valueIssues(value: Value, path: Issue['path']): Issue[] {
  const issue = (message: string): Issue[] => [{ path, message }];
  if (typeof value === 'string' && !staysInEntry(value))
    return issue('must be one value, with its brackets and quotes closed, and no ; { } # or comment');
  if (typeof value !== 'object' || value === null) return [];
  if (path.length > DEEPEST) return issue('is nested too deeply');
  return Object.entries(value).flatMap(([key, own]) => {
    if (Array.isArray(value) && own === null) return issue('must not hold null');
    if (staysInEntry(key) && /^(?:"[^"]+"|\w[^\s"/$]*)$/.test(key)) return valueIssues(own, [...path, key]);
    return [{ path: [...path, key], message: 'must be one keyword, or a pattern in double quotes' }];
  });
}

export function dictionaryIssues(files: Entries): Issue[] {
  return Object.entries(files).flatMap(([file, entries]) =>
    FILE.test(file) && file !== 'constant/polyMesh'
      ? valueIssues(entries, [file])
      : {
          path: [file],
          message: 'must be "maxSteps", or a file in 0/, constant/ or system/ such as "system/fvSchemes"',
        },
  );
}

/** Dictionaries are merged at every depth. Any other value takes the place of ours. */
export function merged(ours: Entries, theirs: Entries): Entries {
  const all = new Map(Object.entries(ours));
  for (const [key, value] of Object.entries(theirs)) {
    const old = all.get(key);
    all.set(key, isEntries(value) && isEntries(old) ? merged(old, value) : value);
  }
  return Object.fromEntries(all);
}

function valueText(value: Value, indent: string): string {
  if (isEntries(value)) return `\n${indent}{\n${entriesText(value, `${indent}    `)}${indent}}`;
  return Array.isArray(value) ? `(${value.map((own) => valueText(own, indent)).join(' ')})` : String(value);
}

export function entriesText(entries: Entries, indent = ''): string {
  return Object.entries(entries)
    .filter(([, value]) => value !== null)
    .map(
      ([key, value]) =>
        indent + key + (isEntries(value) ? `${valueText(value, indent)}\n` : ` ${valueText(value, indent)};\n`),
    )
    .join('');
}

/** A field is taken to be of scalars, unless its entries have a `FoamFile` with another `class`. */
export function fileText(path: string, entries: Entries, included?: string): string {
  const kind = path.startsWith('0/') ? 'volScalarField' : 'dictionary';
  const header = { FoamFile: { version: '2.0', format: 'ascii', class: kind, object: basename(path) } };
  return entriesText(merged(header, entries)) + (included ? `#include "${included}"\n` : '');
}
