/** Running a TypeScript or JavaScript file, and learning which files it imports. */

import { createRequire } from 'node:module';
import { extname, join, sep } from 'node:path';
import { packageRoot } from '../support/package.js';
import { readText } from '../support/text.js';
import { Site } from './site.js';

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
      // A native addon cannot be loaded twice.
      for (const file of required) if (extname(file) !== '.node') delete load.cache[file];
      files.push(...[...Object.keys(compiled), ...required].filter((file) => file !== entry && !isOurs(file)));
    }
  }).value;
  return { exports: exports as Record<string, unknown>, files };
}
