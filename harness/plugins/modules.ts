/** Running a TypeScript or JavaScript file, and learning which files it imports. */

import { statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { extname, join, sep } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { Jiti } from 'jiti';
import { packageRoot } from '../support/package.js';
import { readText } from '../support/text.js';
import { isOwnFile, Site } from './site.js';

const load = createRequire(import.meta.url);

/** A plug-in that imports the library gets the code that is running, which is in every cache key already. */
const isOurs = (file: string): boolean => file.startsWith(join(packageRoot, 'dist', sep));

/** `files` start with `entry`. Every call runs the files anew, so that a long-lived process sees their edits. */
export function runModule(entry: string): { exports: Record<string, unknown>; files: string[] } {
  const { createJiti }: typeof import('jiti') = load('jiti');
  const jiti = createJiti(entry, { moduleCache: false, interopDefault: true, tryNative: false, fsCache: true });
  const source = readText(entry);
  // jiti compiles TypeScript and ES modules itself, and leaves CommonJS and JSON to Node. Each has its own list of modules.
  const [compiled, known] = [{}, new Set(Object.keys(load.cache))];
  const files = [entry];
  const exports = new Site(files).call(() => {
    try {
      const options = { filename: entry, ext: extname(entry), cache: compiled, async: false, forceTranspile: true };
      return { value: jiti.evalModule(source, options) };
    } finally {
      const isTool = (file: string): boolean => isOurs(file) || file.includes(join(sep, 'node_modules', 'jiti', sep));
      const required = Object.keys(load.cache).filter((file) => !known.has(file) && !isTool(file));
      required.forEach(forget);
      files.push(...[...Object.keys(compiled), ...required].filter((file) => file !== entry && !isOurs(file)));
    }
  }).value;
  addNamedFiles(files, jiti);
  return { exports: exports as Record<string, unknown>, files };
}

/** Makes Node load a file anew. A native addon cannot be loaded twice. */
function forget(file: string): void {
  if (extname(file) !== '.node') delete load.cache[file];
}

export const CODE = /\.[cm]?[jt]s$/;
const IMPORT = /\b(?:require\s*\(|from|import)\s*(['"`])([^'"`\n]+)\1/g;

/** Adds the modules that the text of `files` names. A `require` inside a function has not run when the plug-in is loaded. */
function addNamedFiles(files: string[], jiti: Jiti): void {
  for (const parent of files) {
    if (!CODE.test(parent) || !isOwnFile(parent, files[0])) continue;
    for (const [, , name] of readText(parent).matchAll(IMPORT)) {
      const url = jiti.esmResolve(name, { parentURL: pathToFileURL(parent), try: true });
      const file = url?.startsWith('file:') ? fileURLToPath(url) : '';
      if (!statSync(file, { throwIfNoEntry: false })?.isFile() || isOurs(file) || files.includes(file)) continue;
      files.push(file);
      forget(file);
    }
  }
}
