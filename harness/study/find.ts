import { readdirSync, statSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { parse } from 'jsonc-parser';
import { InputError, onFile } from '../errors.js';
import { JsonFile } from '../formats/json.js';
import { readText } from '../formats/text.js';
import { OutputFolder } from '../output.js';
import { packageRoot } from '../package.js';
import { count, unknown } from '../words.js';
import { SUITES, type Suite } from './schema.js';
import { readStudy, type Study } from './study.js';

const SHIPPED = join(packageRoot, 'cases');
const SUFFIX = '.study.json';
const LARGEST_STUDY_BYTES = 1e6;

export interface Selection {
  readonly studies: readonly Study[];
  /** What was chosen, in words. */
  readonly summary: string;
}

export function shippedStudyFiles(): string[] {
  return studyFilesIn(SHIPPED);
}

/**
 * The studies that `verify` runs. Each name is a file, a folder or a shipped study. With no name it takes the shipped
 * `suite`, and with no suite either, the studies under `folder` if there are any.
 */
export function selectStudies(names: readonly string[], suite: Suite | undefined, folder = '.'): Selection {
  const own = names.length > 0 ? names.flatMap(filesNamed) : suite ? [] : studyFilesIn(folder);
  const shipped = own.length === 0;
  const wanted = suite ?? (shipped ? 'quick' : 'full');
  const all = readStudies(shipped ? shippedStudyFiles() : own);
  const studies = all.filter((study) => SUITES.indexOf(study.suite) <= SUITES.indexOf(wanted));
  if (studies.length === 0) throw new InputError(`no study of ${names.join(', ')} is in the ${wanted} suite`);
  const origin = shipped ? ` of eulerbench's own ${wanted} suite` : names.length === 0 ? ' found in this folder' : '';
  return { studies, summary: `${count(studies.length, 'study', 'studies')}${origin}` };
}

/** Reads each file once, and reports the faults of all of them together. */
export function readStudies(files: readonly string[]): Study[] {
  const studies = new Map<string, Study>();
  const faults: string[] = [];
  for (const file of new Map(files.map((name) => [resolve(name), name])).values()) {
    try {
      const json = new JsonFile(file);
      const study = readStudy(json);
      const twin = studies.get(study.name);
      if (twin) json.refuse([{ path: ['name'], message: `${twin.file} has this name too` }]);
      studies.set(study.name, study);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      faults.push(error.message);
    }
  }
  if (faults.length > 0) throw new InputError(faults.join('\n'));
  return [...studies.values()];
}

function filesNamed(name: string): string[] {
  const found = onFile(name, 'read', () => statSync(name, { throwIfNoEntry: false }));
  if (found && !found.isDirectory()) return [name];
  if (found) {
    const files = studyFilesIn(name);
    if (files.length === 0) throw new InputError(`${name}: this folder holds no study`);
    return files;
  }
  if (/[\\/]|\.json$/i.test(name)) throw new InputError(`${name}: no such file or folder`);
  const shipped = new Map(shippedStudyFiles().map((file) => [basename(file, SUFFIX), file]));
  const file = shipped.get(name);
  if (!file) throw new InputError(`no such file, and ${unknown('study', name, [...shipped.keys()])}`);
  return [file];
}

/** Hidden folders, dependencies, output folders and the shipped studies are not entered. */
function studyFilesIn(folder: string): string[] {
  const entries = onFile(folder, 'read', () => readdirSync(folder, { withFileTypes: true }));
  return entries
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .flatMap((entry) => {
      const path = join(folder, entry.name);
      if (entry.name.startsWith('.')) return [];
      if (!entry.isDirectory()) return isStudy(path) ? [path] : [];
      const skipped = entry.name === 'node_modules' || resolve(path) === SHIPPED || OutputFolder.owns(path);
      return skipped ? [] : studyFilesIn(path);
    });
}

/** A broken study must still be found, or the run would pass without it. So this parse forgives faults. */
function isStudy(file: string): boolean {
  if (file.toLowerCase().endsWith(SUFFIX)) return true;
  if (!/\.jsonc?$/i.test(file)) return false;
  try {
    if (statSync(file).size > LARGEST_STUDY_BYTES) return false;
    const value: unknown = parse(readText(file));
    const has = (...keys: string[]): boolean => keys.some((key) => Object.hasOwn(Object(value), key));
    return [has('checks'), has('levels'), has('case', 'methods', 'solver', 'data')].filter(Boolean).length >= 2;
  } catch {
    return false;
  }
}
