import { statSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { inSuite, type Suite } from '../../references/parts.js';
import { DEFAULTS } from '../model/job.js';
import { InputError, onFile } from '../support/errors.js';
import { type JsonDocument, JsonFile } from '../support/json.js';
import { LIMITS } from '../support/limits.js';
import type { MemoryLimit } from '../support/memory.js';
import { packageRoot, readShipped } from '../support/package.js';
import type { Warn } from '../support/text.js';
import { count, unknown } from '../support/words.js';
import { lineage } from './extends.js';
import { filterStudies } from './filter.js';
import { studyObject } from './object.js';
import type { StudyFile } from './schema.js';
import { SHIPPED, SUFFIX, studyFilesIn } from './search.js';
import { readStudyFile, type Study } from './study.js';

export interface Selection {
  readonly studies: readonly Study[];
  /** The largest suite that it draws on. */
  readonly suite: Suite;
  /** What was chosen, in words. */
  readonly summary: string;
}

export function shippedStudyFiles(): string[] {
  return studyFilesIn(SHIPPED);
}

/**
 * The studies that `verify` runs. Each is an object, or the name of a file, a folder or a shipped study. With none it takes the shipped
 * `suite`, and with no suite either, the studies under `folder` if there are any.
 */
export function selectStudies(
  given: readonly (string | object)[],
  suite: Suite | undefined,
  warn: Warn,
  folder = '.',
  { memory, only }: { memory?: MemoryLimit; only?: readonly string[] } = {},
): Selection {
  const names = given.map((each, k) => (typeof each === 'string' ? each : `studies[${k}]`));
  const passedOver: string[] = [];
  const note: Warn = (message) => passedOver.push(message);
  const own =
    given.length > 0
      ? given.flatMap((each, k): (string | JsonDocument)[] =>
          typeof each === 'string' ? filesNamed(each, shippedStudyFiles(), note) : [studyObject(each, k)],
        )
      : suite
        ? []
        : studyFilesIn(folder, note);
  if (own.length === 0 && passedOver.length > 0)
    throw new InputError([...passedOver, 'this folder holds no study'].join('\n'));
  for (const message of passedOver) warn(message);
  const shipped = own.length === 0;
  const wanted = suite ?? (shipped ? 'quick' : 'full');
  // Planning a study takes time, and ours are known to be sound, so those of larger suites are not read in full.
  const isWanted = (file: string): boolean => inSuite(readShipped<StudyFile>(file).suite ?? DEFAULTS.suite, wanted);
  const all = readStudies(shipped ? shippedStudyFiles().filter(isWanted) : own, memory);
  const inWanted = all.filter(({ about }) => inSuite(about.suite, wanted));
  if (inWanted.length === 0) throw new InputError(`no study of ${names.join(', ')} is in the ${wanted} suite`);
  const studies = filterStudies(inWanted, only ?? []);
  const jobs = studies.flatMap(({ series }) => series).reduce((sum, { jobs }) => sum + jobs.length, 0);
  if (jobs > LIMITS.jobs)
    throw new InputError(`these studies have ${jobs} runs, over the limit of ${LIMITS.jobs} for one call`);
  const origin = shipped ? ` of eulerbench's own ${wanted} suite` : names.length === 0 ? ' found in this folder' : '';
  if (shipped && resolve(folder) !== packageRoot) {
    const own = "the suite that runs is eulerbench's, and judges nothing of yours";
    if (!suite) warn(`this folder holds no study, so ${own}`);
    else if (studiesNearby(folder).length > 0)
      warn(`${own}; for this folder's studies, run: eulerbench verify . --suite ${suite}`);
  }
  return { studies, suite: wanted, summary: `${count(studies.length, 'study', 'studies')}${origin}` };
}

function studiesNearby(folder: string): string[] {
  try {
    return studyFilesIn(folder, undefined, 2);
  } catch {
    return [];
  }
}

/** Reads each file once, and reports the faults of all of them together. */
export function readStudies(sources: readonly (string | JsonDocument)[], memory?: MemoryLimit): Study[] {
  const studies = new Map<string, Study>();
  const faults: string[] = [];
  const attempt = <Value>(work: () => Value[]): Value[] => {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      faults.push(error.message);
      return [];
    }
  };
  const distinct = [...new Map(sources.map((own) => [typeof own === 'string' ? resolve(own) : own, own])).values()];
  const lineages = distinct.flatMap((own) =>
    attempt(() => [lineage(typeof own === 'string' ? new JsonFile(own) : own)]),
  );
  const extended = new Set(lineages.flatMap((own) => own.slice(1).map(({ file }) => resolve(file))));
  for (const [json] of lineages) {
    // A file with no name that a study extends is only a part of that study.
    if (extended.has(resolve(json.file)) && !('name' in Object(json.value))) continue;
    attempt(() =>
      readStudyFile(json, memory).map((study) => {
        const twin = studies.get(study.about.name);
        if (twin) json.refuse([{ path: ['name'], message: `${twin.file} has this name too` }]);
        return studies.set(study.about.name, study);
      }),
    );
  }
  if (faults.length > 0) throw new InputError(faults.join('\n'));
  return [...studies.values()];
}

/** A name that is no file or folder must be that of one of the `known` files. */
export function filesNamed(name: string, known: readonly string[], warn?: Warn): string[] {
  const found = onFile(name, 'read', () => statSync(name, { throwIfNoEntry: false }));
  if (found && !found.isDirectory()) return [name];
  if (found) {
    const files = studyFilesIn(name, warn);
    if (files.length === 0) throw new InputError(`${name}: this folder holds no study`);
    return files;
  }
  if (/[\\/]|\.json$/i.test(name)) throw new InputError(`${name}: no such file or folder`);
  const shipped = new Map(known.map((file) => [basename(file, SUFFIX), file]));
  const file = shipped.get(name);
  const twin = studiesNearby('.').find((path) => basename(path).replace(/(?:\.study)?\.json[c5]?$/i, '') === name);
  if (twin)
    throw new InputError(
      `${name}: no such file or folder; did you mean ${twin}?${file ? ` The shipped study of that name is ${file}` : ''}`,
    );
  if (!file) throw new InputError(`no such file, and ${unknown('study', name, [...shipped.keys()])}`);
  return [file];
}
