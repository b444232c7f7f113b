/**
 * A call that goes wrong leaves the results of the call before it. They are kept, but marked, so that no command takes
 * them for the new ones. The mark holds their digest, and so lapses when other results are put in their place.
 */
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { fileDigest } from './digest.js';
import { InputError, onFile } from './errors.js';

/** The mark is not hidden, so that it goes with the results when they are copied or uploaded. */
const MARK = 'eulerbench-stale';
const RESULTS = 'results.json';

export function markStale(folder: string): void {
  const [results, mark] = [RESULTS, MARK].map((name) => join(folder, name));
  if (!existsSync(results)) return;
  try {
    onFile(mark, 'write', () => writeFileSync(mark, fileDigest(results)));
  } catch (error) {
    // A full disk leaves the mark empty, which marks the results as well.
    if (!whyStale(results)) throw error;
  }
}

export function unmarkStale(folder: string): void {
  onFile(join(folder, MARK), 'write', () => rmSync(join(folder, MARK), { force: true }));
}

/** Why a file of results is out of date, if it is. A mark that a full disk left empty counts too. */
export function whyStale(file: string): string | undefined {
  const mark = join(dirname(file), MARK);
  if (basename(file) !== RESULTS || !existsSync(mark)) return undefined;
  if (!['', fileDigest(file)].includes(onFile(mark, 'read', () => readFileSync(mark, 'utf8')))) return undefined;
  return `${file}: these results are out of date, as a later call into this folder went wrong; run it again, or to use them all the same, remove ${mark}`;
}

export function requireFresh(file: string): void {
  const problem = whyStale(file);
  if (problem) throw new InputError(problem);
}
